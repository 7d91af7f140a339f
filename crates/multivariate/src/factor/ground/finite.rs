//! Lifting over a finite field, through an extension when it has too few points.

use polycleave_arith::{Context, Embedding, FiniteField, Integer, Result};
use polycleave_poly::{Sparse, dense};

pub(super) use polycleave_bivariate::factor_finite as factor_bivariate;
pub(super) use polycleave_univariate::finite::{
    factor as factor_univariate, is_irreducible as is_irreducible_univariate,
};

use super::Factorable;
use super::attempt::{Attempt, Verdict};
use crate::factor::lifting::{Fibre, Lifted, assemble};
use crate::interpolate::sum_by_cell;
use crate::modular::in_subfield;
use crate::reduction::is_dense;

/// An attempt meets about as many chances of bad luck as there are terms times variables, each
/// of one in the size of the field. The field is to be larger by this many bits.
const SPARE_BITS: u32 = 5;

/// Dense input needs this many bits fewer: its factors have far fewer terms than it has, and their
/// exponents few differences.
const DENSE_BITS: u32 = 3;

/// An odd extension of about this many bits multiplies by tables, several times as fast.
const TABLE_BITS: u32 = 13;

/// Primes of 31 bits are popular, and large enough until an attempt has failed.
const FIRST_BITS: std::ops::RangeInclusive<u32> = 12..=30;

/// One attempt, in the field itself or in an extension that grows with each failure.
pub(super) fn attempt<F: FiniteField + Factorable>(
    field: &F,
    f: &Sparse<F::Elem>,
    attempt: &Attempt<'_>,
    cx: &mut Context,
) -> Result<Verdict<F::Elem>> {
    let relief = if is_dense(f.len(), &f.degrees()) { DENSE_BITS } else { 0 };
    let chances = (f.len() * f.variables()).ilog2().saturating_sub(relief);
    let bits = |spare: u32| (chances + spare).clamp(*FIRST_BITS.start(), *FIRST_BITS.end());
    // An extension is so much slower that a first try without one is worth the risk.
    if attempt.number == 0 && field.order() >> bits(0) as usize > Integer::ZERO {
        return in_large_field(field, f, attempt, cx);
    }
    let tabulated = attempt.number == 0
        && chances <= TABLE_BITS + 2
        && field.characteristic() != Integer::from(2);
    let most = if tabulated { TABLE_BITS } else { 32 };
    let bits = (bits(SPARE_BITS) + 2 * attempt.number.saturating_sub(1) as u32).min(most);
    let Some(embedding) = field.extension(bits, cx)? else {
        return in_large_field(field, f, attempt, cx);
    };
    cx.note(|| format!("working in an extension of degree {}", embedding.degree()));
    let large = embedding.field();
    let image = f.map_coefficients(large, |c| embedding.up(c));
    let lifted = match lift(large, &image, attempt, cx)? {
        Ok(lifted) => lifted,
        Err(verdict) => return Ok(verdict),
    };
    // The check is far cheaper in the small field.
    let mut small = descend(field, &embedding, lifted.clone(), cx)?;
    if small.is_none()
        && let Some(factors) = assemble(large, &image, lifted, cx)?
    {
        let complete = factors.into_iter().map(|(g, multiplicity)| (Some(g), multiplicity));
        small = descend(field, &embedding, complete.collect(), cx)?;
    }
    small.map_or(Ok(Verdict::Unlucky), |small| check(field, f, small, cx))
}

fn in_large_field<F: FiniteField + Factorable>(
    field: &F,
    f: &Sparse<F::Elem>,
    attempt: &Attempt<'_>,
    cx: &mut Context,
) -> Result<Verdict<F::Elem>> {
    lift(field, f, attempt, cx)?.map_or_else(Ok, |lifted| check(field, f, lifted, cx))
}

fn check<F: FiniteField + Factorable>(
    field: &F,
    f: &Sparse<F::Elem>,
    lifted: Lifted<F::Elem>,
    cx: &mut Context,
) -> Result<Verdict<F::Elem>> {
    Ok(assemble(field, f, lifted, cx)?.map_or(Verdict::Unlucky, Verdict::Factored))
}

/// Candidates for the factors, or else the verdict that ends the attempt.
fn lift<F: FiniteField + Factorable, E>(
    field: &F,
    f: &Sparse<F::Elem>,
    attempt: &Attempt<'_>,
    cx: &mut Context,
) -> Result<std::result::Result<Lifted<F::Elem>, Verdict<E>>> {
    let point = (0..f.variables()).map(|_| field.draw(cx)).collect();
    let mut fibre = Fibre::new(field, f, attempt.tagging, point, Vec::new());
    let evaluate =
        |cells: &[u32], count, _: &Context| Ok(sum_by_cell(cells, count, &fibre.values, field));
    let Some(factors) = attempt.first_factors(field, f, &evaluate, cx)? else {
        return Ok(Err(Verdict::Unlucky));
    };
    fibre.factors = factors.into_iter().map(|(g, m)| (dense::monic(field, g), m)).collect();
    attempt.lift(fibre, attempt.second_variable.is_none(), cx)
}

/// Multiplies each monic candidate over the extension by its conjugates.
///
/// `None` if a conjugate is missing, because a candidate is wrong or was left to the division.
fn descend<F: FiniteField>(
    field: &F,
    embedding: &Embedding<F>,
    mut lifted: Lifted<u64>,
    cx: &mut Context,
) -> Result<Option<Lifted<F::Elem>>> {
    let large = embedding.field();
    let conjugate = |g: &Sparse<u64>| g.map_coefficients(large, |c| embedding.conjugate(c));
    let mut descended = Vec::new();
    while let Some((factor, multiplicity)) = lifted.pop() {
        let Some(mut norm) = factor else {
            descended.push((None, multiplicity));
            continue;
        };
        let mut small = in_subfield(field, embedding, &norm);
        if small.is_none() {
            let mut next = conjugate(&norm);
            while let Some(index) =
                lifted.iter().position(|(g, m)| (g.as_ref(), *m) == (Some(&next), multiplicity))
            {
                lifted.swap_remove(index);
                norm = norm.mul(&next, large, cx)?;
                next = conjugate(&next);
            }
            small = in_subfield(field, embedding, &norm);
        }
        let Some(small) = small else { return Ok(None) };
        descended.push((Some(small), multiplicity));
    }
    Ok(Some(descended))
}
