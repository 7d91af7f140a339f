//! The dense method over a finite field, or over an extension if the field has no good fibre.

use polycleave_arith::{Context, Embedding, Error, FiniteField, Result};
use polycleave_poly::Sparse;
use polycleave_univariate::finite;

use super::recombination::lift_and_recombine;
use super::{MANY_ATTEMPTS, Variant};
use crate::chart::{self, Search};
use crate::domain::Finite;

/// Lines to try in a field that may have no good one.
const FEW_ATTEMPTS: usize = 14;

/// The least sizes of the extensions to move to, in bits. The first is cheap, the last sure.
const EXTENSION_BITS: [u32; 2] = [8, 32];

type Factors<E> = Vec<Sparse<E>>;

/// The irreducible factors of a square-free `f` that is primitive in both variables.
///
/// Lecerf, section 3. For total degree `d` it costs one factorization of degree `d` and, on
/// most input, a lifting of the true factors alone; `O(d^4)` at worst in large characteristic.
pub(crate) fn factor<F: FiniteField>(
    field: &F,
    f: &Sparse<F::Elem>,
    variant: Variant,
    cx: &mut Context,
) -> Result<Factors<F::Elem>> {
    if let Some(factors) = in_field(field, f, variant, FEW_ATTEMPTS, cx)? {
        return Ok(factors);
    }
    for bits in EXTENSION_BITS {
        let Some(embedding) = field.extension(bits, cx)? else { continue };
        cx.note(|| {
            format!("no good fibre: moving to an extension of degree {}", embedding.degree())
        });
        let image = f.map_coefficients(embedding.field(), |c| embedding.up(c));
        if let Some(factors) = in_field(embedding.field(), &image, variant, MANY_ATTEMPTS, cx)? {
            return descend(field, &embedding, factors, cx);
        }
    }
    in_field(field, f, variant, MANY_ATTEMPTS, cx)?
        .ok_or_else(|| Error::internal("no line meets the curve in distinct points"))
}

/// The factors, or `None` if no good fibre turns up.
fn in_field<F: FiniteField>(
    field: &F,
    f: &Sparse<F::Elem>,
    Variant { system, total_degree }: Variant,
    attempts: usize,
    cx: &mut Context,
) -> Result<Option<Factors<F::Elem>>> {
    let search =
        Search { total_degree, thrifty: attempts == FEW_ATTEMPTS, constant: false, attempts };
    let Some(fibre) = chart::find(&Finite(field), f, search, cx)? else { return Ok(None) };
    let local = cx.stage("factor a fibre", |cx| finite::factor(field, &fibre.polynomial, cx))?;
    let local: Vec<_> = local.into_iter().map(|(g, _)| g).collect();
    if local.len() == 1 {
        cx.note(|| "irreducible, since a fibre of full degree is".into());
        return Ok(Some(vec![f.clone()]));
    }
    let moved = fibre.chart.apply(field, fibre.rows, cx)?;
    let found =
        cx.stage("lift and recombine", |cx| lift_and_recombine(field, &moved, &local, system, cx))?;
    if found.factors.len() == 1 {
        return Ok(Some(vec![f.clone()]));
    }
    cx.map(found.factors, |g, cx| Ok(fibre.chart.undo(field, g, cx)?.monic(field))).map(Some)
}

/// The factors over the small field: the products of the orbits of Frobenius.
fn descend<F: FiniteField>(
    field: &F,
    embedding: &Embedding<F>,
    mut factors: Factors<u64>,
    cx: &mut Context,
) -> Result<Factors<F::Elem>> {
    let (large, mut norms) = (embedding.field(), Vec::new());
    let conjugate = |g: &Sparse<u64>| g.map_coefficients(large, |c| embedding.conjugate(c));
    while let Some(mut norm) = factors.pop() {
        let mut next = conjugate(&norm);
        while let Some(index) = factors.iter().position(|g| *g == next) {
            norm = norm.mul(&factors.swap_remove(index), large, cx)?;
            next = conjugate(&next);
        }
        let down: Option<Vec<_>> = norm.coefficients().iter().map(|c| embedding.down(c)).collect();
        let down = down.ok_or_else(|| Error::internal("a factor lacks one of its conjugates"))?;
        norms.push(norm.with_coefficients(down, field));
    }
    Ok(norms)
}
