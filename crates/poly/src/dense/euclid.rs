//! Greatest common divisors, modular inverses and resultants.

use polycleave_arith::{Context, Field, Result};

use super::division::divide_in_place;
use super::half_gcd::{Pair, apply, half_gcd, step};
use super::{degree, monic, rem, scaled, trim};

/// From this many terms on, the half-gcd is faster than one remainder after another.
const HALF_GCD_TERMS: usize = 512;

/// Up to this many terms, scaling a polynomial costs less than an inversion.
const SCALING_TERMS: usize = 256;

/// Runs Euclid's algorithm to its end, up to constant factors that `followers` share.
fn last_remainder<F: Field>(
    field: &F,
    mut pair: Pair<F::Elem>,
    followers: &mut [Pair<F::Elem>],
    cx: &Context,
) -> Result<Vec<F::Elem>> {
    while !pair[1].is_empty() {
        let (above, below) = (pair[0].len(), pair[1].len());
        if below <= SCALING_TERMS && (below..=below + 1).contains(&above) {
            step_without_inverse(field, &mut pair, followers);
            continue;
        }
        cx.check()?;
        if below >= HALF_GCD_TERMS && above > below && below > above / 2 {
            let steps = half_gcd(field, &mut pair, cx)?;
            followers.iter_mut().for_each(|f| *f = apply(field, &steps, [&f[0], &f[1]]));
        } else {
            step(field, &mut pair, followers);
        }
    }
    Ok(std::mem::take(&mut pair[0]))
}

/// A pseudo-remainder, for a quotient of degree 0 or 1.
fn step_without_inverse<F: Field>(
    field: &F,
    pair: &mut Pair<F::Elem>,
    followers: &mut [Pair<F::Elem>],
) {
    let coefficient = |f: &[F::Elem], i: usize| f.get(i).cloned().unwrap_or_else(|| field.zero());
    let ([a, b], n) = (&*pair, pair[1].len() - 1);
    let (lead, top) = (&b[n], coefficient(a, n + 1));
    let mut constant = field.mul(&top, &coefficient(b, n.wrapping_sub(1)));
    field.sub_mul(&mut constant, lead, &a[n]);
    let (scale, linear) = (field.mul(lead, lead), field.neg(&field.mul(lead, &top)));
    for pair in std::iter::once(pair).chain(followers) {
        let [a, b] = pair;
        a.resize(a.len().max(b.len() + 1), field.zero());
        field.scale(a, &scale);
        field.axpy(a, &constant, b);
        field.axpy(&mut a[1..], &linear, b);
        trim(field, a);
        pair.swap(0, 1);
    }
}

/// The monic greatest common divisor; zero only if both are zero.
pub fn gcd<F: Field>(
    field: &F,
    a: &[F::Elem],
    b: &[F::Elem],
    cx: &Context,
) -> Result<Vec<F::Elem>> {
    let common = last_remainder(field, [a.to_vec(), b.to_vec()], &mut [], cx)?;
    Ok(if common.len() == 1 { vec![field.one()] } else { monic(field, common) })
}

/// The inverse of `a` modulo `modulus`, if they are coprime.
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
