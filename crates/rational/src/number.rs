//! Operations on integers that nearly always fit a machine word or two.

use polycleave_arith::integer::{self, gcd_u64, is_negative};
use polycleave_arith::{Integer, Integers, Ring};

#[inline(always)]
pub fn word(n: &Integer) -> Option<i64> {
    match *n.as_sign_words().1 {
        [] => Some(0),
        [size] => i64::try_from(size).ok().map(|size| if is_negative(n) { -size } else { size }),
        _ => None,
    }
}

#[inline]
pub fn mul(a: &Integer, b: &Integer) -> Integer {
    if let (Some(a), Some(b)) = (word(a), word(b)) {
        return (i128::from(a) * i128::from(b)).into();
    }
    let in_words = || Integers.to_machine(a)?.checked_mul(Integers.to_machine(b)?);
    in_words().map_or_else(|| a * b, Integer::from)
}

#[inline]
pub fn add(a: &Integer, b: &Integer) -> Integer {
    match (Integers.to_machine(a), Integers.to_machine(b)) {
        (Some(a), Some(b)) => (a + b).into(),
        _ => a + b,
    }
}

/// Divides both by their gcd. They are not both zero.
#[inline]
pub fn make_coprime(a: &mut Integer, b: &mut Integer) {
    match (word(a), word(b)) {
        (Some(1 | -1), _) | (_, Some(1 | -1)) => {}
        (Some(m), Some(n)) => {
            let common = gcd_u64(m.unsigned_abs(), n.unsigned_abs()) as i64;
            (*a, *b) = ((m / common).into(), (n / common).into());
        }
        _ => {
            let common = integer::gcd(a, b);
            *a /= &common;
            *b /= common;
        }
    }
}
