//! Residues of many integers at once.

use std::hint::select_unpredictable;

use super::Zp;
use crate::integer::is_negative;
use crate::{Integer, Ring, tuning};

/// The words of a long integer are summed against shared powers of 2^64, so that no reduction
/// waits for another.
pub(super) fn residues(field: &Zp, integers: &[Integer]) -> Vec<u64> {
    let shift_in =
        |high: u64, low: u64| field.reduce_wide(u128::from(high) << 64 | u128::from(low));
    // Up to so many words, the high word of the sum times 2^64 mod p is short enough to reduce.
    let (mut powers, most_words) = (Vec::new(), ((1 << 62) / field.modulus()) as usize);
    let residue = |n: &Integer| {
        let size = match n.as_sign_words().1 {
            &[word] if word < field.modulus() => word,
            words
                if words.len() < 2
                    || (most_words + 1..=tuning::HORNER_WORDS.get()).contains(&words.len()) =>
            {
                return field.integer(n);
            }
            words => {
                while powers.len() < words.len() {
                    powers.push(powers.last().map_or(1, |&last| shift_in(last, 0)));
                }
                let products =
                    words.iter().zip(&powers).map(|(&a, &b)| u128::from(a) * u128::from(b));
                if words.len() <= most_words {
                    let sum: u128 = products.sum();
                    field.reduce_wide((sum >> 64) * u128::from(powers[1]) + u128::from(sum as u64))
                } else {
                    let (sum, carries) = products.fold((0u128, 0), |(sum, carries), product| {
                        let (next, carry) = sum.overflowing_add(product);
                        (next, carries + u64::from(carry))
                    });
                    [carries, (sum >> 64) as u64, sum as u64].into_iter().fold(0, shift_in)
                }
            }
        };
        select_unpredictable(is_negative(n), field.neg(&size), size)
    };
    integers.iter().map(residue).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Rng;
    use crate::integer::random_bits;

    #[test]
    fn residues_are_those_of_horners_rule() {
        let rng = &mut Rng::with_seed(1);
        let mut integers: Vec<_> = (0..90).map(|k| random_bits(k * k, rng)).collect();
        integers.push((Integer::ONE << 6400) - 1);
        integers.extend(integers.clone().into_iter().map(|n| -n));
        for field in [2, 3, 65521, (1 << 56) - 5, (1 << 61) - 1, u64::MAX - 58].map(Zp::new) {
            let expected: Vec<_> = integers.iter().map(|n| field.integer(n)).collect();
            assert_eq!(residues(&field, &integers), expected);
        }
    }
}
