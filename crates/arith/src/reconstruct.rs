//! From residues back to integers and fractions.

use crate::integer::ops::DivRem;
use crate::integer::{bits, content, is_negative, symmetric_mod};
use crate::primes::TWO_ADICITY;
use crate::{Field, Integer, Ring, Zp};

/// Spare bits that a reconstruction must leave, so that a wrong one is seldom proposed.
const MARGIN_BITS: usize = 8;

/// The margin for a modulus of several primes. Ours are all 1 modulo 2^24, so at every precision
/// the residue of 1/2^24 is 24 bits shorter than the modulus, and must not pass for an integer.
const WIDE_MARGIN_BITS: usize = TWO_ADICITY as usize + MARGIN_BITS;

/// Extends `values`, known modulo `modulus`, by their `residues` modulo a further prime.
///
/// The values stay nearest to 0. Returns whether any changed, or `None` if the prime
/// divides the modulus. It is one step of Garner's algorithm, linear in the size of the values.
pub fn chinese_remainder(
    values: &mut [Integer],
    modulus: &mut Integer,
    residues: &[u64],
    field: &Zp,
) -> Option<bool> {
    let inverse = field.inv(&field.integer(modulus))?;
    let mut changed = false;
    let known = field.integers(values);
    for ((value, residue), known) in values.iter_mut().zip(residues).zip(known) {
        let digit = field.mul(&field.sub(residue, &known), &inverse);
        if digit != 0 {
            changed = true;
            *value += &*modulus * field.symmetric(digit);
        }
    }
    *modulus *= field.modulus();
    Some(changed)
}

/// The most bits of a residue that is to be taken for an integer, modulo a product of our primes.
pub fn integer_bits(modulus: &Integer) -> usize {
    bits(modulus).saturating_sub(if bits(modulus) > 64 { WIDE_MARGIN_BITS } else { MARGIN_BITS })
}

/// The fraction `(numerator, denominator)` that most plausibly has this residue.
///
/// Monagan, "Maximal quotient rational reconstruction": it succeeds once the modulus is a
/// little longer than numerator and denominator together, however unbalanced they are.
/// The cost is that of Euclid's algorithm. The caller must verify the answer.
pub fn fraction(residue: &Integer, modulus: &Integer) -> Option<(Integer, Integer)> {
    let (mut above, mut rest) = (modulus.clone(), symmetric_mod(residue, modulus));
    if rest.is_zero() {
        return Some((Integer::ZERO, Integer::ONE));
    }
    let (mut previous, mut cofactor) = (Integer::ZERO, Integer::ONE);
    let (mut best, mut best_bits) = (None, MARGIN_BITS + bits(modulus).ilog2() as usize);
    while !rest.is_zero() && bits(&above) > best_bits {
        let (quotient, next) = above.div_rem(&rest);
        if bits(&quotient) > best_bits {
            best_bits = bits(&quotient);
            best = Some((rest.clone(), cofactor.clone()));
        }
        (previous, cofactor) = (cofactor.clone(), previous - quotient * &cofactor);
        (above, rest) = (rest, next);
    }
    best.map(|(top, bottom)| if is_negative(&bottom) { (-top, -bottom) } else { (top, bottom) })
}

/// Numerators and their common positive denominator, for fractions with these residues.
///
/// The denominator found so far is applied first, so most values cost one product.
/// The caller must verify the answer.
pub fn fractions(residues: &[Integer], modulus: &Integer) -> Option<(Vec<Integer>, Integer)> {
    let room = Some(integer_bits(modulus)).filter(|&room| room > 0)?;
    let mut denominator = Integer::ONE;
    let mut numerators: Vec<Integer> = Vec::with_capacity(residues.len());
    for residue in residues {
        let mut numerator = symmetric_mod(&(residue * &denominator), modulus);
        if bits(&numerator) > room {
            // An integer that is too long stays so, and going on would take quadratic time.
            let (top, bottom) =
                fraction(&numerator, modulus).filter(|(_, bottom)| !bottom.is_one())?;
            numerators.iter_mut().for_each(|earlier| *earlier *= &bottom);
            (numerator, denominator) = (top, denominator * bottom);
            if bits(&denominator) > room {
                return None;
            }
        }
        numerators.push(numerator);
    }
    // A value that looked small by chance is put right by the final denominator.
    numerators.iter_mut().for_each(|n| *n = symmetric_mod(n, modulus));
    if numerators.iter().any(|n| bits(n) > room) {
        return None;
    }
    let common = content(std::iter::once(&denominator).chain(&numerators));
    if !common.is_one() {
        numerators.iter_mut().for_each(|n| *n /= &common);
    }
    Some((numerators, denominator / common))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::integer::random_bits;
    use crate::{Context, primes};

    #[test]
    fn fractions_return_from_enough_primes() {
        let mut cx = Context::seeded(1);
        for size in [3, 14, 60, 300] {
            let denominator = random_bits(size, cx.rng()) + Integer::ONE;
            let mut numerators: Vec<_> = (0..50).map(|_| -random_bits(size, cx.rng())).collect();
            numerators.push(Integer::ONE);
            let (mut values, mut modulus) = (vec![Integer::ZERO; 51], Integer::ONE);
            while bits(&modulus) < 2 * size + 40 {
                let field = primes::draw(&mut cx);
                let scale = field.inv(&field.integer(&denominator)).unwrap();
                let residues: Vec<_> =
                    numerators.iter().map(|n| field.mul(&field.integer(n), &scale)).collect();
                chinese_remainder(&mut values, &mut modulus, &residues, &field);
            }
            assert_eq!(fractions(&values, &modulus), Some((numerators, denominator)));
        }
    }

    #[test]
    fn integers_that_are_too_long_are_refused() {
        let modulus = primes::draw(&mut Context::seeded(3)).characteristic().pow(2);
        let [fits, long] =
            [0, 1].map(|more| vec![(Integer::ONE << (integer_bits(&modulus) + more)) - 1; 3]);
        assert_eq!(fractions(&fits, &modulus), Some((fits, Integer::ONE)));
        assert_eq!(fractions(&long, &modulus), None);
    }

    #[test]
    fn a_power_of_two_in_the_denominator_is_seen() {
        let modulus = primes::draw(&mut Context::seeded(2)).characteristic().pow(2);
        for shift in 0..40 {
            let denominator = Integer::ONE << shift;
            let inverse = crate::integer::inverse_mod(&denominator, &modulus).unwrap();
            let found = fractions(&[Integer::ONE, inverse * -3], &modulus);
            assert_eq!(found, Some((vec![denominator.clone(), (-3).into()], denominator)));
        }
    }
}
