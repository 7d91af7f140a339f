//! Numbers as they enter and leave the library.

use std::fmt;
use std::str::FromStr;

use polycleave_arith as arith;

use crate::{Error, Result, text};

/// An integer of any size. It carries values in and out, and has no arithmetic.
///
/// ```
/// let p: polycleave::Integer = "2^61 - 1".parse()?;
/// assert_eq!(p.to_i64(), Some(2305843009213693951));
/// # Ok::<(), polycleave::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Integer(pub(crate) arith::Integer);

impl Integer {
    /// From two's complement, the least significant byte first.
    pub fn from_le_bytes(bytes: &[u8]) -> Self {
        Self(arith::Integer::from_le_bytes(bytes))
    }

    /// In two's complement, the least significant byte first.
    pub fn to_le_bytes(&self) -> Vec<u8> {
        self.0.to_le_bytes().into()
    }

    /// The value, if it fits.
    pub fn to_i64(&self) -> Option<i64> {
        i64::try_from(&self.0).ok()
    }
}

/// Takes digits, or an expression without names such as `2^127 - 1`.
impl FromStr for Integer {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let value = text::read_number(text)?;
        match value.denominator().is_one() {
            true => Ok(Self(value.into_parts().0)),
            false => Err(Error::usage(format!("{value} is not an integer"))),
        }
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A fraction in lowest terms. It carries values in and out, and has no arithmetic.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rational(pub(crate) arith::Rational);

impl Rational {
    /// The quotient, unless the denominator is zero.
    pub fn new(numerator: impl Into<Integer>, denominator: impl Into<Integer>) -> Result<Self> {
        let (numerator, denominator) = (numerator.into().0, denominator.into().0);
        if denominator.is_zero() {
            return Err(Error::division_by_zero());
        }
        Ok(Self(arith::Rational::from_parts_signed(numerator, denominator)))
    }

    /// The numerator, which has the sign.
    pub fn numerator(&self) -> Integer {
        Integer(self.0.numerator().clone())
    }

    /// The denominator, which is positive.
    pub fn denominator(&self) -> Integer {
        Integer(self.0.denominator().clone().into())
    }
}

impl From<Integer> for Rational {
    fn from(n: Integer) -> Self {
        Self(n.0.into())
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

macro_rules! from_primitives {
    ($($primitive:ty),*) => {$(
        impl From<$primitive> for Integer {
            fn from(n: $primitive) -> Self {
                Self(n.into())
            }
        }

        impl From<$primitive> for Rational {
            fn from(n: $primitive) -> Self {
                Self(n.into())
            }
        }
    )*};
}

from_primitives!(i32, u32, i64, u64, i128, u128);
