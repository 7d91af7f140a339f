//! Exact arithmetic in Q(a)[x], over one common denominator.

use polycleave_arith::integer::{content, height, is_negative, lcm};
use polycleave_arith::reconstruct::chinese_remainder;
use polycleave_arith::{Context, Error, Integer, Integers, Rational, Result, Ring, primes};
use polycleave_poly::dense::{self, degree};

use crate::hensel::image;

/// A polynomial in x whose coefficients are polynomials in `a`, in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Scaled {
    pub numerators: Vec<Vec<Integer>>,
    denominator: Integer,
}

impl Scaled {
    pub fn whole(numerators: Vec<Vec<Integer>>) -> Self {
        Self { numerators, denominator: Integer::ONE }
    }

    fn new(mut numerators: Vec<Vec<Integer>>, denominator: Integer) -> Self {
        let size = content([&denominator].into_iter().chain(numerators.iter().flatten()));
        let common = if is_negative(&denominator) { -size } else { size };
        if !common.is_one() {
            numerators.iter_mut().flatten().for_each(|c| *c /= &common);
        }
        Self { numerators, denominator: denominator / common }
    }

    pub fn from_rationals(f: &[Vec<Rational>]) -> Self {
        let denominator =
            f.iter().flatten().fold(Integer::ONE, |all, c| lcm(&all, c.denominator().as_ibig()));
        let clear = |c: &Rational| &denominator / c.denominator() * c.numerator();
        let numerators = f.iter().map(|c| dense::trimmed(&Integers, c.iter().map(clear).collect()));
        Self { numerators: numerators.collect(), denominator }
    }

    pub fn into_rationals(self) -> Vec<Vec<Rational>> {
        let divide = |c| Rational::from_parts_signed(c, self.denominator.clone());
        self.numerators.into_iter().map(|c| c.into_iter().map(divide).collect()).collect()
    }

    /// This polynomial plus `x^degree`, which is above all its terms.
    pub fn with_leading_one(mut self, degree: usize) -> Self {
        self.numerators.resize(degree, Vec::new());
        self.numerators.push(vec![self.denominator.clone()]);
        self
    }

    /// The leading coefficient, as a constant polynomial.
    pub fn lead(&self) -> Self {
        Self::new(self.numerators.last().cloned().into_iter().collect(), self.denominator.clone())
    }
}

/// The field Q(a).
pub(super) struct NumberField<'a> {
    pub minimal: &'a [Integer],
}

impl NumberField<'_> {
    /// `f * g`, by Kronecker's substitution.
    pub fn mul(&self, f: &Scaled, g: &Scaled, cx: &Context) -> Result<Scaled> {
        let width = |h: &Scaled| h.numerators.iter().map(Vec::len).fold(1, usize::max);
        let stride = width(f) + width(g) - 1;
        let pack = |h: &Scaled| {
            let mut packed = Vec::new();
            for (i, c) in h.numerators.iter().enumerate() {
                packed.resize(i * stride, Integer::ZERO);
                packed.extend_from_slice(c);
            }
            packed
        };
        let steps = stride.saturating_sub(degree(self.minimal));
        let scale = self.minimal[degree(self.minimal)].pow(steps);
        let reduce = |c: &[Integer]| cx.check().map(|()| self.scaled_remainder(c, &scale));
        let numerators = Integers
            .poly_mul(&pack(f), &pack(g))
            .chunks(stride)
            .map(reduce)
            .collect::<Result<_>>()?;
        Ok(Scaled::new(numerators, &f.denominator * &g.denominator * scale))
    }

    /// The remainder of `scale * c`, where `scale` makes the quotient integral.
    fn scaled_remainder(&self, c: &[Integer], scale: &Integer) -> Vec<Integer> {
        let d = degree(self.minimal);
        let mut rest: Vec<Integer> = c.iter().map(|c| c * scale).collect();
        while rest.len() > d {
            let (multiple, start) =
                (-rest.pop().unwrap_or_default() / &self.minimal[d], rest.len() - d);
            Integers.axpy(&mut rest[start..], &multiple, self.minimal);
        }
        dense::trimmed(&Integers, rest)
    }

    /// The product of all of `factors`, by a balanced tree.
    pub fn product(&self, factors: &[Scaled], cx: &Context) -> Result<Scaled> {
        match factors.split_at(factors.len() / 2) {
            ([], []) => Ok(Scaled::whole(vec![vec![Integer::ONE]])),
            ([], [only]) => Ok(only.clone()),
            (left, right) => self.mul(&self.product(left, cx)?, &self.product(right, cx)?, cx),
        }
    }

    /// `f` divided by its leading coefficient.
    pub fn monic(&self, f: Scaled, cx: &mut Context) -> Result<Scaled> {
        let f = Scaled::whole(f.numerators);
        let inverse = self.inverse(&f.numerators[degree(&f.numerators)], cx)?;
        self.mul(&f, &inverse, cx)
    }

    /// `1 / c`. Its multiple by the resultant is integral, and is built from word primes.
    pub fn inverse(&self, c: &[Integer], cx: &mut Context) -> Result<Scaled> {
        if let [constant] = c {
            return Ok(Scaled::new(vec![vec![Integer::ONE]], constant.clone()));
        }
        let (d, element) = (degree(self.minimal), Scaled::whole(vec![c.to_vec()]));
        let (mut values, mut modulus) = (vec![Integer::ZERO; d + 1], Integer::ONE);
        let size = height(c.iter().chain(self.minimal));
        // Far more primes than Hadamard's bound asks for.
        for _ in 0..d * (size + 64) + 1000 {
            let field = primes::draw(cx);
            let (minimal, reduced) = (image(&field, self.minimal), image(&field, c));
            let kept = minimal.len() == d + 1 && reduced.len() == c.len();
            let inverse =
                if kept { dense::inverse_mod(&field, &reduced, &minimal, cx)? } else { None };
            let Some(inverse) = inverse else { continue };
            let resultant = dense::resultant(&field, &minimal, &reduced, cx)?;
            let mut residues = dense::scaled(&field, inverse, &resultant);
            residues.resize(d, 0);
            residues.push(resultant);
            if chinese_remainder(&mut values, &mut modulus, &residues, &field) == Some(false) {
                let inverse = Scaled::new(
                    vec![dense::trimmed(&Integers, values[..d].to_vec())],
                    values[d].clone(),
                );
                if self.mul(&element, &inverse, cx)? == self.product(&[], cx)? {
                    return Ok(inverse);
                }
            }
        }
        Err(Error::internal("an element of a number field has no inverse"))
    }
}
