//! The linear equation of one lifting step, for dense errors.

use polycleave_arith::{Context, Field, Result};
use polycleave_poly::dense;

/// Solves `da * b + db * a = e` for `da`, of lower degree than the monic `a`.
///
/// If `u` is the inverse of `b` modulo `a`, then `da / a` is the fractional part of `e u / a`.
/// With the expansion of `u / a` at infinity at hand, that takes two windows of products.
pub(super) struct MosesYun<E> {
    modulus: Vec<E>,
    /// The degree of `a * b`, which every error is below.
    errors: usize,
    /// The quotient of `x^(errors + deg a) u` by `a`.
    expansion: Vec<E>,
}

impl<E: Clone> MosesYun<E> {
    /// The solvers for `da` and for `db`, or `None` if `a` and `b` are not coprime.
    pub(super) fn pair<F: Field<Elem = E>>(
        field: &F,
        a: &[E],
        b: &[E],
        cx: &Context,
    ) -> Result<Option<[Self; 2]>> {
        let Some(u) = dense::inverse_mod(field, b, a, cx)? else { return Ok(None) };
        let rest = dense::sub(field, &[field.one()], &dense::mul(field, &u, b));
        let v = dense::div_rem(field, &rest, a).0;
        let errors = dense::degree(a) + dense::degree(b);
        Ok(Some([Self::new(field, a, &u, errors), Self::new(field, b, &v, errors)]))
    }

    fn new<F: Field<Elem = E>>(field: &F, modulus: &[E], inverse: &[E], errors: usize) -> Self {
        let zeros = vec![field.zero(); errors + dense::degree(modulus)];
        let shifted = dense::trimmed(field, [&zeros, inverse].concat());
        let expansion = dense::div_rem(field, &shifted, modulus).0;
        Self { modulus: modulus.to_vec(), errors, expansion }
    }

    pub(super) fn solve<F: Field<Elem = E>>(&self, field: &F, error: &[E]) -> Vec<E> {
        if error.is_empty() {
            return Vec::new();
        }
        let degree = dense::degree(&self.modulus);
        let mut both = vec![field.zero(); 2 * degree];
        let (solution, fraction) = both.split_at_mut(degree);
        field.add_product(fraction, error, &self.expansion, self.errors);
        field.add_product(solution, fraction, &self.modulus, degree);
        both.truncate(degree);
        dense::trimmed(field, both)
    }
}
