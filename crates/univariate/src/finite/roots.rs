//! Roots in the field, without the other factors.

use polycleave_arith::{Context, FiniteField, Result};
use polycleave_poly::Powers;
use polycleave_poly::dense::{self, Modulus, degree};

use super::equal_degree::{Piece, Splitter};
use super::{binomial, frobenius, linear, squarefree, subfield, variable, without_zeros};
use crate::check::{expand, wrong_answer};
use crate::inflation::{deflate, period};
use crate::tuning;

/// See [`super::roots()`]. Those of a polynomial in `x^k` are `k`-th roots.
pub fn roots<F: FiniteField>(
    field: &F,
    f: &[F::Elem],
    cx: &mut Context,
) -> Result<Vec<(F::Elem, u32)>> {
    let (f, zeros) = without_zeros(field, f);
    let mut roots = Vec::from_iter((zeros > 0).then(|| (field.zero(), zeros)));
    let mut k = period(field, f).max(1);
    // A power of the characteristic is left to the square-free decomposition.
    while field.is_zero(&field.small(k as i64)) {
        k /= usize::try_from(field.characteristic()).expect("it divides k");
    }
    if k == 1 || degree(f) < tuning::STRUCTURE_DEGREE.get() && !binomial::pays(field, f) {
        roots.extend(nonzero_roots(field, f, cx)?);
        return Ok(roots);
    }
    for (power, multiplicity) in nonzero_roots(field, &deflate(f, k), cx)? {
        for root in binomial::roots(field, &power, k, cx)? {
            cx.check()?;
            if field.pow(&root, k as u64) != power {
                return Err(wrong_answer());
            }
            roots.push((root, multiplicity));
        }
    }
    Ok(roots)
}

/// The roots of an `f` with a constant term, checked.
fn nonzero_roots<F: FiniteField>(
    field: &F,
    f: &[F::Elem],
    cx: &mut Context,
) -> Result<Vec<(F::Elem, u32)>> {
    let (f, mut factors) = (dense::monic(field, f.to_vec()), Vec::new());
    for (part, multiplicity) in squarefree::decompose(field, f.clone(), cx)? {
        factors.extend(linear_factors(field, part, cx)?.into_iter().map(|g| (g, multiplicity)));
    }
    dense::div_exact(field, &f, &expand(field, &factors, cx)?).ok_or_else(wrong_answer)?;
    Ok(factors.map_bases(|g| field.neg(&g[0])))
}

/// Those of a monic, square-free `f`.
fn linear_factors<F: FiniteField>(
    field: &F,
    f: Vec<F::Elem>,
    cx: &mut Context,
) -> Result<Vec<Vec<F::Elem>>> {
    if let [constant, _] = &f[..] {
        return Ok(vec![linear(field, &field.neg(constant))]);
    } else if let Some(factors) = subfield::linear_factors(field, &f, cx)? {
        return Ok(factors);
    }
    let [image, for_traces] = frobenius::images(&Modulus::new(field, &f), cx)?;
    let product = dense::gcd(field, &f, &dense::sub(field, &image, &variable(field)), cx)?;
    let mut splitter = Splitter::new(field);
    let frobenius =
        splitter.needs_frobenius(&product, 1).then(|| dense::rem(field, &for_traces, &product));
    splitter.split(Piece { frobenius, ..Piece::new(product) }, 1, cx)?;
    Ok(splitter.factors)
}
