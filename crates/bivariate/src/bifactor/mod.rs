//! The sparse method: factor an edge of the Newton polygon, and lift it layer by layer.
//!
//! After Wu, Chen and Feng, "Sparse bivariate polynomial factorization". The cost follows the
//! number of terms. Each step either splits a polynomial in two, checked by an exact product,
//! or proves it irreducible.

mod coefficients;
mod combine;
mod correction;
mod edge;
mod irreducible;
mod layer;
mod least_squares;
mod lift;
mod newton_line;
mod numerical;
mod state;
mod subsets;

use polycleave_arith::{Context, Error, Integer, Integers, Result};
use polycleave_poly::Sparse;

pub(crate) use coefficients::Lifting;
pub(crate) use irreducible::by_fibres;
pub(crate) use subsets::search;

use crate::domain::Elem;
use crate::step::{Step, factor_by_steps};
use newton_line::Combination;

/// The irreducible factors of a square-free `f` that is primitive in both variables.
///
/// The cheap search over all edges comes first, then the paper's combination on each Newton
/// line, and last a translation that gives `f` a Newton polynomial without repeated factors.
pub(crate) fn factor<D: Lifting>(
    domain: &D,
    f: &Sparse<Elem<D>>,
    cx: &mut Context,
) -> Result<Vec<Sparse<Elem<D>>>> {
    factor_by_steps(f, cx, &|g, cx| {
        if let Some(step) = search(domain, g, u64::MAX, cx)? {
            return Ok(step);
        }
        if by_fibres(domain, g, cx)? {
            return Ok(Step::Irreducible);
        }
        match newton_line::step(domain, g, Combination::Cheapest, cx)? {
            Some(step) => Ok(step),
            None => newton_line::translated(domain, g, cx)?.ok_or_else(no_edge_to_lift_from),
        }
    })
}

/// Algorithm 4.1 as the paper has it: on a Newton line, by the numerical combination alone.
///
/// `f` is as for [`crate::factor_integer`]. It fails unless Hypothesis (Hc) holds for one of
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
