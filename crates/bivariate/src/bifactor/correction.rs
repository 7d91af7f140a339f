//! The equation of one layer: `da * b0 + db * a0 = error`, for initial factors `a0` and `b0`.
//!
//! Among Laurent polynomials it has many solutions. On a Newton line the degrees pick one. On
//! any other edge the one with the fewest terms is a guess, which the final product checks.

use std::collections::hash_map::Entry;

use polycleave_arith::{Context, Field, Result};
use polycleave_poly::dense;
use rustc_hash::FxHashMap;

use super::layer::{self, Layer, Rest};

/// `[da, db]`.
type Correction<E> = [Layer<E>; 2];

/// The Moses-Yun polynomials `x^l / b0 mod a0`, each computed when it is first needed.
///
/// Only every `stride`-th is formed: the terms between two of them are multiplied at once.
pub(super) struct MosesYun<E> {
    modulus: Vec<E>,
    stride: i64,
    first: Vec<E>,
    known: FxHashMap<i64, Vec<E>>,
}

impl<E: Clone> MosesYun<E> {
    /// For initial factors with constant term 1; `None` if they are not coprime.
    pub(super) fn new<F: Field<Elem = E>>(
        field: &F,
        [a0, b0]: &[Vec<E>; 2],
        cx: &Context,
    ) -> Result<Option<Self>> {
        let stride = (a0.len() + b0.len()) as i64;
        let new = |first| Self { modulus: a0.clone(), stride, first, known: FxHashMap::default() };
        Ok(dense::inverse_mod(field, b0, a0, cx)?.map(new))
    }

    /// The `da` that lies in the `deg a0` positions from `start` on.
    pub(super) fn solve<F: Field<Elem = E>>(
        &mut self,
        field: &F,
        error: &[(i64, E)],
        start: i64,
        cx: &Context,
    ) -> Result<Layer<E>> {
        let (stride, mut sum) = (self.stride, Vec::new());
        let block = |term: &(i64, E)| (term.0 - start).div_euclid(stride) * stride;
        for terms in error.chunk_by(|a, b| block(a) == block(b)) {
            let exponent = block(&terms[0]);
            let polynomial = match self.known.entry(exponent) {
                Entry::Occupied(entry) => entry.into_mut(),
                Entry::Vacant(entry) => {
                    cx.check()?;
                    entry.insert(layer::times_power(field, &self.first, exponent, &self.modulus))
                }
            };
            let terms = layer::to_dense(field, start + exponent, terms);
            sum = dense::add(field, &sum, &dense::mul(field, &terms, polynomial));
        }
        Ok(layer::from_dense(field, start, dense::rem(field, &sum, &self.modulus)))
    }
}

/// A solution with few terms, for initial factors with constant term 1.
pub(super) fn sparsest<F: Field>(
    field: &F,
    error: &[(i64, F::Elem)],
    [a0, b0]: [&[(i64, F::Elem)]; 2],
    cx: &Context,
) -> Result<Option<Correction<F::Elem>>> {
    let size = |[da, db]: &Correction<F::Elem>| da.len() + db.len();
    let limit = 2 * error.len();
    let in_b = layer::divide(field, error, a0, limit, cx)?.map(|db| [Vec::new(), db]);
    if in_b.as_ref().is_some_and(|solution| size(solution) == 1) {
        return Ok(in_b);
    }
    let in_a = layer::divide(field, error, b0, limit, cx)?.map(|da| [da, Vec::new()]);
    let in_both = greedy(field, error, [a0, b0], limit, cx)?;
    Ok([in_b, in_a, in_both].into_iter().flatten().min_by_key(size))
}

/// Gives each lowest term to the factor for which it cancels more of the error.
fn greedy<F: Field>(
    field: &F,
    error: &[(i64, F::Elem)],
    [a0, b0]: [&[(i64, F::Elem)]; 2],
    limit: usize,
    cx: &Context,
) -> Result<Option<Correction<F::Elem>>> {
    let (mut rest, mut solution) = (Rest::new(error), [Vec::new(), Vec::new()]);
    for _ in 0..=limit {
        let Some(term) = rest.lowest() else { return Ok(Some(solution)) };
        cx.check()?;
        let side = usize::from(rest.gain(field, &term, a0) >= rest.gain(field, &term, b0));
        rest.subtract(field, &term, [b0, a0][side]);
        solution[side].push(term);
    }
    Ok(None)
}
