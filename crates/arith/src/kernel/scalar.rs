//! The scalar twin: one residue at a time, for any modulus on any processor.

use super::lanes::{Lanes, Modular};
use crate::{Ring, Zp};

#[derive(Clone, Copy)]
pub struct Scalar<'a>(pub &'a Zp);

impl Lanes for Scalar<'_> {
    const WIDTH: usize = 1;
    const CAPACITY: usize = 1 << 20;

    type Vector = u64;
    type Factor = u64;
    /// The sum modulo 2^128, and how often it overflowed.
    type Sum = (u128, u64);

    #[inline(always)]
    fn load(self, from: &[u64]) -> u64 {
        from.first().copied().unwrap_or(0)
    }
    #[inline(always)]
    fn store(self, to: &mut [u64], a: u64) {
        if let Some(first) = to.first_mut() {
            *first = a;
        }
    }
    #[inline(always)]
    fn splat(self, a: u64) -> u64 {
        a
    }
    #[inline(always)]
    fn add(self, a: u64, b: u64) -> u64 {
        self.0.add(&a, &b)
    }
    #[inline(always)]
    fn sub(self, a: u64, b: u64) -> u64 {
        self.0.sub(&a, &b)
    }
    #[inline(always)]
    fn factor(self, a: u64) -> u64 {
        a
    }
    #[inline(always)]
    fn mul_lazy(self, a: u64, b: u64) -> u64 {
        self.0.mul(&a, &b)
    }
    #[inline(always)]
    fn settle(self, a: u64) -> u64 {
        a
    }
    #[inline(always)]
    fn start(self, a: u64) -> Self::Sum {
        (a.into(), 0)
    }
    #[inline(always)]
    fn accumulate(self, sum: Self::Sum, a: u64, b: u64) -> Self::Sum {
        self.merge(sum, (u128::from(a) * u128::from(b), 0))
    }
    #[inline(always)]
    fn include(self, sum: Self::Sum, a: u64) -> Self::Sum {
        self.merge(sum, self.start(a))
    }
    #[inline(always)]
    fn merge(self, a: Self::Sum, b: Self::Sum) -> Self::Sum {
        let (low, carry) = a.0.overflowing_add(b.0);
        (low, a.1 + b.1 + u64::from(carry))
    }
    #[inline(always)]
    fn reduce(self, (low, overflows): Self::Sum) -> u64 {
        // Only a modulus of over 50 bits overflows, so `overflows` is below it.
        let high = self.0.reduce_wide(u128::from(overflows) << 64 | low >> 64);
        self.0.reduce_wide(u128::from(high) << 64 | u128::from(low as u64))
    }
    #[inline(always)]
    fn total(self, sum: Self::Sum) -> u64 {
        self.reduce(sum)
    }
}

impl Modular for Scalar<'_> {
    #[inline(always)]
    fn load_words(self, from: &[u64]) -> u64 {
        self.0.reduce_wide(self.load(from).into())
    }
    #[inline(always)]
    fn columns(self, rows: [u64; 8]) -> [u64; 8] {
        rows
    }
    #[inline(always)]
    fn rows(self, columns: [u64; 8]) -> [u64; 8] {
        columns
    }
}
