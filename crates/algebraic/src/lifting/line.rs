//! Hensel lifting in one bivariate image.

use polycleave_arith::{Context, FiniteField};
use polycleave_modular::interpolate::Span;
use polycleave_modular::{Outcome, require};

use crate::modular::{Algebra, Poly, Sample, Sampler, Series};

/// The powers of the lifted variable that the factors may have.
pub(super) enum Powers<'a> {
    /// Those below this. One more is lifted, to see that the series ends.
    Below(usize),
    /// For each factor, those that an earlier image showed.
    Known(&'a [Span]),
}

/// The factors whose images at `centre` are multiples of `known`, as polynomials in the variable
/// that `sample` keeps. Each is divided by the least power that it may have.
///
/// `sample` holds the polynomial and then the leading coefficient of each factor.
pub(super) fn lift<F: FiniteField>(
    sampler: &Sampler<'_, F>,
    sample: &Sample<F>,
    centre: &F::Elem,
    known: &[Poly<F>],
    powers: &Powers<'_>,
    cx: &mut Context,
) -> Outcome<Vec<Series<F>>> {
    let (spans, spare) = match *powers {
        Powers::Below(bound) => (vec![Span { low: 0, length: bound - 1 }; known.len()], 1),
        Powers::Known(spans) => (spans.to_vec(), 0),
    };
    let precision = spans.iter().map(|span| span.length + 1 + spare).fold(1, usize::max);
    let tails = sampler.algebra(sample).shifted(&sample.tails, centre, precision, cx)?;
    let algebra = Algebra::new(sampler.field, sampler.shape, &tails);
    let mut rest = algebra.shifted(&sample.images[0], centre, precision, cx)?;
    let mut factors = Vec::with_capacity(known.len());
    for ((image, lead), span) in known.iter().zip(&sample.images[1..]).zip(spans) {
        require(algebra.len(image) > 1)?;
        let monic;
        [monic, rest] = algebra.split(&rest, algebra.monic(image, cx)?, cx)?;
        let (len, low) = (span.length + 1, lead.len().min(span.low as usize));
        let lead = algebra.shifted(&lead[low..], centre, len + spare, cx)?;
        let factor = algebra.mul_series(&monic[..len + spare], &lead, cx)?;
        require(factor[len..].iter().all(Vec::is_empty))?;
        factors.push(algebra.shifted(&factor, &sampler.field.neg(centre), len, cx)?);
    }
    require(algebra.len(&rest[0]) == 1).map(|()| factors)
}
