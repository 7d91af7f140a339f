//! The paper's Algorithm 4.1: factor the Newton polynomial, combine its factors, and lift.

use polycleave_arith::{Context, Result};
use polycleave_poly::{Sparse, bivariate};

use super::Lifting;
use super::combine::{self, Groups};
use super::edge::{self, MAX_LENGTH, NewtonLine};
use super::lift::Rule;
use crate::chart::{self, Search};
use crate::domain::Elem;
use crate::step::Step;

/// Above this degree, factoring an image over Z costs more than the exact combination.
const NUMERICAL_DEGREE: u32 = 48;

/// The numerical combination is tried with `y` near `2^-bits` for each of these (Remark 4.4).
const POINT_BITS: [usize; 4] = [6, 16, 48, 160];

/// Translations to try. A second one is needed only after an unlucky prime.
const TRANSLATIONS: usize = 12;

/// How the initial factors are found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Combination {
    /// By Algorithm 3.3.
    Numerical,
    /// By Algorithm 3.3 or exactly, the cheaper first.
    Cheapest,
}

/// Splits `f` or proves it irreducible, if one of its Newton lines satisfies Hypothesis (Hc).
pub(super) fn step<D: Lifting>(
    domain: &D,
    f: &Sparse<Elem<D>>,
    combination: Combination,
    cx: &mut Context,
) -> Result<Option<Step<Elem<D>>>> {
    for line in edge::newton_lines(&edge::edges(f)?) {
        if let Some(step) = on_line(domain, f, &line, combination, cx)? {
            return Ok(Some(step));
        }
    }
    Ok(None)
}

/// As [`step`], after the substitution of `y + a` for y, which makes the fibre `y = a` an edge.
///
/// That fills the box in the direction of y, so it is refused on a large one.
pub(super) fn translated<D: Lifting>(
    domain: &D,
    f: &Sparse<Elem<D>>,
    cx: &mut Context,
) -> Result<Option<Step<Elem<D>>>> {
    if f.degrees().iter().map(|&d| d as usize + 1).product::<usize>() > combine::MAX_CELLS / 16 {
        return Ok(None);
    }
    cx.note(|| "Hypothesis (Hc) fails on every edge: translating".into());
    let ring = domain.ring();
    let search = Search { total_degree: false, thrifty: false, constant: true, attempts: 40 };
    for _ in 0..TRANSLATIONS {
        let Some(fibre) = chart::find(domain, f, search, cx)? else { break };
        let moved = bivariate::to_sparse(ring, &fibre.chart.apply(ring, fibre.rows, cx)?, 0);
        // The polygon has a vertex at the origin, so its first edge is the fibre.
        let line = NewtonLine { edge: edge::edges(&moved)?[0], across: (1, 0), spans: true };
        match on_line(domain, &moved, &line, Combination::Cheapest, cx)? {
            None => {}
            Some(Step::Split(both)) => {
                let [a, b] =
                    both.map(|g| fibre.chart.undo(ring, bivariate::from_sparse(ring, &g, 0)?, cx));
                return Ok(Some(Step::Split([domain.normalize(a?), domain.normalize(b?)])));
            }
            irreducible => return Ok(irreducible),
        }
    }
    Ok(None)
}

fn on_line<D: Lifting>(
    domain: &D,
    f: &Sparse<Elem<D>>,
    line: &NewtonLine,
    combination: Combination,
    cx: &mut Context,
) -> Result<Option<Step<Elem<D>>>> {
    if line.edge.length > MAX_LENGTH {
        return Ok(None);
    }
    let newton = line.edge.polynomial(domain.ring(), f);
    let factors =
        cx.stage("factor the Newton polynomial", |cx| domain.factor_univariate(&newton, cx))?;
    if line.spans && matches!(factors[..], [(_, 1)]) {
        cx.note(|| "irreducible, since its Newton polynomial is and has the same degree".into());
        return Ok(Some(Step::Irreducible));
    }
    let blocks = combine::blocks(domain.ring(), &factors);
    let mut ways: Vec<_> = POINT_BITS.into_iter().map(Some).collect();
    if combination == Combination::Cheapest {
        ways.insert(usize::from(f.degree(line.variable()) <= NUMERICAL_DEGREE), None);
    }
    for way in ways {
        let groups = cx.stage("combine", |cx| match way {
            Some(bits) => domain.combine_numerically(f, line, &blocks, bits, cx),
            None => combine::exactly(domain, f, line, &blocks, cx),
        })?;
        let Some(groups) = groups else { continue };
        if let Some(step) = cx.stage("lift", |cx| lift(domain, f, line, &blocks, &groups, cx))? {
            return Ok(Some(step));
        }
    }
    Ok(None)
}

fn lift<D: Lifting>(
    domain: &D,
    f: &Sparse<Elem<D>>,
    line: &NewtonLine,
    blocks: &[Vec<Elem<D>>],
    groups: &Groups,
    cx: &mut Context,
) -> Result<Option<Step<Elem<D>>>> {
    if groups.len() == 1 {
        cx.note(|| "irreducible, since all factors of the Newton polynomial combine".into());
        return Ok(Some(Step::Irreducible));
    }
    // No bound on the terms of a factor survives cancellation, but the degrees end the lifting.
    for group in groups.iter().filter(|group| !group.is_empty()) {
        let initial = combine::product(domain.ring(), blocks, group);
        if let Some(both) = domain.split(f, &Rule::Degrees(*line), &initial, usize::MAX, cx)? {
            return Ok(Some(Step::Split(both)));
        }
    }
    Ok(None)
}
