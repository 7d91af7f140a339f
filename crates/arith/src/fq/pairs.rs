//! GF(p^2) on vector lanes of its own, where the processor has them.

use super::form::{Form, by_kernels};
use super::packed::Packed;
use crate::kernel::{Pairs, products, slices};

/// From this many terms on, polynomials are multiplied over the prime field.
const KRONECKER_TERMS: usize = 320;

/// Elements are those of `packed`, which also does the work on single ones.
#[derive(Debug)]
pub struct Paired {
    pub packed: Packed,
    pub lanes: Pairs,
}

impl Form for Paired {
    by_kernels!(self => &self.lanes);

    #[inline]
    fn add(&self, a: u64, b: u64) -> u64 {
        self.packed.add(a, b)
    }
    #[inline]
    fn sub(&self, a: u64, b: u64) -> u64 {
        self.packed.sub(a, b)
    }
    fn mul(&self, a: u64, b: u64) -> u64 {
        self.packed.mul(a, b)
    }
    fn inv(&self, a: u64) -> Option<u64> {
        self.packed.inv(a)
    }
    fn long_product(&self, short: &[u64], long: &[u64]) -> Option<Vec<u64>> {
        (short.len() >= KRONECKER_TERMS).then(|| self.packed.kronecker(short, long))
    }
    fn power_sums(&self, terms: &mut [u64], ratios: &[u64], sums: &mut [u64]) {
        slices::power_sums(&self.lanes, terms, ratios, sums);
    }
}
