//! Long division over Z in machine integers.

use polycleave_arith::{Context, Integer, Integers, Result, Ring};

use crate::Division;

/// Terms of the quotient between two looks at the clock.
const TERMS_PER_CHECK: usize = 64;

/// The coefficients as machine integers, if each is below 2^126 in size.
pub fn to_words(coefficients: &[Integer]) -> Option<Vec<i128>> {
    coefficients.iter().map(|c| Integers.to_machine(c)).collect()
}

/// `a / b` for coefficients from [`to_words`], at one product for each pair of terms that are not 0.
///
/// `b` is not zero. The division is abandoned if a coefficient of `b` or of the quotient outgrows a
/// word, or is so large that a sum could overflow.
pub fn divide_words(mut a: Vec<i128>, b: &[i128], cx: &Context) -> Result<Division<Vec<i128>>> {
    let (mut tail, mut norm) = (Vec::new(), 0);
    for (power, &c) in b.iter().enumerate().filter(|(_, c)| **c != 0) {
        let Ok(word) = i64::try_from(c) else { return Ok(Division::Abandoned) };
        tail.push((power, word));
        norm += c.unsigned_abs();
    }
    let (top, lead) = tail.pop().expect("the divisor is not zero");
    // Then all that is ever taken from one coefficient is below 2^126 too.
    let (largest, mut terms) = (((1 << 126) / norm).min(i64::MAX as u128), 0usize);
    for at in (0..a.len().saturating_sub(top)).rev() {
        let (rest, [digit, ..]) = a[at..].split_at_mut(top) else { continue };
        if *digit == 0 {
            continue;
        }
        let quotient = if lead == 1 { *digit } else { *digit / i128::from(lead) };
        if quotient * i128::from(lead) != *digit {
            return Ok(Division::Inexact);
        } else if quotient.unsigned_abs() > largest {
            return Ok(Division::Abandoned);
        }
        (*digit, terms) = (quotient, terms + 1);
        let word = i128::from(quotient as i64);
        tail.iter().for_each(|&(power, c)| rest[power] -= word * i128::from(c));
        if terms.is_multiple_of(TERMS_PER_CHECK) {
            cx.check()?;
        }
    }
    if a.drain(..top.min(a.len())).any(|c| c != 0) {
        return Ok(Division::Inexact);
    }
    Ok(Division::Exact(a))
}

#[cfg(test)]
mod tests {
    use polycleave_arith::Rng;

    use super::*;

    #[test]
    fn quotients_are_right_or_abandoned_up_to_the_size_of_a_word() {
        let (rng, cx) = (&mut Rng::with_seed(1), &Context::seeded(1));
        let mut exact = 0;
        for round in 0..600 {
            let mut random = |bits: u32| {
                let (len, size) = (rng.usize(1..9), 1i128 << bits);
                let tail =
                    (0..len).map(|_| [0, size, -size, rng.i128(-size..size)][rng.usize(..4)]);
                Vec::from_iter(tail.chain([size - 1]).map(Integer::from))
            };
            let (q, b) = (random(1 + round % 66), random(1 + round * 7 % 65));
            let Some(mut a) = to_words(&Integers.poly_mul(&q, &b)) else { continue };
            let (q, b) = (to_words(&q).unwrap(), to_words(&b).unwrap());
            match divide_words(a.clone(), &b, cx).unwrap() {
                Division::Exact(found) => assert_eq!(found, q),
                Division::Inexact => panic!("{a:?} over {b:?}"),
                Division::Abandoned => {
                    assert!(q.iter().chain(&b).any(|c| c.abs() >> 60 > 0));
                    continue;
                }
            }
            a[0] += 1;
            assert_eq!(divide_words(a, &b, cx), Ok(Division::Inexact));
            exact += 1;
        }
        assert!(exact > 400);
    }
}
