//! Primality, and the primes that modular algorithms work with.

use crate::{Context, Ring, Zp};

/// Every prime of [`draw`] is 1 modulo 2 to this power.
pub const TWO_ADICITY: u32 = 24;

/// Whether `n` is prime: Miller and Rabin's test, on bases known to decide every word.
pub fn is_prime(n: u64) -> bool {
    const SMALL: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    const SINCLAIR_BASES: [u64; 7] = [2, 325, 9375, 28178, 450_775, 9_780_504, 1_795_265_022];
    if n < 2 || SMALL.iter().any(|&p| n.is_multiple_of(p)) {
        return SMALL.contains(&n);
    }
    let (ring, twos) = (Zp::new(n), (n - 1).trailing_zeros());
    SINCLAIR_BASES.iter().map(|base| base % n).all(|base| {
        let first = ring.pow(&base, (n - 1) >> twos);
        let squares = std::iter::successors(Some(first), |x| Some(ring.mul(x, x)));
        base == 0 || first == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    })
}

/// A random prime field for modular algorithms: just below 2^50, with `p - 1` very even.
///
/// When a test forces bad luck it is always the same one.
pub fn draw(cx: &mut Context) -> Zp {
    let top = 1u64 << (50 - TWO_ADICITY);
    let start = if cx.unlucky() { top - 1 } else { cx.rng().u64(top / 4 * 3..top) };
    let mut candidates = (1..=start).rev().map(|k| (k << TWO_ADICITY) + 1);
    Zp::new(candidates.find(|&p| is_prime(p)).unwrap_or(2))
}
