//! Reduction by the minimal polynomials.

use polycleave_arith::{Context, Error, Result, Ring};

use super::Order;
use crate::Polynomial;
use crate::tuning::SQUARING_RATIO;

/// The highest power of a generator that is expanded in an infinite field.
const MAX_GENERATOR_POWER: u32 = 1 << 20;

impl Order {
    /// The remainder of `f` by every minimal polynomial.
    pub fn reduce(&self, mut f: Polynomial, cx: &mut Context) -> Result<Polynomial> {
        let variables = self.variables(&f);
        for (symbol, &degree) in self.degrees.iter().enumerate() {
            let top = f.degree(variables + symbol);
            if top / SQUARING_RATIO.get() as u32 > degree {
                f = self.reduce_high_powers(&f, variables + symbol, cx)?;
            } else if top >= degree {
                let minimal = self.widen(&self.minimal[symbol], variables);
                f = f.remainder(&minimal, variables + symbol, &self.base.characteristic(), cx)?;
            }
        }
        Ok(f)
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
