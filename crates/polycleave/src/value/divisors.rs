//! Hands the gcd and the content to the algorithms of the right field.

use polycleave_arith::{Context, Integer, Integers};
use polycleave_multivariate::decompose::content;
use polycleave_multivariate::gcd::gcd;

use super::{Value, mismatch};
use crate::{Method, Result};

impl Value {
    /// The gcd of the numerators. Over Q it includes that of their integer contents.
    pub fn gcd(&self, other: &Self, method: Method, cx: &mut Context) -> Result<Self> {
        let route = method.route().ok().filter(|route| route.finds_gcds());
        let method = route.ok_or_else(|| method.refusal("does not compute a gcd"))?;
        Ok(match (self, other) {
            (Self::Rational(a, _), Self::Rational(b, _)) => {
                Self::Rational(gcd(&Integers, a, b, method, cx)?, Integer::ONE)
            }
            (Self::Word(field, a), Self::Word(_, b)) => {
                Self::Word(field.clone(), gcd(field, a, b, method, cx)?)
            }
            (Self::Tower(algebra, a), Self::Tower(_, b)) => {
                algebra.whole(algebra.tower.gcd_with(&a.numerator, &b.numerator, method, cx)?)
            }
            _ => return Err(mismatch()),
        })
    }

    /// An associate of the gcd of the coefficients of the powers of `variable`.
    pub fn content(&self, variable: usize, cx: &mut Context) -> Result<Self> {
        Ok(match self {
            Self::Rational(f, _) => {
                Self::Rational(content(&Integers, f, variable, cx)?, Integer::ONE)
            }
            Self::Word(field, f) => Self::Word(field.clone(), content(field, f, variable, cx)?),
            Self::Tower(algebra, f) => {
                algebra.whole(algebra.tower.content(&f.numerator, variable, cx)?)
            }
        })
    }
}
