//! The content in one of two variables.

use polycleave_arith::{Context, Result};
use polycleave_modular::Domain;
use polycleave_poly::Sparse;

/// The normalised gcd of the coefficients of `f` in `x`, through dense polynomials.
pub(crate) fn content<D: Domain>(
    domain: &D,
    f: &Sparse<D::Elem>,
    x: usize,
    cx: &mut Context,
) -> Result<Sparse<D::Elem>> {
    let mut content = Vec::new();
    for (_, coefficient) in f.coefficients_in(x) {
        let coefficient = coefficient.to_dense(1 - x, domain);
        content = match content.len() {
            0 => coefficient,
            1 => break,
            _ => domain.dense_gcd(&content, &coefficient, cx)?,
        };
    }
    Ok(domain.normalize(Sparse::from_dense(2, 1 - x, &content, domain)))
}
