//! The dense method over a finite field, or over an extension if the field has no good fibre.

use polycleave_arith::Context;
use polycleave_modular::{Finite, Optional, Outcome, Unlucky, extension};
use polycleave_poly::{Powers, Sparse};
use polycleave_univariate::finite;

use super::recombination::lift_and_recombine;
use super::{MANY_ATTEMPTS, Variant};
use crate::chart::{self, Search};
use crate::step::descend;

/// Lines to try in a field that may have no good one.
const FEW_ATTEMPTS: usize = 14;

/// The least sizes of the extensions to move to, in bits. The first is cheap, the last sure.
const EXTENSION_BITS: [u32; 2] = [8, 32];

type Factors<E> = Vec<Sparse<E>>;

/// The irreducible factors of a square-free `f` that is primitive in both variables.
///
/// Lecerf, section 3. For total degree `d` it costs one factorization of degree `d` and, on
/// most input, a lifting of the true factors alone; `O(d^4)` at worst in large characteristic.
pub(crate) fn factor<F: Finite>(
    field: &F,
    f: &Sparse<F::Elem>,
    variant: Variant,
    cx: &mut Context,
) -> Outcome<Factors<F::Elem>> {
    if let Some(factors) = in_field(field, f, variant, FEW_ATTEMPTS, cx).optional()? {
        return Ok(factors);
    }
    for bits in EXTENSION_BITS {
        let Some(embedding) = field.extension(bits, cx)? else { continue };
        cx.note(|| {
            format!("no good fibre: moving to an extension of degree {}", embedding.degree())
        });
        let image = extension::up(&embedding, f);
        if let Some(factors) =
            in_field(embedding.field(), &image, variant, MANY_ATTEMPTS, cx).optional()?
        {
            return descend(field, &embedding, factors, cx);
        }
    }
    in_field(field, f, variant, MANY_ATTEMPTS, cx)
}

/// The factors. It is unlucky if no good fibre turns up.
#[inline(never)]
fn in_field<F: Finite>(
    field: &F,
    f: &Sparse<F::Elem>,
    Variant { system, total_degree }: Variant,
    attempts: usize,
    cx: &mut Context,
) -> Outcome<Factors<F::Elem>> {
    let search =
        Search { total_degree, thrifty: attempts == FEW_ATTEMPTS, constant: false, attempts };
    let fibre = chart::find(field, f, search, cx)?.ok_or(Unlucky)?;
    let local = cx.stage("factor a fibre", |cx| finite::factor(field, &fibre.polynomial, cx))?;
    let local = local.into_bases();
    if local.len() == 1 {
        cx.note(|| "irreducible, since a fibre of full degree is".into());
        return Ok(vec![f.clone()]);
    }
    let moved = fibre.chart.apply(field, fibre.rows, cx)?;
    let found =
        cx.stage("lift and recombine", |cx| lift_and_recombine(field, &moved, &local, system, cx))?;
    if found.factors.len() == 1 {
        return Ok(vec![f.clone()]);
    }
    Ok(cx.map(found.factors, |g, cx| Ok(fibre.chart.undo(field, g, cx)?.monic(field)))?)
}
