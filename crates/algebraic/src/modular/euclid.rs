//! Division, gcds and square-free parts over an [`Algebra`]. A zero divisor is unlucky.

use polycleave_arith::{Context, FiniteField, Result};
use polycleave_modular::{Outcome, Unlucky, require};

use super::algebra::{Algebra, Poly};

/// From this length on, a step of a division is worth a look at the clock.
const LONG_DIVISOR: usize = 1 << 10;

/// Monic polynomials with their multiplicities.
pub(crate) type Parts<F> = Vec<(Poly<F>, u32)>;

impl<F: FiniteField> Algebra<'_, F> {
    pub fn monic(&self, f: &[F::Elem], cx: &Context) -> Outcome<Poly<F>> {
        Ok(self.mul(f, &self.invert(self.leading(f), cx)?))
    }

    /// Quotient and remainder by a monic divisor. The dividend need not be reduced.
    pub fn div_rem(
        &self,
        mut f: Poly<F>,
        divisor: &[F::Elem],
        cx: &Context,
    ) -> Result<(Poly<F>, Poly<F>)> {
        let (field, width) = (self.field, self.shape.width);
        let top = divisor.len() - width;
        let tail = &divisor[..top.saturating_sub(width / 2)];
        for start in (top..f.len()).step_by(width).rev() {
            if top >= LONG_DIVISOR {
                cx.check()?;
            }
            let (rest, digit) = f[start - top..start + width].split_at_mut(top);
            self.reduce_into(digit, &mut []);
            for &offset in &self.shape.basis {
                if top > 0 && !field.is_zero(&digit[offset]) {
                    field.axpy(&mut rest[offset..], &field.neg(&digit[offset]), tail);
                }
            }
        }
        let quotient = f.split_off(top.min(f.len()));
        Ok((self.trimmed(quotient), self.reduced(f)))
    }

    /// The monic gcd. In every residue field, the true gcd divides it.
    pub fn gcd(&self, a: &[F::Elem], b: &[F::Elem], cx: &Context) -> Outcome<Poly<F>> {
        let [last, _] = self.euclid([a.to_vec(), Vec::new()], [b.to_vec(), Vec::new()], cx)?;
        self.monic(&last, cx)
    }

    /// The inverse of `a` modulo a monic polynomial of positive degree.
    pub fn inverse_mod(
        &self,
        a: &[F::Elem],
        modulus: &[F::Elem],
        cx: &Context,
    ) -> Outcome<Poly<F>> {
        let (_, rest) = self.div_rem(a.to_vec(), modulus, cx)?;
        let [last, cofactor] =
            self.euclid([modulus.to_vec(), Vec::new()], [rest, self.one()], cx)?;
        require(self.len(&last) == 1)?;
        Ok(self.mul(&cofactor, &self.invert(&last, cx)?))
    }

    /// The last remainder with its cofactor. Multiplying across is cheaper than inverting.
    fn euclid(
        &self,
        mut a: [Poly<F>; 2],
        mut b: [Poly<F>; 2],
        cx: &Context,
    ) -> Result<[Poly<F>; 2]> {
        while self.len(&b[0]) > 1 {
            while a[0].len() >= b[0].len() {
                cx.check()?;
                let shift = a[0].len() - b[0].len();
                let mut opposite = self.leading(&a[0]).to_vec();
                self.field.scale(&mut opposite, &self.field.small(-1));
                a = [0, 1].map(|side| {
                    let mut sum = Vec::new();
                    self.add_product(&mut sum, &b[side], &opposite);
                    sum.splice(..0, std::iter::repeat_n(self.field.zero(), shift));
                    self.add_product(&mut sum, &a[side], self.leading(&b[0]));
                    self.reduced(sum)
                });
            }
            std::mem::swap(&mut a, &mut b);
        }
        Ok(if b[0].is_empty() { a } else { b })
    }

    pub fn derivative(&self, f: &[F::Elem]) -> Poly<F> {
        let mut derivative = f[self.shape.width.min(f.len())..].to_vec();
        for (c, exponent) in derivative.chunks_mut(self.shape.width).zip(1..) {
            self.field.scale(c, &self.field.small(exponent));
        }
        self.trimmed(derivative)
    }

    /// Yun's square-free decomposition of a monic `f`.
    ///
    /// It is also unlucky if a factor is inseparable, or repeated as often as the characteristic.
    pub fn squarefree(&self, f: Poly<F>, cx: &Context) -> Outcome<Parts<F>> {
        let mut degree = self.len(&f) - 1;
        let (mut slope, mut rest, mut parts) = (self.derivative(&f), f, Vec::new());
        for multiplicity in 0..=self.len(&rest) as u32 {
            if self.len(&rest) <= 1 {
                return require(degree == 0).map(|()| parts);
            }
            let part = self.gcd(&rest, &slope, cx)?;
            let (quotient, left) = self.div_rem(rest, &part, cx)?;
            let (cofactor, right) = self.div_rem(slope, &part, cx)?;
            require(left.is_empty() && right.is_empty())?;
            (slope, rest) = (self.sub(cofactor, &self.derivative(&quotient)), quotient);
            if multiplicity > 0 && self.len(&part) > 1 {
                degree = degree.saturating_sub((self.len(&part) - 1) * multiplicity as usize);
                parts.push((part, multiplicity));
            }
        }
        Err(Unlucky)
    }
}
