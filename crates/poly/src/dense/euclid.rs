//! Greatest common divisors and modular inverses.

use polycleave_arith::{Context, Field, Result};

use super::{div_rem, monic, mul, rem, scaled, sub};

/// The monic greatest common divisor; zero only if both are zero.
pub fn gcd<F: Field>(
    field: &F,
    a: &[F::Elem],
    b: &[F::Elem],
    cx: &Context,
) -> Result<Vec<F::Elem>> {
    let (mut a, mut b) = (a.to_vec(), b.to_vec());
    while !b.is_empty() {
        cx.check()?;
        let rest = rem(field, &a, &b);
        a = std::mem::replace(&mut b, rest);
    }
    Ok(monic(field, a))
}

/// The inverse of `a` modulo `modulus`, if they are coprime.
pub fn inverse_mod<F: Field>(
    field: &F,
    a: &[F::Elem],
    modulus: &[F::Elem],
    cx: &Context,
) -> Result<Option<Vec<F::Elem>>> {
    let (mut above, mut rest) = (modulus.to_vec(), rem(field, a, modulus));
    let (mut previous, mut cofactor) = (Vec::new(), vec![field.one()]);
    while rest.len() > 1 {
        cx.check()?;
        let (quotient, next) = div_rem(field, &above, &rest);
        let next_cofactor = sub(field, &previous, &mul(field, &quotient, &cofactor));
        above = std::mem::replace(&mut rest, next);
        previous = std::mem::replace(&mut cofactor, next_cofactor);
    }
    Ok(rest.first().and_then(|c| field.inv(c)).map(|inverse| scaled(field, cofactor, &inverse)))
}
