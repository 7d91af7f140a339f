//! Prime fields that fit a word.

use crate::integer::is_negative;
use crate::{Field, FiniteField, Integer, Ring, Rng};

/// GF(p) for a prime below 2^64. Elements are their least residues.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Zp {
    p: u64,
    shift: u32,
    reciprocal: u64,
}

impl Zp {
    /// Arithmetic modulo `p`, at least 2. It is a field only if the caller knows `p` is prime.
    pub const fn new(p: u64) -> Self {
        let shift = p.leading_zeros();
        Self { p, shift, reciprocal: (u128::MAX / (p << shift) as u128) as u64 }
    }

    /// The prime.
    #[inline]
    pub fn modulus(&self) -> u64 {
        self.p
    }

    /// The representative of `a` that is nearest to 0.
    #[inline]
    pub fn symmetric(&self, a: u64) -> i64 {
        if a > self.p / 2 { -((self.p - a) as i64) } else { a as i64 }
    }

    /// `n mod p`.
    #[inline]
    pub fn reduce(&self, n: u128) -> u64 {
        let high = (n >> 64) as u64;
        let high = if high < self.p { high } else { self.reduce_wide(high.into()) };
        self.reduce_wide(u128::from(high) << 64 | u128::from(n as u64))
    }

    /// `n mod p`, for `n < p * 2^64` (Möller and Granlund, division by invariant integers).
    #[inline]
    pub fn reduce_wide(&self, n: u128) -> u64 {
        let (divisor, n) = (self.p << self.shift, n << (self.shift & 63));
        let estimate = (u128::from(self.reciprocal) * (n >> 64)).wrapping_add(n);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let rest = (n as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        let rest = if rest > estimate as u64 { rest.wrapping_add(divisor) } else { rest };
        rest.min(rest.wrapping_sub(divisor)) >> self.shift
    }
}

impl Ring for Zp {
    type Elem = u64;

    fn characteristic(&self) -> Integer {
        self.p.into()
    }
    #[inline]
    fn zero(&self) -> u64 {
        0
    }
    #[inline]
    fn one(&self) -> u64 {
        1
    }
    #[inline]
    fn integer(&self, n: &Integer) -> u64 {
        let step =
            |high: u64, &low: &u64| self.reduce_wide(u128::from(high) << 64 | u128::from(low));
        let size = n.as_sign_words().1.iter().rev().fold(0, step);
        if is_negative(n) { self.neg(&size) } else { size }
    }
    #[inline]
    fn small(&self, n: i64) -> u64 {
        let size = self.reduce_wide(n.unsigned_abs().into());
        if n < 0 { self.neg(&size) } else { size }
    }
    #[inline]
    fn is_zero(&self, a: &u64) -> bool {
        *a == 0
    }
    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.sub(a, &(self.p - b))
    }
    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        let (difference, borrow) = a.overflowing_sub(*b);
        std::hint::select_unpredictable(borrow, difference.wrapping_add(self.p), difference)
    }
    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.reduce_wide(u128::from(*a) * u128::from(*b))
    }
    #[inline]
    fn add_mul(&self, sum: &mut u64, a: &u64, b: &u64) {
        *sum = self.reduce_wide(u128::from(*a) * u128::from(*b) + u128::from(*sum));
    }
    fn div_exact(&self, a: &u64, b: &u64) -> Option<u64> {
        Some(self.mul(a, &self.inv(b)?))
    }
}

impl Field for Zp {
    fn inv(&self, a: &u64) -> Option<u64> {
        // The cofactors alternate in sign, so only their sizes are kept.
        let (mut above, mut rest, mut previous, mut cofactor) = (self.p, *a, 0u64, 1u64);
        let mut negative = false;
        while rest > 1 {
            (previous, cofactor) = (cofactor, previous + above / rest * cofactor);
            (above, rest, negative) = (rest, above % rest, !negative);
        }
        (rest == 1).then(|| if negative { self.p - cofactor } else { cofactor })
    }
}

impl FiniteField for Zp {
    fn degree(&self) -> usize {
        1
    }
    fn random(&self, rng: &mut Rng) -> u64 {
        rng.u64(..self.p)
    }
    fn coordinates(&self, a: &u64) -> Vec<Integer> {
        vec![Integer::from(*a)]
    }
    /// The generator of a prime field is taken to be 0.
    fn element(&self, coordinates: &[Integer]) -> u64 {
        coordinates.first().map_or(0, |c| self.integer(c))
    }
    fn pth_root(&self, a: &u64) -> u64 {
        *a
    }
}
