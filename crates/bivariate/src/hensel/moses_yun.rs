//! The linear equation of one lifting step, for dense errors.

use polycleave_arith::{Context, Field, Result};
use polycleave_poly::dense;

/// Up to this length dot products beat a polynomial product.
const DOT_LENGTH: usize = 256;

/// Solves `da * b + db * a = e` for `da`, of lower degree than the monic `a`.
///
/// `da / a` is the fractional part of `e / (b mod a) / a`. With the expansion of the last two
/// factors at infinity at hand, it takes two middle products and no division.
pub(super) struct MosesYun<E> {
    modulus: Vec<E>,
    /// The coefficients of `1/x, 1/x^2, ...` in `(1 / b mod a) / a`.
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
        let terms = errors + dense::degree(modulus);
        let shifted = dense::trimmed(field, [&vec![field.zero(); terms], inverse].concat());
        let mut expansion = dense::div_rem(field, &shifted, modulus).0;
        expansion.resize(terms, field.zero());
        expansion.reverse();
        Self { modulus: modulus.to_vec(), expansion }
    }

    pub(super) fn solve<F: Field<Elem = E>>(&self, field: &F, error: &[E]) -> Vec<E> {
        if error.is_empty() {
            return Vec::new();
        }
        let degree = dense::degree(&self.modulus);
        let fraction = correlate(field, error, &self.expansion, degree);
        dense::trimmed(field, correlate(field, &fraction, &self.modulus[1..], degree))
    }
}

/// The dot products of `v` with `s`, `s[1..]`, ..., `count` in all and at most `s.len()`.
fn correlate<F: Field>(field: &F, v: &[F::Elem], s: &[F::Elem], count: usize) -> Vec<F::Elem> {
    if v.len().min(count) <= DOT_LENGTH {
        return (0..count).map(|i| field.dot(v, &s[i..])).collect();
    }
    let reversed: Vec<_> = v.iter().rev().cloned().collect();
    let product = field.poly_mul(&reversed, &s[..s.len().min(v.len() + count - 1)]);
    product[v.len() - 1..][..count].to_vec()
}
