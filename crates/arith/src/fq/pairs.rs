//! GF(p^2) on vector lanes of its own, where the processor has them.

use super::form::{Form, by_kernels};
use super::packed::Packed;
use crate::kernel::{Pairs, products, slices};
use crate::tuning;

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
        (short.len() >= tuning::PAIRED_KRONECKER_TERMS.get())
            .then(|| self.packed.kronecker(short, long))
    }
    fn power_sums(&self, terms: &mut [u64], ratios: &[u64], sums: &mut [u64]) {
        slices::power_sums(&self.lanes, terms, ratios, sums);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Rng, Zp};

    /// At the largest prime, and with sums longer than the lanes hold without a reduction.
    #[test]
    fn the_lanes_agree_with_packed_digits() {
        let (p, rng) = ((1 << 20) - 3, &mut Rng::with_seed(1));
        let Some(lanes) = Pairs::new(Zp::new(p), [p - 1; 2]) else { return };
        let paired = Paired { packed: Packed::new(Zp::new(p), &[1, 1, 1]), lanes };
        let random = (0..4500).map(|_| rng.u64(..p) << 20 | rng.u64(..p)).collect();
        for a in [random, vec![(p - 1) << 20 | (p - 1); 4500]] {
            let [found, expected] = [&paired as &dyn Form, &paired.packed].map(|form| {
                let (mut terms, mut sums, mut matrix) = (a.clone(), vec![0; 3], vec![0; 5 * 9]);
                form.power_sums(&mut terms, &a, &mut sums);
                form.convolve(&mut terms[..20], &a[..600], &a, 590);
                form.matrix_mul(&mut matrix, &a[..5 * 500], &a, 500);
                (form.dot(&a, &a), terms, sums, matrix)
            });
            assert_eq!(found, expected);
        }
    }
}
