//! Univariate factorization over a number field that is given as a tower.
//!
//! The powers of a primitive element are a poor basis for a tower: coordinates in it are many
//! times longer. So degree patterns and small factors are sought in the tower's own basis first.

mod lenstra;
mod primitive;

use polycleave_arith::{Context, Result};
use polycleave_poly::dense;
use polycleave_univariate::finite;

use crate::order::Order;
use crate::place::{Place, small_prime};
use crate::{Polynomial, engine, modular};

/// The degree from which a tower's own basis pays.
const OWN_BASIS_RANK: usize = 8;

/// Places tried for each bit of the tower's degree, before a lattice is reduced.
const PLACES_PER_BIT: u32 = 2;

/// The irreducible factors of a square-free `f` in one variable, over a field without parameters.
pub(crate) fn factor(order: &Order, f: &Polynomial, cx: &mut Context) -> Result<Vec<Polynomial>> {
    if f.degree(0) == 1 {
        return Ok(vec![f.clone()]);
    } else if order.rank() == 1 {
        return Ok(engine::factor(&order.base, f, cx)?.into_iter().map(|(g, _)| g).collect());
    } else if order.generators() == 1 || order.rank() < OWN_BASIS_RANK {
        return primitive::factor(order, f, cx);
    }
    let (mut pending, mut factors, mut places) = (vec![f.clone()], Vec::new(), Vec::new());
    while let Some(f) = pending.pop() {
        let pieces = match survey(order, &f, &mut places, cx)? {
            Verdict::Irreducible => {
                factors.push(f);
                continue;
            }
            Verdict::Best(index, local) => match split_in_subfield(order, &f, cx)? {
                Some(pieces) => pieces,
                None => lenstra::split(order, &f, &places[index], &local, cx)?,
            },
            Verdict::Nothing => Vec::new(),
        };
        if pieces.is_empty() {
            factors.extend(primitive::factor(order, &f, cx)?);
        }
        pending.extend(pieces);
    }
    Ok(factors)
}

/// Whether an order over Z has no zero divisors.
pub(crate) fn is_field(order: &Order, cx: &mut Context) -> Result<bool> {
    let Some(minimal) = order.minimal.first() else { return Ok(true) };
    let Some(below) = order.without(0) else { return Ok(false) };
    Ok(is_field(&below, cx)?
        && modular::is_separable(&below, minimal, cx)?
        && factor(&below, minimal, cx)?.len() == 1)
}

/// Two or more factors over the field without some generator that `f` does not mention, if the
/// degree patterns there suggest any. This is how `x^2 - 6` splits among many square roots.
fn split_in_subfield(
    order: &Order,
    f: &Polynomial,
    cx: &mut Context,
) -> Result<Option<Vec<Polynomial>>> {
    for generator in (0..order.generators()).filter(|&generator| f.degree(1 + generator) == 0) {
        let Some(smaller) = order.without(generator) else { continue };
        let kept: Vec<_> =
            (0..f.variables()).filter(|&variable| variable != 1 + generator).collect();
        let narrow = f.select_variables(&kept, &order.base);
        if let Verdict::Irreducible = survey(&smaller, &narrow, &mut Vec::new(), cx)? {
            continue;
        }
        // One subfield only: if the patterns mislead here, they would in the others too.
        let pieces = factor(&smaller, &narrow, cx)?;
        let wide = pieces.iter().map(|g| g.place_variables(f.variables(), &kept, &order.base));
        return Ok((pieces.len() > 1).then(|| wide.collect()));
    }
    Ok(None)
}

enum Verdict {
    Irreducible,
    /// The place with the fewest factors, and those factors.
    Best(usize, Vec<Vec<u64>>),
    Nothing,
}

/// Factors `f` at `places`, to which more are added as needed, and compares the degree patterns.
fn survey(
    order: &Order,
    f: &Polynomial,
    places: &mut Vec<Place>,
    cx: &mut Context,
) -> Result<Verdict> {
    let degree = f.degree(0) as usize;
    let (mut possible, mut verdict, mut fewest) =
        (vec![true; degree + 1], Verdict::Nothing, usize::MAX);
    for index in 0..(PLACES_PER_BIT * order.rank().ilog2()) as usize {
        if index == places.len() {
            let Some(place) = Place::find(order, &|cx| small_prime(order, cx), cx)? else { break };
            places.push(place);
        }
        let field = &places[index].field;
        let Some(image) = places[index].image(f) else { continue };
        let (local, mut sums) =
            (finite::factor(field, &image.to_dense(0, field), cx)?, vec![false; degree + 1]);
        if local.iter().any(|(_, multiplicity)| *multiplicity > 1) {
            continue;
        }
        sums[0] = true;
        for step in local.iter().map(|(g, _)| dense::degree(g)) {
            (step..=degree).rev().for_each(|sum| sums[sum] |= sums[sum - step]);
        }
        possible.iter_mut().zip(sums).for_each(|(possible, sum)| *possible &= sum);
        if !possible[1..degree].contains(&true) {
            cx.note(|| "irreducible: by its degree patterns at several prime ideals".into());
            return Ok(Verdict::Irreducible);
        }
        if local.len() < fewest {
            fewest = local.len();
            verdict = Verdict::Best(index, local.into_iter().map(|(g, _)| g).collect());
        }
    }
    Ok(verdict)
}
