//! From interpolated candidates to factors that are checked exactly.

use polycleave_modular::primes::Remainders;
use polycleave_modular::{Optional, Outcome, Unlucky, require};
use std::cmp::Reverse;

use polycleave_arith::{Context, Field, Integer, Integers, Result, Ring};
use polycleave_poly::Sparse;
use polycleave_poly::sparse::Factors;

use crate::{divide, multiply};
use polycleave_modular::Domain;
use polycleave_modular::interpolate::term_values;

/// Pairs of terms for each term of a product, from which a dense method may beat comparing them.
const DENSE_PAIRS: usize = 24;

/// Candidate factors with their multiplicities. One simple factor may be left to a division.
pub(crate) type Lifted<E> = Vec<(Option<Sparse<E>>, u32)>;

/// The polynomial without monomial factor that has these Laurent terms, up to a monomial.
pub(super) fn laurent_factor<R: Ring>(
    variables: usize,
    exponents: &[i64],
    coefficients: Vec<R::Elem>,
    ring: &R,
) -> Sparse<R::Elem> {
    let least = |variable| {
        exponents.iter().skip(variable).step_by(variables).copied().fold(i64::MAX, i64::min)
    };
    let low: Vec<i64> = (0..variables).map(least).collect();
    let shifted: Vec<u32> =
        exponents.iter().zip(low.iter().cycle()).map(|(e, low)| (e - low) as u32).collect();
    Sparse::from_exponents(variables, &shifted, coefficients, ring)
}

/// The monic factor whose terms have these `values` at a point, given the inverse of the point.
pub(super) fn factor_from_values<F: Field>(
    exponents: &[i64],
    values: Vec<F::Elem>,
    inverses: &[F::Elem],
    field: &F,
) -> Sparse<F::Elem> {
    let scaled = laurent_factor(inverses.len(), exponents, values, field);
    scaled.with_coefficients(term_values(field, &scaled, inverses), field).monic(field)
}

/// The factors. It is unlucky unless the normalised candidates multiply to `f` up to a constant.
pub(crate) fn assemble<R: Domain>(
    ring: &R,
    f: &Sparse<R::Elem>,
    lifted: Lifted<R::Elem>,
    cx: &mut Context,
) -> Outcome<Factors<R::Elem>> {
    cx.stage("check the product", |cx| {
        let known = || lifted.iter().filter_map(|(g, m)| Some((g.as_ref()?, *m)));
        let mut degrees = vec![0; f.variables()];
        for (g, m) in known() {
            degrees
                .iter_mut()
                .zip(g.degrees())
                .for_each(|(sum, d)| *sum += u64::from(d) * u64::from(m));
        }
        require(degrees.into_iter().zip(f.degrees()).all(|(sum, degree)| sum <= degree.into()))?;
        let blocks = blocks(ring, known().collect(), cx)?;
        let mut quotient = None;
        if known().count() < lifted.len() {
            for block in blocks.iter().rev() {
                quotient =
                    Some(divide(ring, quotient.as_ref().unwrap_or(f), block, cx)?.ok_or(Unlucky)?);
            }
        } else {
            require(multiply_to(ring, f, blocks, cx)?)?;
        }
        let mut quotient = quotient.map(|g| ring.normalize(g));
        lifted
            .into_iter()
            .map(|(g, m)| Ok((g.or_else(|| quotient.take()).ok_or(Unlucky)?, m)))
            .collect()
    })
}

