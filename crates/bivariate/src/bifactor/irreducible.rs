//! Proofs that a sparse polynomial is irreducible, none of which forms a dense one.

use std::collections::HashMap;

use polycleave_arith::{Context, Field, Result, Ring};
use polycleave_poly::{Sparse, dense, polytope};
use polycleave_univariate::finite;

use super::edge::{Edge, Point};
use crate::domain::{Domain, Elem, Powers, is_separable};

/// The most factors on the boundary for which every subset is examined, in two halves.
const MAX_BOUNDARY_FACTORS: usize = 33;

/// Fibres of higher degree are not factored.
const MAX_FIBRE_DEGREE: usize = 1 << 20;

/// Whether the Newton polygon is not a sum of two others.
pub(super) fn by_polygon<E>(f: &Sparse<E>, cx: &mut Context) -> bool {
    let is_proven = polytope::is_indecomposable(f, cx);
    if is_proven {
        cx.note(|| "irreducible, since the Newton polygon is indecomposable".into());
    }
    is_proven
}

/// Whether no proper choice among the factors of all the edges closes up.
///
/// A factor of `f` takes a divisor of each edge's polynomial. Once round the polygon, their
/// lengths must return to the same vertex, and the ratios of their end coefficients to the same
/// coefficient.
pub(super) fn by_boundary<D: Domain>(
    domain: &D,
    edges: &[(Edge, &Powers<Elem<D>>)],
    cx: &mut Context,
) -> bool {
    let (field, mut moves) = (domain.residue_field(cx), Vec::new());
    for (edge, factors) in edges {
        for (g, multiplicity) in *factors {
            let degree = dense::degree(g);
            let [first, last] = [0, degree].map(|i| D::residue(&field, &g[i]));
            let Some(ratio) = field.div_exact(&last, &first) else { return false };
            let side = (edge.step.0 * degree as i64, edge.step.1 * degree as i64);
            moves.extend(std::iter::repeat_n((side, ratio), *multiplicity as usize));
        }
    }
    if moves.len() > MAX_BOUNDARY_FACTORS {
        return false;
    }
    // One of two complementary choices leaves out the first move.
    let (out, back) = moves[1..].split_at(moves.len() / 2);
    let reverse = |((x, y), ratio): &(Point, _)| Some(((-x, -y), field.inv(ratio)?));
    let Some(back) = back.iter().map(reverse).collect::<Option<Vec<_>>>() else { return false };
    let mut ways = HashMap::new();
    walks(&field, out).into_iter().for_each(|end| *ways.entry(end).or_insert(0usize) += 1);
    let is_proven = walks(&field, &back).iter().filter_map(|end| ways.get(end)).sum::<usize>() == 1;
    if is_proven {
        cx.note(|| "irreducible, since no factors of the edges fit together".into());
    }
    is_proven
}

/// Where each subset of the moves leads.
fn walks<R: Ring>(ring: &R, moves: &[(Point, R::Elem)]) -> Vec<(Point, R::Elem)> {
    let mut ends = vec![((0, 0), ring.one())];
    for (side, ratio) in moves {
        for i in 0..ends.len() {
            let (point, value) = &ends[i];
            ends.push(((point.0 + side.0, point.1 + side.1), ring.mul(value, ratio)));
        }
    }
    ends
}

/// Whether the degrees of the factors of up to `count` fibres leave no room for a factor of `f`.
pub(super) fn by_fibres<D: Domain>(
    domain: &D,
    f: &Sparse<Elem<D>>,
    count: usize,
    cx: &mut Context,
) -> Result<bool> {
    let x = usize::from(f.degree(1) < f.degree(0));
    let degree = f.degree(x) as usize;
    if degree > MAX_FIBRE_DEGREE {
        return Ok(false);
    }
    let mut possible: Vec<usize> = (1..=degree / 2).collect();
    for _ in 0..count {
        let field = domain.small_residue_field(cx);
        let point = polycleave_arith::FiniteField::draw(&field, cx);
        let mut fibre = vec![field.zero(); degree + 1];
        for ((i, j), c) in f.column(x).zip(f.column(1 - x)).zip(f.coefficients()) {
            field.add_mul(
                &mut fibre[i as usize],
                &D::residue(&field, c),
                &field.pow(&point, j.into()),
            );
        }
        if !is_separable(&field, &fibre, cx)? {
            continue;
        }
        let mut sums = vec![false; degree + 1];
        sums[0] = true;
        for (product, each) in finite::distinct_degree(&field, &dense::monic(&field, fibre), cx)? {
            for _ in 0..dense::degree(&product) / each {
                cx.check()?;
                (each..=degree / 2).rev().for_each(|i| sums[i] |= sums[i - each]);
            }
        }
        possible.retain(|&i| sums[i]);
        if possible.is_empty() {
            cx.note(|| "irreducible, since its fibres have no degree of a factor in common".into());
            return Ok(true);
        }
    }
    Ok(false)
}
