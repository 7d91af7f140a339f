//! From interpolated candidates to factors that are checked exactly.

use std::collections::BTreeMap;

use polycleave_arith::{Context, Result, Ring};
use polycleave_poly::Sparse;
use polycleave_poly::sparse::Factors;

use crate::Coefficients;

/// Candidate factors with their multiplicities. One simple factor may be left to a division.
pub(crate) type Lifted<E> = Vec<(Option<Sparse<E>>, u32)>;

/// The polynomial without monomial factor that has these Laurent terms, up to a monomial.
pub(super) fn laurent_factor<R: Ring>(
    variables: usize,
    exponents: &[i64],
    coefficients: Vec<R::Elem>,
    ring: &R,
) -> Sparse<R::Elem> {
    let least =
        |variable| exponents.iter().skip(variable).step_by(variables).copied().min().unwrap_or(0);
    let low: Vec<i64> = (0..variables).map(least).collect();
    let shifted: Vec<u32> =
        exponents.iter().zip(low.iter().cycle()).map(|(e, low)| (e - low) as u32).collect();
    Sparse::from_exponents(variables, &shifted, coefficients, ring)
}

/// The factors, if the normalised candidates multiply to the normalised `f`.
pub(crate) fn assemble<R: Coefficients>(
    ring: &R,
    f: &Sparse<R::Elem>,
    lifted: Lifted<R::Elem>,
    cx: &mut Context,
) -> Result<Option<Factors<R::Elem>>> {
    cx.stage("check the product", |cx| {
        let known = || lifted.iter().filter_map(|(g, m)| Some((g.as_ref()?, *m)));
        let mut degrees = vec![0; f.variables()];
        for (g, m) in known() {
            degrees
                .iter_mut()
                .zip(g.degrees())
                .for_each(|(sum, d)| *sum += u64::from(d) * u64::from(m));
        }
        if degrees.into_iter().zip(f.degrees()).any(|(sum, degree)| sum > degree.into()) {
            return Ok(None);
        }
        let mut blocks = blocks(ring, f.variables(), known(), cx)?;
        let product = |blocks: &[Sparse<R::Elem>], cx: &mut Context| {
            Sparse::product(f.variables(), blocks.iter().map(|g| (g, 1)), ring, cx)
        };
        let mut quotient = None;
        if known().count() < lifted.len() {
            quotient = crate::divide(ring, f, &product(&blocks, cx)?, cx)?;
        } else if let Some(last) = blocks.pop()
            && !f.is_product_of(&product(&blocks, cx)?, &last, ring, cx)?
        {
            return Ok(None);
        }
        Ok(lifted.into_iter().map(|(g, m)| Some((g.or_else(|| quotient.take())?, m))).collect())
    })
}

/// Partial products in a good order for multiplying them, of which there are at least two if
/// there were two factors.
///
/// Factors in the same variables are taken together. Otherwise those whose products cancel,
/// like the factors of `x^n - 1` and of `y^n - 1`, would swell on the way (Example 6.3).
fn blocks<'a, R: Ring>(
    ring: &R,
    variables: usize,
    factors: impl Iterator<Item = (&'a Sparse<R::Elem>, u32)>,
    cx: &mut Context,
) -> Result<Vec<Sparse<R::Elem>>> {
    let mut families: BTreeMap<Vec<bool>, Vec<_>> = BTreeMap::new();
    for (g, multiplicity) in factors {
        families
            .entry(g.degrees().iter().map(|&d| d > 0).collect())
            .or_default()
            .push((g, multiplicity));
    }
    let mut families: Vec<_> = families.into_values().collect();
    families.iter_mut().for_each(|family| family.sort_by_key(|(g, _)| g.len()));
    if let Some(last) = families.last_mut().filter(|family| family.len() > 1).and_then(Vec::pop) {
        families.push(vec![last]);
    }
    families.into_iter().map(|family| Sparse::product(variables, family, ring, cx)).collect()
}