/// The true factors of `f`, checked exactly, once all but one simple candidate have enough digits.
pub(crate) fn recognise(
    f: &Sparse<Integer>,
    known: &Remainders,
    multiplicities: &[u32],
    cx: &mut Context,
) -> Outcome<Option<Factors<Integer>>> {
    let divides = |of_f: Option<&Integer>, of_g: Option<&Integer>| Integers.div_exact(of_f?, of_g?);
    let is_plausible = |g: &Sparse<Integer>| {
        divides(f.leading(), g.leading())
            .and(divides(f.coefficients().last(), g.coefficients().last()))
            .is_some()
    };
    let candidate = |(index, &m): (usize, &u32)| {
        (known.primitive(index, &Integer::ONE).filter(is_plausible), m)
    };
    let lifted: Lifted<Integer> = multiplicities.iter().enumerate().map(candidate).collect();
    let missing: u32 = lifted.iter().filter(|(g, _)| g.is_none()).map(|(_, m)| m).sum();
    Ok(if missing > 1 { None } else { assemble(&Integers, f, lifted, cx).optional()? })
}

fn multiply_to<R: Domain>(
    ring: &R,
    f: &Sparse<R::Elem>,
    mut blocks: Vec<Sparse<R::Elem>>,
    cx: &mut Context,
) -> Result<bool> {
    let lead =
        blocks.iter().flat_map(Sparse::leading).fold(ring.one(), |lead, c| ring.mul(&lead, c));
    let unit = f.leading().and_then(|top| ring.div_exact(top, &lead));
    let Some(last) = blocks.pop().zip(unit).map(|(last, unit)| last.scaled(&unit, ring)) else {
        return Ok(false);
    };
    let Some(rest) = product(ring, blocks, cx)? else { return Ok(*f == last) };
    if rest.len().saturating_mul(last.len()) > DENSE_PAIRS.saturating_mul(f.len()) {
        return Ok(*f == multiply(ring, &rest, &last, cx)?);
    }
    f.is_product_of(&rest, &last, ring, cx)
}

fn product<R: Domain>(
    ring: &R,
    factors: Vec<Sparse<R::Elem>>,
    cx: &mut Context,
) -> Result<Option<Sparse<R::Elem>>> {
    let mut factors = factors.into_iter();
    factors
        .next()
        .map(|first| factors.try_fold(first, |product, g| multiply(ring, &product, &g, cx)))
        .transpose()
}

/// Partial products in a good order for multiplying them.
///
/// The largest come first, since a product by a small factor costs little more than its size.
/// Factors in the same variables are taken together. Otherwise those whose products cancel,
/// like the factors of `x^n - 1` and of `y^n - 1`, would swell on the way (Example 6.3).
fn blocks<R: Domain>(
    ring: &R,
    factors: Vec<(&Sparse<R::Elem>, u32)>,
    cx: &mut Context,
) -> Result<Vec<Sparse<R::Elem>>> {
    let mut powers = Vec::with_capacity(factors.len());
    for (g, multiplicity) in factors {
        let family: Vec<bool> = g.degrees().iter().map(|&degree| degree > 0).collect();
        powers.push((family, Some(g.pow(multiplicity, ring, cx)?)));
    }
    let shapes: Vec<_> =
        powers.iter().map(|(family, g)| (&family[..], g.as_ref().map_or(0, Sparse::len))).collect();
    let mut blocks = Vec::new();
    for members in families(&shapes) {
        let members = members.into_iter().filter_map(|index| powers[index].1.take());
        blocks.extend(product(ring, members.collect(), cx)?);
    }
    Ok(blocks)
}

/// The indices of each block, given the variables and the size of every factor.
fn families(shapes: &[(&[bool], usize)]) -> Vec<Vec<usize>> {
    let mut order: Vec<usize> = (0..shapes.len()).collect();
    order.sort_by_key(|&index| (shapes[index].0, Reverse(shapes[index].1)));
    let mut families: Vec<_> =
        order.chunk_by(|&a, &b| shapes[a].0 == shapes[b].0).map(<[usize]>::to_vec).collect();
    families.sort_by_key(|members| Reverse(shapes[members[0]].1));
    // The last product is only compared, which is cheaper than forming it.
    if let Some(last) = families.last_mut().filter(|members| members.len() > 1).and_then(Vec::pop) {
        families.push(vec![last]);
    }
    families
}
