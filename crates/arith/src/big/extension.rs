//! The arithmetic of a [`BigField`] that is a proper extension of its prime field.

use super::residues::Scratch;
use super::{BigField, Definition, Words};
use crate::invert::invert_digits;
use crate::{Ring, Zp};

/// From this degree on, an extension of a word-size field multiplies on the vector kernels.
const KERNEL_DEGREE: usize = 5;

/// The quotient of `x^(2 k - 1)` by `x^k - tail`.
pub fn reciprocal(prime: &Zp, k: usize, tail: &[u64]) -> Vec<u64> {
    let mut rest = vec![0; 2 * k];
    rest[2 * k - 1] = 1;
    for i in (0..k).rev() {
        let digit = rest[k + i];
        prime.axpy(&mut rest[i..], &digit, tail);
    }
    rest.split_off(k)
}

impl BigField {
    /// Stores the sum of the products of `pairs`, with one reduction.
    pub(super) fn sum_in_extension(
        &self,
        pairs: &mut dyn Iterator<Item = (&[u64], &[u64])>,
        wide: &mut Scratch,
        out: &mut [u64],
    ) {
        let Definition { residues, degree: k, tail, .. } = &*self.0;
        wide.clear();
        if let Some(prime) = residues.word.as_ref().filter(|_| *k >= KERNEL_DEGREE) {
            wide.resize(2 * k - 1, 0);
            pairs.for_each(|(a, b)| prime.add_product(wide, a, b, 0));
            return self.reduce_digits(prime, wide, out);
        }
        let (w, stride) = (residues.len(), residues.wide_len());
        let accumulate = |wide: &mut [u64], a: &[u64], b: &[u64]| {
            wide.chunks_mut(stride)
                .zip(b.chunks(w))
                .for_each(|(sum, b)| residues.accumulate(sum, a, b));
        };
        wide.resize((2 * k - 1) * stride, 0);
        for (a, b) in pairs {
            a.chunks(w).enumerate().for_each(|(i, a)| accumulate(&mut wide[i * stride..], a, b));
        }
        for i in (0..k - 1).rev() {
            residues.reduce(&mut wide[(k + i) * stride..], out);
            accumulate(&mut wide[i * stride..], &out[..w], tail);
        }
        wide.chunks_mut(stride)
            .zip(out.chunks_mut(w))
            .for_each(|(sum, out)| residues.reduce(sum, out));
    }

    /// Barrett's reduction of `2 k - 1` digits over a word-size prime field.
    fn reduce_digits(&self, prime: &Zp, digits: &mut [u64], out: &mut [u64]) {
        let (low, high) = digits.split_at_mut(self.0.degree);
        out.fill(0);
        prime.add_product(&mut out[..high.len()], high, &self.0.reciprocal, high.len());
        prime.add_product(low, &out[..high.len()], &self.0.tail, 0);
        out.copy_from_slice(low);
    }

    /// The product of polynomials that are not empty, by Kronecker's substitution.
    pub(super) fn kronecker(&self, a: &[Words], b: &[Words]) -> Vec<Words> {
        let Definition { residues, degree: k, base, .. } = &*self.0;
        let (w, stride) = (residues.len(), 2 * k - 1);
        let spread = |f: &[Words]| {
            let mut words = vec![0; ((f.len() - 1) * stride + k) * w];
            words
                .chunks_mut(stride * w)
                .zip(f)
                .for_each(|(words, c)| words[..k * w].copy_from_slice(c));
            words
        };
        let (mut element, mut scratch) = (self.zero(), Scratch::new());
        match (&residues.word, base) {
            (Some(prime), _) => {
                let mut product = prime.poly_mul(&spread(a), &spread(b));
                let reduced = product.chunks_mut(stride).map(|digits| {
                    self.reduce_digits(prime, digits, &mut element);
                    element.clone()
                });
                reduced.collect()
            }
            (None, base) => {
                let base = base.as_ref().unwrap_or(self);
                let product = base.poly_mul(&self.split(&spread(a)), &self.split(&spread(b)));
                let reduced = product.chunks(stride).map(|digits| {
                    let words: Scratch = digits.iter().flatten().copied().collect();
                    self.sum_in_extension(
                        &mut [(&base.0.one[..], &words[..])].into_iter(),
                        &mut scratch,
                        &mut element,
                    );
                    element.clone()
                });
                reduced.collect()
            }
        }
    }

    /// Residues that follow one another, as elements of the prime field.
    fn split(&self, words: &[u64]) -> Vec<Words> {
        words.chunks(self.0.residues.len()).map(Words::from_slice).collect()
    }

    pub(super) fn inv_in_extension(&self, base: &Self, a: &Words) -> Option<Words> {
        match &self.0.residues.word {
            Some(prime) => invert_digits(prime, &self.0.tail, a).map(Words::from_vec),
            None => Some(
                invert_digits(base, &self.split(&self.0.tail), &self.split(a))?
                    .into_iter()
                    .flatten()
                    .collect(),
            ),
        }
    }
}
