//! The two floating-point types that steer a reduction.

use std::ops::{Add, Mul, Neg, Sub};

/// A floating-point type whose operations vectorise.
pub(super) trait Real:
    Copy + Default + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Neg<Output = Self>
{
    /// A bound on the relative error of one operation.
    const EPSILON: f64;

    fn from_word(n: i64) -> Self;
    fn from_f64(x: f64) -> Self;
    fn to_f64(self) -> f64;
    fn recip(self) -> Self;
    fn sqrt(self) -> Self;
}

impl Real for f64 {
    const EPSILON: f64 = f64::EPSILON;

    #[inline(always)]
    fn from_word(n: i64) -> Self {
        n as f64
    }
    #[inline(always)]
    fn from_f64(x: f64) -> Self {
        x
    }
    #[inline(always)]
    fn to_f64(self) -> f64 {
        self
    }
    #[inline(always)]
    fn recip(self) -> Self {
        1.0 / self
    }
    #[inline(always)]
    fn sqrt(self) -> Self {
        f64::sqrt(self)
    }
}

/// The sum of two doubles, with about 104 bits (Dekker, "A floating-point technique for extending
/// the available precision"). The error of a sum is relative to its operands.
#[derive(Clone, Copy, Default)]
pub(super) struct DoubleDouble(f64, f64);

impl DoubleDouble {
    #[inline(always)]
    fn normalised(high: f64, low: f64) -> Self {
        let sum = high + low;
        Self(sum, low - (sum - high))
    }
}

impl Add for DoubleDouble {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let sum = self.0 + other.0;
        let part = sum - self.0;
        Self::normalised(sum, (self.0 - (sum - part)) + (other.0 - part) + (self.1 + other.1))
    }
}

impl Neg for DoubleDouble {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self(-self.0, -self.1)
    }
}

impl Sub for DoubleDouble {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for DoubleDouble {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let product = self.0 * other.0;
        let error = self.0.mul_add(other.0, -product);
        Self::normalised(product, self.0.mul_add(other.1, self.1.mul_add(other.0, error)))
    }
}

impl Real for DoubleDouble {
    const EPSILON: f64 = 8.0 * f64::EPSILON * f64::EPSILON;

    #[inline(always)]
    fn from_word(n: i64) -> Self {
        Self::normalised((n & !0xffff) as f64, (n & 0xffff) as f64)
    }
    #[inline(always)]
    fn from_f64(x: f64) -> Self {
        Self(x, 0.0)
    }
    #[inline(always)]
    fn to_f64(self) -> f64 {
        self.0
    }
    #[inline(always)]
    fn recip(self) -> Self {
        let guess = 1.0 / self.0;
        Self::normalised(guess, guess * (Self(1.0, 0.0) - self * Self(guess, 0.0)).0)
    }
    #[inline(always)]
    fn sqrt(self) -> Self {
        let guess = Self(self.0.sqrt(), 0.0);
        Self::normalised(guess.0, (self - guess * guess).0 / (2.0 * guess.0))
    }
}
