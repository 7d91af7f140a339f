//! Factorization over a number field Q(a).
//!
//! Belabas, "A relative van Hoeij algorithm over number fields". A prime ideal of degree 1 embeds
//! the field in the p-adic numbers, where lifting and recombination work as they do over Z. Every
//! field has such primes, and neither an inert prime nor an integral basis is needed.

mod arithmetic;
mod embedding;
mod ideal;
#[cfg(test)]
mod tests;

use polycleave_arith::integer::gcd_u64;
use polycleave_arith::{Context, Integer, Rational, Result};
use polycleave_poly::dense::degree;

use arithmetic::{NumberField, Scaled};

/// The monic irreducible factors of the square-free `f` over Q(a), where `minimal(a) = 0`.
///
/// `minimal` is irreducible, and need not be monic. Coefficients are polynomials in `a` of lower
/// degree. The cost grows with their size, so do not make `f` monic first.
pub fn factor(
    minimal: &[Integer],
    f: &[Vec<Rational>],
    cx: &mut Context,
) -> Result<Vec<Vec<Vec<Rational>>>> {
    let (field, mut f) = (NumberField { minimal }, Scaled::from_rationals(f).numerators);
    let mut factors = Vec::new();
    if f.len() > 1 && f[0].is_empty() {
        f.remove(0);
        factors.push(Scaled::whole(vec![Vec::new(), vec![Integer::ONE]]));
    }
    if f.iter().any(|c| c.len() > 1) {
        factors.extend(factor_nonrational(&field, f, cx)?);
    } else {
        let f: Vec<Integer> = f.into_iter().map(|mut c| c.pop().unwrap_or_default()).collect();
        for (g, _) in crate::integer::factor(&f, cx)? {
            let may_split = gcd_u64(degree(&g) as u64, degree(minimal) as u64) > 1;
            let g: Vec<_> =
                g.into_iter().map(|c| if c.is_zero() { vec![] } else { vec![c] }).collect();
            if may_split {
                factors.extend(embedding::factor(&field, g, cx)?);
            } else {
                cx.note(|| {
                    "irreducible: it is so over Q, and its degree is coprime to the field's".into()
                });
                factors.push(field.monic(Scaled::whole(g), cx)?);
            }
        }
    }
    Ok(factors.into_iter().map(Scaled::into_rationals).collect())
}

fn factor_nonrational(
    field: &NumberField<'_>,
    f: Vec<Vec<Integer>>,
    cx: &mut Context,
) -> Result<Vec<Scaled>> {
    match degree(&f) {
        0 => Ok(Vec::new()),
        1 => Ok(vec![field.monic(Scaled::whole(f), cx)?]),
        _ => embedding::factor(field, f, cx),
    }
}
