//! Sums and products of quotients that are in lowest terms, and stay so.
//!
//! The gcds are taken before multiplying, when the operands are smallest (Henrici, "A subroutine
//! for computations with rational numbers").

use polycleave_arith::Context;

use super::{Quotient, Value};
use crate::{Limits, Method, Result};

impl Quotient {
    /// `top / bottom` for coprime operands, with the denominator in the form that factors have.
    pub fn of_coprime(top: Value, bottom: Value, cx: &mut Context) -> Result<Self> {
        if top.is_zero() || bottom.is_constant() {
            return Ok(top.over(&bottom, cx)?.into());
        }
        let (unit, bottom) = bottom.unit_and_associate(cx)?;
        Ok(Self { top: top.over(&unit, cx)?, bottom: Some(bottom) })
    }

    /// The sum. Only a factor that the denominators share can cancel.
    pub fn add_reduced(self, other: Self, limits: &Limits, cx: &mut Context) -> Result<Self> {
        let (Some(m), Some(n)) = (&self.bottom, &other.bottom) else {
            return self.add(other, limits, cx);
        };
        let [common, for_other, for_self] = m.cofactors(n, Method::Auto, cx)?;
        let left = self.top.mul(&for_self, limits, cx)?;
        let top = left.add(&other.top.mul(&for_other, limits, cx)?, cx)?;
        let [_, top, common] = top.cofactors(&common, Method::Auto, cx)?;
        let bottom = common.mul(&for_other, limits, cx)?.mul(&for_self, limits, cx)?;
        Self::of_coprime(top, bottom, cx)
    }

    /// The product. Each numerator is cancelled against the other's denominator.
    pub fn mul_reduced(self, other: Self, limits: &Limits, cx: &mut Context) -> Result<Self> {
        let mut crossed = |top: Value, bottom: Option<Value>| -> Result<Self> {
            let Some(bottom) = bottom else { return Ok(top.into()) };
            let [_, top, bottom] = top.cofactors(&bottom, Method::Auto, cx)?;
            Ok(Self { top, bottom: Some(bottom) })
        };
        let (a, b) = (crossed(self.top, other.bottom)?, crossed(other.top, self.bottom)?);
        match a.mul(b, limits, cx)? {
            Self { top, bottom: Some(bottom) } => Self::of_coprime(top, bottom, cx),
            polynomial => Ok(polynomial),
        }
    }

    /// A power, of either sign.
    pub fn pow_reduced(self, exponent: i64, limits: &Limits, cx: &mut Context) -> Result<Self> {
        let Self { top, bottom } = if exponent < 0 { self.inverse(cx)? } else { self };
        let top = top.pow(exponent.unsigned_abs(), limits, cx)?;
        let Some(bottom) = bottom else { return Ok(top.into()) };
        Self::of_coprime(top, bottom.pow(exponent.unsigned_abs(), limits, cx)?, cx)
    }
}
