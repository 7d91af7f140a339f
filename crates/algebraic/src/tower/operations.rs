//! Factorization and its relatives. Polynomials in the answers are monic associates.

use polycleave_arith::{Context, Error, Result};

use super::{Fraction, Method, Tower};
use crate::{Factors, Polynomial};

#[allow(unused_variables)]
impl Tower {
    /// The unit and the irreducible factors, in any order. Zero has the unit 0 and no factors.
    pub fn factor(
        &self,
        f: &Polynomial,
        method: Method,
        cx: &mut Context,
    ) -> Result<(Fraction, Factors)> {
        Err(Error::internal("not implemented"))
    }

    /// The unit and coprime square-free parts, one for each multiplicity.
    pub fn squarefree(&self, f: &Polynomial, cx: &mut Context) -> Result<(Fraction, Factors)> {
        Err(Error::internal("not implemented"))
    }

    /// The greatest common divisor; zero only if both are zero.
    pub fn gcd(&self, a: &Polynomial, b: &Polynomial, cx: &mut Context) -> Result<Polynomial> {
        Err(Error::internal("not implemented"))
    }

    /// The gcd of the coefficients of the powers of `variable`.
    pub fn content(&self, f: &Polynomial, variable: usize, cx: &mut Context) -> Result<Polynomial> {
        Err(Error::internal("not implemented"))
    }

    /// A unit and a polynomial `r` with `f = unit * r^k`, if there are any. `k` is not 0.
    pub fn root(
        &self,
        f: &Polynomial,
        k: u32,
        cx: &mut Context,
    ) -> Result<Option<(Fraction, Polynomial)>> {
        Err(Error::internal("not implemented"))
    }

    /// The roots in the field, with multiplicities, of a polynomial in which one variable occurs.
    pub fn roots(&self, f: &Polynomial, cx: &mut Context) -> Result<Vec<(Fraction, u32)>> {
        Err(Error::internal("not implemented"))
    }

    /// Whether `f` is irreducible. Constants are not.
    pub fn is_irreducible(&self, f: &Polynomial, cx: &mut Context) -> Result<bool> {
        Err(Error::internal("not implemented"))
    }
}
