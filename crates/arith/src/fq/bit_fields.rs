//! Sums of residues that are packed into the bit fields of a word, with no bit to spare.

use crate::Zp;

#[derive(Clone, Copy, Debug)]
pub struct BitFields {
    p: u64,
    /// Bits in a field.
    pub width: u32,
    /// The top bit of every field.
    tops: u64,
    /// `2^width - p` in every field.
    slack: u64,
}

impl BitFields {
    pub fn new(prime: &Zp, count: usize) -> Self {
        let (p, width) = (prime.modulus(), prime.bits() as u32);
        let ones: u64 = (0..count as u32).map(|i| 1 << (i * width)).sum();
        Self { p, width, tops: ones << (width - 1), slack: ones * ((1 << width) - p) }
    }

    /// `p` in each field in which `a + b` overflows, found from their mean, which does not.
    #[inline]
    fn overflows(&self, a: u64, b: u64) -> u64 {
        let mean = (a & b) + ((a ^ b) >> 1 & !self.tops);
        ((mean & self.tops) >> (self.width - 1)) * self.p
    }

    /// Carries between fields cancel, since every field of the result is in range.
    #[inline]
    pub fn add(&self, a: u64, b: u64) -> u64 {
        a.wrapping_add(b).wrapping_sub(self.overflows(a + self.slack, b))
    }

    #[inline]
    pub fn sub(&self, a: u64, b: u64) -> u64 {
        a.wrapping_sub(b).wrapping_add(self.overflows(!a, b))
    }

    /// Field `i` of `a`.
    #[inline]
    pub fn digit(&self, a: u64, i: usize) -> u64 {
        a >> (i as u32 * self.width) & ((1 << self.width) - 1)
    }
}
