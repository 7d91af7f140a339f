//! Places of degree 1 in characteristic 0, and the proofs of irreducibility that they give.

use polycleave_arith::{Context, FiniteField, Result, Ring, Zp, primes};
use polycleave_multivariate::factor::is_irreducible;
use polycleave_multivariate::interpolate::monomial_values;
use polycleave_poly::{Sparse, dense};
use polycleave_univariate::finite;

use crate::Polynomial;
use crate::modular::checked_size;
use crate::order::Order;

/// The size of a [`small_prime`].
const SMALL_PRIME_BITS: u32 = 14;

/// Fibres searched for a smooth point. A hypersurface has one point on each, on average.
const FIBRES: usize = 32;

/// A map from the order onto a prime field, under which each generator is a simple root.
pub(crate) struct Place {
    pub field: Zp,
    /// The images of the generators and parameters.
    pub symbols: Vec<u64>,
}

impl Place {
    /// A random place. By Chebotarev's theorem, primes that have one are no rarer than about one
    /// in the degree of the tower.
    pub fn find(
        order: &Order,
        draw: fn(&mut Context) -> Zp,
        cx: &mut Context,
    ) -> Result<Option<Self>> {
        'primes: for _ in 0..order.rank().saturating_mul(32) {
            cx.check()?;
            let (field, mut symbols) = (draw(cx), vec![1; order.generators()]);
            symbols.extend((0..order.parameters).map(|_| field.draw(cx)));
            for (symbol, minimal) in order.minimal.iter().enumerate().rev() {
                let mut roots =
                    simple_roots(&field, &minimal.reduce(&field), &symbols, symbol, cx)?;
                cx.rng().shuffle(&mut roots);
                let Some(root) = roots.pop() else { continue 'primes };
                symbols[symbol] = root;
            }
            return Ok(Some(Self { field, symbols }));
        }
        Ok(None)
    }

    /// The image of `f` in its polynomial variables, if it keeps the leading monomial.
    pub fn image(&self, f: &Polynomial) -> Option<Sparse<u64>> {
        let kept: Vec<_> = (0..f.variables() - self.symbols.len()).collect();
        let point = [&vec![1; kept.len()][..], &self.symbols].concat();
        let image = evaluate(&self.field, &f.reduce(&self.field), &point)
            .select_variables(&kept, &self.field);
        (!image.is_zero() && f.exponents(0).starts_with(&image.exponents(0))).then_some(image)
    }
}

/// A random prime field in which roots are quick to find, for uses where bad luck is only a delay.
pub(crate) fn small_prime(cx: &mut Context) -> Zp {
    let start = cx.rng().u64(1 << SMALL_PRIME_BITS..2 << SMALL_PRIME_BITS) | 1;
    Zp::new((start..).step_by(2).find(|&p| primes::is_prime(p)).unwrap_or(2))
}

/// Whether `f` is irreducible at a random place, and has a smooth rational point there.
///
/// Conjugate factors would all pass through such a point, so there is only one. False proves nothing.
pub(crate) fn proves_absolutely_irreducible(
    order: &Order,
    f: &Polynomial,
    cx: &mut Context,
) -> Result<bool> {
    let Some(place) = Place::find(order, primes::draw, cx)? else { return Ok(false) };
    let (field, Some(image)) = (place.field, place.image(f)) else { return Ok(false) };
    if !is_irreducible(&field, &image, cx)? {
        return Ok(false);
    }
    let degrees = image.degrees();
    let variables = (0..degrees.len()).filter(|&variable| degrees[variable] > 0);
    let Some(variable) = variables.min_by_key(|&variable| degrees[variable]) else {
        return Ok(false);
    };
    checked_size(degrees[variable], 1)?;
    for _ in 0..FIBRES {
        let mut point: Vec<_> = degrees.iter().map(|_| field.draw(cx)).collect();
        point[variable] = 1;
        if !simple_roots(&field, &image, &point, variable, cx)?.is_empty() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The simple roots in `variable`, whose coordinate in `point` is 1.
fn simple_roots(
    field: &Zp,
    f: &Sparse<u64>,
    point: &[u64],
    variable: usize,
    cx: &mut Context,
) -> Result<Vec<u64>> {
    let fibre = evaluate(field, f, point).to_dense(variable, field);
    if dense::degree(&fibre) == 0 {
        return Ok(Vec::new());
    }
    let roots = finite::roots(field, &fibre, cx)?.into_iter();
    Ok(roots.filter_map(|(root, multiplicity)| (multiplicity == 1).then_some(root)).collect())
}

/// `f` with each variable scaled by its coordinate.
fn evaluate(field: &Zp, f: &Sparse<u64>, point: &[u64]) -> Sparse<u64> {
    let mut values = monomial_values(field, f, point);
    field.mul_each(&mut values, f.coefficients());
    f.with_coefficients(values, field)
}
