//! Factorization over finite fields.
//!
//! The three classical stages are [`squarefree`], [`distinct_degree`] and `equal_degree`. Only
//! the last is random, and only its time depends on that. A factor is irreducible because it has
//! no factor of up to half its degree, or because its degree is that of its stage.

mod binary;
mod composition;
mod cyclotomic;
mod distinct_degree;
mod equal_degree;
mod frobenius;
mod irreducible;
mod squarefree;
#[cfg(test)]
mod tests;
mod two_group;

pub use distinct_degree::distinct_degree;
pub(crate) use equal_degree::equal_degree;
pub use irreducible::is_irreducible;
use polycleave_arith::{Context, FiniteField, Result};
use polycleave_poly::dense::{self, Modulus};
pub use squarefree::squarefree;

use equal_degree::{Piece, Splitter};

/// Monic polynomials, each with a number.
type Parts<E, N> = Vec<(Vec<E>, N)>;

/// Below this degree it does not pay to look for structure.
const STRUCTURE_DEGREE: usize = 32;

/// The monic irreducible factors of `f`, with their multiplicities. A constant has none.
///
/// The three stages cost `O(n^2.5 + M(n) (n + log q))` operations in the field for degree `n`,
/// most of it in [`distinct_degree`], and equal degrees add `O(M(n) log q)` for each round.
pub fn factor<F: FiniteField>(
    field: &F,
    f: &[F::Elem],
    cx: &mut Context,
) -> Result<Parts<F::Elem, u32>> {
    let (f, zeros) = without_zeros(field, f);
    let mut factors = Vec::from_iter((zeros > 0).then(|| (variable(field), zeros)));
    for (part, multiplicity) in squarefree(field, f, cx)? {
        let found = factor_squarefree(field, part, cx)?;
        factors.extend(found.into_iter().map(|g| (g, multiplicity)));
    }
    Ok(factors)
}

/// The factors of a monic, square-free `f` with `f(0) != 0`.
fn factor_squarefree<F: FiniteField>(
    field: &F,
    f: Vec<F::Elem>,
    cx: &mut Context,
) -> Result<Vec<Vec<F::Elem>>> {
    if dense::degree(&f) >= STRUCTURE_DEGREE {
        if let Some(factors) = cyclotomic::factor(field, &f, cx)? {
            return Ok(factors);
        }
        if let Some(factors) = composition::factor(field, &f, cx)? {
            return Ok(factors);
        }
    }
    factor_by_degrees(field, &f, cx)
}

/// The factors of a square-free `f`, whatever its shape.
fn factor_by_degrees<F: FiniteField>(
    field: &F,
    f: &[F::Elem],
    cx: &mut Context,
) -> Result<Vec<Vec<F::Elem>>> {
    let (parts, frobenius) = distinct_degree::with_frobenius(field, f, cx)?;
    let mut splitter = Splitter::new(field);
    for (product, degree) in parts {
        let needed = frobenius.as_ref().filter(|_| degree > 1 && dense::degree(&product) > degree);
        let frobenius = needed.map(|image| dense::rem(field, image, &product));
        splitter.split(Piece { f: product, traces: Vec::new(), frobenius }, degree, cx)?;
    }
    Ok(splitter.factors)
}

/// The roots of `f` in the field, with their multiplicities.
///
/// The gcd with `x^q - x` is split as factors of equal degree are, in an expected
/// `O(M(n) log n log(n q))`.
pub fn roots<F: FiniteField>(
    field: &F,
    f: &[F::Elem],
    cx: &mut Context,
) -> Result<Vec<(F::Elem, u32)>> {
    let (f, zeros) = without_zeros(field, f);
    let mut roots = Vec::from_iter((zeros > 0).then(|| (field.zero(), zeros)));
    for (part, multiplicity) in squarefree(field, f, cx)? {
        let linear = if part.len() == 2 {
            part
        } else {
            let image = Modulus::new(field, &part).pow(&variable(field), &field.order(), cx)?;
            dense::gcd(field, &part, &dense::sub(field, &image, &variable(field)), cx)?
        };
        roots.extend(
            equal_degree(field, linear, 1, cx)?.iter().map(|g| (field.neg(&g[0]), multiplicity)),
        );
    }
    Ok(roots)
}

/// The polynomial `x`.
fn variable<F: FiniteField>(field: &F) -> Vec<F::Elem> {
    vec![field.zero(), field.one()]
}

/// `f` divided by the greatest power of `x`, and its exponent.
fn without_zeros<'a, F: FiniteField>(field: &F, f: &'a [F::Elem]) -> (&'a [F::Elem], u32) {
    let zeros = f.iter().position(|c| !field.is_zero(c)).unwrap_or(0);
    (&f[zeros..], zeros as u32)
}
