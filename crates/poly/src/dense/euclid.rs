//! Greatest common divisors, modular inverses and resultants.

use polycleave_arith::{Context, Field, Result};

use super::division::divide_in_place;
use super::half_gcd::{Pair, apply, half_gcd, recursion_terms, step};
use super::{BinaryPoly, degree, monic, rem, scaled};
use crate::tuning;

/// Runs Euclid's algorithm to its end, up to constant factors that `followers` share.
#[inline(never)]
fn last_remainder<F: Field>(
    field: &F,
    mut pair: Pair<F::Elem>,
    followers: &mut [Pair<F::Elem>],
    cx: &Context,
) -> Result<Vec<F::Elem>> {
    let least = tuning::HALF_GCD_RATIO.get() * recursion_terms(field);
    let threshold = field.transform_threshold().saturating_mul(tuning::HALF_GCD_TRANSFORMS);
    let threshold = threshold.clamp(least, 2 * least);
    while !pair[1].is_empty() {
        let (above, below) = (pair[0].len(), pair[1].len());
        if below % 64 == 0 || above > below + 1 && above > 64 {
            cx.check()?;
        }
        if below >= threshold && above > below && below > above / 2 {
            let steps = half_gcd(field, &mut pair, cx)?;
            apply(field, &steps, followers);
        } else {
            step(field, &mut pair, followers);
        }
    }
    Ok(std::mem::take(&mut pair[0]))
}

/// The monic greatest common divisor; zero only if both are zero.
///
/// Euclid's algorithm, through the half-gcd when long: O(M(n) log n). Over GF(2) it is
/// [`BinaryPoly::gcd`].
#[inline(never)]
pub fn gcd<F: Field>(
    field: &F,
    a: &[F::Elem],
    b: &[F::Elem],
    cx: &Context,
) -> Result<Vec<F::Elem>> {
    if field.is_binary() {
        let [a, b] = [a, b].map(|f| BinaryPoly::pack(field, f));
        return Ok(a.gcd(b, cx)?.unpack(field));
    }
    let common = last_remainder(field, [a.to_vec(), b.to_vec()], &mut [], cx)?;
    Ok(if common.len() == 1 { vec![field.one()] } else { monic(field, common) })
}

/// The inverse of `a` modulo `modulus`, if they are coprime, in O(M(n) log n).
#[inline(never)]
pub fn inverse_mod<F: Field>(
    field: &F,
    a: &[F::Elem],
    modulus: &[F::Elem],
    cx: &Context,
) -> Result<Option<Vec<F::Elem>>> {
    let mut cofactors = [[Vec::new(), vec![field.one()]]];
    let pair = [modulus.to_vec(), rem(field, a, modulus)];
    let common = last_remainder(field, pair, &mut cofactors, cx)?;
    let [[cofactor, _]] = cofactors;
    let [constant] = &common[..] else { return Ok(None) };
    Ok(field.inv(constant).map(|inverse| scaled(field, cofactor, &inverse)))
}

/// The resultant, from the remainder sequence, in quadratic time. It is 0 if `a` or `b` is.
pub fn resultant<F: Field>(
    field: &F,
    a: &[F::Elem],
    b: &[F::Elem],
    cx: &Context,
) -> Result<F::Elem> {
    let (mut a, mut b, mut product) = (a.to_vec(), b.to_vec(), field.one());
    while let (Some(lead), false) = (b.last(), a.is_empty()) {
        let before = degree(&a);
        if b.len() == 1 {
            return Ok(field.mul(&product, &field.pow(lead, before as u64)));
        }
        cx.check()?;
        divide_in_place(field, &mut a, &b);
        product = field.mul(&product, &field.pow(lead, (before - degree(&a)) as u64));
        if before % 2 == 1 && degree(&b) % 2 == 1 {
            product = field.neg(&product);
        }
        std::mem::swap(&mut a, &mut b);
    }
    Ok(field.zero())
}
