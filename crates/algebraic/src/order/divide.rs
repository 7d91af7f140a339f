//! Exact division over the field of fractions.

use std::collections::BTreeMap;

use polycleave_arith::{Context, Result};

use super::{Order, join, runs};
use crate::Polynomial;

impl Order {
    /// `[q, s]` with `s * f = q * divisor` and `s` in `D`, if the division is exact.
    ///
    /// The leading coefficient of `divisor` must be in `D`. Whenever it does not divide the next
    /// coefficient, everything is scaled by the least factor that is missing.
    pub fn divide(
        &self,
        f: &Polynomial,
        divisor: &Polynomial,
        cx: &mut Context,
    ) -> Result<Option<[Polynomial; 2]>> {
        let (base, variables) = (&self.base, self.variables(f));
        let mut tail = runs(divisor, variables);
        let Some((head, lead)) = tail.next() else { return Ok(None) };
        let tail: Vec<_> = tail.collect();
        let (high, width) = (self.degrees_of(f), self.degrees_of(divisor));
        let mut rest: BTreeMap<_, _> = runs(f, variables).collect();
        let (mut quotient, mut scale) = (Vec::<(Vec<u32>, Polynomial)>::new(), self.one(f));
        while let Some((mut monomial, top)) = rest.pop_last() {
            cx.check()?;
            let top = self.reduce(top, cx)?;
            if top.is_zero() {
                continue;
            }
            let fits =
                |v: usize| monomial[v] >= head[v] && monomial[v] - head[v] + width[v] <= high[v];
            if !(0..variables).all(fits) {
                return Ok(None);
            }
            monomial.iter_mut().zip(&head).for_each(|(e, head)| *e -= head);
            let [digit, missing] = self.pseudo_quotient(&top, &lead, cx)?;
            if missing != self.one(f) {
                let earlier = quotient.iter_mut().map(|(_, c)| c);
                for c in rest.values_mut().chain(earlier).chain([&mut scale]) {
                    *c = c.mul(&missing, base, cx)?;
                }
            }
            for (lower, c) in &tail {
                let place = monomial.iter().zip(lower).map(|(a, b)| a + b).collect();
                let part = rest.entry(place).or_insert_with(|| Polynomial::zero(f.variables()));
                *part = part.sub(&digit.mul(c, base, cx)?, base);
            }
            quotient.push((monomial, digit));
        }
        Ok(Some([join(f.variables(), quotient, base), scale]))
    }

    /// `[q, s]` with `s * a = q * scalar`, for the least such `s` in `D`.
    pub fn pseudo_quotient(
        &self,
        a: &Polynomial,
        scalar: &Polynomial,
        cx: &mut Context,
    ) -> Result<[Polynomial; 2]> {
        if let Some(quotient) = a.div_exact(scalar, &self.base, cx)? {
            return Ok([quotient, self.one(a)]);
        }
        let common = self.scalar_content(&[scalar, a], cx)?;
        Ok([self.base.quotient(a, &common, cx)?, self.base.quotient(scalar, &common, cx)?])
    }
}
