//! The entry points, and the choice between the sparse and the dense route.

use polycleave_arith::{Context, Error, FiniteField, Integer, Integers, Result};
use polycleave_poly::Sparse;

use crate::approximate;
use crate::bifactor::{self, Effort, Lifting};
use crate::domain::{Elem, Finite};
use crate::lecerf::{self, System, Variant};

/// The sparse route is tried when at most one in so many cells of the box holds a term.
const SPARSE_PART: u64 = 5;

/// Below this many cells the dense route takes no longer than looking at the polygon.
const SPARSE_CELLS: u64 = 64;

/// An algorithm for two variables.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    /// Sparse lifting for as long as it pays, and then dense lifting.
    #[default]
    Auto,
    /// Dense lifting, with Lecerf's system D.
    Lecerf,
    /// Dense lifting, with Lecerf's systems P.
    LecerfProbabilistic,
    /// Sparse lifting from an edge of the Newton polygon, after Wu, Chen and Feng.
    Bifactor,
    /// Lattice reduction on an approximate root, after Chen, Feng, Qin and Zhang. Over Q only.
    Approximate,
}

/// The monic irreducible factors of `f`, in any order.
///
/// `f` has two variables, and is square-free, monic, and primitive in both.
pub fn factor_finite<F: FiniteField>(
    field: &F,
    f: &Sparse<F::Elem>,
    method: Method,
    cx: &mut Context,
) -> Result<Vec<Sparse<F::Elem>>> {
    if method == Method::Approximate {
        return Err(Error::not_applicable("approximate needs rational coefficients"));
    }
    route(
        &Finite(field),
        f,
        method,
        &|g, variant, cx| lecerf::factor_finite(field, g, variant, cx),
        cx,
    )
}

/// The irreducible factors of `f`, primitive with positive leading coefficients, in any order.
///
/// `f` is normalised in the same way, has two variables, and is square-free and primitive in both.
pub fn factor_integer(
    f: &Sparse<Integer>,
    method: Method,
    cx: &mut Context,
) -> Result<Vec<Sparse<Integer>>> {
    if method == Method::Approximate {
        cx.take_route("approximate");
        return Ok(approximate::factor(f, cx)?.factors);
    }
    route(&Integers, f, method, &lecerf::factor_integer, cx)
}

type Dense<'a, E> = &'a dyn Fn(&Sparse<E>, Variant, &mut Context) -> Result<Vec<Sparse<E>>>;

fn route<D: Lifting>(
    domain: &D,
    f: &Sparse<Elem<D>>,
    method: Method,
    dense: Dense<'_, Elem<D>>,
    cx: &mut Context,
) -> Result<Vec<Sparse<Elem<D>>>> {
    let (name, system) = match method {
        Method::Bifactor => {
            cx.take_route("bifactor");
            return bifactor::factor(domain, f, cx);
        }
        Method::LecerfProbabilistic => ("lecerf-probabilistic", System::Probabilistic),
        _ => ("lecerf", System::Deterministic),
    };
    let variant = Variant { system, total_degree: method != Method::Auto };
    let (mut factors, mut pending) = (Vec::new(), vec![f.clone()]);
    while let Some(g) = pending.pop() {
        if method == Method::Auto {
            if g.degrees().contains(&1) {
                cx.note(|| "irreducible, since it is primitive and linear in a variable".into());
                factors.push(g);
                continue;
            }
            if let Some(effort) = sparse_effort(&g)
                && let Some(step) = bifactor::search(domain, &g, effort, cx)?
            {
                cx.take_route("bifactor");
                step.file(g, &mut factors, &mut pending);
                continue;
            }
        }
        cx.take_route(name);
        factors.extend(dense(&g, variant, cx)?);
    }
    Ok(factors)
}

/// How much the sparse route may try before it has cost about as much as the dense one.
fn sparse_effort<E>(f: &Sparse<E>) -> Option<Effort> {
    let cells: u64 = f.degrees().iter().map(|&d| u64::from(d) + 1).product();
    let part = cells / f.len() as u64;
    (cells >= SPARSE_CELLS && part >= SPARSE_PART).then(|| Effort::within(cells, part))
}
