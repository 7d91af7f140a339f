//! Division with remainder, and inverses of power series.

use polycleave_arith::Field;

use super::{high, neg, reversed, trim, trimmed};
use crate::tuning;

/// `1 / f mod x^len`, or `None` if `f(0)` is 0. Newton's iteration, in O(M(len)).
#[inline(never)]
pub fn series_inverse<F: Field>(field: &F, f: &[F::Elem], len: usize) -> Option<Vec<F::Elem>> {
    let first = f.first()?;
    let mut inverse = vec![if field.is_one(first) { field.one() } else { field.inv(first)? }];
    inverse.reserve(len);
    let mut error = Vec::with_capacity(len / 2);
    for halvings in (0..len.next_power_of_two().ilog2()).rev() {
        let (known, wanted) = (inverse.len(), len.div_ceil(1 << halvings));
        error.clear();
        error.resize(wanted - known, field.zero());
        field.add_product(&mut error, f, &inverse, known);
        error.iter_mut().for_each(|c| *c = field.neg(c));
        inverse.resize(wanted, field.zero());
        let (old, new) = inverse.split_at_mut(known);
        field.add_product(new, &error, old, 0);
    }
    inverse.truncate(len);
    Some(trimmed(field, inverse))
}

/// The quotient and remainder of `a` by `b`. Dividing by zero leaves `a` as the remainder.
///
/// A short quotient is found term by term, and a long one by Newton's iteration, in O(M(n)).
#[inline(never)]
pub fn div_rem<F: Field>(field: &F, a: &[F::Elem], b: &[F::Elem]) -> (Vec<F::Elem>, Vec<F::Elem>) {
    let mut rest = a.to_vec();
    (divide_in_place(field, &mut rest, b), rest)
}

/// Replaces `rest` by its remainder, and returns the quotient.
#[inline(never)]
pub(super) fn divide_in_place<F: Field>(
    field: &F,
    rest: &mut Vec<F::Elem>,
    b: &[F::Elem],
) -> Vec<F::Elem> {
    let Some(lead) = b.last().filter(|_| rest.len() >= b.len()) else { return Vec::new() };
    let (top, terms) = (b.len() - 1, rest.len() + 1 - b.len());
    if terms >= tuning::NEWTON_TERMS.get()
        && (top >= tuning::NEWTON_TERMS.get() || field.is_vectorised())
    {
        // Two halves of a quotient need a shorter inverse than the whole.
        let block = terms.div_ceil(2).min(top.max(2 * tuning::NEWTON_TERMS.get()));
        if let Some(inverse) = reciprocal(field, b, block) {
            return divide_by_blocks(field, rest, b, &inverse);
        }
    }
    let inverse = if field.is_one(lead) { None } else { field.inv(lead) };
    for i in (0..terms).rev() {
        if let Some(inverse) = &inverse {
            rest[i + top] = field.mul(&rest[i + top], inverse);
        }
        let weight = field.neg(&rest[i + top]);
        if !field.is_zero(&weight) {
            field.axpy(&mut rest[i..], &weight, &b[..top]);
        }
    }
    let quotient = rest.split_off(top);
    trim(field, rest);
    quotient
}

/// The quotient of `x^(deg b + terms - 1)` by `b`, which has `terms` coefficients.
pub(super) fn reciprocal<F: Field>(field: &F, b: &[F::Elem], terms: usize) -> Option<Vec<F::Elem>> {
    let mut inverse =
        series_inverse(field, &reversed(high(b, b.len().saturating_sub(terms))), terms)?;
    inverse.resize(terms, field.zero());
    inverse.reverse();
    Some(inverse)
}

/// [`divide_in_place`], finding at each step as many terms as the [`reciprocal`] of `b` has.
fn divide_by_blocks<F: Field>(
    field: &F,
    rest: &mut Vec<F::Elem>,
    b: &[F::Elem],
    reciprocal: &[F::Elem],
) -> Vec<F::Elem> {
    let top = b.len() - 1;
    let mut quotient = vec![field.zero(); rest.len().saturating_sub(top)];
    while rest.len() > top {
        let terms = reciprocal.len().min(rest.len() - top);
        let start = rest.len() - top - terms;
        let digits = &mut quotient[start..start + terms];
        let leading = high(reciprocal, reciprocal.len() - terms);
        field.add_product(digits, &rest[start + top..], leading, terms - 1);
        rest.truncate(start + top);
        field.add_product(&mut rest[start..], &neg(field, digits), &b[..top], 0);
    }
    trim(field, rest);
    quotient
}

/// The quotient alone, which only the top terms of `a` and `b` decide.
#[inline(never)]
pub fn quotient<F: Field>(field: &F, a: &[F::Elem], b: &[F::Elem]) -> Vec<F::Elem> {
    let unused = (2 * b.len()).saturating_sub(a.len() + 1).min(b.len().saturating_sub(1));
    div_rem(field, high(a, unused), high(b, unused)).0
}

/// `a mod b`.
pub fn rem<F: Field>(field: &F, a: &[F::Elem], b: &[F::Elem]) -> Vec<F::Elem> {
    div_rem(field, a, b).1
}

/// `a / b`, if the division is exact.
#[inline(never)]
pub fn div_exact<F: Field>(field: &F, a: &[F::Elem], b: &[F::Elem]) -> Option<Vec<F::Elem>> {
    let (quotient, rest) = div_rem(field, a, b);
    (rest.is_empty() && !b.is_empty()).then_some(quotient)
}
