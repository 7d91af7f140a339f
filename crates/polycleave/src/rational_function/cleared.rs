//! A quotient with no fractions among its coefficients.

use polycleave_arith::Context;

use super::RationalFunction;
use crate::{Format, Limits, Options, Poly, Result, text};

impl RationalFunction {
    /// A numerator and a denominator with no fractions among their coefficients, which over Q are
    /// coprime integers. The denominator of a polynomial is a constant.
    pub fn cleared(&self, options: &Options) -> Result<(Poly, Poly)> {
        self.call(options, Self::cleared_in)
    }

    /// [`Self::cleared`] as `N` or `N/D`, with brackets only where they are needed.
    ///
    /// ```
    /// use polycleave::{Format, Options, RationalFunction};
    ///
    /// let f: RationalFunction = "1/2 + 1/(3*x)".parse()?;
    /// assert_eq!(f.to_fraction(Format::Text, &Options::new())?, "(3*x + 2)/(6*x)");
    /// # Ok::<(), polycleave::Error>(())
    /// ```
    pub fn to_fraction(&self, format: Format, options: &Options) -> Result<String> {
        let (top, bottom) = self.cleared(options)?;
        Ok(text::write_fraction(&top, &bottom, format))
    }

    pub(crate) fn cleared_in(&self, limits: &Limits, cx: &mut Context) -> Result<(Poly, Poly)> {
        let (top, mut bottom) = self.numerator.value().cleared();
        if let Some(denominator) = &self.denominator {
            bottom = bottom.mul(denominator.value(), limits, cx)?;
        }
        Ok((self.numerator.with(top), self.numerator.with(bottom)))
    }
}
