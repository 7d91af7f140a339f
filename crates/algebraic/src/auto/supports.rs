//! Factoring from the supports of the factors at one place.
//!
//! The sparse algorithms factor the image over a finite field. If the factors are sparse, then
//! in some order each of their coefficients is the only unknown in a coefficient of the product,
//! and exact arithmetic in the field finds them all. The degrees play no part in the cost.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use polycleave_arith::{Context, FiniteField, Result, Ring, Zp, primes};
use polycleave_multivariate::factor::{self, Factorable, Method};
use polycleave_poly::Sparse;

use super::plan::{Step, plan};
use crate::Polynomial;
use crate::order::{Order, join, runs};
use crate::place::Place;

/// In small characteristic the place is in a field of this many bits, so that no term vanishes.
const PLACE_BITS: u32 = 32;

/// What the image at a place shows.
pub(super) struct Found {
    pub irreducible: Vec<Polynomial>,
    /// The product of the other factors.
    pub rest: Option<Polynomial>,
}

/// Splits off what factors it can. `None` unless the image shows `f` to be square-free.
///
/// A factor with the leading monomial of an irreducible factor of the image, and with that image,
/// is irreducible.
pub(super) fn factor(order: &Order, f: &Polynomial, cx: &mut Context) -> Result<Option<Found>> {
    if !order.base.is_finite() {
        return factor_at_place(order, f, &primes::draw, cx);
    }
    let Ok(prime) = u64::try_from(order.base.characteristic()).map(Zp::new) else {
        return Ok(None);
    };
    match prime.extension(PLACE_BITS, cx)? {
        Some(extension) => factor_at_place(order, f, &|_| extension.field().clone(), cx),
        None => factor_at_place(order, f, &|_| prime, cx),
    }
}

fn factor_at_place<F: FiniteField<Elem = u64> + Factorable>(
    order: &Order,
    f: &Polynomial,
    draw: &dyn Fn(&mut Context) -> F,
    cx: &mut Context,
) -> Result<Option<Found>> {
    let Some(place) = Place::find(order, draw, cx)? else { return Ok(None) };
    let (field, Some(mut image)) = (&place.field, place.image(f)) else { return Ok(None) };
    let mut local =
        cx.stage("factor at a prime ideal", |cx| factor::factor(field, &image, Method::Auto, cx))?;
    if local.iter().any(|(_, multiplicity)| *multiplicity > 1) {
        return Ok(None);
    }
    local.sort_by_key(|(g, _)| g.len());
    let (mut irreducible, mut rest) = (Vec::new(), f.clone());
    for (index, (g, _)) in local.iter().enumerate() {
        let cofactor = match &local[index..] {
            _ if irreducible.len() + 1 == local.len() => break,
            [_, (last, _)] if index == irreducible.len() => Some(last.clone()),
            _ => image.div_exact(g, field, cx)?,
        };
        if let Some(cofactor) = cofactor
            && let Some([factor, other]) = split(order, &rest, [g, &cofactor], cx)?
            && place.image(&factor).is_some_and(|image| image.monic(field) == *g)
        {
            irreducible.push(factor);
            (rest, image) = (other, cofactor);
        }
    }
    let mut rest = Some(rest);
    irreducible.extend(rest.take_if(|_| irreducible.len() + 1 == local.len()));
    cx.note(|| format!("{} irreducible: each is so modulo a prime ideal", irreducible.len()));
    Ok(Some(Found { irreducible, rest }))
}

