//! The prime field itself, as an extension of degree 1.

use super::form::{Form, by_kernels};
use crate::kernel::{products, slices};
use crate::{Field, Ring, Zp};

#[derive(Clone, Debug)]
pub struct Prime(pub Zp);

impl Form for Prime {
    by_kernels!(self => &self.0);

    fn add(&self, a: u64, b: u64) -> u64 {
        self.0.add(&a, &b)
    }
    fn sub(&self, a: u64, b: u64) -> u64 {
        self.0.sub(&a, &b)
    }
    fn mul(&self, a: u64, b: u64) -> u64 {
        self.0.mul(&a, &b)
    }
    fn inv(&self, a: u64) -> Option<u64> {
        self.0.inv(&a)
    }
    fn long_product(&self, short: &[u64], long: &[u64]) -> Option<Vec<u64>> {
        Some(self.0.poly_mul(short, long))
    }
    fn power_sums(&self, terms: &mut [u64], ratios: &[u64], sums: &mut [u64]) {
        slices::power_sums(&self.0, terms, ratios, sums);
    }
}
