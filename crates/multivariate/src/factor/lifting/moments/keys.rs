//! Monomials as numbers in the prime field, and back.

use polycleave_arith::{Context, FiniteField, Result};
use polycleave_poly::dense;
use polycleave_univariate::finite::roots;

use crate::factor::Factorable;
use crate::factor::lifting::Fibre;
use crate::interpolate::values_at;

/// Weights of this size keep every key within a word.
const WEIGHT_BITS: u32 = 28;

/// The keys of monomials, divided by the top term.
pub(super) struct Keys<'a, F: FiniteField> {
    fibre: &'a Fibre<'a, F>,
    /// The exponents of the top term.
    top: Vec<u32>,
    /// If the box of exponents fits the prime field, the exponents are the digits of a key plus this.
    offset: Option<i64>,
    pub of_terms: Vec<F::Elem>,
    /// The terms on each power of `t`, from the top down, as far as a factor reaches.
    rows: Vec<Vec<usize>>,
}

impl<'a, F: FiniteField + Factorable> Keys<'a, F> {
    pub fn new(fibre: &'a Fibre<'a, F>, cx: &mut Context) -> Self {
        let (field, tagging) = (fibre.field, fibre.tagging);
        let (mut weight, mut cells) = (Vec::new(), 1i64);
        for &degree in &fibre.degrees {
            weight.push(cells);
            cells = cells.saturating_mul(i64::from(degree) + 1);
        }
        let fits = cells < i64::MAX && field.characteristic() > cells.into();
        if !fits {
            weight.fill_with(|| cx.rng().i64(..) >> (64 - WEIGHT_BITS));
        }
        let keys = fibre.f.weighted_degrees(&weight);
        let of_terms = keys.iter().map(|key| field.small(key - keys[tagging.top])).collect();
        let depth = fibre.factors.iter().map(|(g, _)| g.len()).max().unwrap_or(0);
        let mut rows = vec![Vec::new(); depth];
        for (term, &row) in tagging.rows.iter().enumerate() {
            rows.get_mut(tagging.degree - row as usize).into_iter().for_each(|row| row.push(term));
        }
        let (top, offset) = (fibre.f.exponents(tagging.top), fits.then_some(keys[tagging.top]));
        Self { fibre, top, offset, of_terms, rows }
    }

    /// The roots of `locator`, as the keys of terms `depth` powers of `t` below the top. Their
    /// exponents are added to `exponents`.
    ///
    /// A term of a factor, times the top terms of the others, is a term of the product unless it
    /// cancels. So those are tried first, and root finding is left for the few that remain.
    pub fn identify(
        &self,
        locator: &[F::Elem],
        depth: usize,
        exponents: &mut Vec<i64>,
        cx: &mut Context,
    ) -> Result<Option<Vec<F::Elem>>> {
        let (field, terms) = (self.fibre.field, &self.rows[depth]);
        let candidates: Vec<_> = terms.iter().map(|&term| self.of_terms[term].clone()).collect();
        let values = values_at(field, locator, &candidates, cx)?;
        let relative = |absolute: Vec<u32>| {
            absolute.into_iter().zip(&self.top).map(|(e, &top)| i64::from(e) - i64::from(top))
        };
        let mut keys = Vec::with_capacity(locator.len());
        for ((&term, key), _) in
            terms.iter().zip(candidates).zip(values).filter(|(_, value)| field.is_zero(value))
        {
            exponents.extend(relative(self.fibre.f.exponents(term)));
            keys.push(key);
        }
        if keys.len() < dense::degree(locator)
            && let Some(offset) = self.offset
        {
            let rest = dense::div_rem(field, locator, &dense::from_roots(field, &keys)).0;
            for (key, _) in roots(field, &rest, cx)? {
                let Some(absolute) = self.digits(&field.add(&key, &field.small(offset))) else {
                    return Ok(None);
                };
                let found: Vec<_> = relative(absolute).collect();
                let weights = found.iter().zip(&self.fibre.tagging.weight);
                if weights.map(|(e, w)| e * w).sum::<i64>() != -(depth as i64) {
                    return Ok(None);
                }
                exponents.extend(found);
                keys.push(key);
            }
        }
        Ok((keys.len() == dense::degree(locator)).then_some(keys))
    }

    /// The exponents that are the digits of `number`, if it is within the box.
    fn digits(&self, number: &F::Elem) -> Option<Vec<u32>> {
        let coordinates = self.fibre.field.coordinates(number);
        let mut rest = u64::try_from(&coordinates[0]).ok()?;
        let digit = |&degree: &u32| {
            let (side, whole) = (u64::from(degree) + 1, rest);
            rest /= side;
            (whole % side) as u32
        };
        let digits = self.fibre.degrees.iter().map(digit).collect();
        (rest == 0 && coordinates[1..].iter().all(|c| c.is_zero())).then_some(digits)
    }
}
