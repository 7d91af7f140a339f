//! GF(p^k) for odd p: an element is its coordinates, packed into the bit fields of a word.

use crate::{Ring, Zp};

/// The largest degree, which GF(3) reaches.
pub const MAX_DEGREE: usize = 32;

/// Arithmetic modulo a monic polynomial over GF(p).
#[derive(Clone, Debug)]
pub struct Packed {
    pub prime: Zp,
    pub degree: usize,
    /// Bits in a field.
    pub width: u32,
    /// The terms of `x^degree`, reduced, that are not zero: exponent and coefficient.
    pub tail: Vec<(usize, u64)>,
    /// 1 in every other field.
    ones: u64,
}

/// The bits that a residue modulo `p` takes.
pub fn width(p: u64) -> u32 {
    u64::BITS - (p - 1).leading_zeros()
}

impl Packed {
    /// `minimal` has degree at least 2.
    pub fn new(prime: Zp, minimal: &[u64]) -> Self {
        let (degree, width) = (minimal.len() - 1, width(prime.modulus()));
        let tail = minimal[..degree].iter().map(|c| prime.neg(c)).enumerate();
        let ones = (0..degree as u32).step_by(2).map(|i| 1 << (i * width)).sum();
        Self { prime, degree, width, tail: tail.filter(|&(_, c)| c != 0).collect(), ones }
    }

    #[inline]
    fn digit(&self, a: u64, i: usize) -> u64 {
        a >> (i as u32 * self.width) & ((1 << self.width) - 1)
    }

    /// `a + b`, or `a - b`, on the even fields and then on the odd ones, to leave room for carries.
    #[inline]
    fn combine(&self, a: u64, b: u64, subtract: bool) -> u64 {
        let (p, mask) = (self.prime.modulus(), (self.ones << self.width) - self.ones);
        let half = |a: u64, b: u64| {
            let sum = (a & mask) + if subtract { self.ones * p - (b & mask) } else { b & mask };
            let carries = (sum + self.ones * ((1 << self.width) - p)) >> self.width & self.ones;
            sum - carries * p
        };
        half(a, b) | half(a >> self.width, b >> self.width) << self.width
    }

    #[inline]
    pub fn add(&self, a: u64, b: u64) -> u64 {
        self.combine(a, b, false)
    }

    #[inline]
    pub fn sub(&self, a: u64, b: u64) -> u64 {
        self.combine(a, b, true)
    }

    pub fn mul(&self, a: u64, b: u64) -> u64 {
        let k = self.degree;
        let mut wide = [0u128; 2 * MAX_DEGREE];
        for i in 0..k {
            for j in 0..k {
                wide[i + j] += u128::from(self.digit(a, i) * self.digit(b, j));
            }
        }
        for i in (k..2 * k - 1).rev() {
            let top = self.prime.reduce_wide(wide[i]);
            self.tail.iter().for_each(|&(j, c)| wide[i - k + j] += u128::from(top * c));
        }
        wide[..k].iter().rev().fold(0, |word, &c| word << self.width | self.prime.reduce_wide(c))
    }
}
