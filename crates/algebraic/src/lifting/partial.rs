//! A factor that is known in some of its variables.

use polycleave_arith::{Context, FiniteField, Result};
use polycleave_multivariate::interpolate::Vandermonde;
use polycleave_poly::Sparse;

use crate::modular::{Frame, Poly, Series};

/// For each power of the first variable, the terms in the variables that were lifted so far.
pub(super) struct Partial<'a, F: FiniteField> {
    field: &'a F,
    basis: &'a [usize],
    width: usize,
    cells: Vec<Vec<Term<F::Elem>>>,
}

struct Term<E> {
    monomial: Vec<u32>,
    /// The monomial at the ratio of the progression.
    ratio: E,
    /// The coefficient times the monomial at the start of the progression.
    value: Vec<E>,
}

impl<'a, F: FiniteField> Partial<'a, F> {
    /// A factor of which only the univariate `image` is known.
    pub fn new(frame: &'a Frame<'_>, field: &'a F, image: &[F::Elem]) -> Self {
        let (basis, width) = (&frame.shape.basis[..], frame.shape.width);
        let cell = |c: &[F::Elem]| {
            let value = basis.iter().map(|&place| c[place].clone()).collect();
            vec![Term { monomial: vec![0; frame.coordinates()], ratio: field.one(), value }]
        };
        Self { field, basis, width, cells: image.chunks(width).map(cell).collect() }
    }

    pub fn points_needed(&self) -> usize {
        self.cells.iter().map(Vec::len).fold(1, usize::max)
    }

    /// The univariate images along the progression.
    pub fn values(&self) -> impl Iterator<Item = Poly<F>> {
        let field = self.field;
        let mut powers: Vec<_> = self.cells.iter().flatten().map(|_| field.one()).collect();
        std::iter::repeat_with(move || {
            let mut image = vec![field.zero(); self.cells.len() * self.width];
            let mut powers = powers.iter_mut();
            for (cell, sum) in self.cells.iter().zip(image.chunks_mut(self.width)) {
                for (term, power) in cell.iter().zip(&mut powers) {
                    for (&place, c) in self.basis.iter().zip(&term.value) {
                        field.add_mul(&mut sum[place], power, c);
                    }
                    *power = field.mul(power, &term.ratio);
                }
            }
            image
        })
    }

    /// Adds `variable`, given the factor over its power `low` at each point of the progression.
    ///
    /// The progression gains the coordinates `start` and `ratio`. Returns false if the images
    /// do not fit the support.
    pub fn extend(
        &mut self,
        images: &[Series<F>],
        variable: usize,
        low: usize,
        [start, ratio]: [&F::Elem; 2],
        cx: &mut Context,
    ) -> Result<bool> {
        let field = self.field;
        let starts = field.powers(start, low + images[0].len());
        let ratios = field.powers(ratio, low + images[0].len());
        for (degree, cell) in self.cells.iter_mut().enumerate().filter(|(_, c)| !c.is_empty()) {
            let nodes: Vec<_> = cell.iter().map(|term| term.ratio.clone()).collect();
            let Some(system) = Vandermonde::new(field, &nodes, cx)? else { return Ok(false) };
            let mut terms = Vec::new();
            for row in 0..images[0].len() {
                cx.check()?;
                let mut values = vec![Vec::new(); cell.len()];
                for (index, &place) in self.basis.iter().enumerate() {
                    let at = |g: &Series<F>| g[row].get(degree * self.width + place).cloned();
                    let sums = images.iter().take(cell.len() + 1).map(at);
                    let sums: Vec<_> = sums.map(|c| c.unwrap_or_else(|| field.zero())).collect();
                    if sums.iter().all(|c| field.is_zero(c)) {
                        continue;
                    }
                    let Some(solved) = system.solve(&sums, cx)? else { return Ok(false) };
                    for (value, c) in
                        values.iter_mut().zip(solved).filter(|(_, c)| !field.is_zero(c))
                    {
                        value.resize(self.basis.len(), field.zero());
                        value[index] = field.mul(&c, &starts[low + row]);
                    }
                }
                for (old, value) in cell.iter().zip(values).filter(|(_, value)| !value.is_empty()) {
                    let (mut monomial, ratio) =
                        (old.monomial.clone(), field.mul(&old.ratio, &ratios[low + row]));
                    monomial[variable] = (low + row) as u32;
                    terms.push(Term { monomial, ratio, value });
                }
            }
            *cell = terms;
        }
        Ok(true)
    }

    /// The factor, with each variable scaled by its coordinate at the start of the progression.
    pub fn polynomial(&self, frame: &Frame<'_>) -> Sparse<F::Elem> {
        let mut terms = Vec::new();
        for (degree, cell) in self.cells.iter().enumerate() {
            for term in cell {
                let coordinates = self.basis.iter().zip(&term.value);
                terms.extend(coordinates.filter(|(_, c)| !self.field.is_zero(c)).map(
                    |(place, c)| {
                        (frame.exponents(degree * self.width + place, &term.monomial), c.clone())
                    },
                ));
            }
        }
        Sparse::from_terms(frame.coordinates(), terms, self.field)
    }
}
