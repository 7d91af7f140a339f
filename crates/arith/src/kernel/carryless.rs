//! Carry-less products of words: polynomials over GF(2) of degree below 64.

/// The carry-less product of `a` and `b`.
#[inline]
pub fn mul(a: u64, b: u64) -> u128 {
    (0..64).fold(0, |sum, i| sum ^ (u128::from(a) << i) * u128::from(b >> i & 1))
}