/// The two factors of `f` that have the supports of `images`, if their coefficients follow.
fn split(
    order: &Order,
    f: &Polynomial,
    images: [&Sparse<u64>; 2],
    cx: &mut Context,
) -> Result<Option<[Polynomial; 2]>> {
    let weights: Vec<_> = (0..order.variables(f)).map(|_| cx.rng().u64(..)).collect();
    let key = |exponents: &[u32]| {
        exponents
            .iter()
            .zip(&weights)
            .fold(0u64, |key, (&e, w)| key.wrapping_add(w.wrapping_mul(e.into())))
    };
    let monomials = images.map(|g| (0..g.len()).map(|term| g.exponents(term)).collect::<Vec<_>>());
    let keys = monomials.each_ref().map(|side| side.iter().map(|e| key(e)).collect::<Vec<_>>());
    let Some(steps) = plan([&keys[0], &keys[1]], cx)? else { return Ok(None) };
    let product =
        |step: &Step| keys[step.side][step.term].wrapping_add(keys[1 - step.side][step.pivot]);
    let mut wanted: HashMap<_, _> =
        steps.iter().map(|step| (product(step), Polynomial::zero(f.variables()))).collect();
    for (monomial, coefficient) in runs(f, weights.len()) {
        wanted.entry(key(&monomial)).and_modify(|slot| *slot = coefficient);
    }
    let mut solver = Solver::new(order, f, keys.each_ref().map(Vec::len));
    for step in &steps {
        cx.check()?;
        solver.take(step, &wanted[&product(step)], cx)?;
    }
    let factors = monomials.into_iter().zip(solver.sides).map(|(monomials, coefficients)| {
        let padded =
            monomials.into_iter().map(|monomial| [monomial, vec![0; order.symbols()]].concat());
        (join(f.variables(), padded.zip(coefficients), &order.base), 1)
    });
    let target = order.mul(f, &order.primitive(solver.scale, cx)?, cx)?;
    let checked = order.checked_factors(&target, factors.collect(), cx)?;
    Ok(checked
        .and_then(|factors| <[_; 2]>::try_from(factors).ok())
        .map(|pair| pair.map(|(g, _)| g)))
}

/// Coefficients of two polynomials whose product is to be `scale * f`.
struct Solver<'a> {
    order: &'a Order,
    sides: [Vec<Polynomial>; 2],
    scale: Polynomial,
    /// The elements of `D` that each side was multiplied by, since it had the lead of `f`.
    multipliers: [Polynomial; 2],
    /// For each side and pivot, a multiple of it in `D` and the cofactor.
    inverses: HashMap<[usize; 2], [Polynomial; 2]>,
}

impl<'a> Solver<'a> {
    fn new(order: &'a Order, f: &Polynomial, lengths: [usize; 2]) -> Self {
        let (lead, zero) = (order.leading(f), Polynomial::zero(f.variables()));
        let sides = lengths.map(|len| [vec![lead.clone()], vec![zero.clone(); len - 1]].concat());
        Self {
            order,
            sides,
            scale: lead,
            multipliers: [order.one(f), order.one(f)],
            inverses: HashMap::new(),
        }
    }

    /// Finds one coefficient from the coefficient `product` of `f`.
    fn take(&mut self, step: &Step, product: &Polynomial, cx: &mut Context) -> Result<()> {
        let (order, base, side) = (self.order, &self.order.base, step.side);
        if step.pivot == 0 && step.pairs.is_empty() {
            self.sides[side][step.term] = product.mul(&self.multipliers[side], base, cx)?;
            return Ok(());
        }
        let mut rest = self.scale.mul(product, base, cx)?;
        for &[i, j] in &step.pairs {
            rest = rest.sub(&self.sides[0][i].mul(&self.sides[1][j], base, cx)?, base);
        }
        let [norm, others] = match self.inverses.entry([1 - side, step.pivot]) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => {
                let inverse = order.invert(&self.sides[1 - side][step.pivot], cx)?;
                entry.insert([inverse.norm, inverse.others])
            }
        };
        if norm.is_zero() {
            // The supports are not those of true factors, as the final check will show.
            return Ok(());
        }
        let top = order.mul(&order.reduce(rest, cx)?, others, cx)?;
        let [value, missing] = order.pseudo_quotient(&top, norm, cx)?;
        if missing != order.one(&missing) {
            for c in
                self.sides[side].iter_mut().chain([&mut self.scale, &mut self.multipliers[side]])
            {
                *c = c.mul(&missing, base, cx)?;
            }
            self.inverses.retain(|&[owner, _], _| owner != side);
        }
        self.sides[side][step.term] = value;
        Ok(())
    }
}
