//! Changes of variables that make a polynomial smaller and keep its factors.

use polycleave_arith::integer::gcd_u64;
use polycleave_arith::{Context, Error, Result, Ring};
use polycleave_bivariate::segment_candidates;
use polycleave_modular::Domain;
use polycleave_poly::Sparse;
use polycleave_poly::sparse::{Layout, MAX_DEGREE};

use crate::decompose::content_and_rest;
use crate::divide;
use crate::tuning::SEGMENT_TERMS;

/// The highest degree at which a polynomial in one variable is written out densely.
const MAX_DENSE_DEGREE: u32 = 1 << 24;

/// The content of `f` as a polynomial in `variable`, and its cofactor.
pub(super) fn primitive_part<R: Domain>(
    ring: &R,
    f: Sparse<R::Elem>,
    variable: usize,
    cx: &mut Context,
) -> Result<[Sparse<R::Elem>; 2]> {
    let one = Sparse::constant(f.variables(), ring.one(), ring);
    Ok(content_and_rest(ring, &f, variable, cx)?.unwrap_or([one, f]))
}

/// In two variables, divisors that are polynomials in one slanted monomial, if any show, and last
/// the quotient by them all.
pub(super) fn without_segments<R: Domain>(
    ring: &R,
    f: &Sparse<R::Elem>,
    cx: &mut Context,
) -> Result<Option<Vec<Sparse<R::Elem>>>> {
    if f.variables() != 2 || f.len() < SEGMENT_TERMS.get() {
        return Ok(None);
    }
    let (mut pieces, mut rest) = (Vec::new(), None);
    for candidate in segment_candidates(ring, f, cx)? {
        if let Some(quotient) = divide(ring, rest.as_ref().unwrap_or(f), &candidate, cx)? {
            pieces.push(candidate);
            rest = Some(quotient);
        }
    }
    pieces.extend(rest);
    Ok((!pieces.is_empty()).then_some(pieces))
}

/// A line that holds every exponent: the polynomial is one in a single Laurent monomial.
pub(super) struct Line {
    /// The primitive step towards the leading term.
    step: Vec<i64>,
    /// The first variable that changes along the line.
    pivot: usize,
}

impl Line {
    /// The line through the exponents of `f`, if it has several terms and they lie on one.
    pub fn through<E>(f: &Sparse<E>) -> Option<Self> {
        let (first, last) = (f.exponents(0), f.exponents(f.len() - 1));
        let mut step: Vec<i64> =
            first.iter().zip(&last).map(|(&a, &b)| i64::from(a) - i64::from(b)).collect();
        let pivot = step.iter().position(|&s| s != 0)?;
        let length = step.iter().fold(0, |length, s| gcd_u64(length, s.unsigned_abs())) as i64;
        step.iter_mut().for_each(|s| *s /= length);
        let offset = |variable: usize, e: u32| i64::from(e) - i64::from(last[variable]);
        let follows = |variable: usize| {
            let mut pairs = f.column(variable).zip(f.column(pivot));
            pairs.all(|(e, along)| {
                offset(variable, e) * step[pivot] == offset(pivot, along) * step[variable]
            })
        };
        (pivot + 1..step.len()).all(follows).then_some(Self { step, pivot })
    }

    /// Whether only one variable changes along the line.
    pub fn is_an_axis(&self) -> bool {
        self.step.iter().filter(|&&s| s != 0).count() == 1
    }

    /// `f` as a dense polynomial in the step, with a constant term.
    pub fn restrict<R: Ring>(&self, f: &Sparse<R::Elem>, ring: &R) -> Result<Vec<R::Elem>> {
        let slot = f.layout().slot(self.pivot);
        let low = slot.get(f.monomial(f.len() - 1));
        let position = |exponent: u32| (exponent - low) / self.step[self.pivot] as u32;
        let degree = position(slot.get(f.monomial(0)));
        if degree > MAX_DENSE_DEGREE {
            let limit = MAX_DENSE_DEGREE;
            return Err(Error::limit(format!(
                "cannot factor degree {degree} in one variable: the limit is {limit}"
            )));
        }
        let mut dense = vec![ring.zero(); degree as usize + 1];
        for (exponent, coefficient) in f.column(self.pivot).zip(f.coefficients()) {
            dense[position(exponent) as usize] = coefficient.clone();
        }
        Ok(dense)
    }

    /// The polynomial without monomial factor that a dense one in the step stands for.
    pub fn restore<R: Ring>(&self, dense: Vec<R::Elem>, ring: &R) -> Sparse<R::Elem> {
        let degree = dense.len() as i64 - 1;
        let widest = self.step.iter().map(|s| s.abs() * degree).max().unwrap_or(0);
        let layout = Layout::new(self.step.len(), widest as u32);
        let mut f = Sparse::with_capacity(layout, dense.len());
        let (mut exponents, mut monomial) = (vec![0; self.step.len()], vec![0; layout.words()]);
        for (position, coefficient) in
            dense.into_iter().enumerate().rev().filter(|(_, c)| !ring.is_zero(c))
        {
            for (exponent, &step) in exponents.iter_mut().zip(&self.step) {
                *exponent = (step * position as i64 - step.min(0) * degree) as u32;
            }
            layout.pack(&exponents, &mut monomial);
            f.push(&monomial, coefficient);
        }
        f
    }
}

/// A homogeneous polynomial loses its variable of highest degree.
pub(super) struct Homogeneous {
    dropped: usize,
}

impl Homogeneous {
    /// The reduction, if all terms of `f` have one total degree.
    pub fn of<E>(f: &Sparse<E>, degrees: &[u32]) -> Option<Self> {
        let total = |term: usize| f.exponents(term).into_iter().map(i64::from).sum::<i64>();
        let first = total(0);
        // Among equals the last is dropped, which leaves the terms in order.
        let dropped = (0..degrees.len()).max_by_key(|&variable| degrees[variable])?;
        let holds = first == total(f.len() - 1)
            && first <= MAX_DEGREE.into()
            && f.weighted_degrees(&vec![1; degrees.len()]).iter().all(|&total| total == first);
        holds.then_some(Self { dropped })
    }

    /// `f` with that variable set to 1.
    pub fn restrict<R: Ring>(&self, f: &Sparse<R::Elem>, ring: &R) -> Sparse<R::Elem> {
        let kept: Vec<usize> = (0..f.variables()).filter(|&v| v != self.dropped).collect();
        f.select_variables(&kept, ring)
    }

    /// `g` made homogeneous again.
    pub fn restore<R: Ring>(&self, g: &Sparse<R::Elem>, ring: &R) -> Sparse<R::Elem> {
        let (total, at) = (g.total_degree() as u32, self.dropped);
        g.map_exponents(g.variables() + 1, total, ring, |old, new| {
            new[..at].copy_from_slice(&old[..at]);
            new[at] = total - old.iter().sum::<u32>();
            new[at + 1..].copy_from_slice(&old[at..]);
        })
    }
}
