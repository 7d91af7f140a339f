//! Primality, and the primes that modular algorithms work with.

use crate::integer::{binary_digits, is_negative};
use crate::{BigField, Context, FiniteField, Integer, Result, Ring, Zp};

/// Every prime of [`draw`] is 1 modulo 2 to this power.
pub const TWO_ADICITY: u32 = 24;

/// Whether `n` is prime: Miller and Rabin's test, on bases known to decide every word.
pub fn is_prime(n: u64) -> bool {
    const SMALL: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    const SINCLAIR_BASES: [u64; 7] = [2, 325, 9375, 28178, 450_775, 9_780_504, 1_795_265_022];
    if n < 2 || SMALL.iter().any(|&p| n.is_multiple_of(p)) {
        return SMALL.contains(&n);
    }
    let (ring, twos) = (Zp::new(n), (n - 1).trailing_zeros());
    SINCLAIR_BASES.iter().map(|base| base % n).all(|base| {
        let first = ring.pow(&base, (n - 1) >> twos);
        let squares = std::iter::successors(Some(first), |x| Some(ring.mul(x, x)));
        base == 0 || first == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    })
}

/// Whether `n` is prime. Past a word the test is Miller and Rabin's on random bases, which a
/// composite passes with probability below 2^-64.
pub fn is_probable_prime(n: &Integer, cx: &mut Context) -> Result<bool> {
    const ROUNDS: usize = 32;
    if let Ok(word) = u64::try_from(n) {
        return Ok(is_prime(word));
    }
    if is_negative(n) || (2..256).any(|d| Zp::new(d).integer(n) == 0) {
        return Ok(false);
    }
    let (ring, even) = (BigField::prime(n), n - Integer::ONE);
    let (twos, minus_one) = (even.trailing_zeros().unwrap_or(0), ring.small(-1));
    let digits: Vec<bool> = binary_digits(&even).collect();
    for _ in 0..ROUNDS {
        let (base, mut power) = (ring.random(cx.rng()), ring.one());
        let mut passed = ring.is_zero(&base);
        for (left, &digit) in (0..digits.len()).rev().zip(&digits) {
            cx.check()?;
            power = ring.mul(&power, &power);
            if digit {
                power = ring.mul(&power, &base);
            }
            passed |= left == twos && ring.is_one(&power);
            passed |= (1..=twos).contains(&left) && power == minus_one;
        }
        if !passed {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The distinct primes that divide `n`, in increasing order, by trial division.
pub fn prime_divisors(mut n: u64) -> Vec<u64> {
    let mut primes = Vec::new();
    let mut divisor = 2;
    while divisor <= n / divisor {
        if n.is_multiple_of(divisor) {
            primes.push(divisor);
        }
        while n.is_multiple_of(divisor) {
            n /= divisor;
        }
        divisor += 1;
    }
    primes.extend((n > 1).then_some(n));
    primes
}

/// A random prime field for modular algorithms: just below 2^50, with `p - 1` very even.
///
/// When a test forces bad luck it is always the same one.
pub fn draw(cx: &mut Context) -> Zp {
    let top = 1u64 << (50 - TWO_ADICITY);
    let start = if cx.unlucky() { top - 1 } else { cx.rng().u64(top / 4 * 3..top) };
    let mut candidates = (1..=start).rev().map(|k| (k << TWO_ADICITY) + 1);
    Zp::new(candidates.find(|&p| is_prime(p)).unwrap_or(2))
}
