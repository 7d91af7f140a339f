//! A factor in the course of iterated lifting.

use polycleave_arith::{Context, FiniteField, Result};
use polycleave_poly::Sparse;

use super::Tagging;
use super::assemble::factor_from_values;
use super::plane::{Plane, Span};
use crate::interpolate::Vandermonde;

/// From this many products on, a row is worth a look at the clock.
const LONG_ROW: usize = 1 << 12;

/// A factor over its top term, with the variables not yet lifted at the point.
pub(super) struct Partial<E> {
    /// The coefficient of each power of `t`.
    rows: Vec<Row<E>>,
    /// How many variables have been lifted, and the span of the newest.
    lifted: usize,
    newest: Span,
}

struct Row<E> {
    /// The Laurent exponents of the terms, one after another.
    exponents: Vec<i32>,
    /// Each term at the point.
    values: Vec<E>,
    /// What each term is multiplied by from one point of the progression to the next.
    ratios: Vec<E>,
}

impl<E: Clone + Ord + Send + Sync> Partial<E> {
    /// The factor with no variable lifted.
    pub fn new<F: FiniteField<Elem = E>>(image: &[E], field: &F) -> Self {
        let row = |c: &E| {
            let terms = usize::from(!field.is_zero(c));
            Row {
                exponents: Vec::new(),
                values: vec![c.clone(); terms],
                ratios: vec![field.one(); terms],
            }
        };
        Self { rows: image.iter().map(row).collect(), lifted: 0, newest: Span::default() }
    }

    /// The most terms in one coefficient, which is how many images the next variable takes.
    pub fn longest_row(&self) -> usize {
        self.rows.iter().map(|row| row.values.len()).max().unwrap_or(0)
    }

    /// The polynomial in `t` at each of the first points of the progression.
    pub fn evaluate<F: FiniteField<Elem = E>>(
        &self,
        points: usize,
        field: &F,
        cx: &Context,
    ) -> Result<Vec<Vec<E>>> {
        let mut images = vec![Vec::new(); points];
        let mut sums = vec![field.zero(); points];
        for row in &self.rows {
            if row.values.len() * points >= LONG_ROW {
                cx.check()?;
            }
            field.power_sums(&mut row.values.clone(), &row.ratios, &mut sums);
            images.iter_mut().zip(&sums).for_each(|(image, sum)| image.push(sum.clone()));
        }
        Ok(images)
    }

    /// Interpolates the next variable from the images along the progression. `false` is bad luck.
    pub fn extend<F: FiniteField<Elem = E>>(
        &mut self,
        planes: &[&Plane<E>],
        field: &F,
        cx: &mut Context,
    ) -> Result<bool> {
        let (span, known, width) = (planes[0].span(), self.lifted, self.rows.len());
        if planes
            .iter()
            .any(|plane| (plane.low, plane.cells.len()) != (span.low, planes[0].cells.len()))
        {
            return Ok(false);
        }
        let mut values = Vec::new();
        for (index, row) in
            self.rows.iter_mut().enumerate().filter(|(_, row)| !row.values.is_empty())
        {
            cx.check()?;
            let (terms, mut solver) = (row.values.len(), None);
            let mut next = Row { exponents: Vec::new(), values: Vec::new(), ratios: Vec::new() };
            for power in 0..=span.length {
                values.clear();
                match span.length {
                    0 => values.append(&mut row.values),
                    _ => planes[..terms]
                        .iter()
                        .for_each(|plane| values.push(plane.cells[power * width + index].clone())),
                }
                if span.length > 0 && terms > 1 && values.iter().any(|value| !field.is_zero(value))
                {
                    if solver.is_none() {
                        solver = Vandermonde::new(field, &row.ratios, cx)?;
                    }
                    let Some(solver) = &solver else { return Ok(false) };
                    let Some(solved) = solver.solve(&values, cx)? else { return Ok(false) };
                    values = solved;
                }
                for (term, value) in
                    values.iter().enumerate().filter(|(_, value)| !field.is_zero(value))
                {
                    next.exponents.extend_from_slice(&row.exponents[term * known..][..known]);
                    next.exponents.push((span.low + power as i64) as i32);
                    next.ratios.push(row.ratios[term].clone());
                    next.values.push(value.clone());
                }
            }
            *row = next;
        }
        (self.lifted, self.newest) = (known + 1, span);
        Ok(true)
    }

    /// Whether this ratio for the newest variable gives the terms of each row distinct ratios.
    pub fn is_separated_by<F: FiniteField<Elem = E>>(&self, step: &E, field: &F) -> bool {
        let powers = field.powers(step, self.newest.length + 1);
        self.rows.iter().all(|row| {
            let mut ratios = row.ratios.clone();
            self.scale(&mut ratios, &row.exponents, &powers, field);
            ratios.sort_unstable();
            ratios.is_sorted_by(|a, b| a < b)
        })
    }

    /// Lets the newest variable move along the progression too, by a ratio that is not zero.
    pub fn take_ratio<F: FiniteField<Elem = E>>(&mut self, step: &E, field: &F) -> Option<()> {
        let mut powers = field.powers(step, self.newest.length + 1);
        if self.newest.low < 0 {
            let offset = field.inv(powers.get(-self.newest.low as usize)?)?;
            field.scale(&mut powers, &offset);
        }
        let mut rows = std::mem::take(&mut self.rows);
        rows.iter_mut().for_each(|row| self.scale(&mut row.ratios, &row.exponents, &powers, field));
        self.rows = rows;
        Some(())
    }

    fn scale<F: FiniteField<Elem = E>>(
        &self,
        ratios: &mut [E],
        exponents: &[i32],
        powers: &[E],
        field: &F,
    ) {
        for (ratio, term) in ratios.iter_mut().zip(exponents.chunks_exact(self.lifted)) {
            *ratio = field
                .mul(ratio, &powers[(i64::from(term[self.lifted - 1]) - self.newest.low) as usize]);
        }
    }

    /// The monic factor, once every free variable is lifted, given the inverse of the point.
    pub fn finish<F: FiniteField<Elem = E>>(
        self,
        tagging: &Tagging,
        inverses: &[E],
        field: &F,
    ) -> Option<Sparse<E>> {
        let (implied, weight, top) =
            (tagging.implied(), &tagging.weight, self.rows.len() as i64 - 1);
        let (mut exponents, mut values) = (Vec::new(), Vec::new());
        for (power, mut row) in (0..).zip(self.rows) {
            for term in 0..row.values.len() {
                let (start, mut rest) = (exponents.len(), power - top);
                for (variable, &exponent) in
                    tagging.free().zip(&row.exponents[term * self.lifted..])
                {
                    exponents.push(i64::from(exponent));
                    rest -= weight[variable] * i64::from(exponent);
                }
                if rest.checked_rem(weight[implied])? != 0 {
                    return None;
                }
                exponents.insert(start + implied, rest / weight[implied]);
            }
            values.append(&mut row.values);
        }
        Some(factor_from_values(&exponents, values, inverses, field))
    }
}
