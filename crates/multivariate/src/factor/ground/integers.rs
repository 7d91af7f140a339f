//! Lifting over Z: the first image is factored over Z, and the rest is done modulo a prime.
//!
//! A norm splits modulo every prime, so only an image over Z can tell the number of factors.

use polycleave_arith::integer::height;
use polycleave_arith::{Context, Integer, Integers, Result, Ring, Zp, primes};
use polycleave_bivariate as bivariate;
use polycleave_poly::{Sparse, dense};
use polycleave_univariate as univariate;

use super::attempt::{Attempt, Verdict};
use super::image::{small_point, sums};
use crate::factor::Method;
use crate::factor::lifting::{Fibre, Image, Lifted, Remainders, assemble, lift_coefficients};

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

/// One attempt: one image over Z, lifted modulo as many primes as the coefficients need.
pub(super) fn attempt(
    ring: &Integers,
    f: &Sparse<Integer>,
    attempt: &Attempt<'_>,
    cx: &mut Context,
) -> Result<Verdict<Integer>> {
    let point = small_point(f.variables(), attempt.number, cx);
    let evaluate = |cells: &[u32], count, cx: &Context| sums(f, &point, cells, count, cx);
    let Some(images) = attempt.first_factors(ring, f, &evaluate, cx)? else {
        return Ok(Verdict::Unlucky);
    };
    if matches!(images[..], [(_, 1)]) {
        return Ok(Verdict::Irreducible);
    }
    let scale_bits = height(images.iter().flat_map(|(image, _)| image));
    let mut known: Option<Remainders> = None;
    while !known.as_ref().is_some_and(|known| known.are_enough(f, scale_bits)) {
        let field = primes::draw(cx);
        let modular = f.reduce(&field);
        if modular.len() < f.len() {
            return Ok(Verdict::Unlucky);
        }
        let lifted = match lift_modulo(&field, &modular, &point, &images, attempt, cx)? {
            Ok(lifted) => lifted,
            Err(verdict) => return Ok(verdict),
        };
        let is_first = known.is_none();
        let remainders = known.get_or_insert_with(|| Remainders::new(&lifted, &field));
        if !is_first && !remainders.extend(&lifted, &field) {
            return Ok(Verdict::Unlucky);
        }
        if let Some(factors) = remainders.reconstruct(f, cx)? {
            return Ok(Verdict::Factored(factors));
        }
        if is_first {
            // Either the coefficients are long or the candidates are wrong.
            let monic = lifted.into_iter().map(|(g, m)| (g.map(|g| g.monic(&field)), m)).collect();
            let Some(factors) = assemble(&field, &modular, monic, cx)? else {
                break;
            };
            // The image serves every prime, and for `auto` another is cheaper than a p-adic step.
            if attempt.method != Method::Auto {
                let lift = |cx: &mut Context| {
                    lift_coefficients(f, &modular, attempt.tagging, factors, &field, cx)
                };
                return Ok(cx
                    .stage("p-adic lifting", lift)?
                    .map_or(Verdict::Unlucky, Verdict::Factored));
            }
        }
    }
    Ok(Verdict::Unlucky)
}

/// The factors modulo a prime, scaled to agree with their images over Z.
///
/// That scale is the true one but for the content of the image, so the coefficients are
/// nearly integers and need half the digits that those of a monic factor would.
fn lift_modulo(
    field: &Zp,
    f: &Sparse<u64>,
    point: &[i64],
    images: &[Image<Integer>],
    attempt: &Attempt<'_>,
    cx: &mut Context,
) -> Result<std::result::Result<Lifted<u64>, Verdict<Integer>>> {
    let reduce = |(g, m): &Image<Integer>| (dense::monic(field, field.integers(g)), *m);
    let point: Vec<u64> = point.iter().map(|&c| field.small(c)).collect();
    let fibre =
        Fibre::new(field, f, attempt.tagging, point.clone(), images.iter().map(reduce).collect());
    let rescale =
        |((g, multiplicity), (image, _)): ((Option<Sparse<u64>>, u32), &Image<Integer>)| {
            let scale = |g: &Sparse<u64>| {
                let degrees = g.weighted_degrees(&attempt.tagging.weight);
                let top = (0..g.len()).max_by_key(|&term| degrees[term])?;
                let powers =
                    g.exponents(top).into_iter().zip(&point).map(|(e, c)| field.pow(c, e.into()));
                let value =
                    powers.fold(g.coefficients()[top], |value, power| field.mul(&value, &power));
                field.div_exact(&field.integer(image.last()?), &value).filter(|&scale| scale != 0)
            };
            (
                g.map(|g| {
                    let scale = scale(&g).unwrap_or(1);
                    g.scaled(&scale, field)
                }),
                multiplicity,
            )
        };
    Ok(attempt.lift(fibre, false, cx)?.map(|lifted| match lifted.len() == images.len() {
        true => lifted.into_iter().zip(images).map(rescale).collect(),
        false => lifted,
    }))
}
