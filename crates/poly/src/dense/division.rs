//! Division with remainder, and inverses of power series.

use polycleave_arith::Field;

use super::{high, low, mul_low, reversed, trim, trimmed};

/// Division goes through a series inverse once quotient and divisor both have this many terms.
const NEWTON_TERMS: usize = 64;

/// `1 / f mod x^len`, or `None` if `f(0)` is 0. Newton's iteration, in O(M(len)).
pub fn series_inverse<F: Field>(field: &F, f: &[F::Elem], len: usize) -> Option<Vec<F::Elem>> {
    let first = f.first()?;
    let mut inverse = vec![if field.is_one(first) { field.one() } else { field.inv(first)? }];
    for halvings in (0..len.next_power_of_two().ilog2()).rev() {
        let (known, wanted) = (inverse.len(), len.div_ceil(1 << halvings));
        let product = mul_low(field, f, &inverse, wanted);
        let correction = mul_low(field, high(&product, known), &inverse, wanted - known);
        inverse.resize(wanted, field.zero());
        field.sub_each(&mut inverse[known..], &correction);
    }
    inverse.truncate(len);
    Some(trimmed(field, inverse))
}

/// The quotient and remainder of `a` by `b`. Dividing by zero leaves `a` as the remainder.
pub fn div_rem<F: Field>(field: &F, a: &[F::Elem], b: &[F::Elem]) -> (Vec<F::Elem>, Vec<F::Elem>) {
    let mut rest = a.to_vec();
    (divide_in_place(field, &mut rest, b), rest)
}

/// Replaces `rest` by its remainder, and returns the quotient.
pub(super) fn divide_in_place<F: Field>(
    field: &F,
    rest: &mut Vec<F::Elem>,
    b: &[F::Elem],
) -> Vec<F::Elem> {
    let Some(lead) = b.last().filter(|_| rest.len() >= b.len()) else { return Vec::new() };
    let (top, terms) = (b.len() - 1, rest.len() + 1 - b.len());
    if top.min(terms) >= NEWTON_TERMS {
        let block = terms.min(top);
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
pub(super) fn divide_by_blocks<F: Field>(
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
        let product = field.poly_mul(&rest[start + top..], &reciprocal[reciprocal.len() - terms..]);
        let digits = &product[terms - 1..];
        rest.truncate(start + top);
        field.sub_each(&mut rest[start..], &field.poly_mul(low(digits, top), &b[..top]));
        quotient[start..start + terms].clone_from_slice(digits);
    }
    trim(field, rest);
    quotient
}

/// `a mod b`.
pub fn rem<F: Field>(field: &F, a: &[F::Elem], b: &[F::Elem]) -> Vec<F::Elem> {
    div_rem(field, a, b).1
}

/// `a / b`, if the division is exact.
pub fn div_exact<F: Field>(field: &F, a: &[F::Elem], b: &[F::Elem]) -> Option<Vec<F::Elem>> {
    let (quotient, rest) = div_rem(field, a, b);
    (rest.is_empty() && !b.is_empty()).then_some(quotient)
}
