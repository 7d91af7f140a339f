//! One residue at a time, on any processor: the twin of the vector lanes, and the fastest way for
//! a modulus above 2^50 without IFMA.

use super::lanes::{Lanes, Modular};
use crate::{Ring, Zp};

/// For an `ODD` modulus, factors are prepared for Montgomery's product, which has no division.
#[derive(Clone, Copy)]
pub struct Scalar<'a, const ODD: bool>(pub &'a Zp);

impl<const ODD: bool> Lanes for Scalar<'_, ODD> {
    const WIDTH: usize = 1;
    const CAPACITY: usize = 1 << 40;
    const SUMS: usize = 2;

    type Vector = u64;
    /// `b`; or for an odd modulus `2^64 b mod p`, and that divided by `p` modulo 2^64.
    type Factor = [u64; 2];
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
    fn factor(self, b: u64) -> [u64; 2] {
        self.twiddle(if ODD { self.0.reduce_wide(u128::from(b) << 64) } else { b })
    }
    #[inline(always)]
    fn mul_lazy(self, a: u64, [b, multiple]: [u64; 2]) -> u64 {
        if !ODD {
            return self.mul(a, b);
        }
        // The low words of the two products are equal.
        let high = |a: u64, b: u64| ((u128::from(a) * u128::from(b)) >> 64) as u64;
        self.sub(high(a, b), high(a.wrapping_mul(multiple), self.0.modulus()))
    }
    #[inline(always)]
    fn mul(self, a: u64, b: u64) -> u64 {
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
        let (low, overflows) = if ODD { add_wide(a, b.0) } else { add_wide_plainly(a, b.0) };
        (low, overflows + b.1)
    }
    #[inline(always)]
    fn reduce(self, (low, overflows): Self::Sum) -> u64 {
        if overflows == 0 && ((low >> 64) as u64) < self.0.modulus() {
            return self.0.reduce_wide(low);
        }
        // A product is below `2^64 p`, so `overflows` is below the modulus.
        let high = self.0.reduce_wide(u128::from(overflows) << 64 | low >> 64);
        self.0.reduce_wide(u128::from(high) << 64 | u128::from(low as u64))
    }
    #[inline(always)]
    fn total(self, sum: Self::Sum) -> u64 {
        self.reduce(sum)
    }
}

impl<const ODD: bool> Modular for Scalar<'_, ODD> {
    #[inline(always)]
    fn twiddle_radix(self) -> u64 {
        if ODD { self.0.constants.0[1] } else { 1 }
    }
    #[inline(always)]
    fn twiddle(self, stored: u64) -> [u64; 2] {
        [stored, stored.wrapping_mul(self.0.constants.0[0])]
    }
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

#[inline(always)]
fn add_wide_plainly((low, overflows): (u128, u64), term: u128) -> (u128, u64) {
    let (low, carry) = low.overflowing_add(term);
    (low, overflows + u64::from(carry))
}

#[cfg(not(target_arch = "x86_64"))]
use add_wide_plainly as add_wide;

/// The same in three instructions. Left alone, the compiler moves the carries to vector registers.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
#[allow(unsafe_code)]
fn add_wide((sum, mut overflows): (u128, u64), term: u128) -> (u128, u64) {
    let (mut low, mut high) = (sum as u64, (sum >> 64) as u64);
    // SAFETY: every x86-64 processor has these instructions, and they touch only their registers.
    unsafe {
        std::arch::asm!(
            "add {low}, {a}", "adc {high}, {b}", "adc {overflows}, 0",
            low = inout(reg) low, high = inout(reg) high, overflows = inout(reg) overflows,
            a = in(reg) term as u64, b = in(reg) (term >> 64) as u64,
            options(pure, nomem, nostack),
        );
    }
    (u128::from(high) << 64 | u128::from(low), overflows)
}
