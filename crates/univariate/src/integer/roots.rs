//! Rational roots, by lifting the roots modulo a prime.

use polycleave_arith::integer::{bits, symmetric_mod};
use polycleave_arith::{Context, Integer, Integers, Rational, Result, Ring};
use polycleave_poly::dense::{self, degree};

use super::arithmetic::{div_exact, height, primitive, valuation};
use super::gcd::squarefree;
use super::shape::{deflate, period};
use crate::finite;
use crate::hensel::{Lifter, image};
use crate::recombine::Primes;

/// The rational roots of `f`, with their multiplicities. No other factor is looked for.
///
/// Loos, "Computing rational zeros of integral polynomials by p-adic expansion".
pub fn roots(f: &[Integer], cx: &mut Context) -> Result<Vec<(Rational, u32)>> {
    let (zeros, mut roots) = (valuation(f), Vec::new());
    roots.extend((zeros > 0).then_some((Rational::ZERO, zeros as u32)));
    let k = period(&f[zeros..]).max(1);
    for (part, multiplicity) in squarefree(&deflate(&f[zeros..], k), cx)? {
        for power in simple_roots(&part, cx)? {
            let Some(root) = exact_root(&power, k) else { continue };
            roots.extend(k.is_multiple_of(2).then(|| (-&root, multiplicity)));
            roots.push((root, multiplicity));
        }
    }
    Ok(roots)
}

/// The real `k`-th root of `power`, if it is rational.
pub(super) fn exact_root(power: &Rational, k: usize) -> Option<Rational> {
    let root = |n: &Integer| {
        let size =
            Integer::from(polycleave_arith::integer::ops::UnsignedAbs::unsigned_abs(n).nth_root(k));
        Some(size * n.signum()).filter(|root| root.pow(k) == *n)
    };
    Some(Rational::from_parts_signed(
        root(power.numerator())?,
        root(&power.denominator().clone().into())?,
    ))
}

/// The roots of a square-free `f` with a constant term.
fn simple_roots(f: &[Integer], cx: &mut Context) -> Result<Vec<Rational>> {
    let (lead, mut primes) = (&f[degree(f)], Primes::new());
    let (field, reduced, residues) = loop {
        cx.check()?;
        let field = primes.draw(1, cx)?;
        if field.integer(lead) != 0 {
            let reduced = dense::monic(&field, image(&field, f));
            let residues = finite::roots(&field, &reduced, cx)?;
            if residues.iter().all(|&(_, multiplicity)| multiplicity == 1) {
                break (field, reduced, residues);
            }
        }
        primes.skip();
    };
    if residues.is_empty() {
        return Ok(Vec::new());
    }
    let mut factors: Vec<_> = residues.iter().map(|(root, _)| vec![field.neg(root), 1]).collect();
    let rest = dense::div_rem(&field, &reduced, &dense::product(&field, &factors)).0;
    factors.extend((rest.len() > 1).then_some(rest));
    // A root times the leading coefficient is an integer, below both Cauchy's bound and lead * f(0).
    let precision = (height(f) + 1).min(bits(lead) + bits(&f[0])) + 1;
    let mut lifter = Lifter::new(field, factors, precision);
    let (modulus, ends, mut roots) = (lifter.modulus(precision), lead * &f[0], Vec::new());
    for factor in &lifter.lift(f, precision, cx)?[..residues.len()] {
        let constant = symmetric_mod(&(&factor[0] * lead), &modulus);
        if Integers.div_exact(&ends, &constant).is_some() {
            let linear = primitive(vec![constant, lead.clone()]);
            if div_exact(f, &linear, cx)?.is_some() {
                roots.push(Rational::from_parts_signed(-&linear[0], linear[1].clone()));
            }
        }
    }
    Ok(roots)
}
