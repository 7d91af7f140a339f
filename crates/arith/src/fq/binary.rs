//! GF(2^k) for k up to 64: an element is the bits of its coordinates.

use crate::kernel::carryless;

/// Arithmetic modulo a polynomial over GF(2), with Barrett's reduction.
#[derive(Clone, Copy, Debug)]
pub struct Binary {
    /// 64 less the degree. Products are shifted by it, so that the high word is what overflows.
    pub shift: u32,
    /// The modulus without its leading term, shifted.
    pub tail: u64,
    /// `x^128` divided by the shifted modulus, without its leading term.
    pub reciprocal: u64,
}

impl Binary {
    pub fn new(minimal: &[u64]) -> Self {
        let degree = minimal.len() - 1;
        let shift = 64 - degree as u32;
        let tail = minimal[..degree].iter().rev().fold(0, |bits, c| bits << 1 | c) << shift;
        let (mut rest, mut reciprocal) = (tail, 0);
        for _ in 0..64 {
            reciprocal = reciprocal << 1 | rest >> 63;
            rest = (rest << 1) ^ ((rest >> 63) * tail);
        }
        Self { shift, tail, reciprocal }
    }

    #[inline]
    pub fn mul(&self, a: u64, b: u64) -> u64 {
        let product = carryless::mul(a << self.shift, b);
        let high = (product >> 64) as u64;
        let quotient = high ^ (carryless::mul(high, self.reciprocal) >> 64) as u64;
        (product ^ carryless::mul(quotient, self.tail)) as u64 >> self.shift
    }
}
