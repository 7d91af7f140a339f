//! Greatest common divisors and square-free decomposition in Z[x].

use polycleave_arith::integer::{self, bits, content, height};
use polycleave_arith::reconstruct::chinese_remainder;
use polycleave_arith::{Context, Error, Integer, Integers, Result, Ring, Zp, primes};
use polycleave_poly::dense::{self, degree};

use super::Poly;
use super::arithmetic::{div_exact, primitive};
use crate::hensel::image;
use crate::narrow;

/// Most pairs are coprime, which this prime shows without the cost of drawing one.
const FIRST_PRIME: u64 = 32749;
/// A result this many bits shorter than the modulus is tried at once.
const MARGIN_BITS: usize = 12;

/// The greatest common divisor, contents included, with a positive leading coefficient.
pub fn gcd(a: &[Integer], b: &[Integer], cx: &mut Context) -> Result<Poly> {
    let common = match (a, b) {
        ([], f) | (f, []) => primitive(f.to_vec()),
        _ => split_common(a, b, cx)?.map_or_else(|| vec![Integer::ONE], |[common, _, _]| common),
    };
    Ok(dense::scaled(&Integers, common, &content(a.iter().chain(b))))
}

/// The primitive gcd of `a` and `b`, neither zero, and its cofactors; `None` if it is 1.
///
/// Brown, "On Euclid's algorithm and the computation of polynomial greatest common divisors",
/// with primes added only until the result divides both: one modular gcd for each 50 bits of it.
pub(super) fn split_common(
    a: &[Integer],
    b: &[Integer],
    cx: &mut Context,
) -> Result<Option<[Poly; 3]>> {
    let (a_lead, b_lead) = (&a[degree(a)], &b[degree(b)]);
    let modular = |field: &Zp, cx: &Context| match field.integer(a_lead) {
        0 => Ok(None),
        _ => dense::gcd(field, &image(field, a), &image(field, b), cx).map(Some),
    };
    if modular(&Zp::new(FIRST_PRIME), cx)?.is_some_and(|common| common.len() == 1) {
        return Ok(None);
    }
    let lead = integer::gcd(a_lead, b_lead);
    let (mut values, mut modulus) = (Vec::new(), Integer::ONE);
    // More primes than can divide a subresultant, with room for those drawn twice.
    for _ in 0..(a.len() + b.len()) * (height(a) + height(b) + 64) + 1000 {
        cx.check()?;
        let field = primes::draw(cx);
        let Some(mut common) = modular(&field, cx)? else { continue };
        if common.len() == 1 {
            return Ok(None);
        } else if values.is_empty() || common.len() < values.len() {
            (values, modulus) = (vec![Integer::ZERO; common.len()], Integer::ONE);
        } else if common.len() > values.len() {
            continue;
        }
        field.scale(&mut common, &field.integer(&lead));
        chinese_remainder(&mut values, &mut modulus, &common, &field);
        if height(&values) + MARGIN_BITS < bits(&modulus) {
            let common = primitive(values.clone());
            if let Some(b) = div_exact(b, &common, cx)?
                && let Some(a) = div_exact(a, &common, cx)?
            {
                return Ok(Some([common, a, b]));
            }
        }
    }
    Err(Error::internal("no prime gave the gcd"))
}

/// Square-free, coprime and primitive polynomials whose powers multiply to `f` up to a constant.
///
/// Yun, "On square-free decomposition algorithms". It takes one gcd for each multiplicity up to
/// the highest.
pub fn squarefree(f: &[Integer], cx: &mut Context) -> Result<Vec<(Poly, u32)>> {
    if f.len() < 2 { Ok(Vec::new()) } else { squarefree_primitive(primitive(f.to_vec()), cx) }
}

pub(super) fn squarefree_primitive(f: Poly, cx: &mut Context) -> Result<Vec<(Poly, u32)>> {
    if narrow::proves_squarefree(&f) {
        return Ok(vec![(f, 1)]);
    }
    let Some([_, mut radical, mut weighted]) =
        split_common(&f, &dense::derivative(&Integers, &f), cx)?
    else {
        return Ok(vec![(f, 1)]);
    };
    let mut parts = Vec::new();
    for multiplicity in (1..).take(degree(&f)) {
        cx.check()?;
        weighted = dense::sub(&Integers, &weighted, &dense::derivative(&Integers, &radical));
        if weighted.is_empty() {
            parts.push((radical, multiplicity));
            break;
        }
        if let Some([part, rest, next]) = split_common(&radical, &weighted, cx)? {
            parts.push((part, multiplicity));
            (radical, weighted) = (rest, next);
        }
    }
    Ok(parts)
}
