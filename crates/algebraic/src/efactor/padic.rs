//! Sparse p-adic lifting (Algorithm 2).
//!
//! The corrections have the support of the factors. The paper finds them from one large linear
//! system. Here that system is solved by evaluation: it falls into a univariate Diophantine
//! equation at each point of a progression, and a Vandermonde system for each coefficient.

use polycleave_arith::integer::{bits, symmetric_mod};
use polycleave_arith::reconstruct::fractions;
use polycleave_arith::{Context, Field, Integer, Integers, Result, Ring, Zp};
use polycleave_multivariate::interpolate::{known_support, monomial_values};
use polycleave_poly::Sparse;

use crate::lifting::Lifting;
use crate::modular::{Frame, Poly};
use crate::order::power_of;
use crate::{Factors, Polynomial};

/// The factors whose images modulo p are given; `None` if there are none within `bound_bits`.
///
/// The leading coefficients are right only up to rational numbers, so the integer denominators
/// come from rational reconstruction.
pub(crate) fn lift(
    lifting: &Lifting<'_>,
    field: &Zp,
    images: &[Sparse<u64>],
    bound_bits: usize,
    cx: &mut Context,
) -> Result<Option<Factors>> {
    let (frame, f, leads) = (lifting.frame, lifting.f, &lifting.leads);
    let (order, base) = (frame.order, &frame.order.base);
    // Step 15: `unit` times the product of the factors is `target`.
    let product = order.product(f, leads.iter().map(|&lead| (lead, 1)), cx)?;
    let (ours, theirs) = (order.leading(&product), order.leading(f));
    let common = order.scalar_content(&[&theirs, &ours], cx)?;
    let unit = base.quotient(&theirs, &common, cx)?;
    let target = f.mul(&base.quotient(&ours, &common, cx)?, base, cx)?;
    let (mut factors, mut supports) = (Vec::new(), Vec::new());
    for (image, lead) in images.iter().zip(leads) {
        let (degree, column) = (image.degree(0), image.column(0).collect::<Vec<_>>());
        let tail = image.filter_terms(|term| column[term] < degree);
        let head = lead.times_monomial(&power_of(f.variables(), 0, degree))?;
        factors.push(head.add(&tail.map_coefficients(base, |&c| field.symmetric(c).into()), base));
        supports.push(tail);
    }
    let mut modulus = field.characteristic();
    while bits(&modulus) <= bound_bits {
        if let Some(candidate) = factors.iter().map(|g| cleared(g, &modulus)).collect()
            && let Some(answer) = order.checked_factors(f, candidate, cx)?
        {
            return Ok(Some(answer));
        }
        let product = order.product(f, factors.iter().chain([&unit]).map(|g| (g, 1)), cx)?;
        let difference = target.sub(&product, base);
        let digits = difference.coefficients().iter().map(|c| base.div_exact(c, &modulus));
        let Some(digits) = digits.collect() else { return Ok(None) };
        let error = difference.with_coefficients(digits, base);
        let Some(corrections) = solve(frame, field, [&error, &unit], &factors, &supports, cx)?
        else {
            return Ok(None);
        };
        for (g, correction) in factors.iter_mut().zip(corrections) {
            *g =
                g.add(&correction.map_coefficients(base, |&c| &modulus * field.symmetric(c)), base);
        }
        modulus *= field.modulus();
    }
    Ok(None)
}

/// The multiple of `g` with integer coefficients that its residues suggest.
fn cleared(g: &Polynomial, modulus: &Integer) -> Option<(Polynomial, u32)> {
    let residues: Vec<_> = g.coefficients().iter().map(|c| symmetric_mod(c, modulus)).collect();
    let cleared = g.with_coefficients(fractions(&residues, modulus)?.0, &Integers);
    (cleared.degree(0) == g.degree(0)).then_some((cleared, 1))
}

/// The `sigma_i` on the given supports with `unit * sum of sigma_i * (the other factors) = error`.
fn solve(
    frame: &Frame<'_>,
    field: &Zp,
    [error, unit]: [&Polynomial; 2],
    factors: &[Polynomial],
    supports: &[Sparse<u64>],
    cx: &mut Context,
) -> Result<Option<Vec<Sparse<u64>>>> {
    let cells = supports.iter().map(|support| frame.cells(support)).collect::<Result<Vec<_>>>()?;
    let count = 1 + cells.iter().flat_map(|cells| cells.values()).map(Vec::len).max().unwrap_or(0);
    let (start, ratio) = (frame.draw(field, cx), frame.draw(field, cx));
    let sampler = frame.sampler(field, [error, unit].into_iter().chain(factors))?;
    let mut solutions: Vec<Vec<Poly<Zp>>> = vec![Vec::new(); factors.len()];
    let solved = sampler.along([&start, &ratio], None, count, cx, &mut |samples, cx| {
        for sample in samples {
            cx.check()?;
            let (algebra, images) = (sampler.algebra(&sample), &sample.images);
            for (i, solutions) in (2..).zip(&mut solutions) {
                let others = (2..images.len()).filter(|&j| j != i);
                let cofactor =
                    others.fold(images[1][0].clone(), |c, j| algebra.mul(&c, &images[j][0]));
                let monic = algebra.monic(&images[i][0], cx)?.filter(|g| algebra.len(g) > 1);
                let Some(monic) = monic else { return Ok(false) };
                let Some(inverse) = algebra.inverse_mod(&cofactor, &monic, cx)? else {
                    return Ok(false);
                };
                solutions
                    .push(algebra.div_rem(algebra.mul(&images[0][0], &inverse), &monic, cx)?.1);
            }
        }
        Ok(true)
    })?;
    if !solved {
        return Ok(None);
    }
    let mut corrections = Vec::new();
    for ((support, cells), solutions) in supports.iter().zip(cells).zip(solutions) {
        let ratios = monomial_values(field, support, &ratio);
        let Some(mut values) = field.inv_each(&monomial_values(field, support, &start)) else {
            return Ok(None);
        };
        for (place, terms) in cells {
            let nodes: Vec<_> = terms.iter().map(|&term| ratios[term]).collect();
            let sums: Vec<_> =
                solutions.iter().map(|g| g.get(place).copied().unwrap_or(0)).collect();
            let Some(solved) = known_support(field, &nodes, &sums, cx)? else { return Ok(None) };
            terms
                .iter()
                .zip(solved)
                .for_each(|(&term, c)| values[term] = field.mul(&values[term], &c));
        }
        corrections.push(support.with_coefficients(values, field));
    }
    Ok(Some(corrections))
}
