//! Polynomials in `x^k`, which are factored first in `x`, and then one prime of `k` at a time.

use polycleave_arith::primes::prime_divisors;
use polycleave_arith::{Context, FiniteField, Integer, Result};
use polycleave_poly::dense::degree;

use super::factor_by_degrees;
use crate::inflation::{deflate, inflate, period};

/// The factors of a monic, square-free `f` with `f(0) != 0`, if it is a polynomial in some `x^k`.
pub fn factor<F: FiniteField>(
    field: &F,
    f: &[F::Elem],
    cx: &mut Context,
) -> Result<Option<Vec<Vec<F::Elem>>>> {
    let mut k = period(field, f);
    if k < 2 {
        return Ok(None);
    }
    let mut factors = factor_by_degrees(field, &deflate(f, k), cx)?;
    for prime in prime_divisors(k as u64).into_iter().rev().map(|prime| prime as usize) {
        while k.is_multiple_of(prime) {
            k /= prime;
            for g in std::mem::take(&mut factors) {
                cx.check()?;
                let inflated = inflate(field, &g, prime);
                match stays_irreducible(field, &g, prime) {
                    true => factors.push(inflated),
                    false => factors.extend(factor_by_degrees(field, &inflated, cx)?),
                }
            }
        }
    }
    Ok(Some(factors))
}

/// A proof that `g(x^prime)` is irreducible, as `g` is: the norm of a root of `g`, and so the root
/// itself, is not a power with that exponent (Capelli's theorem).
fn stays_irreducible<F: FiniteField>(field: &F, g: &[F::Elem], prime: usize) -> bool {
    let (units, prime) = (field.order() - Integer::ONE, Integer::from(prime));
    let norm = if degree(g).is_multiple_of(2) { g[0].clone() } else { field.neg(&g[0]) };
    (&units % &prime).is_zero() && !field.is_one(&field.pow_big(&norm, &(units / prime)))
}
