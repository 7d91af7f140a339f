//! Arithmetic modulo a fixed polynomial.

use polycleave_arith::integer::binary_digits;
use polycleave_arith::{Context, Field, Integer, Result};

use super::division::{divide_by_blocks, reciprocal};
use super::{degree, monic};

/// A polynomial that is not zero, prepared for many reductions.
pub struct Modulus<F: Field> {
    field: F,
    f: Vec<F::Elem>,
    reciprocal: Vec<F::Elem>,
}

impl<F: Field> Modulus<F> {
    /// Prepares `f`, at the cost of a few products.
    pub fn new(field: &F, f: &[F::Elem]) -> Self {
        let f = monic(field, f.to_vec());
        let reciprocal = reciprocal(field, &f, degree(&f).max(1)).unwrap_or_default();
        Self { field: field.clone(), f, reciprocal }
    }

    /// The modulus, made monic.
    pub fn polynomial(&self) -> &[F::Elem] {
        &self.f
    }

    /// Its degree.
    pub fn degree(&self) -> usize {
        degree(&self.f)
    }

    /// The remainder of `a`, of any degree.
    pub fn reduce(&self, mut a: Vec<F::Elem>) -> Vec<F::Elem> {
        divide_by_blocks(&self.field, &mut a, &self.f, &self.reciprocal);
        a
    }

    /// The remainder of `a * b`.
    pub fn mul(&self, a: &[F::Elem], b: &[F::Elem]) -> Vec<F::Elem> {
        self.reduce(self.field.poly_mul(a, b))
    }

    /// The remainder of `a^exponent`, for an exponent that is not negative.
    pub fn pow(&self, a: &[F::Elem], exponent: &Integer, cx: &Context) -> Result<Vec<F::Elem>> {
        let (a, mut power) = (self.reduce(a.to_vec()), self.reduce(vec![self.field.one()]));
        for digit in binary_digits(exponent) {
            cx.check()?;
            power = self.mul(&power, &power);
            if digit {
                power = self.mul(&power, &a);
            }
        }
        Ok(power)
    }
}
