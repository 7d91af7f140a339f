//! A monomial change of variables that makes every factor monic in the first variable.

use polycleave_arith::{Context, Result};
use polycleave_multivariate::weight;
use polycleave_poly::sparse::Layout;

use crate::Polynomial;
use crate::order::Order;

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
    pub fn new(order: &'a Order, f: &Polynomial, cx: &mut Context) -> Self {
        let (weight, degrees) = (weight::regularizing(&order.support(f), cx), order.degrees_of(f));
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
        let (low, high) = range(&degrees);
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
        let (low, high) = range(&exponents);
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

fn range(values: &[i64]) -> (i64, i64) {
    (values.iter().copied().min().unwrap_or(0), values.iter().copied().max().unwrap_or(0))
}
