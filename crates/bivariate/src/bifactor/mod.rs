//! The sparse method: factor an edge of the Newton polygon, and lift it layer by layer.
//!
//! After Wu, Chen and Feng, "Sparse bivariate polynomial factorization". The cost follows the
//! number of terms. Each step either splits a polynomial in two, checked by an exact product,
//! or proves it irreducible.

mod combine;
mod correction;
mod edge;
mod irreducible;
mod layer;
mod least_squares;
mod lift;
mod newton_line;
mod numerical;
mod split;
mod state;
mod subsets;

pub(crate) use irreducible::by_fibres;
use newton_line::Combination;
use polycleave_arith::{Context, Error, ErrorKind, Integer, Integers, Result};
use polycleave_modular::{Domain, Finite, Optional, extension};
use polycleave_poly::Sparse;
pub(crate) use subsets::{Budget, search};

use crate::step::{Step, descend, factor_by_steps};

/// In a field of so many bits, a translation to a separable fibre is found at once.
const TRANSLATION_BITS: u32 = 24;

/// The irreducible factors of a square-free `f` that is primitive in both variables.
pub(crate) fn over_integers(f: &Sparse<Integer>, cx: &mut Context) -> Result<Vec<Sparse<Integer>>> {
    factor(&Integers, f, cx)
}

/// The same over a finite field, or over an extension if no translation in the field will do.
pub(crate) fn over_field<F: Finite>(
    field: &F,
    f: &Sparse<F::Elem>,
    cx: &mut Context,
) -> Result<Vec<Sparse<F::Elem>>> {
    match factor(field, f, cx) {
        Err(error) if error.kind() == ErrorKind::NotApplicable && newton_line::can_translate(f) => {
            let embedding = field.extension(TRANSLATION_BITS, cx)?.ok_or(error)?;
            let factors = factor(embedding.field(), &extension::up(&embedding, f), cx)?;
            descend(field, &embedding, factors, cx)
                .optional()?
                .ok_or_else(|| Error::internal("a factor lacks one of its conjugates"))
        }
        result => result,
    }
}

/// The paper's Algorithm 4.1 on each Newton line. Where Hypothesis (Hc) fails on them all, a small
/// polynomial is translated so that it holds. One that is too large for that, or for the dense image
/// of the combination, is lifted from subsets of the factors of its edges.
fn factor<D: Domain>(
    domain: &D,
    f: &Sparse<D::Elem>,
    cx: &mut Context,
) -> Result<Vec<Sparse<D::Elem>>> {
    factor_by_steps(f, cx, &|g, cx| {
        if irreducible::by_polygon(g, cx) {
            return Ok(Step::Irreducible);
        }
        if newton_line::can_combine(g)
            && let Some(step) = newton_line::step(domain, g, Combination::Either, cx)?
        {
            return Ok(step);
        }
        if let Some(step) = newton_line::translated(domain, g, cx)? {
            return Ok(step);
        }
        cx.note(|| "no Newton line serves: searching the factors of every edge".into());
        match search(domain, g, Budget::UNLIMITED, cx)? {
            Some(step) => Ok(step),
            None if by_fibres(domain, g, cx)? => Ok(Step::Irreducible),
            None => Err(no_edge_to_lift_from()),
        }
    })
}

/// Algorithm 4.1 as the paper has it: on a Newton line, by the numerical combination alone.
///
/// `f` is as for [`crate::factor`]. It fails unless Hypothesis (Hc) holds for one of
/// the eight symmetries of the axes.
pub fn factor_numerically(f: &Sparse<Integer>, cx: &mut Context) -> Result<Vec<Sparse<Integer>>> {
    factor_by_steps(f, cx, &|g, cx| match irreducible::by_polygon(g, cx) {
        true => Ok(Step::Irreducible),
        false => newton_line::step(&Integers, g, Combination::Numerical, cx)?
            .ok_or_else(no_edge_to_lift_from),
    })
}

fn no_edge_to_lift_from() -> Error {
    Error::not_applicable(
        "bifactor needs Hypothesis (Hc), that the initial factors on an edge of the Newton \
         polygon are coprime, and found no such edge to lift from",
    )
}
