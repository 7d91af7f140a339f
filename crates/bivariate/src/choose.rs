//! The entry points, and the choice between the sparse and the dense route.

use polycleave_arith::{Context, Error, FiniteField, Integer, Integers, Result};
use polycleave_poly::{Sparse, bivariate};

use crate::approximate;
use crate::bifactor::{self, Lifting};
use crate::compact::Compaction;
use crate::domain::{Elem, Finite};
use crate::lecerf::{self, System, Variant};
use crate::step::{Step, factor_by_steps};

/// The sparse route is tried when at most one in so many cells of the box holds a term.
const SPARSE_PART: u64 = 5;

/// Below this many cells the dense route takes no longer than looking at the polygon.
const SPARSE_CELLS: u64 = 64;

/// From this many cells, a few fibres of a sparse polynomial cost less than a dense lifting.
const FIBRE_CELLS: u64 = 1 << 16;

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
    let dense = |g: &Sparse<Elem<D>>, cx: &mut Context| {
        cx.take_route(name);
        dense(g, Variant { system, total_degree: method != Method::Auto }, cx)
    };
    if method != Method::Auto {
        return dense(f, cx);
    }
    factor_by_steps(f, cx, &|g, cx| step(domain, g, &dense, cx))
}

/// One step of [`Method::Auto`]: sparse lifting if it works, or else dense lifting in the least box.
fn step<D: Lifting>(
    domain: &D,
    f: &Sparse<Elem<D>>,
    dense: &impl Fn(&Sparse<Elem<D>>, &mut Context) -> Result<Vec<Sparse<Elem<D>>>>,
    cx: &mut Context,
) -> Result<Step<Elem<D>>> {
    let degrees = f.degrees();
    if degrees.contains(&1) {
        cx.note(|| "irreducible, since it is primitive and linear in a variable".into());
        return Ok(Step::Irreducible);
    }
    // The sparser it is, the more liftings cost no more than the dense route.
    let part = cells(&degrees) / f.len() as u64;
    if cells(&degrees) < SPARSE_CELLS || part < SPARSE_PART {
        return dense(f, cx).map(Step::Factors);
    }
    if let Some(step) = bifactor::search(domain, f, part, cx)? {
        cx.take_route("bifactor");
        return Ok(step);
    }
    let finish = |g: &Sparse<Elem<D>>, cx: &mut Context| {
        let is_proven = cells(&g.degrees()) >= FIBRE_CELLS && bifactor::by_fibres(domain, g, cx)?;
        if is_proven { Ok(vec![g.clone()]) } else { dense(g, cx) }
    };
    let Some(change) = Compaction::of(f) else { return finish(f, cx).map(Step::Factors) };
    let (ring, back) = (domain.ring(), change.inverse());
    let g = domain.normalize(change.apply(ring, f));
    cx.note(|| format!("a monomial change of variables lowers the degrees to {:?}", g.degrees()));
    bivariate::check_size(1, g.degree(0).max(g.degree(1)) as usize + 1)?;
    let restore = |h: Sparse<_>| domain.normalize(back.apply(ring, &h));
    for x in 0..2 {
        let content = domain.content(&g, x, cx)?;
        if !content.is_constant()
            && let Some(rest) = g.div_exact(&content, ring, cx)?
        {
            return Ok(Step::Split([content, rest].map(restore)));
        }
    }
    Ok(Step::Factors(finish(&g, cx)?.into_iter().map(restore).collect()))
}

/// The number of monomials within these degrees.
fn cells(degrees: &[u32]) -> u64 {
    degrees.iter().map(|&degree| u64::from(degree) + 1).product()
}
