//! The test for irreducibility.

use polycleave_arith::primes::prime_divisors;
use polycleave_arith::{Context, FiniteField, Result};
use polycleave_poly::dense::{self, degree};

use super::distinct_degree::Search;
use super::{binary, variable};
use crate::tuning;

/// See [`super::is_irreducible`].
///
/// It looks for small factors first, as Ben-Or does. Then comes Rabin's test: `f`, of degree `n`,
/// must divide `x^(q^n) - x`, and be coprime to `x^(q^(n / l)) - x` for each prime `l` dividing `n`.
/// Each of those powers takes `O(log n)` modular compositions.
pub fn is_irreducible<F: FiniteField>(field: &F, f: &[F::Elem], cx: &mut Context) -> Result<bool> {
    let n = degree(f);
    if n < 2 {
        return Ok(n == 1);
    } else if field.is_binary() {
        return binary::is_irreducible(field, f, cx);
    }
    let mut search = Search::new(field, f, cx)?;
    let limit =
        if n <= tuning::MATRIX_DEGREE.get() { n / 2 } else { tuning::SMALL_FACTOR_DEGREE.get() };
    while search.reached < limit {
        search.take_baby_steps(limit, cx)?;
        if !search.parts.is_empty() {
            return Ok(false);
        }
    }
    if search.is_done() {
        return Ok(true);
    }
    let (modulus, x) = (&search.modulus, variable(field));
    if search.frobenius.iterate(modulus, &[], n, cx)?.0 != x {
        return Ok(false);
    }
    for steps in prime_divisors(n as u64)
        .into_iter()
        .map(|prime| n / prime as usize)
        .filter(|&steps| steps > limit)
    {
        let power = search.frobenius.iterate(modulus, &[], steps, cx)?.0;
        if dense::gcd(field, f, &dense::sub(field, &power, &x), cx)?.len() > 1 {
            return Ok(false);
        }
    }
    Ok(true)
}
