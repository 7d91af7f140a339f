//! GF(2^k), by carry-less multiplication.

use super::form::{Form, by_kernels};
use crate::kernel::carryless::Binary;
use crate::kernel::{products, slices};
use crate::{bits, tuning};

/// The terms whose powers stay in the first-level cache in [`Form::power_sums`].
const TERM_BLOCK: usize = 256;

impl Form for Binary {
    by_kernels!(self => self);

    #[inline]
    fn add(&self, a: u64, b: u64) -> u64 {
        a ^ b
    }
    #[inline]
    fn sub(&self, a: u64, b: u64) -> u64 {
        a ^ b
    }
    #[inline]
    fn mul(&self, a: u64, b: u64) -> u64 {
        Binary::mul(self, a, b)
    }
    fn inv(&self, a: u64) -> Option<u64> {
        Binary::inv(self, a)
    }

    /// Kronecker's substitution, into a polynomial over GF(2).
    fn long_product(&self, short: &[u64], long: &[u64]) -> Option<Vec<u64>> {
        let stride = 2 * self.degree() - 1;
        if short.len() < tuning::BINARY_KRONECKER_TERMS.get() * (1 + (stride / 22).pow(3)) {
            return None;
        }
        let mut product = bits::mul(&bits::pack(short, stride), &bits::pack(long, stride));
        product.push(0);
        let coefficient = |position: usize| {
            let (words, skipped) = (&product[position / 64..][..3], position % 64);
            let low = (u128::from(words[1]) << 64 | u128::from(words[0])) >> skipped;
            self.reduce((low | u128::from(words[2]) << 64 << (64 - skipped)) & ((1 << stride) - 1))
        };
        Some((0..short.len() + long.len() - 1).map(|i| coefficient(i * stride)).collect())
    }

    /// A reduction costs twice what a product does, so baby steps and giant steps meet in dot products.
    fn power_sums(&self, terms: &mut [u64], ratios: &[u64], sums: &mut [u64]) {
        let steps = sums.len().isqrt().min(16);
        if steps < 4 || terms.len() < 64 {
            return slices::power_sums(self, terms, ratios, sums);
        }
        sums.fill(0);
        let mut powers = Vec::new();
        for (terms, ratios) in terms.chunks_mut(TERM_BLOCK).zip(ratios.chunks(TERM_BLOCK)) {
            let len = ratios.len();
            powers.clear();
            powers.resize(len, 1);
            for step in 0..steps {
                powers.extend_from_within(step * len..);
                self.mul_each(&mut powers[(step + 1) * len..], ratios);
            }
            for sums in sums.chunks_mut(steps) {
                sums.iter_mut()
                    .zip(powers.chunks(len))
                    .for_each(|(sum, row)| *sum ^= self.dot(terms, row));
                self.mul_each(terms, &powers[sums.len() * len..]);
            }
        }
    }
}
