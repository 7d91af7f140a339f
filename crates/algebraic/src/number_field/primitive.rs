//! Factoring over a tower through a primitive element.

use polycleave_arith::integer::lcm;
use polycleave_arith::{Context, Integer, Integers, Rational, Result};
use polycleave_poly::dense;
use polycleave_univariate::number_field;

use crate::Polynomial;
use crate::order::{Order, Simple};

/// The irreducible factors of a square-free `f` in one variable, by Belabas's method.
pub(super) fn factor(order: &Order, f: &Polynomial, cx: &mut Context) -> Result<Vec<Polynomial>> {
    let (base, simple) = (&order.base, Simple::new(order, cx)?);
    let mut coefficients = vec![Vec::new(); f.degree(0) as usize + 1];
    for (monomial, vector) in order.coordinates(f) {
        let vector = dense::trimmed(&Integers, simple.forward(base, vector));
        coefficients[monomial[0] as usize] = vector.into_iter().map(Rational::from).collect();
    }
    let back = |g: Vec<Vec<Rational>>| {
        let denominator =
            g.iter().flatten().fold(Integer::ONE, |all, c| lcm(&all, c.denominator().as_ibig()));
        let terms = g.into_iter().enumerate().rev().map(|(exponent, vector)| {
            let cleared = |c: Rational| &denominator / c.denominator() * c.numerator();
            (
                vec![exponent as u32],
                simple.backward(base, vector.into_iter().map(cleared).collect()),
            )
        });
        order.assemble(1, terms.collect()).primitive()
    };
    Ok(number_field::factor(&simple.minimal, &coefficients, cx)?.into_iter().map(back).collect())
}
