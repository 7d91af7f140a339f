//! Factorization over a number field that is given as a tower.
//!
//! All work is in the monomials of the generators, as coordinates in the powers of a primitive
//! element are many times longer. Neither an inert prime nor an integral basis is needed.
//!
//! Degree patterns come first. What they leave undecided is recombined at one prime ideal of degree
//! 1 (`belabas`), whose cost grows as the fourth power of the field's degree, or at all the ideals
//! above a prime (`all_ideals`), whose cost grows with the number of local factors.

mod all_ideals;
mod arithmetic;
mod belabas;
mod decomposition;
mod field;
mod ideal;
mod lattice;
mod patterns;
#[cfg(test)]
mod tests;

use decomposition::Decomposition;
pub use field::{Element, NumberField};
use patterns::Patterns;
use polycleave_arith::{Context, Error, Result};
use polycleave_poly::dense::degree;

use crate::tuning::ALL_IDEALS_COST;

/// The highest degree of a field for which square matrices of that size are formed.
const MAX_DEGREE: usize = 1 << 11;

/// A polynomial that its first degree patterns do not prove irreducible.
pub struct Undecided<'a> {
    field: &'a NumberField,
    f: Vec<Element>,
    patterns: Patterns,
}

impl<'a> Undecided<'a> {
    /// `None` if `f` is shown to be irreducible, in a share of the time that factoring would take.
    ///
    /// `f` is square-free, has a constant term, and is not constant. The field is not Q.
    pub fn new(field: &'a NumberField, f: Vec<Element>, cx: &mut Context) -> Result<Option<Self>> {
        Self::within(f64::INFINITY, field, f, cx)
    }

    /// The same, in a share of `budget` nanoseconds if that is less.
    pub fn within(
        budget: f64,
        field: &'a NumberField,
        f: Vec<Element>,
        cx: &mut Context,
    ) -> Result<Option<Self>> {
        if degree(&f) == 1 {
            return Ok(None);
        }
        let mut undecided = Self { field, patterns: Patterns::new(), f: arithmetic::primitive(f) };
        let is_irreducible = undecided.search(undecided.cost().min(budget), cx)?;
        Ok((!is_irreducible).then_some(undecided))
    }

    /// About how many nanoseconds [`Self::factor`] takes.
    pub fn cost(&self) -> f64 {
        likely_cost_of_all_ideals(self.field, &self.f).min(belabas::cost(self.field, &self.f))
    }

    /// The irreducible factors, each up to a constant. The cost grows with the size of the
    /// coefficients, so the polynomial should not have been made monic.
    pub fn factor(mut self, cx: &mut Context) -> Result<Vec<Vec<Element>>> {
        let (field, one_ideal) = (self.field, belabas::cost(self.field, &self.f));
        if field.degree() > MAX_DEGREE {
            return Err(Error::limit(format!("this needs a field of degree at most {MAX_DEGREE}")));
        }
        let rival = if ALL_IDEALS_COST.get() == 0 { f64::INFINITY } else { one_ideal };
        if rival
            >= (likely_cost_of_all_ideals(field, &self.f) / 2.0).max(ALL_IDEALS_COST.get() as f64)
        {
            let best = |cx: &mut Context| Decomposition::best(field, &self.f, rival, cx);
            if let Some(decomposition) = cx.stage("choose a prime", best)? {
                return all_ideals::factor(field, &self.f, &decomposition, cx);
            }
        }
        loop {
            if let Some(survey) = self.patterns.survey.take() {
                return belabas::factor(field, &self.f, survey.best, &self.patterns.roots, cx);
            }
            if self.search(one_ideal, cx)? {
                return Ok(vec![self.f]);
            }
        }
    }

    /// Looks at more patterns, for up to about a quarter of `cost` nanoseconds. Returns whether they
    /// prove the polynomial irreducible.
    fn search(&mut self, cost: f64, cx: &mut Context) -> Result<bool> {
        let (d, first) = (self.field.degree(), degree(&self.field.levels[0].minimal));
        // Recombination costs more as the field grows, so more patterns are worth trying first.
        let wanted = (2 + d.min(12) / 2).max(2 * d.ilog2() as usize);
        let primes = 8usize.saturating_add((cost / (8000 + 30 * first * first) as f64) as usize);
        cx.stage("degree patterns", |cx| {
            self.patterns.search(self.field, &self.f, [wanted, primes], cx)
        })
    }
}

/// A guess, before any prime is tried: the ideals above a well-chosen one have degree 6.
fn likely_cost_of_all_ideals(field: &NumberField, f: &[Element]) -> f64 {
    let d = field.degree();
    all_ideals::cost(field, f, &vec![6; d.div_ceil(6)], d * degree(f) / 6)
}
