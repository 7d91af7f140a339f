//! Primitive parts and exact division in Z[x].

use polycleave_arith::integer::{bits, content, height, is_negative};
use polycleave_arith::{Context, Integer, Integers, Result, Ring};

use super::Poly;

/// Quotients of up to this many terms are found term by term.
const SCHOOLBOOK_TERMS: usize = 24;

/// `f` divided by its content, with a positive leading coefficient.
pub(super) fn primitive(mut f: Poly) -> Poly {
    let mut common = content(f.iter().rev());
    if f.last().is_some_and(is_negative) {
        common = -common;
    }
    if !common.is_one() && !common.is_zero() {
        f.iter_mut().for_each(|c| *c /= &common);
    }
    f
}

/// The exponent of the lowest term.
pub(super) fn valuation(f: &[Integer]) -> usize {
    f.iter().take_while(|c| c.is_zero()).count()
}

/// `a / b` in Z[x], if the division is exact. The cost is `O(M(n) log n)`.
pub(super) fn div_exact(a: &[Integer], b: &[Integer], cx: &Context) -> Result<Option<Poly>> {
    if a.len() < b.len() || b.is_empty() {
        return Ok((a.is_empty() && !b.is_empty()).then(Vec::new));
    }
    let shift = valuation(b);
    let (dividend, divisor) = (&a[shift..], &b[shift..]);
    let mut quotient = dividend[..=a.len() - b.len()].to_vec();
    // A division that is not exact stops before its numbers explode: at Mignotte's bound, or at a
    // factor of the length for each root of `b`.
    let log = a.len().ilog2() as usize + 1;
    let limit = height(a) + log + quotient.len().min(b.len() * log);
    let exact = valuation(a) >= shift
        && divide_series(&mut quotient, divisor, limit, cx)?
        && Integers.poly_mul(&quotient, divisor) == dividend;
    Ok(exact.then_some(quotient))
}

/// Divides the power series `a` by `b`. Fails at a term that is no integer of at most `limit` bits.
fn divide_series(a: &mut [Integer], b: &[Integer], limit: usize, cx: &Context) -> Result<bool> {
    if a.len().min(b.len()) <= SCHOOLBOOK_TERMS {
        for i in 0..a.len() {
            if i % SCHOOLBOOK_TERMS == SCHOOLBOOK_TERMS - 1 {
                cx.check()?;
            }
            let term = Integers.div_exact(&a[i], &b[0]).filter(|term| bits(term) <= limit);
            let Some(term) = term else { return Ok(false) };
            a[i + 1..].iter_mut().zip(&b[1..]).for_each(|(a, b)| Integers.sub_mul(a, &term, b));
            a[i] = term;
        }
        return Ok(true);
    }
    let b = &b[..b.len().min(a.len())];
    let (low, high) = a.split_at_mut(a.len() / 2);
    if !divide_series(low, b, limit, cx)? {
        return Ok(false);
    }
    cx.check()?;
    let reaching = &low[low.len().saturating_sub(b.len())..];
    let product = Integers.poly_mul(reaching, b);
    high.iter_mut().zip(&product[reaching.len()..]).for_each(|(a, known)| *a -= known);
    divide_series(high, b, limit, cx)
}
