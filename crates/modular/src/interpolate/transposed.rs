//! Long runs of power sums, by transposed multipoint evaluation.

use polycleave_arith::{Context, FiniteField, Result};
use polycleave_poly::dense;

use super::logarithm::pow_each;
use crate::tuning::LEAF_SEQUENCES;

/// As [`FiniteField::power_sums`], in O(M(n) log n) for `n` terms and as many sums.
///
/// The sums are the series of the sum of the `terms[j] / (1 - ratios[j] z)`.
pub(super) fn power_sums<F: FiniteField>(
    field: &F,
    terms: &mut [F::Elem],
    ratios: &[F::Elem],
    sums: &mut [F::Elem],
    cx: &Context,
) -> Result<()> {
    let [numerator, denominator] = fraction(field, terms, ratios, cx)?;
    let inverse =
        dense::series_inverse(field, &denominator, sums.len()).expect("its constant term is 1");
    cx.check()?;
    let mut series = dense::mul_low(field, &numerator, &inverse, sums.len());
    series.resize(sums.len(), field.zero());
    sums.swap_with_slice(&mut series);
    field.mul_each(terms, &pow_each(field, ratios, &sums.len().into(), cx)?);
    Ok(())
}

/// The numerator and the denominator of the sum, whose constant term is 1.
fn fraction<F: FiniteField>(
    field: &F,
    terms: &[F::Elem],
    ratios: &[F::Elem],
    cx: &Context,
) -> Result<[Vec<F::Elem>; 2]> {
    if terms.len() <= LEAF_SEQUENCES.get() {
        let mut denominator = dense::from_roots(field, ratios, cx)?;
        denominator.reverse();
        let mut sums = vec![field.zero(); terms.len()];
        field.power_sums(&mut terms.to_vec(), ratios, &mut sums);
        return Ok([dense::mul_low(field, &sums, &denominator, terms.len()), denominator]);
    }
    let half = terms.len() / 2;
    let [a, b] = fraction(field, &terms[..half], &ratios[..half], cx)?;
    let [c, d] = fraction(field, &terms[half..], &ratios[half..], cx)?;
    cx.check()?;
    let numerator = dense::add(field, &field.poly_mul(&a, &d), &field.poly_mul(&c, &b));
    Ok([numerator, field.poly_mul(&b, &d)])
}
