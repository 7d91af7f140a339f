//! Univariate factorization over a number field that is given as a tower.

use polycleave_arith::integer::gcd;
use polycleave_arith::{Context, Integer, Integers, Rational, Result};
use polycleave_poly::dense;
use polycleave_univariate::{integer, number_field};

use crate::order::{Order, Simple};
use crate::{Polynomial, engine};

/// The irreducible factors of a square-free `f` in one variable, over an order without parameters.
///
/// `None` if the order has zero divisors, which is looked into unless it `is_field`.
pub(crate) fn factor(
    order: &Order,
    f: &Polynomial,
    is_field: bool,
    cx: &mut Context,
) -> Result<Option<Vec<Polynomial>>> {
    let base = &order.base;
    if order.rank() == 1 {
        return Ok(Some(engine::factor(base, f, cx)?.into_iter().map(|(g, _)| g).collect()));
    }
    let Some(simple) = Simple::new(order, cx)? else { return Ok(None) };
    if !is_field && !integer::is_irreducible(&simple.minimal, cx)? {
        return Ok(None);
    }
    let mut coefficients = vec![Vec::new(); f.degree(0) as usize + 1];
    for (monomial, vector) in order.coordinates(f) {
        let vector = dense::trimmed(&Integers, simple.forward(base, vector));
        coefficients[monomial[0] as usize] = vector.into_iter().map(Rational::from).collect();
    }
    let back = |g: Vec<Vec<Rational>>| {
        let denominator = g.iter().flatten().fold(Integer::ONE, |multiple, c| {
            let next = Integer::from(c.denominator().clone());
            &next / gcd(&multiple, &next) * multiple
        });
        let terms = g.into_iter().enumerate().rev().map(|(exponent, vector)| {
            let cleared = |c: Rational| &denominator / c.denominator() * c.numerator();
            (
                vec![exponent as u32],
                simple.backward(base, vector.into_iter().map(cleared).collect()),
            )
        });
        order.assemble(1, terms.collect()).primitive()
    };
    Ok(Some(
        number_field::factor(&simple.minimal, &coefficients, cx)?.into_iter().map(back).collect(),
    ))
}
