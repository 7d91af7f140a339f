//! A monomial change of variables that makes every factor monic in the first variable.

use polycleave_arith::{Context, Integer, Result};
use polycleave_multivariate::weight;
use polycleave_poly::sparse::Layout;

use crate::Polynomial;
use crate::order::Order;

/// Random weights tried in the search for a short leading coefficient.
const WEIGHTS_TRIED: usize = 32;

/// A leading coefficient of this many more terms is taken to cost as much as twice the spread.
const LENGTH_OFFSET: u32 = 8;

/// The substitution `x_i -> x_i * s^weight_i`, with `s` as the new first variable.
///
/// The weight is regularizing (Demin and van der Hoeven, section 2.7): the leading coefficient
/// in `s` of the polynomial, and so of each factor, is one term. A variable of weight 1 or -1
/// then carries no information, and is dropped.
pub(crate) struct Tag<'a> {
    order: &'a Order,
    weight: Vec<i64>,
    dropped: Option<usize>,
}

impl<'a> Tag<'a> {
    pub fn new(order: &'a Order, f: &Polynomial, cx: &mut Context) -> Result<Self> {
        let support = order.support(f);
        let mut weight = weight::regularizing(&support, cx)?;
        if order.parameters > 0 {
            weight = with_short_lead(&support, weight, cx)?;
        }
        Ok(Self::with_weight(order, f, weight))
    }

    /// A tag with random weights of at most `size`, if a few tries find a regularizing one.
    pub fn random(order: &'a Order, f: &Polynomial, size: i64, cx: &mut Context) -> Option<Self> {
        let support = order.support(f);
        let draw =
            |_| (0..support.variables()).map(|_| cx.rng().i64(-size..=size)).collect::<Vec<_>>();
        let weight =
            (0..WEIGHTS_TRIED).map(draw).find(|weight| cost(&support, weight).is_some())?;
        Some(Self::with_weight(order, f, weight))
    }

    fn with_weight(order: &'a Order, f: &Polynomial, weight: Vec<i64>) -> Self {
        let degrees = order.degrees_of(f);
        let units = (0..weight.len()).filter(|&variable| weight[variable].abs() == 1);
        Self { order, dropped: units.max_by_key(|&variable| degrees[variable]), weight }
    }

    /// The number of polynomial variables after the change.
    pub fn variables(&self) -> usize {
        self.weight.len() + usize::from(self.dropped.is_none())
    }

    /// `f` after the change, divided by the highest power of `s` that divides it.
    pub fn apply(&self, f: &Polynomial) -> Result<Polynomial> {
        let degrees = f.weighted_degrees(&self.weight);
        let (low, high) = weight::ends(&degrees);
        let variables = self.variables() + self.order.symbols();
        let degree = f.degrees().into_iter().map(u64::from).fold(high.abs_diff(low), u64::max);
        Layout::checked(variables, degree)?;
        let mut degrees = degrees.into_iter();
        Ok(f.map_exponents(variables, degree as u32, &self.order.base, |old, new| {
            new[0] = (degrees.next().unwrap_or(low) - low) as u32;
            let kept =
                old.iter().enumerate().filter(|(variable, _)| Some(*variable) != self.dropped);
            new[1..].iter_mut().zip(kept).for_each(|(new, (_, &old))| *new = old);
        }))
    }

    /// A factor in the old variables, without any monomial that divides it.
    pub fn undo(&self, f: &Polynomial) -> Result<Polynomial> {
        let Some(dropped) = self.dropped else {
            return Ok(self.order.without_monomial(self.order.narrow(f, 1)).1);
        };
        let mut solved = vec![self.weight[dropped]];
        let others = self.weight.iter().enumerate().filter(|(variable, _)| *variable != dropped);
        solved.extend(others.map(|(_, weight)| -weight * self.weight[dropped]));
        let exponents = f.weighted_degrees(&solved);
        let (low, high) = weight::ends(&exponents);
        let degree = f.degrees().into_iter().map(u64::from).fold(high.abs_diff(low), u64::max);
        Layout::checked(f.variables(), degree)?;
        let mut exponents = exponents.into_iter();
        let old = f.map_exponents(f.variables(), degree as u32, &self.order.base, |tagged, old| {
            old.copy_from_slice(tagged);
            old[..=dropped].rotate_left(1);
            old[dropped] = (exponents.next().unwrap_or(low) - low) as u32;
        });
        Ok(self.order.without_monomial(old).1)
    }
}

/// A regularizing weight that trades its spread against the length of the leading coefficient.
///
/// Every factor is multiplied by that coefficient, and has to be rid of it in the end.
fn with_short_lead(support: &Polynomial, mut best: Vec<i64>, cx: &mut Context) -> Result<Vec<i64>> {
    let mut least = cost(support, &best);
    for _ in 0..WEIGHTS_TRIED {
        cx.check()?;
        let weight: Vec<_> = best.iter().map(|_| cx.rng().i64(-2..=2)).collect();
        let cost = cost(support, &weight);
        if cost.is_some() && cost < least {
            (best, least) = (weight, cost);
        }
    }
    Ok(best)
}

/// A measure of the work that a weight leads to; `None` unless it is regularizing.
fn cost(support: &Polynomial, weight: &[i64]) -> Option<Integer> {
    let degrees = support.weighted_degrees(weight);
    let (low, high) = weight::ends(&degrees);
    let mut top = degrees.iter().zip(support.coefficients()).filter(|(degree, _)| **degree == high);
    let length = top.next().filter(|_| top.next().is_none())?.1;
    Some((length + LENGTH_OFFSET) * (high - low))
}
