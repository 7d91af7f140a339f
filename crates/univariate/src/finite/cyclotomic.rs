//! The factors of `x^n - 1` and `x^n + 1`.
//!
//! The cyclotomic polynomial of order `m` splits into factors whose degree is the order of `q`
//! modulo `m`. Modulo `x^m - 1` the Frobenius map only permutes the terms, so traces are free.

use polycleave_arith::{Context, FiniteField, Result, Ring, Zp, integer};
use polycleave_poly::dense::{self, degree};

use super::binary;
use super::equal_degree::{Piece, Splitter};
use crate::cyclotomic::cyclotomic_polynomial;

/// The factors of a monic, square-free `f`, if it is `x^n - 1` or `x^n + 1`.
pub fn factor<F: FiniteField>(
    field: &F,
    f: &[F::Elem],
    cx: &mut Context,
) -> Result<Option<Vec<Vec<F::Elem>>>> {
    let (n, minus) = (degree(f), f[0] == field.small(-1));
    if !(minus || field.is_one(&f[0])) || !f[1..n].iter().all(|c| field.is_zero(c)) {
        return Ok(None);
    }
    let mut splitter = Splitter::new(field);
    let orders = (1..=2 * n).filter(|&m| (2 * n).is_multiple_of(m) && n.is_multiple_of(m) == minus);
    for m in orders {
        cx.check()?;
        let q = if m == 1 { 0 } else { Zp::new(m as u64).integer(&field.order()) as usize };
        let d = orbit(1 % m, q, m).count();
        let f: Vec<_> = cyclotomic_polynomial(m).iter().map(|c| field.integer(c)).collect();
        // Enough traces to tell most pairs of factors apart, and a few more.
        let wanted =
            2 * (degree(&f) / d).ilog2() as usize / (integer::bits(&field.order()) - 1) + 2;
        let mut traces = Vec::new();
        for _ in 0..if d == 1 || d == degree(&f) { 0 } else { wanted } {
            cx.check()?;
            traces.push(invariant(field, q, m, cx));
        }
        if field.is_binary() {
            for f in binary::separate(field, &f, &traces, d, cx)? {
                splitter.split(Piece { f, traces: Vec::new(), frobenius: None }, d, cx)?;
            }
            continue;
        }
        let traces = traces.iter().map(|trace| dense::rem(field, trace, &f)).collect();
        splitter.split(Piece { f, traces, frobenius: None }, d, cx)?;
    }
    Ok(Some(splitter.factors))
}

/// The exponents of the conjugates of `x^start` modulo `x^m - 1`.
fn orbit(start: usize, q: usize, m: usize) -> impl Iterator<Item = usize> {
    // Degrees are below 2^32, so the product fits.
    let next = move |&i: &usize| {
        Some((i as u64 * q as u64 % m as u64) as usize).filter(|&next| next != start)
    };
    std::iter::successors(Some(start), next)
}

/// A random residue modulo `x^m - 1` that equals its own `q`-th power.
fn invariant<F: FiniteField>(field: &F, q: usize, m: usize, cx: &mut Context) -> Vec<F::Elem> {
    let mut terms = vec![None; m];
    for start in 0..m {
        if terms[start].is_none() {
            let c = field.random(cx.rng());
            orbit(start, q, m).for_each(|i| terms[i] = Some(c.clone()));
        }
    }
    dense::trimmed(field, terms.into_iter().flatten().collect())
}
