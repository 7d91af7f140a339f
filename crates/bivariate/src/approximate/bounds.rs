//! How long a factor's vector can be, and at what precision no other vector is as short.

use polycleave_arith::Integer;
use polycleave_arith::integer::bits;
use polycleave_poly::Sparse;

fn squared_norm(f: &Sparse<Integer>) -> Integer {
    f.coefficients().iter().map(|c| c * c).sum()
}

/// A bound on the squared length of the vector of a factor of bidegree at most `(n, m)`.
///
/// The sum of the sizes of its coefficients is at most `2^(n+m) |f|` (Mahler). Each of its two
/// last entries is at most twice that, since the lattice is exact to within 2 in them.
pub(super) fn squared_length_of_factor(f: &Sparse<Integer>, n: usize, m: usize) -> Integer {
    (squared_norm(f) * 9) << (2 * (n + m))
}

/// The precision `s`, in bits, of the paper's bound (18), for `lambda = (1/3)^(1/M)`.
pub fn proven_precision(f: &Sparse<Integer>) -> usize {
    let (n, m) = (f.degree(0).min(f.degree(1)), f.degree(0).max(f.degree(1)));
    let (n, m) = (f64::from(n), f64::from(m));
    let (norm, degree) = (bits(&squared_norm(f)) as f64 / 2.0, 2.0 * m * (n + 1.0));
    let (log_n, log_m) = ((n + 1.0).log2(), (m + 1.0).log2());
    let log_a = n * ((m * n + 5.0 * (m + n) + 2.0) / 2.0 + 2.0 * norm + 2.5 * log_n + 3.5 * log_m);
    let above = (m * n + 3.0 * (m + n) + 10.0) / 2.0 + norm + 2.0 * (log_m + log_n);
    let below = (1.0 - degree) / 2.0 * (1.0 + 2.0 * m * n).log2() - m * n * 10f64.log2();
    (above - below + degree * log_a).ceil() as usize
}
