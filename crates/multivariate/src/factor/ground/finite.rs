//! Lifting over a finite field, through an extension when it has too few points.

use polycleave_arith::{Context, Embedding, FiniteField, Integer, Result};
use polycleave_poly::sparse::Factors;
use polycleave_poly::{Sparse, dense};

pub(super) use polycleave_bivariate::factor_finite as factor_bivariate;
pub(super) use polycleave_univariate::finite::{
    factor as factor_univariate, is_irreducible as is_irreducible_univariate,
};

use super::Factorable;
use super::attempt::{Attempt, Verdict};
use crate::factor::lifting::{Fibre, assemble, sum_by_cell};

/// An attempt meets about as many chances of bad luck as there are terms times variables, each
/// of one in the size of the field. The field is to be larger by this many bits.
const SPARE_BITS: u32 = 5;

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
    let chances = (f.len() * f.variables()).ilog2();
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
    Ok(match in_large_field(large, &f.map_coefficients(large, |c| embedding.up(c)), attempt, cx)? {
        Verdict::Factored(factors) => {
            descend(field, &embedding, factors, cx)?.map_or(Verdict::Unlucky, Verdict::Factored)
        }
        Verdict::Irreducible => Verdict::Irreducible,
        Verdict::Repeated => Verdict::Repeated,
        Verdict::Inseparable => Verdict::Inseparable,
        Verdict::Unlucky => Verdict::Unlucky,
    })
}

fn in_large_field<F: FiniteField + Factorable>(
    field: &F,
    f: &Sparse<F::Elem>,
    attempt: &Attempt<'_>,
    cx: &mut Context,
) -> Result<Verdict<F::Elem>> {
    let point = (0..f.variables()).map(|_| field.draw(cx)).collect();
    let mut fibre = Fibre::new(field, f, attempt.tagging, point, Vec::new());
    let evaluate =
        |cells: &[u32], count, _: &Context| Ok(sum_by_cell(cells, count, &fibre.values, field));
    let Some(factors) = attempt.first_factors(field, f, &evaluate, cx)? else {
        return Ok(Verdict::Unlucky);
    };
    fibre.factors = factors.into_iter().map(|(g, m)| (dense::monic(field, g), m)).collect();
    Ok(match attempt.lift(fibre, attempt.second_variable.is_none(), cx)? {
        Ok(lifted) => assemble(field, f, lifted, cx)?.map_or(Verdict::Unlucky, Verdict::Factored),
        Err(verdict) => verdict,
    })
}

/// Multiplies each monic factor over the extension by its conjugates.
fn descend<F: FiniteField>(
    field: &F,
    embedding: &Embedding<F>,
    mut factors: Factors<u64>,
    cx: &mut Context,
) -> Result<Option<Factors<F::Elem>>> {
    let large = embedding.field();
    let conjugate = |g: &Sparse<u64>| g.map_coefficients(large, |c| embedding.conjugate(c));
    let mut descended = Vec::new();
    while let Some((mut norm, multiplicity)) = factors.pop() {
        let mut next = conjugate(&norm);
        while let Some(index) = factors.iter().position(|(g, _)| *g == next) {
            norm = norm.mul(&next, large, cx)?;
            next = conjugate(&factors.swap_remove(index).0);
        }
        let Some(coefficients) = norm.coefficients().iter().map(|c| embedding.down(c)).collect()
        else {
            return Ok(None);
        };
        descended.push((norm.with_coefficients(coefficients, field), multiplicity));
    }
    Ok(Some(descended))
}
