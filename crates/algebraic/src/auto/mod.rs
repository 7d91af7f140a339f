//! The default method over number fields, and over function fields with no simpler model.

pub(crate) mod anchored;
mod guess;
mod plan;
mod solver;
mod supports;

use polycleave_arith::{Context, Error, Result};
use polycleave_poly::polytope::is_indecomposable;

use crate::engine::{self, Job};
use crate::order::Order;
use crate::{Factors, Polynomial, Tower, modular, trager};

/// Up to this many monomials and this total degree, lifting over a function field costs less than
/// exact arithmetic in it, unless the lifting has to start from a norm, as in characteristic p.
const SMALL_SUPPORT: usize = 64;
const SMALL_DEGREE: u64 = 16;

/// From this degree of the tower on, lifting is never the cheaper of the two.
const LARGE_RANK: usize = 64;

/// The irreducible factors of `f`, up to constants.
pub(crate) fn factor(tower: &Tower, f: &Polynomial, cx: &mut Context) -> Result<Factors> {
    cx.take_route(polycleave_arith::Route::Anchored);
    let order = &tower.order;
    let (mut factors, f) = split_monomial(order, f);
    if order.is_constant(&f) {
        return Ok(factors);
    }
    let parts = if order.has_generator(&f) {
        if let Some(simple) = without_lifting(tower, &f, cx)? {
            return Ok(factors.into_iter().chain(simple.into_iter().map(|g| (g, 1))).collect());
        }
        match cx.stage("square-free parts", |cx| modular::squarefree(order, &f, cx))? {
            Some(parts) => parts,
            None => return Ok([factors, by_derivatives(tower, &f, cx)?].concat()),
        }
    } else {
        engine::factor(&order.base, &f, cx)?
    };
    for (part, multiplicity) in parts.iter().filter(|(part, _)| !order.is_constant(part)) {
        factors.extend(factor_squarefree(tower, part, cx)?.into_iter().map(|g| (g, *multiplicity)));
    }
    Ok(factors)
}

/// Coprime square-free parts of `f`, up to constants.
pub(crate) fn squarefree(tower: &Tower, f: &Polynomial, cx: &mut Context) -> Result<Factors> {
    cx.take_route(polycleave_arith::Route::Weighted);
    let order = &tower.order;
    let (variables, f) = split_monomial(order, f);
    if order.is_constant(&f) {
        return Ok(variables);
    }
    if let Some(parts) = modular::squarefree(order, &f, cx)? {
        return Ok([variables, parts].concat());
    }
    // Over an imperfect field derivatives cannot tell x^p - t from a p-th power.
    Ok([variables, by_derivatives(tower, &f, cx)?].concat())
}

/// The irreducible factors of a square-free polynomial that no variable divides, or of a variable.
fn factor_squarefree(tower: &Tower, f: &Polynomial, cx: &mut Context) -> Result<Vec<Polynomial>> {
    without_lifting(tower, f, cx)?.map_or_else(|| by_lifting(tower, f, cx), Ok)
}

/// The irreducible factors, if the Newton polytope or a place shows that there is no repeated one.
///
/// Only those that the supports leave undecided are lifted.
fn without_lifting(
    tower: &Tower,
    f: &Polynomial,
    cx: &mut Context,
) -> Result<Option<Vec<Polynomial>>> {
    let (order, support) = (&tower.order, tower.order.support(f));
    let degree = support.total_degree();
    if degree == 1 || is_indecomposable(&support, cx) {
        cx.note(|| "a factor is irreducible: its Newton polytope is indecomposable".into());
        return Ok(Some(vec![f.clone()]));
    }
    let several = support.degrees().into_iter().filter(|&degree| degree > 0).count() > 1;
    let small =
        support.len() <= SMALL_SUPPORT && degree <= SMALL_DEGREE && order.rank() < LARGE_RANK;
    if !several || small && order.parameters > 0 && !order.base.is_finite() {
        return Ok(None);
    }
    let Some(mut found) = supports::factor(order, f, cx)? else { return Ok(None) };
    if let Some(rest) = found.rest {
        found.irreducible.extend(by_lifting(tower, &rest, cx)?);
    }
    Ok(Some(found.irreducible))
}

fn by_lifting(tower: &Tower, f: &Polynomial, cx: &mut Context) -> Result<Vec<Polynomial>> {
    match anchored::factor(tower, f, cx)? {
        Some(factors) => Ok(factors),
        None => Ok(trager::factor(tower, f, cx)?.into_iter().map(|(factor, _)| factor).collect()),
    }
}

/// The irreducible factors, where the characteristic defeats Yun's algorithm.
fn by_derivatives(tower: &Tower, f: &Polynomial, cx: &mut Context) -> Result<Factors> {
    let order = &tower.order;
    let mut slopes = (0..order.variables(f)).map(|variable| f.derivative(variable, &order.base));
    let Some(slope) = slopes.find(|slope| !slope.is_zero()) else {
        return trager::factor(tower, f, cx);
    };
    let common = order.monic_associate(tower.common_factor(Job::GCD, [f, &slope], cx)?, cx)?;
    let rest = order.divide(f, &common, cx)?;
    let [rest, _] = rest.ok_or_else(|| Error::internal("a gcd does not divide"))?;
    let (mut common, mut factors) = (common, Factors::new());
    for simple in factor_squarefree(tower, &order.primitive(rest, cx)?, cx)? {
        let simple = order.monic_associate(simple, cx)?;
        let multiplicity = 1 + order.divide_out(&mut common, &simple, cx)?;
        factors.push((simple, multiplicity));
    }
    factors.extend(factor(tower, &order.primitive(common, cx)?, cx)?);
    Ok(factors)
}

/// The variables that divide `f` with their multiplicities, and the quotient.
fn split_monomial(order: &Order, f: &Polynomial) -> (Factors, Polynomial) {
    let (monomial, rest) = order.without_monomial(f.clone());
    let powers = monomial.into_iter().enumerate().filter(|(_, exponent)| *exponent > 0);
    (powers.map(|(v, e)| (Polynomial::variable(f.variables(), v, &order.base), e)).collect(), rest)
}
