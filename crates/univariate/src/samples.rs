//! Polynomials that the tests of several modules use.

use polycleave_arith::{Integer, Integers};
use polycleave_poly::dense;

pub fn poly(coefficients: &[i64]) -> Vec<Integer> {
    coefficients.iter().map(|&c| c.into()).collect()
}

/// The minimal polynomial of the sum of the square roots of the first `count` primes.
pub fn swinnerton_dyer(count: usize) -> Vec<Integer> {
    let (ring, x) = (&Integers, poly(&[0, 1]));
    [2, 3, 5, 7, 11, 13, 17][..count].iter().fold(x.clone(), |f, &p| {
        // f(x + sqrt(p)) = u + v sqrt(p), by Horner's rule.
        let times_p = |g| dense::scaled(ring, g, &Integer::from(p));
        let (u, v) = f.into_iter().rev().fold((Vec::new(), Vec::new()), |(u, v), c| {
            let next_v = dense::add(ring, &dense::mul(ring, &v, &x), &u);
            (
                dense::add(ring, &dense::add(ring, &dense::mul(ring, &u, &x), &times_p(v)), &[c]),
                next_v,
            )
        });
        dense::sub(ring, &dense::mul(ring, &u, &u), &times_p(dense::mul(ring, &v, &v)))
    })
}
