//! What the crate above sees.

use std::sync::Arc;

use polycleave_arith::{Context, Integer, Result};
use polycleave_poly::Sparse;

use crate::fraction::{Fraction, Scale, Summand};
use crate::memory::Memory;
use crate::packing::{MOST_VARIABLES, Packing};
use crate::plain::{self, Names, Spacing, Stacks};
use crate::poly::{ONE, Poly, Term, to_sparse};
use crate::{declined, sum};

/// Arithmetic in fixed variables that remembers the factors of its denominators, in bounded memory.
///
/// An expression starts with [`Self::begin`] or [`Self::read`], and ends with [`Self::finish`].
pub struct Engine {
    names: Names,
    memory: Memory,
    stacks: Stacks,
}

/// A quotient of coprime polynomials over Z, the lower with a positive leading coefficient.
pub struct Lowest {
    scale: Scale,
    numerator: Option<Poly>,
    denominator: Option<Arc<Poly>>,
}

impl Lowest {
    /// The numerator and the denominator, each as a term times a polynomial.
    pub(crate) fn sides(&self) -> [(&Term, &[Term]); 2] {
        [
            (&self.scale.top, self.numerator.as_ref().map_or(ONE, |f| &f.terms)),
            (&self.scale.bottom, self.denominator.as_ref().map_or(ONE, |f| &f.terms)),
        ]
    }
}

impl Engine {
    /// The variables come most significant first. The fewer, the higher the degrees that fit.
    pub fn new(variables: Vec<String>, cx: &mut Context) -> Result<Self> {
        if variables.len() > MOST_VARIABLES {
            return Err(declined("there are too many variables"));
        }
        let memory = Memory::new(Packing::new(variables.len()), cx);
        Ok(Self { names: Names::new(variables), memory, stacks: Stacks::default() })
    }

    /// The names of the variables.
    pub fn variables(&self) -> &[String] {
        self.names.all()
    }

    /// Starts an expression. The fractions of earlier ones may no longer be used.
    pub fn begin(&mut self) {
        self.memory.tidy();
    }

    /// Starts an expression, and reads the whole of it from text in the plainest notation.
    pub fn read(&mut self, text: &str, cx: &mut Context) -> Result<Fraction> {
        self.begin();
        plain::read(text, &self.names, &mut self.stacks, &mut self.memory, cx)
    }

    /// `top / bottom`. Variable `v` is the symbol `positions[v]` of `top`, and no other occurs.
    pub fn polynomial(
        &self,
        top: &Sparse<Integer>,
        bottom: &Integer,
        positions: &[Option<usize>],
    ) -> Result<Fraction> {
        let mut fraction = Fraction::polynomial(Poly::from_sparse(top, positions, self.packing())?);
        fraction.scale.bottom.coefficient = bottom.clone();
        Ok(fraction)
    }

    /// The sum.
    pub fn sum(&mut self, fractions: Vec<Fraction>, cx: &mut Context) -> Result<Fraction> {
        sum::sum(fractions.into_iter(), &mut self.memory, cx)
    }

    /// The product.
    pub fn mul(&self, mut a: Fraction, b: Fraction) -> Result<Fraction> {
        a.mul(b, self.packing()).map(|()| a)
    }

    /// A power, of either sign.
    pub fn pow(&self, mut base: Fraction, exponent: i64) -> Result<Fraction> {
        base.pow(exponent, self.packing()).map(|()| base)
    }

    /// Cancels and expands.
    pub fn finish(&mut self, fraction: Fraction, cx: &mut Context) -> Result<Lowest> {
        let fraction = if fraction.is_zero() { Fraction::integer(Integer::ZERO) } else { fraction };
        let Summand { scale, numerator, denominator } =
            fraction.into_summand(true, &mut self.memory, cx)?;
        let denominator = match denominator.is_empty() {
            true => None,
            false => Some(self.memory.expansion(&denominator, cx)?),
        };
        let packing = self.packing();
        packing.mul(scale.top.monomial, numerator.as_ref().map_or(0, |f| f.degrees))?;
        packing.mul(scale.bottom.monomial, denominator.as_ref().map_or(0, |f| f.degrees))?;
        Ok(Lowest { scale, numerator, denominator })
    }

    /// The numerator and the denominator in `width` symbols, with variable `v` at `positions[v]`.
    pub fn to_sparse(
        &self,
        quotient: &Lowest,
        width: usize,
        positions: &[Option<usize>],
    ) -> [Sparse<Integer>; 2] {
        quotient.sides().map(|side| to_sparse(side, (width, positions), self.packing()))
    }

    /// Appends `N` or `N/D`, with brackets where they are needed.
    pub fn write(&self, quotient: &Lowest, spacing: Spacing, text: &mut String) {
        plain::write(quotient, &self.names, self.packing(), spacing, text);
    }

    /// Reads, cancels and appends a short text in which every bracket comes to a single term,
    /// without allocating. For any other text it returns `false`, and appends nothing.
    #[inline]
    pub fn cancel_single(&self, text: &str, answer: &mut String) -> bool {
        plain::cancel_single(text, &self.names, answer)
    }

    fn packing(&self) -> Packing {
        self.memory.packing
    }
}
