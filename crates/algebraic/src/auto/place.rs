//! Proofs of irreducibility from prime ideals of degree 1.

use polycleave_arith::{Context, FiniteField, Result, Ring, Zp, primes};
use polycleave_multivariate::factor::is_irreducible;
use polycleave_multivariate::interpolate::monomial_values;
use polycleave_poly::Sparse;
use polycleave_univariate::finite;

use crate::Polynomial;
use crate::modular::checked_size;
use crate::order::Order;

/// From this degree on, a tower's univariate factorization costs more than a search for places.
const LARGE_RANK: usize = 8;

/// Fibres searched for a smooth point. A hypersurface has one point on each, on average.
const FIBRES: usize = 32;

/// Whether `f` stays irreducible and keeps its degree at some place. False proves nothing.
///
/// In several variables one place nearly always decides. A univariate polynomial of degree `d`
/// stays irreducible at about one place in `d` at best, so more are tried in a larger field.
pub(super) fn proves_irreducible(order: &Order, f: &Polynomial, cx: &mut Context) -> Result<bool> {
    if order.base.is_finite() || order.generators() < 2 || order.rank() < LARGE_RANK {
        return Ok(false);
    }
    let univariate = order.degrees_of(f).iter().filter(|&&degree| degree > 0).count() == 1;
    for _ in 0..if univariate { 2 * order.rank().ilog2() } else { 1 } {
        if irreducible_image(order, f, cx)?.is_some() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether `f` is irreducible at some place and has a smooth rational point there.
///
/// Conjugate factors would all pass through such a point, so there is only one. False proves nothing.
pub(crate) fn proves_absolutely_irreducible(
    order: &Order,
    f: &Polynomial,
    cx: &mut Context,
) -> Result<bool> {
    let Some((field, image)) = irreducible_image(order, f, cx)? else { return Ok(false) };
    let degrees = image.degrees();
    let variables = (0..degrees.len()).filter(|&variable| degrees[variable] > 0);
    let Some(variable) = variables.min_by_key(|&variable| degrees[variable]) else {
        return Ok(false);
    };
    checked_size(degrees[variable], 1)?;
    for _ in 0..FIBRES {
        let mut point: Vec<_> = degrees.iter().map(|_| field.draw(cx)).collect();
        point[variable] = 1;
        let fibre = evaluate(&field, image.clone(), &point, &[variable]).to_dense(0, &field);
        if fibre.len() > 1 && finite::roots(&field, &fibre, cx)?.iter().any(|(_, e)| *e == 1) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The image of `f` at a random place, if it is irreducible and keeps the leading monomial.
fn irreducible_image(
    order: &Order,
    f: &Polynomial,
    cx: &mut Context,
) -> Result<Option<(Zp, Sparse<u64>)>> {
    let Some((field, symbols)) = find(order, cx)? else { return Ok(None) };
    let kept: Vec<_> = (0..order.variables(f)).collect();
    let image = evaluate(&field, f.reduce(&field), &[vec![1; kept.len()], symbols].concat(), &kept);
    let full = !image.is_zero() && f.exponents(0).starts_with(&image.exponents(0));
    Ok((full && is_irreducible(&field, &image, cx)?).then_some((field, image)))
}

/// A prime, and values for the symbols at which each generator is a simple root.
///
/// By Chebotarev's theorem, about one prime in the degree of the tower serves at the least.
fn find(order: &Order, cx: &mut Context) -> Result<Option<(Zp, Vec<u64>)>> {
    'primes: for _ in 0..order.rank().saturating_mul(8) {
        cx.check()?;
        let field = primes::draw(cx);
        let mut point = vec![1; order.generators()];
        point.extend((0..order.parameters).map(|_| field.draw(cx)));
        for (symbol, minimal) in order.minimal.iter().enumerate().rev() {
            let image =
                evaluate(&field, minimal.reduce(&field), &point, &[symbol]).to_dense(0, &field);
            match finite::roots(&field, &image, cx)?.into_iter().find(|(_, e)| *e == 1) {
                Some((root, _)) => point[symbol] = root,
                None => continue 'primes,
            }
        }
        return Ok(Some((field, point)));
    }
    Ok(None)
}

/// `f` in the variables `kept`, whose coordinates in `point` are 1.
fn evaluate(field: &Zp, f: Sparse<u64>, point: &[u64], kept: &[usize]) -> Sparse<u64> {
    let mut values = monomial_values(field, &f, point);
    field.mul_each(&mut values, f.coefficients());
    f.with_coefficients(values, field).select_variables(kept, field)
}
