//! Lifting over Z: the first image is factored over Z, and the rest is done modulo a prime.
//!
//! A norm splits modulo every prime, so only an image over Z can tell the number of factors.

use polycleave_arith::{Context, Error, Integer, Integers, Result, Ring, primes};
use polycleave_bivariate as bivariate;
use polycleave_poly::{Sparse, dense};
use polycleave_univariate as univariate;

use super::attempt::{Attempt, Verdict};
use crate::factor::lifting::{Fibre, Image, recover_integers};

/// The most bits in all the terms at the first point together.
const MAX_IMAGE_BITS: u64 = 1 << 33;

pub(super) fn factor_univariate(
    _: &Integers,
    f: &[Integer],
    cx: &mut Context,
) -> Result<Vec<Image<Integer>>> {
    univariate::integer::factor(f, cx)
}

pub(super) fn is_irreducible_univariate(
    _: &Integers,
    f: &[Integer],
    cx: &mut Context,
) -> Result<bool> {
    univariate::integer::is_irreducible(f, cx)
}

pub(super) fn factor_bivariate(
    _: &Integers,
    f: &Sparse<Integer>,
    method: bivariate::Method,
    cx: &mut Context,
) -> Result<Vec<Sparse<Integer>>> {
    bivariate::factor_integer(f, method, cx)
}

pub(super) fn attempt(
    ring: &Integers,
    f: &Sparse<Integer>,
    attempt: &Attempt<'_>,
    cx: &mut Context,
) -> Result<Verdict<Integer>> {
    let point = small_point(f.variables(), attempt.number, cx);
    let values = term_values(f, &point, cx)?;
    let Some(factors) = attempt.first_factors(ring, f, &values, cx)? else {
        return Ok(Verdict::Unlucky);
    };
    drop(values);
    if matches!(factors[..], [(_, 1)]) {
        return Ok(Verdict::Irreducible);
    }
    let field = primes::draw(cx);
    let modular = f.reduce(&field);
    if modular.len() < f.len() {
        return Ok(Verdict::Unlucky);
    }
    let reduce = |(g, m): Image<Integer>| {
        (dense::monic(&field, g.iter().map(|c| field.integer(c)).collect()), m)
    };
    let point = point.iter().map(|&c| field.small(c)).collect();
    let fibre = Fibre::new(
        &field,
        &modular,
        attempt.tagging,
        point,
        factors.into_iter().map(reduce).collect(),
    );
    Ok(match attempt.lift(fibre, false, cx)? {
        Ok(lifted) => recover_integers(f, &modular, attempt.tagging, lifted, &field, cx)?
            .map_or(Verdict::Unlucky, Verdict::Factored),
        Err(verdict) => verdict,
    })
}

/// Distinct small primes with random signs: no monomial in them is a power, so binomials stay whole.
fn small_point(variables: usize, failures: usize, cx: &mut Context) -> Vec<i64> {
    let floor = if failures == 0 { 2 } else { cx.rng().u64(..8 << failures.min(24)) };
    let mut primes: Vec<u64> =
        (floor..).filter(|&n| primes::is_prime(n)).take(2 * variables + 6).collect();
    cx.rng().shuffle(&mut primes);
    let coordinate = |&prime: &u64| match (cx.unlucky(), cx.rng().bool()) {
        (true, _) => 1,
        (_, negative) => prime as i64 * if negative { -1 } else { 1 },
    };
    primes[..variables].iter().map(coordinate).collect()
}

/// Every term of `f` at the point.
fn term_values(f: &Sparse<Integer>, point: &[i64], cx: &Context) -> Result<Vec<Integer>> {
    let sizes: Vec<i64> = point.iter().map(|c| i64::from(c.unsigned_abs().ilog2()) + 1).collect();
    let bits: u64 = f.weighted_degrees(&sizes).into_iter().map(i64::unsigned_abs).sum();
    if bits > MAX_IMAGE_BITS {
        return Err(Error::limit(format!(
            "an image over Z would have more than {MAX_IMAGE_BITS} bits"
        )));
    }
    // The powers that fit a word are gathered in one before a long product is needed.
    let tables: Vec<Vec<i64>> =
        point.iter().map(|&c| (0..64).map_while(|e| c.checked_pow(e)).collect()).collect();
    let (mut exponents, mut values) = (vec![0; point.len()], Vec::with_capacity(f.len()));
    for (monomial, coefficient) in f.monomials().zip(f.coefficients()) {
        if values.len() % 256 == 0 {
            cx.check()?;
        }
        f.layout().unpack(monomial, &mut exponents);
        let (mut value, mut word) = (coefficient.clone(), 1i64);
        for ((&exponent, table), &c) in exponents.iter().zip(&tables).zip(point) {
            match table.get(exponent as usize).map(|&power| (power, word.checked_mul(power))) {
                Some((_, Some(product))) => word = product,
                Some((power, None)) => value *= std::mem::replace(&mut word, power),
                None => value *= Integer::from(c).pow(exponent as usize),
            }
        }
        values.push(value * word);
    }
    Ok(values)
}
