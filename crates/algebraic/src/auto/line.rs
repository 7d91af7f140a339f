//! Polynomials whose monomials lie on a line, and so are polynomials in one monomial.

use polycleave_arith::integer::gcd_u64;

use crate::Polynomial;
use crate::order::Order;

/// A quotient of monomials `u` that is no power, such as `x^2 / y^3`.
///
/// An invertible change of monomials makes it a variable, so irreducible factors correspond.
pub(crate) struct Line<'a> {
    order: &'a Order,
    /// Its exponents. The first that is not zero is positive.
    direction: Vec<i64>,
}

impl<'a> Line<'a> {
    /// The line, and `f` in `u` alone, if it has two or more monomials and they lie on one.
    pub fn of(order: &'a Order, f: &Polynomial) -> Option<(Self, Polynomial)> {
        let (variables, last) = (order.variables(f), f.exponents(f.len() - 1));
        let offset = |exponents: &[u32]| -> Vec<i64> {
            (0..variables).map(|v| i64::from(exponents[v]) - i64::from(last[v])).collect()
        };
        let whole = offset(&f.exponents(0));
        let pivot = whole.iter().position(|&e| e != 0)?;
        let degree = whole.iter().fold(0, |gcd, e| gcd_u64(gcd, e.unsigned_abs())) as i64;
        let direction: Vec<_> = whole.iter().map(|e| e / degree).collect();
        let power = |exponents: &[u32]| {
            let offset = offset(exponents);
            let power = offset[pivot] / direction[pivot];
            offset.iter().zip(&direction).all(|(e, d)| *e == power * d).then_some(power as u32)
        };
        let mut terms = Vec::new();
        for term in 0..f.len() {
            let exponents = f.exponents(term);
            let exponents = [&[power(&exponents)?], &exponents[variables..]].concat();
            terms.push((exponents, f.coefficients()[term].clone()));
        }
        let g = Polynomial::from_terms(1 + order.symbols(), terms, &order.base);
        Some((Self { order, direction }, g))
    }

    /// `g(u)` cleared of its denominator. The variables of `g` after the first are kept.
    pub fn substitute(&self, g: &Polynomial) -> Polynomial {
        let (degree, mut terms) = (i64::from(g.degree(0)), Vec::new());
        g.for_each_term(|old, c| {
            let power = |d: &i64| (i64::from(old[0]) * d - degree * d.min(&0)) as u32;
            let exponents = self.direction.iter().map(power).chain(old[1..].iter().copied());
            terms.push((exponents.collect::<Vec<_>>(), c.clone()));
        });
        Polynomial::from_terms(self.direction.len() + g.variables() - 1, terms, &self.order.base)
    }
}
