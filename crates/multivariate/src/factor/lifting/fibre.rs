//! The factored univariate image at one point, and how it moves to other points.

use polycleave_arith::{Context, FiniteField, Result};
use polycleave_poly::{Sparse, dense};

use super::Tagging;
use super::plane::{Plane, cell_count};
use crate::factor::Factorable;
use crate::interpolate::{sum_by_cell, term_values};

/// A dense factor in `t`, with its multiplicity.
pub(crate) type Image<E> = (Vec<E>, u32);

/// A polynomial without monomial factor, and monic coprime factors of its image at a point.
#[derive(Clone)]
pub(crate) struct Fibre<'a, F: FiniteField> {
    pub field: &'a F,
    pub f: &'a Sparse<F::Elem>,
    pub tagging: &'a Tagging,
    pub degrees: Vec<u32>,
    pub point: Vec<F::Elem>,
    /// Every term of `f` at the point.
    pub values: Vec<F::Elem>,
    pub factors: Vec<Image<F::Elem>>,
}

impl<'a, F: FiniteField + Factorable> Fibre<'a, F> {
    pub fn new(
        field: &'a F,
        f: &'a Sparse<F::Elem>,
        tagging: &'a Tagging,
        point: Vec<F::Elem>,
        factors: Vec<Image<F::Elem>>,
    ) -> Self {
        let values = term_values(field, f, &point);
        Self { field, f, tagging, degrees: f.degrees(), point, values, factors }
    }

    /// Whether the image is one simple factor.
    pub fn is_whole(&self) -> bool {
        matches!(self.factors[..], [(_, 1)])
    }

    /// Whether a factor is repeated.
    pub fn has_powers(&self) -> bool {
        self.factors.iter().any(|(_, multiplicity)| *multiplicity > 1)
    }

    /// Whether the image has no repeated root.
    pub fn is_separable(&self, cx: &Context) -> Result<bool> {
        let image = self.image();
        Ok(dense::gcd(self.field, &image, &dense::derivative(self.field, &image), cx)?.len() == 1)
    }

    /// Walks to a random point, one coordinate at a time, and merges factors that must be merged.
    ///
    /// This is the remedy for a projection that splits an irreducible factor. A true factor
    /// restricts to a polynomial on every line, so no merge is ever too much, and factors that
    /// lift from the result are irreducible. Conversely a group that is polynomial on the
    /// coordinate lines through a generic point is polynomial in all variables together.
    /// `false` is bad luck.
    pub fn walk(&mut self, cx: &mut Context) -> Result<bool> {
        // Moving the implied variable only rescales `t`, unless that takes a root of the ratio.
        let implied = Some(self.tagging.implied()).filter(|&v| self.tagging.weight[v].abs() > 1);
        for variable in self.tagging.free().chain(implied) {
            let ratio = self.field.draw(cx);
            let moved = self.step(variable, &ratio, cx)?
                || self.merge(variable, cx)?
                    && (self.is_whole() || self.step(variable, &ratio, cx)?);
            if !moved || self.is_whole() {
                return Ok(moved);
            }
        }
        Ok(true)
    }

    /// Merges on one line, which over a finite field is usually all that is needed.
    pub fn merge_once(&mut self, cx: &mut Context) -> Result<bool> {
        let lightest =
            self.tagging.free().min_by_key(|&variable| self.tagging.weight[variable].abs());
        self.merge(lightest.unwrap_or(0), cx)
    }

    /// Multiplies one coordinate by `ratio` and carries the factors along, if they lift.
    pub fn step(&mut self, variable: usize, ratio: &F::Elem, cx: &mut Context) -> Result<bool> {
        let field = self.field;
        let Some(planes) = self.line(variable)?.lift(&self.factors, None, field, cx)? else {
            return Ok(false);
        };
        for ((factor, _), plane) in self.factors.iter_mut().zip(planes) {
            *factor = plane.at(ratio, field);
        }
        let powers = field.powers(ratio, self.degrees[variable] as usize + 1);
        scale_by_powers(field, &mut self.values, self.f.column(variable), &powers);
        self.point[variable] = field.mul(&self.point[variable], ratio);
        Ok(!self.has_powers() || self.factors_multiply_back())
    }

    /// Factors that coincide only at a special point pass for a power, and their mean for its root.
    fn factors_multiply_back(&self) -> bool {
        let powers: Vec<_> =
            self.factors.iter().map(|(g, m)| dense::pow(self.field, g, *m)).collect();
        dense::product(self.field, &powers) == dense::monic(self.field, self.image())
    }

    fn image(&self) -> Vec<F::Elem> {
        sum_by_cell(&self.tagging.rows, self.tagging.degree + 1, &self.values, self.field)
    }

    fn merge(&mut self, variable: usize, cx: &mut Context) -> Result<bool> {
        if self.has_powers() || !self.is_separable(cx)? {
            return Ok(false);
        }
        let simple: Vec<_> = self.factors.iter().map(|(factor, _)| factor.clone()).collect();
        let groups = self.line(variable)?.group(&simple, self.field, cx)?;
        let product = |group: Vec<usize>| {
            let members: Vec<_> = group.into_iter().map(|index| &simple[index]).collect();
            (dense::product(self.field, &members), 1)
        };
        self.factors = groups.into_iter().map(product).collect();
        Ok(true)
    }

    /// The image on the line where one coordinate is multiplied by `z`.
    pub(super) fn line(&self, variable: usize) -> Result<Plane<F::Elem>> {
        let top = self.f.layout().slot(variable).get(self.f.monomial(self.tagging.top));
        self.curve(self.f.column(variable), self.degrees[variable] as usize, top)
    }

    /// The image in which each term has the given power of `z`, over that of the top term.
    pub(super) fn curve(
        &self,
        powers: impl Iterator<Item = u32>,
        degree: usize,
        top: u32,
    ) -> Result<Plane<F::Elem>> {
        let width = self.tagging.degree + 1;
        let mut cells = vec![self.field.zero(); cell_count(self.tagging.degree, degree)?];
        for ((power, &row), value) in powers.zip(&self.tagging.rows).zip(&self.values) {
            self.field.add_assign(&mut cells[power as usize * width + row as usize], value);
        }
        Ok(Plane { cells, width, low: -i64::from(top) })
    }

    /// Bounds on the exponents of any factor, divided by its top term.
    pub(super) fn bounds(&self) -> Vec<(i64, i64)> {
        let top = self.f.exponents(self.tagging.top);
        top.iter()
            .zip(&self.degrees)
            .map(|(&top, &degree)| (-i64::from(top), i64::from(degree - top)))
            .collect()
    }
}

/// Multiplies each value by the entry of `powers` at its exponent.
fn scale_by_powers<F: FiniteField>(
    field: &F,
    values: &mut [F::Elem],
    mut exponents: impl Iterator<Item = u32>,
    powers: &[F::Elem],
) {
    const BLOCK: usize = 512;
    let mut factors = Vec::with_capacity(BLOCK.min(values.len()));
    for block in values.chunks_mut(BLOCK) {
        factors.clear();
        factors.extend(exponents.by_ref().take(block.len()).map(|e| powers[e as usize].clone()));
        field.mul_each(block, &factors);
    }
}
