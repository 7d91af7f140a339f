//! Fractions over any field whose denominators are kept factored.

use polycleave_arith::Context;

use crate::value::{Depth, Value};
use crate::{Limits, Method, Result};

#[derive(Clone, Debug)]
pub(super) struct Term {
    pub top: Value,
    /// Distinct irreducible polynomials in the form that factors have, with positive exponents.
    pub bottom: Vec<(Value, u32)>,
}

impl From<Value> for Term {
    fn from(top: Value) -> Self {
        Self { top, bottom: Vec::new() }
    }
}

impl Term {
    /// `1 / f`, which takes factoring `f`.
    pub fn reciprocal(f: &Value, method: Method, cx: &mut Context) -> Result<Self> {
        let (unit, bottom) = f.decompose(Depth::Irreducible(method), cx)?;
        let one = f.domain().integer(1.into(), f.width(), cx)?;
        Ok(Self { top: one.over(&unit, cx)?, bottom })
    }

    /// Another numerator over the same denominator.
    pub fn with_top(&self, top: Value) -> Self {
        Self { top, bottom: self.bottom.clone() }
    }

    /// Multiplies the denominator by a power of an irreducible polynomial.
    pub fn divide_by(&mut self, factor: &Value, exponent: u32) {
        match self.bottom.iter_mut().find(|own| own.0 == *factor) {
            Some(own) => own.1 += exponent,
            None if exponent > 0 => self.bottom.push((factor.clone(), exponent)),
            None => {}
        }
    }

    /// The product, not cancelled.
    pub fn mul(&self, other: &Self, limits: &Limits, cx: &mut Context) -> Result<Self> {
        let mut product = self.with_top(self.top.mul(&other.top, limits, cx)?);
        for (factor, exponent) in &other.bottom {
            limits.check_degree(f64::from(*exponent) + f64::from(self.exponent(factor)))?;
            product.divide_by(factor, *exponent);
        }
        Ok(product)
    }

    /// The sum over the least common denominator. It is in lowest terms if both operands are.
    pub fn add(&self, other: &Self, limits: &Limits, cx: &mut Context) -> Result<Self> {
        let (left, right) = (self.raised(other, limits, cx)?, other.raised(self, limits, cx)?);
        let mut sum = self.with_top(left.add(&right, cx)?);
        for (factor, exponent) in &other.bottom {
            sum.divide_by(factor, exponent.saturating_sub(self.exponent(factor)));
        }
        sum.cancelled_where(|factor| self.exponent(factor) == other.exponent(factor), cx)
    }

    /// Adds neighbours first, since their spurious poles cancel soonest. `None` is the empty sum.
    pub fn sum(terms: &[Self], limits: &Limits, cx: &mut Context) -> Result<Option<Self>> {
        if terms.len() <= 1 {
            return Ok(terms.first().cloned());
        }
        let (left, right) = terms.split_at(terms.len() / 2);
        let halves = Self::sum(left, limits, cx)?.zip(Self::sum(right, limits, cx)?);
        halves.map(|(left, right)| left.add(&right, limits, cx)).transpose()
    }

    /// In lowest terms.
    pub fn cancelled(self, cx: &mut Context) -> Result<Self> {
        self.cancelled_where(|_| true, cx)
    }

    /// For operands in lowest terms.
    pub fn equals(&self, other: &Self) -> bool {
        self.top == other.top
            && self.bottom.len() == other.bottom.len()
            && self.bottom.iter().all(|(factor, exponent)| other.exponent(factor) == *exponent)
    }

    fn exponent(&self, factor: &Value) -> u32 {
        self.bottom.iter().find(|own| own.0 == *factor).map_or(0, |own| own.1)
    }

    /// The numerator over the least common multiple of both denominators.
    fn raised(&self, other: &Self, limits: &Limits, cx: &mut Context) -> Result<Value> {
        let mut top = self.top.clone();
        for (factor, exponent) in &other.bottom {
            let missing = exponent.saturating_sub(self.exponent(factor));
            if missing > 0 {
                top = top.mul(&factor.pow(missing.into(), limits, cx)?, limits, cx)?;
            }
        }
        Ok(top)
    }

    fn cancelled_where(self, may: impl Fn(&Value) -> bool, cx: &mut Context) -> Result<Self> {
        let Self { mut top, mut bottom } = self;
        if top.is_zero() {
            return Ok(top.into());
        }
        for (factor, exponent) in bottom.iter_mut().filter(|own| may(&own.0)) {
            cx.check()?;
            while *exponent > 0
                && let Some(quotient) = top.div_exact(factor, cx)?
            {
                (top, *exponent) = (quotient, *exponent - 1);
            }
        }
        bottom.retain(|own| own.1 > 0);
        Ok(Self { top, bottom })
    }
}
