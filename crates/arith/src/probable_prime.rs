//! Primality past a word.

use dashu_int::monty::{Montgomery, MontgomeryRepr};

use crate::integer::ops::UnsignedAbs;
use crate::integer::{binary_digits, bits, exact_root, is_negative, random_bits, windowed_power};
use crate::primes::is_prime;
use crate::{Context, Integer, Result, Ring, Zp};

/// Up to this many bits a number gets all [`RANDOM_ROUNDS`]. A round costs the cube of the length,
/// so a longer number gets as many as take the same time, and at least one.
const THOROUGH_BITS: f64 = 1024.0;

/// A composite passes each with probability below 1/4.
const RANDOM_ROUNDS: f64 = 32.0;

/// Whether `n` is prime. Past a word it takes the test of Baillie, Pomerance, Selfridge and
/// Wagstaff, which no composite is known to pass, and then Miller and Rabin's on random bases.
pub fn is_probable_prime(n: &Integer, cx: &mut Context) -> Result<bool> {
    if let Ok(word) = u64::try_from(n) {
        return Ok(is_prime(word));
    }
    if is_negative(n) || (2..256).any(|d| Zp::new(d).integer(n) == 0) {
        return Ok(false);
    }
    let ring = MontgomeryRepr::new(n.unsigned_abs());
    if !passes_miller_rabin(&ring, n, &2.into(), cx)? || !passes_lucas(&ring, n, cx)? {
        return Ok(false);
    }
    let rounds = RANDOM_ROUNDS * (THOROUGH_BITS / bits(n) as f64).min(1.0).powi(3);
    for _ in 0..rounds.ceil() as usize {
        let base = random_bits(bits(n) + 64, cx.rng()) % (n - 3u8) + 2u8;
        if !passes_miller_rabin(&ring, n, &base, cx)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The odd part of a positive number, and the exponent of 2 in it.
fn odd_part(n: Integer) -> (Integer, usize) {
    let twos = n.trailing_zeros().expect("a positive number has a lowest bit");
    (n >> twos, twos)
}

/// With `n - 1 = d 2^s`: whether `base^d` is 1, or some `base^(d 2^r)` with `r < s` is -1.
fn passes_miller_rabin<'a>(
    ring: &'a MontgomeryRepr,
    n: &Integer,
    base: &Integer,
    cx: &Context,
) -> Result<bool> {
    let ((odd, twos), base, one) = (odd_part(n - 1u8), ring.reduce(base.clone()), ring.reduce(1u8));
    let mul = &mut |a: &Montgomery<'a>, b: &Montgomery<'a>| {
        cx.check().map(|()| if std::ptr::eq(a, b) { Montgomery::sqr(a) } else { a * b })
    };
    let power = windowed_power(&base, &odd, mul)?.expect("an odd exponent is not zero");
    Ok(power == one || reaches(power, &-one, twos, Montgomery::sqr, cx)?)
}

/// Grantham's extra strong Lucas test, on the sequence `V_0 = 2`, `V_1 = P`,
/// `V_(j+1) = P V_j - V_(j-1)` with the least `P` for which `P^2 - 4` has the Jacobi symbol -1.
///
/// With `n + 1 = d 2^s`: whether `U_d = 0` and `V_d = +-2`, or some `V_(d 2^r)` with `r < s - 1`
/// is 0. Here `U_d = 0` exactly if `P V_d = 2 V_(d+1)`.
fn passes_lucas(ring: &MontgomeryRepr, n: &Integer, cx: &Context) -> Result<bool> {
    // Only for a square would the search find nothing.
    let search = exact_root(n, 2).is_none().then_some(3u64..);
    let decides =
        |p: &u64| jacobi(p * p - 4, n) != 1 && Integer::from(p * p - 4) % n != Integer::ZERO;
    let found = search.and_then(|mut all| all.find(decides));
    // The symbol 0 shows a proper divisor.
    let Some(p) = found.filter(|p| jacobi(p * p - 4, n) == -1) else {
        return Ok(false);
    };
    let ((odd, twos), p, two) = (odd_part(n + 1u8), ring.reduce(p), ring.reduce(2u8));
    let (mut v, mut next) = (two.clone(), p.clone());
    for digit in binary_digits(&odd) {
        cx.check()?;
        let between = &v * &next - &p;
        (v, next) = if digit { (between, next.sqr() - &two) } else { (v.sqr() - &two, between) };
    }
    let is_two = (v == two || v == -&two) && &p * &v == next.dbl();
    Ok(is_two || reaches(v, &ring.reduce(0u8), twos - 1, |v| v.sqr() - &two, cx)?)
}

/// Whether `goal` is among the first `count` iterates of `step`, from `value` on.
fn reaches<'a>(
    mut value: Montgomery<'a>,
    goal: &Montgomery<'a>,
    count: usize,
    step: impl Fn(&Montgomery<'a>) -> Montgomery<'a>,
    cx: &Context,
) -> Result<bool> {
    for _ in 0..count {
        cx.check()?;
        if value == *goal {
            return Ok(true);
        }
        value = step(&value);
    }
    Ok(false)
}

/// The Jacobi symbol of a positive `a` over an odd `n`, by quadratic reciprocity.
fn jacobi(mut a: u64, n: &Integer) -> i32 {
    // It depends only on the residue of `n` modulo 4a.
    let (mut n, mut sign): (u64, _) = (u64::try_from(n % Integer::from(4 * a)).expect("a word"), 1);
    while a != 0 {
        let twos = a.trailing_zeros();
        a >>= twos;
        if (twos % 2 == 1 && matches!(n % 8, 3 | 5)) != (a % 4 == 3 && n % 4 == 3) {
            sign = -sign;
        }
        (a, n) = (n % a, a);
    }
    if n == 1 { sign } else { 0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_half_of_the_test_is_fooled_by_its_known_pseudoprimes_only() {
        let (cx, mut fooled) = (&Context::seeded(0), [Vec::new(), Vec::new()]);
        for word in (5..11_000).step_by(2) {
            let (n, ring) = (&Integer::from(word), &MontgomeryRepr::new(word.into()));
            let passed = [passes_miller_rabin(ring, n, &2.into(), cx), passes_lucas(ring, n, cx)];
            for (list, passed) in fooled.iter_mut().zip(passed) {
                list.extend((passed != Ok(is_prime(word))).then_some(word));
            }
        }
        assert_eq!(fooled, [vec![2047, 3277, 4033, 4681, 8321], vec![989, 3239, 5777, 10877]]);
    }

    #[test]
    fn mersenne_numbers_are_told_apart() {
        let is_prime = |&k: &usize| {
            is_probable_prime(&((Integer::ONE << k) - 1u8), &mut Context::seeded(0)).unwrap()
        };
        assert!((65..1300).filter(is_prime).eq([89, 107, 127, 521, 607, 1279]));
    }
}
