//! Lifting in one bivariate image.

use polycleave_arith::{Context, FiniteField, Result};

use crate::modular::{Algebra, Poly, Sample, Sampler, Series};

/// The powers of the lifted variable that a factor may have.
#[derive(Clone, Copy)]
pub(super) struct Window {
    pub low: usize,
    pub len: usize,
    /// Whether to lift one step further, and see that the series ends.
    pub checked: bool,
}

impl Window {
    /// The powers from the least to the greatest that `g` has.
    pub fn around<E>(g: &[Vec<E>]) -> Self {
        let low = g.iter().position(|row| !row.is_empty()).unwrap_or(0);
        let high = g.iter().rposition(|row| !row.is_empty()).unwrap_or(0);
        Self { low, len: high - low + 1, checked: false }
    }
}

/// The line on which one variable moves away from `centre`.
pub(super) struct Line<'a, F: FiniteField> {
    sampler: &'a Sampler<'a, F>,
    centre: F::Elem,
}

impl<'a, F: FiniteField> Line<'a, F> {
    pub fn new(sampler: &'a Sampler<'a, F>, centre: &F::Elem) -> Self {
        Self { sampler, centre: centre.clone() }
    }

    /// The windows of the factors whose images at the centre are multiples of `anchors`.
    ///
    /// `sample` holds the polynomial and then the leading coefficient of each factor.
    pub fn lift(
        &self,
        sample: &Sample<F>,
        anchors: &[Poly<F>],
        windows: &[Window],
        cx: &mut Context,
    ) -> Result<Option<Vec<Series<F>>>> {
        let (field, centre) = (self.sampler.field, &self.centre);
        let precision = windows.iter().map(|w| w.len + usize::from(w.checked)).max().unwrap_or(1);
        let tails = self.sampler.algebra(sample).shifted(&sample.tails, centre, precision, cx)?;
        let algebra = Algebra::new(field, self.sampler.shape, &tails);
        let mut rest = algebra.shifted(&sample.images[0], centre, precision, cx)?;
        let mut factors = Vec::with_capacity(anchors.len());
        for ((anchor, lead), window) in anchors.iter().zip(&sample.images[1..]).zip(windows) {
            let divisor = algebra.monic(anchor, cx)?.filter(|divisor| algebra.len(divisor) > 1);
            let Some(divisor) = divisor else { return Ok(None) };
            let Some([monic, cofactor]) = algebra.split(&rest, divisor, cx)? else {
                return Ok(None);
            };
            rest = cofactor;
            let len = window.len + usize::from(window.checked);
            let lead = algebra.shifted(&lead[window.low.min(lead.len())..], centre, len, cx)?;
            let factor = algebra.mul_series(&monic[..len], &lead, cx)?;
            if factor[window.len..].iter().any(|row| !row.is_empty()) {
                return Ok(None);
            }
            factors.push(algebra.shifted(&factor, &field.neg(centre), window.len, cx)?);
        }
        Ok((algebra.len(&rest[0]) == 1).then_some(factors))
    }
}
