//! From the factors of one univariate image to those of a sparse polynomial.
//!
//! A regularizing weight tags the polynomial with a variable `t` in which every factor is
//! monic, so there is no content and no leading coefficient to distribute. A [`Fibre`] is the
//! factored image in `t` at one point. [`iterated`], [`projective`] and [`homotopy`] are three
//! ways to get the images at many more points, from which the factors are interpolated.

mod assemble;
mod fibre;
mod homotopy;
mod iterated;
mod padic;
mod partial;
mod plane;
mod projective;
mod recover;
mod remainders;
mod tagging;

use polycleave_arith::{Context, FiniteField, Result};
use polycleave_poly::Sparse;

use super::Factorable;
use crate::laurent::borrowed_body;

pub(super) use assemble::{Lifted, assemble};
pub(super) use fibre::{Fibre, Image};
pub(super) use homotopy::homotopy;
pub(super) use iterated::iterated;
pub(super) use padic::lift_coefficients;
pub(super) use plane::is_lacunary;
pub(super) use projective::projective;
pub(super) use remainders::Remainders;
pub(super) use tagging::{Tagging, sum_by_cell};

/// Lifts a factorization of `f(point_i * t^weight_i)`, less its power of `t`, to one of `f`.
///
/// The weight must be regularizing, the point random in a large field, and the images monic
/// and coprime. The result is monic, in the order of the images, and checked exactly; a
/// monomial factor of `f` is left out. `None` means that the point is unlucky or that the
/// images belong to no factors of `f`.
pub fn lift<F: FiniteField + Factorable>(
    field: &F,
    f: &Sparse<F::Elem>,
    weight: &[i64],
    point: &[F::Elem],
    images: &[Image<F::Elem>],
    cx: &mut Context,
) -> Result<Option<Vec<Sparse<F::Elem>>>> {
    let f = borrowed_body(f, &f.extent());
    let Some(tagging) = Tagging::new(&f, weight.to_vec())? else { return Ok(None) };
    let fibre = Fibre::new(field, &f, &tagging, point.to_vec(), images.to_vec());
    let Some(lifted) = iterated(&fibre, usize::MAX, cx)? else { return Ok(None) };
    Ok(assemble(field, &f, lifted, cx)?
        .map(|factors| factors.into_iter().map(|(g, _)| g).collect()))
}
