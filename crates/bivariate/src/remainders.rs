//! Chinese remaindering of a polynomial whose support is not known in advance.

use polycleave_arith::integer::{bits, height};
use polycleave_arith::reconstruct::fractions;
use polycleave_arith::{Field, Integer, Integers, Ring, Zp};
use polycleave_poly::Sparse;

/// Spare bits in the modulus that make it worth checking the coefficients as they stand.
const SPARE_BITS: usize = 6;

/// A polynomial in two variables, known modulo a product of primes.
#[derive(Clone)]
pub(crate) struct Remainders {
    value: Sparse<Integer>,
    modulus: Integer,
}

impl Remainders {
    pub(crate) fn new() -> Self {
        Self { value: Sparse::zero(2), modulus: Integer::ONE }
    }

    /// The length of the modulus.
    pub(crate) fn bits(&self) -> usize {
        bits(&self.modulus)
    }

    /// Takes in the image modulo a further prime. A prime that was used before adds nothing.
    pub(crate) fn absorb(&mut self, field: &Zp, image: &Sparse<u64>) {
        let Some(inverse) = field.inv(&field.integer(&self.modulus)) else { return };
        let digits = image.sub(&self.value.reduce(field), field).scaled(&inverse, field);
        let step = digits.map_coefficients(&Integers, |&d| &self.modulus * field.symmetric(d));
        self.value = self.value.add(&step, &Integers);
        self.modulus *= field.modulus();
    }

    /// The primitive part, if the coefficients look like integers. The caller must verify it.
    pub(crate) fn as_integers(&self) -> Option<Sparse<Integer>> {
        let is_short = |c| bits(c) + SPARE_BITS <= self.bits();
        self.value.coefficients().iter().all(is_short).then(|| self.value.clone().primitive())
    }

    /// The primitive part, if the coefficients look like fractions. The caller must verify it.
    pub(crate) fn as_fractions(&self) -> Option<Sparse<Integer>> {
        let (numerators, _) = fractions(self.value.coefficients(), &self.modulus)?;
        Some(self.value.with_coefficients(numerators, &Integers).primitive())
    }
}

/// A bound on the bits of `|f|_1`.
pub(crate) fn norm_bits(f: &Sparse<Integer>) -> usize {
    height(f.coefficients()) + f.len().max(1).ilog2() as usize + 1
}
