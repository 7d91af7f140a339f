//! Common multiples of polynomials, and what their common divisor leaves.

use polycleave_arith::Context;

use crate::value::Value;
use crate::{Limits, Options, Poly, Result, call};

impl Poly {
    /// The [gcd](Self::gcd) `g`, then `self / g`, then `other / g`. All are zero if both are.
    ///
    /// ```
    /// use polycleave::{Options, Poly};
    ///
    /// let (a, b): (Poly, Poly) = ("2*x^2 - 2".parse()?, "4*x + 4".parse()?);
    /// let (gcd, left, right) = a.cofactors(&b, &Options::new())?;
    /// assert_eq!(format!("{gcd}, {left}, {right}"), "2*x + 2, x - 1, 2");
    /// # Ok::<(), polycleave::Error>(())
    /// ```
    pub fn cofactors(&self, other: &Self, options: &Options) -> Result<(Self, Self, Self)> {
        let method = options.method;
        let parts = self.with_both(other, options, move |a, b, _, cx| a.cofactors(b, method, cx));
        parts.map(Into::into)
    }

    /// The least common multiple, in the form that factors have. Over Q it is also multiplied by
    /// the lcm of the numerators of the contents, so that of `4*x` and `6*y` is `12*x*y`.
    pub fn lcm(&self, other: &Self, options: &Options) -> Result<Self> {
        let method = options.method;
        let [multiple] = self.with_both(other, options, move |a, b, limits, cx| {
            Ok([a.lcm(b, method, limits, cx)?])
        })?;
        Ok(multiple)
    }

    fn with_both<const N: usize>(
        &self,
        other: &Self,
        options: &Options,
        operation: impl Fn(&Value, &Value, &Limits, &mut Context) -> Result<[Value; N]>
        + Send
        + Sync
        + 'static,
    ) -> Result<[Self; N]> {
        let (a, b) = (self.clone(), other.clone());
        call::run(options, &|| self.is_small() && other.is_small(), move |limits, cx| {
            let [a, b] = a.aligned(&b, limits, cx)?;
            Ok(operation(a.value(), b.value(), limits, cx)?.map(|value| a.with(value)))
        })
    }
}
