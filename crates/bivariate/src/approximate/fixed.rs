//! Complex numbers in fixed point, of any precision.

use polycleave_arith::Integer;
use polycleave_arith::integer::bits;

/// `(re + i im) / 2^point`. The caller keeps track of `point`.
#[derive(Clone, Debug)]
pub(super) struct Complex {
    pub(super) re: Integer,
    pub(super) im: Integer,
}

impl Complex {
    pub(super) fn real(re: Integer) -> Self {
        Self { re, im: Integer::ZERO }
    }

    pub(super) fn sub(&self, other: &Self) -> Self {
        Self { re: &self.re - &other.re, im: &self.im - &other.im }
    }

    /// The product, less than one unit out in each part.
    pub(super) fn mul(&self, other: &Self, point: usize) -> Self {
        let re = (&self.re * &other.re - &self.im * &other.im) >> point;
        Self { re, im: (&self.re * &other.im + &self.im * &other.re) >> point }
    }

    /// The quotient, or `None` for a divisor of zero.
    pub(super) fn div(&self, other: &Self, point: usize) -> Option<Self> {
        let norm = other.squared_size();
        let above = self.mul(&Self { re: other.re.clone(), im: -&other.im }, 0);
        (!norm.is_zero())
            .then(|| Self { re: (above.re << point) / &norm, im: (above.im << point) / &norm })
    }

    /// The same number with its point elsewhere.
    pub(super) fn moved(&self, from: usize, to: usize) -> Self {
        let part = |n: &Integer| if to >= from { n << (to - from) } else { n >> (from - to) };
        Self { re: part(&self.re), im: part(&self.im) }
    }

    pub(super) fn squared_size(&self) -> Integer {
        &self.re * &self.re + &self.im * &self.im
    }

    /// The bits of the larger part: the size in units is at least `2^(bits-1)`, and below `2^(bits+1)`.
    pub(super) fn bits(&self) -> usize {
        bits(&self.re).max(bits(&self.im))
    }

    /// The value at this point of a polynomial with real coefficients, by Horner's rule.
    pub(super) fn value_of(&self, f: &[Integer], point: usize) -> Self {
        f.iter().rev().fold(Self::real(Integer::ZERO), |value, c| {
            let product = value.mul(self, point);
            Self { re: product.re + c, im: product.im }
        })
    }
}
