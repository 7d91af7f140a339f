//! Factorization over the algebraic closure.

use polycleave_arith::{Context, Error, Result};

use crate::{Fraction, Polynomial, Tower};

/// A class of conjugate absolutely irreducible factors.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Class {
    /// One of them, as a monic associate. It has a new generator, placed before the tower's own.
    pub factor: Polynomial,
    /// The minimal polynomial of the new generator, in the same variables as `factor`.
    ///
    /// With one conjugate it is the generator itself, which then does not occur in `factor`.
    pub minimal: Polynomial,
    /// The number of conjugates, which is the degree of `minimal`.
    pub conjugates: u32,
    /// The product of the conjugates: an irreducible factor over the tower, in the input's variables.
    pub norm: Polynomial,
    /// The multiplicity of each conjugate.
    pub multiplicity: u32,
}

/// Factors `f` over the algebraic closure of a tower without parameters.
///
/// `f` is the unit times the product of each class's `norm` to its multiplicity.
pub fn factor(
    _tower: &Tower,
    _f: &Polynomial,
    _cx: &mut Context,
) -> Result<(Fraction, Vec<Class>)> {
    Err(Error::internal("not implemented"))
}
