//! Degrees, monomial factors and the coefficients of one variable.

use std::collections::BTreeMap;

use polycleave_arith::{Result, Ring};

use super::{Layout, Sparse};

/// The smallest box around a polynomial's exponents. That of zero is the origin.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Extent {
    /// The least exponent of each variable.
    pub low: Vec<u32>,
    /// The greatest exponent of each variable.
    pub high: Vec<u32>,
}

impl Extent {
    /// The greatest exponent of each variable less its least.
    pub fn spans(&self) -> Vec<u32> {
        self.high.iter().zip(&self.low).map(|(high, low)| high - low).collect()
    }
}

impl<E> Sparse<E> {
    /// The least and greatest exponents, in one pass over the packed words.
    pub fn extent(&self) -> Extent {
        let (layout, top_bits) = (self.layout, self.layout.top_bits());
        let mut extent = Extent { low: vec![0; self.variables()], high: vec![0; self.variables()] };
        let Some(first) = self.monomials().next() else { return extent };
        let mut low = smallvec::SmallVec::<[u64; 4]>::from_slice(first);
        let mut high = low.clone();
        for (word, (low, high)) in low.iter_mut().zip(&mut high).enumerate() {
            for &next in self.monomials[word..].iter().step_by(layout.words()) {
                let (above, below) =
                    (layout.at_least(top_bits, next, *low), layout.at_least(top_bits, *high, next));
                // Seldom taken, so that the steps do not wait for one another.
                if above & below & top_bits != top_bits {
                    (*low, *high) = (*low & above | next & !above, *high & below | next & !below);
                }
            }
        }
        layout.unpack(&low, &mut extent.low);
        layout.unpack(&high, &mut extent.high);
        extent
    }

    /// The degree in each variable.
    pub fn degrees(&self) -> Vec<u32> {
        self.extent().high
    }

    /// The degree in one variable.
    pub fn degree(&self, variable: usize) -> u32 {
        self.column(variable).max().unwrap_or(0)
    }

    /// The greatest sum of exponents.
    pub fn total_degree(&self) -> u64 {
        let mut degree = 0;
        self.for_each_term(|e, _| degree = degree.max(e.iter().map(|&e| u64::from(e)).sum()));
        degree
    }

    /// The dot product of `weight` with the exponents of every term.
    pub fn weighted_degrees(&self, weight: &[i64]) -> Vec<i64> {
        let mut degrees = vec![0; self.len()];
        for (variable, &w) in weight.iter().enumerate().filter(|(_, w)| **w != 0) {
            degrees.iter_mut().zip(self.column(variable)).for_each(|(d, e)| *d += w * i64::from(e));
        }
        degrees
    }

    /// The quotient by a monomial that divides every term.
    pub fn over_monomial(mut self, exponents: &[u32]) -> Self {
        let divisor = self.layout.packed(exponents);
        self.monomials.iter_mut().zip(divisor.iter().cycle()).for_each(|(word, d)| *word -= d);
        self
    }
}

impl<E: Clone> Sparse<E> {
    /// The product with a monomial.
    pub fn times_monomial(&self, exponents: &[u32]) -> Result<Self> {
        let layout = product_layout(&self.degrees(), exponents)?;
        let mut product = self.repacked(layout).into_owned();
        let factor = layout.packed(exponents);
        product.monomials.iter_mut().zip(factor.iter().cycle()).for_each(|(word, f)| *word += f);
        Ok(product)
    }

    /// The polynomial with every variable inverted, and the least monomial that clears them.
    pub fn reciprocal(&self) -> Self {
        let degrees = self.layout.packed(&self.degrees());
        let mut monomials = Vec::with_capacity(self.monomials.len());
        for monomial in self.monomials().rev() {
            monomials.extend(degrees.iter().zip(monomial).map(|(degree, word)| degree - word));
        }
        let coefficients = self.coefficients.iter().rev().cloned().collect();
        Self { layout: self.layout, monomials, coefficients }
    }

    /// The terms whose indices pass the test.
    pub fn filter_terms(&self, mut keep: impl FnMut(usize) -> bool) -> Self {
        let mut kept = Self::with_capacity(self.layout, 0);
        for term in (0..self.len()).filter(|&term| keep(term)) {
            kept.push(self.monomial(term), self.coefficients[term].clone());
        }
        kept
    }

    /// The powers of `variable` that occur, the highest first, each with its coefficient.
    ///
    /// The coefficients keep the same variables; `variable` does not occur in them.
    pub fn coefficients_in(&self, variable: usize) -> Vec<(u32, Self)> {
        let (slot, mut scratch) = (self.layout.slot(variable), vec![0; self.layout.words()]);
        let mut parts = BTreeMap::new();
        for (monomial, coefficient) in self.monomials().zip(&self.coefficients) {
            scratch.copy_from_slice(monomial);
            slot.set(&mut scratch, 0);
            let part =
                parts.entry(slot.get(monomial)).or_insert(Self::with_capacity(self.layout, 0));
            part.push(&scratch, coefficient.clone());
        }
        parts.into_iter().rev().collect()
    }

    /// The partial derivative.
    pub fn derivative<R: Ring<Elem = E>>(&self, variable: usize, ring: &R) -> Self {
        let (slot, mut scratch) = (self.layout.slot(variable), vec![0; self.layout.words()]);
        let mut derivative = Self::with_capacity(self.layout, self.len());
        for (monomial, coefficient) in self.monomials().zip(&self.coefficients) {
            let exponent = slot.get(monomial);
            let coefficient = ring.mul(coefficient, &ring.small(exponent.into()));
            if !ring.is_zero(&coefficient) {
                scratch.copy_from_slice(monomial);
                slot.set(&mut scratch, exponent - 1);
                derivative.push(&scratch, coefficient);
            }
        }
        derivative
    }
}

/// The layout that holds a product of polynomials with these degrees.
pub(super) fn product_layout(a: &[u32], b: &[u32]) -> Result<Layout> {
    let degree = a.iter().zip(b).map(|(&a, &b)| u64::from(a) + u64::from(b)).max();
    Layout::checked(a.len(), degree.unwrap_or(0))
}
