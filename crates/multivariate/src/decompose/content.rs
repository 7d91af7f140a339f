//! The content in one variable (Demin and van der Hoeven, section 5.1).

use std::collections::HashMap;

use polycleave_arith::{Context, Result, Route};
use polycleave_poly::Sparse;

use crate::gcd::gcd;
use polycleave_modular::Domain;

/// Up to this degree the terms of each power are counted in an array.
const MAX_ARRAY_DEGREE: u32 = 1 << 12;

/// In two variables, the coefficients are written out densely up to this degree for each term.
const DENSE_DEGREE_PER_TERM: usize = 256;

/// The normalised gcd of the coefficients of the powers of `variable`; zero for zero.
///
/// It is the gcd of `f` and its shortest coefficient, so all the coefficients meet in every
/// image. A chain of gcds could instead pass through one far longer than both input and answer.
/// A coefficient of one term settles the question at once.
#[inline(never)]
pub fn content<R: Domain>(
    ring: &R,
    f: &Sparse<R::Elem>,
    variable: usize,
    cx: &mut Context,
) -> Result<Sparse<R::Elem>> {
    let mut extent = f.extent();
    let Some((terms, power)) = shortest_coefficient(f, variable, extent.high[variable]) else {
        return Ok(f.clone());
    };
    if terms == 1 {
        extent.low[variable] = 0;
        return Ok(Sparse::from_exponents(f.variables(), &extent.low, vec![ring.one()], ring));
    }
    if f.variables() == 2 && extent.high[1 - variable] as usize <= DENSE_DEGREE_PER_TERM * f.len() {
        return polycleave_bivariate::content(ring, f, variable, cx);
    }
    let (slot, mut monomial) = (f.layout().slot(variable), vec![0; f.variables()]);
    monomial[variable] = power;
    let shortest = f.filter_terms(|t| slot.get(f.monomial(t)) == power).over_monomial(&monomial);
    if terms == f.len() {
        return Ok(ring.normalize(shortest));
    }
    Ok(ring.normalize(gcd(ring, &shortest, f, Route::Auto, cx)?))
}

/// The fewest terms that go with one power of `variable`, and that power.
fn shortest_coefficient<E>(f: &Sparse<E>, variable: usize, degree: u32) -> Option<(usize, u32)> {
    if degree <= MAX_ARRAY_DEGREE {
        let mut counts = vec![0; degree as usize + 1];
        f.column(variable).for_each(|power| counts[power as usize] += 1);
        return counts.into_iter().zip(0..).filter(|&(terms, _)| terms > 0).min();
    }
    let mut counts = HashMap::new();
    f.column(variable).for_each(|power| *counts.entry(power).or_insert(0) += 1);
    counts.into_iter().map(|(power, terms)| (terms, power)).min()
}
