//! The substitution `x_i -> x_i * t^(w_i)` for a regularizing weight `w`.

use polycleave_arith::{Context, Error, Result};
use polycleave_poly::Sparse;

use crate::weight::{ends, regularizing};

/// The highest degree in `t` that is written out densely.
const MAX_DEGREE: i64 = 1 << 22;

/// The power of `t` in every term of a polynomial, the least being 0.
pub(crate) struct Tagging {
    pub weight: Vec<i64>,
    pub rows: Vec<u32>,
    pub degree: usize,
    /// The one term of the highest power.
    pub top: usize,
}

impl Tagging {
    /// The tagging of `f`, if `weight` is regularizing for it.
    pub fn new<E>(f: &Sparse<E>, weight: Vec<i64>) -> Result<Option<Self>> {
        let (rows, degree) = graded(f, &weight)?;
        let mut tops = (0..rows.len()).filter(|&term| rows[term] as usize == degree);
        let top = tops.next().filter(|_| tops.next().is_none());
        Ok(top.map(|top| Self { weight, rows, degree, top }))
    }

    /// A variable whose exponent follows from the others and the power of `t`, and so needs no lifting.
    pub fn implied(&self) -> usize {
        let weighted = (0..self.weight.len()).rev().filter(|&variable| self.weight[variable] != 0);
        weighted.min_by_key(|&variable| self.weight[variable].abs()).unwrap_or(0)
    }

    /// The other variables.
    pub fn free(&self) -> impl Iterator<Item = usize> + use<> {
        let implied = self.implied();
        (0..self.weight.len()).filter(move |&variable| variable != implied)
    }

    /// A tagging of low degree.
    pub fn cheapest<E: Clone>(f: &Sparse<E>, cx: &mut Context) -> Result<Self> {
        Self::new(f, regularizing(f, cx)?)?
            .ok_or_else(|| Error::internal("a weight does not regularize"))
    }

    /// A random tagging, for when this one leaves a factor inseparable.
    pub fn perturbed<E>(&self, f: &Sparse<E>, cx: &mut Context) -> Result<Self> {
        // A large enough multiple of a regularizing weight survives any small change.
        for multiple in (0..96).map(|attempt| (1i64 << (attempt / 4)) / 2) {
            let weight = self.weight.iter().map(|w| multiple * w + cx.rng().i64(-1..=1)).collect();
            if let Some(tagging) = Self::new(f, weight)? {
                return Ok(tagging);
            }
        }
        Err(Error::internal("found no second regularizing weight"))
    }
}

/// The weighted degree of every term above the least, and the greatest of them.
pub(super) fn graded<E>(f: &Sparse<E>, weight: &[i64]) -> Result<(Vec<u32>, usize)> {
    let degrees = f.weighted_degrees(weight);
    let (low, high) = ends(&degrees);
    let spread = high - low;
    if spread > MAX_DEGREE {
        return Err(Error::limit(format!(
            "an image of degree {spread} is above the limit of {MAX_DEGREE}"
        )));
    }
    Ok((degrees.into_iter().map(|degree| (degree - low) as u32).collect(), spread as usize))
}

#[cfg(test)]
mod tests {
    use std::time::Instant;

    use polycleave_arith::context::Settings;
    use polycleave_arith::{ErrorKind, Integer, Integers};

    use super::*;

    #[test]
    fn a_deadline_during_the_search_is_not_taken_for_a_limit() {
        let corners = [[0, 0], [0, 3000], [3000, 0], [3000, 3000]];
        let f = Sparse::from_terms(2, corners.map(|corner| (corner, Integer::ONE)), &Integers);
        let late = Settings { deadline: Some(Instant::now()), ..Settings::default() };
        let error = Tagging::cheapest(&f, &mut Context::new(late)).err();
        assert_eq!(error.map(|error| error.kind()), Some(ErrorKind::Timeout));
    }
}
