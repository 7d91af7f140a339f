//! Division with remainder in one variable, whose coefficients are fractions in the others.

use polycleave_arith::Context;

use super::term::Term;
use crate::value::Value;
use crate::{Limits, Method, Result};

/// A divisor of positive degree in `variable`. No denominator here has that variable.
pub(super) struct Modulus<'a> {
    divisor: Value,
    variable: usize,
    /// The reciprocal of the leading coefficient.
    over_lead: Term,
    limits: &'a Limits,
}

/// `lead^steps * dividend = quotient * divisor + remainder`, for the divisor's leading coefficient.
struct PseudoDivision {
    quotient: Value,
    remainder: Value,
    /// The multiplier of the dividend, and the exponent in it. A constant `lead` needs none.
    scale: Value,
    steps: u32,
}

impl<'a> Modulus<'a> {
    pub fn new(f: &Value, variable: usize, limits: &'a Limits, cx: &mut Context) -> Result<Self> {
        let lead = f.leading_part(variable, f.degree(variable), cx)?;
        let over_lead = Term::reciprocal(&lead, Method::Auto, cx)?;
        Ok(Self { divisor: f.clone(), variable, over_lead, limits })
    }

    pub fn pow(&self, exponent: u32, cx: &mut Context) -> Result<Self> {
        let divisor = self.divisor.pow(exponent.into(), self.limits, cx)?;
        Ok(Self { divisor, over_lead: self.over_lead_power(exponent, cx)?, ..*self })
    }

    /// The quotient, in lowest terms.
    pub fn quotient(&self, f: &Term, cx: &mut Context) -> Result<Term> {
        let division = self.pseudo_divide(&f.top, &self.divisor, true, cx)?;
        self.unscaled(f.with_top(division.quotient), division.steps, cx)
    }

    /// The remainder, in lowest terms.
    pub fn remainder(&self, f: &Term, cx: &mut Context) -> Result<Term> {
        let division = self.pseudo_divide(&f.top, &self.divisor, false, cx)?;
        self.unscaled(f.with_top(division.remainder), division.steps, cx)
    }

    /// The remainder of `a * b`.
    pub fn mul(&self, a: &Term, b: &Term, cx: &mut Context) -> Result<Term> {
        self.remainder(&a.mul(b, self.limits, cx)?, cx)
    }

    /// The remainder of `product * base^exponent`.
    pub fn mul_power(
        &self,
        mut product: Term,
        base: &Term,
        exponent: u32,
        cx: &mut Context,
    ) -> Result<Term> {
        let mut square = self.remainder(base, cx)?;
        for bit in 0..u32::BITS - exponent.leading_zeros() {
            if bit > 0 {
                square = self.mul(&square, &square, cx)?;
            }
            if exponent >> bit & 1 == 1 {
                product = self.mul(&product, &square, cx)?;
            }
        }
        Ok(product)
    }

    /// An inverse of `f`, which is coprime to the divisor, by the primitive remainder sequence.
    /// Its denominator divides the resultant of the two.
    pub fn inverse(&self, f: &Value, cx: &mut Context) -> Result<Term> {
        let constant = |n: u8, cx: &mut Context| f.domain().integer(n.into(), f.width(), cx);
        // In each pair, the first is the second times `f`, modulo the divisor.
        let mut older = (f.clone(), constant(1, cx)?);
        let mut newer = (self.divisor.clone(), constant(0, cx)?);
        while newer.0.degree(self.variable) > 0 {
            let PseudoDivision { quotient, remainder, scale, .. } =
                self.pseudo_divide(&older.0, &newer.0, !newer.1.is_zero(), cx)?;
            let taken = quotient.mul(&newer.1, self.limits, cx)?.neg();
            let cofactor = scale.mul(&older.1, self.limits, cx)?.add(&taken, cx)?;
            older = std::mem::replace(&mut newer, self.primitive(remainder, cofactor, cx)?);
        }
        Term::reciprocal(&newer.0, Method::Auto, cx)?.mul(&newer.1.into(), self.limits, cx)
    }

    /// Both over their common content, and scaled so that the first is in the form of a factor.
    fn primitive(&self, f: Value, g: Value, cx: &mut Context) -> Result<(Value, Value)> {
        let mut common = g.content(self.variable, cx)?;
        if !common.is_constant() {
            common = common.gcd(&f.content(self.variable, cx)?, Method::Auto, cx)?;
        }
        let (unit, f) = f.over(&common, cx)?.unit_and_associate(cx)?;
        Ok((f, g.over(&common.mul(&unit, self.limits, cx)?, cx)?))
    }

    /// The quotient is left at zero unless it is wanted.
    fn pseudo_divide(
        &self,
        dividend: &Value,
        divisor: &Value,
        wants_quotient: bool,
        cx: &mut Context,
    ) -> Result<PseudoDivision> {
        let (limits, degree) = (self.limits, divisor.degree(self.variable));
        let lead = divisor.leading_part(self.variable, degree, cx)?;
        let mut quotient = dividend.domain().integer(0.into(), dividend.width(), cx)?;
        let (mut remainder, mut steps) = (dividend.clone(), 0);
        while remainder.degree(self.variable) >= degree {
            cx.check()?;
            let mut digit = remainder.leading_part(self.variable, degree, cx)?;
            match digit.div_exact(&lead, cx)? {
                Some(exact) => digit = exact,
                None => {
                    remainder = remainder.mul(&lead, limits, cx)?;
                    quotient = quotient.mul(&lead, limits, cx)?;
                    steps += 1;
                }
            }
            remainder = remainder.add(&digit.mul(divisor, limits, cx)?.neg(), cx)?;
            if wants_quotient {
                quotient = quotient.add(&digit, cx)?;
            }
        }
        Ok(PseudoDivision {
            quotient,
            remainder,
            scale: lead.pow(steps.into(), limits, cx)?,
            steps,
        })
    }

    fn unscaled(&self, f: Term, steps: u32, cx: &mut Context) -> Result<Term> {
        match steps {
            0 => f.cancelled(cx),
            _ => f.mul(&self.over_lead_power(steps, cx)?, self.limits, cx)?.cancelled(cx),
        }
    }

    fn over_lead_power(&self, exponent: u32, cx: &mut Context) -> Result<Term> {
        let mut power = Term::from(self.over_lead.top.pow(exponent.into(), self.limits, cx)?);
        for (factor, own) in &self.over_lead.bottom {
            self.limits.check_degree(f64::from(*own) * f64::from(exponent))?;
            power.divide_by(factor, own * exponent);
        }
        Ok(power)
    }
}
