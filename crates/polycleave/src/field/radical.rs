//! Radicals, which extend a field only if it lacks them.
//!
//! The root of `r` is a zero of one factor of `z^k - r`. If there are several, as for `sqrt(6)`
//! beside `sqrt(2)` and `sqrt(3)`, the principal complex root decides: floating point rules out
//! the factors that are far from zero there, and exactly one must remain.

use num_complex::Complex64;
use polycleave_arith::{Context, Integer};
use polycleave_poly::Sparse;

use crate::space::Space;
use crate::text::write_radical;
use crate::value::{Depth, Value, factor_order};
use crate::{Error, Factorization, Field, Format, Limits, Method, Poly, Result};

/// A sum is certainly not zero if it exceeds this share of the sizes of its terms.
const NOT_ZERO: f64 = 1e-7;

/// A radicand must exceed this share, so that its root keeps most of its digits.
const WELL_CONDITIONED: f64 = 1e-3;

#[derive(Clone)]
pub(crate) struct Root {
    pub radicand: Poly,
    pub index: u32,
    /// The principal value, if the radicand is a definite complex number.
    principal: Option<Complex64>,
}

impl Poly {
    /// The principal root of this constant, over its field or the extension that holds it.
    pub(crate) fn radical(&self, index: u32, limits: &Limits, cx: &mut Context) -> Result<Self> {
        let (field, width) = (self.field(), self.value().width());
        let domain = field.domain();
        // Roots of the same radicand are powers of one another.
        let (mut base, mut degree) = (self.value().clone(), index);
        for (place, generator) in field.tower().iter().rev().enumerate() {
            let Some(known) = &generator.root else { continue };
            if domain.widened(known.radicand.value(), width, cx)? != *self.value() {
                continue;
            }
            if known.index.is_multiple_of(index) {
                return Ok(self.with(domain.power(place, known.index / index, width, cx)?));
            }
            if index.is_multiple_of(known.index) && index / known.index < degree {
                (base, degree) = (domain.power(place, 1, width, cx)?, index / known.index);
            }
        }
        let root = Root { radicand: self.clone(), index, principal: self.principal_root(index) };
        let power = domain.power(0, degree, width + 1, cx)?;
        let equation = power.add(&domain.widened(&base, width + 1, cx)?.neg(), cx)?;
        let minimal = root.minimal_polynomial(&Poly::new(field.line(), equation), cx)?;
        if minimal.value().degrees()[0] == 1 {
            let zero = minimal.value().roots(0, cx)?.pop().map(|(zero, _)| zero);
            let zero = zero.ok_or_else(|| root.ambiguity(&minimal.to_string()))?;
            return Ok(self.with(zero.without_first_symbol()));
        }
        let field = field.adjoin(root.name(), &minimal, Some(root), limits, cx)?;
        let generator = field.domain().power(0, 1, width + 1, cx)?;
        Ok(Self::new(Space::new(field, Vec::new()), generator))
    }

    fn principal_root(&self, index: u32) -> Option<Complex64> {
        let (field, (top, bottom)) = (self.field(), self.value().parts());
        let ((top, size), (bottom, _)) =
            (field.estimate(&top, None)?, field.estimate(&bottom, None)?);
        // Rounding must not decide on which side of the branch cut the radicand lies.
        let near_cut = top.re < 0.0 && top.im != 0.0 && top.im.abs() < WELL_CONDITIONED * size;
        if top.norm() < WELL_CONDITIONED * size || near_cut {
            return None;
        }
        let radicand = Complex64::new(top.re, top.im + 0.0) / bottom.re;
        Some(radicand.powf(1.0 / f64::from(index)))
    }
}

impl Root {
    fn name(&self) -> String {
        write_radical(self, 1, Format::Text)
    }

    /// The factor of `equation` of which this is a zero.
    fn minimal_polynomial(&self, equation: &Poly, cx: &mut Context) -> Result<Poly> {
        let (_, mut factors) = equation.value().decompose(Depth::Irreducible(Method::Auto), cx)?;
        factors.sort_by(|a, b| factor_order(&a.0, &b.0));
        let may_vanish = |factor: &&(Value, u32)| {
            let at = |z| equation.field().estimate(&factor.0.parts().0, Some(z));
            self.principal.and_then(at).is_none_or(|(sum, size)| sum.norm() <= NOT_ZERO * size)
        };
        if let [(factor, _)] = factors.iter().filter(may_vanish).collect::<Vec<_>>()[..] {
            return Ok(equation.with(factor.clone()));
        }
        let one = equation.with(equation.field().domain().integer(
            1.into(),
            equation.value().width(),
            cx,
        )?);
        let factors = factors.into_iter().map(|(f, m)| (equation.with(f), m.into()));
        Err(self.ambiguity(&Factorization::new(one, factors.collect()).to_string()))
    }

    fn ambiguity(&self, factors: &str) -> Error {
        Error::invalid_field(format!(
            "{} is ambiguous over {}, where it is a zero of {factors}; write the one that is meant",
            self.name(),
            self.radicand.field()
        ))
    }
}

impl Field {
    /// The complex value of `f`, and the sum of the sizes of its terms, if every symbol that
    /// occurs has a value. A variable before the field's symbols has the value `variable`.
    fn estimate(
        &self,
        f: &Sparse<Integer>,
        variable: Option<Complex64>,
    ) -> Option<(Complex64, f64)> {
        let generators = self.tower().iter().rev().map(|g| g.root.as_ref()?.principal);
        let values: Vec<_> = variable.map(Some).into_iter().chain(generators).collect();
        let (mut sum, mut size) = (Complex64::ZERO, 0.0);
        for (term, coefficient) in f.coefficients().iter().enumerate() {
            let mut value = Complex64::from(coefficient.to_f64().value());
            for (symbol, exponent) in f.exponents(term).into_iter().enumerate().filter(|e| e.1 > 0)
            {
                value *= (*values.get(symbol)?)?.powu(exponent);
            }
            (sum, size) = (sum + value, size + value.norm());
        }
        (self.domain().characteristic().is_zero() && size.is_finite()).then_some((sum, size))
    }
}
