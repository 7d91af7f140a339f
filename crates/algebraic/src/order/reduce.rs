//! Reduction by the minimal polynomials.

use std::collections::BTreeMap;

use polycleave_arith::{Context, Error, Result};

use super::{Order, join, power_of};
use crate::Polynomial;

/// Above this multiple of a generator's degree, its powers are found by squaring.
const SQUARING_RATIO: u32 = 64;

/// The highest power of a generator that is expanded in an infinite field.
const MAX_GENERATOR_POWER: u32 = 1 << 20;

impl Order {
    /// The remainder of `f` by every minimal polynomial.
    pub fn reduce(&self, mut f: Polynomial, cx: &mut Context) -> Result<Polynomial> {
        let variables = self.variables(&f);
        for (symbol, &degree) in self.degrees.iter().enumerate() {
            let top = f.degree(variables + symbol);
            if top / SQUARING_RATIO > degree {
                f = self.reduce_high_powers(&f, variables + symbol, cx)?;
            } else if top >= degree {
                f = self.reduce_once(&f, symbol, cx)?;
            }
        }
        Ok(f)
    }

    /// The remainder by one minimal polynomial, by long division.
    fn reduce_once(&self, f: &Polynomial, symbol: usize, cx: &mut Context) -> Result<Polynomial> {
        let (variables, degree) = (self.variables(f), self.degrees[symbol]);
        let minimal = self.widen(&self.minimal[symbol], variables);
        let tail = minimal.neg(&self.base).coefficients_in(variables + symbol).split_off(1);
        let mut parts: BTreeMap<_, _> = f.coefficients_in(variables + symbol).into_iter().collect();
        while let Some(top) = parts.last_entry().filter(|top| *top.key() >= degree) {
            cx.check()?;
            let (exponent, high) = top.remove_entry();
            for (lower, c) in &tail {
                let (place, product) =
                    (exponent - degree + lower, self.base.product(&high, c, cx)?);
                let sum = parts.get(&place).map(|part| part.add(&product, &self.base));
                parts.insert(place, sum.unwrap_or(product));
            }
        }
        let head = |exponent| power_of(f.variables(), variables + symbol, exponent);
        Ok(join(f.variables(), parts.into_iter().map(|(e, part)| (head(e), part)), &self.base))
    }

    fn reduce_high_powers(
        &self,
        f: &Polynomial,
        generator: usize,
        cx: &mut Context,
    ) -> Result<Polynomial> {
        let infinite = !self.base.is_finite() || self.parameters > 0;
        if infinite && f.degree(generator) > MAX_GENERATOR_POWER {
            let limit = MAX_GENERATOR_POWER;
            return Err(Error::limit(format!("a generator has an exponent above {limit}")));
        }
        let root = self.reduce(Polynomial::variable(f.variables(), generator, &self.base), cx)?;
        self.substitute(f, generator, [&root, &self.one(f)], cx)
    }
}
