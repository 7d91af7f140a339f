//! Small GF(p^k) for odd p: an element is one more than its logarithm, and 0 is 0.

use std::hint::select_unpredictable;

use super::form::Form;
use super::packed::Packed;
use crate::primes::prime_divisors;
use crate::{Fq, Ring, tuning};

/// The largest field whose tables are quick to build and stay in the cache.
pub const MAX_ORDER: u64 = 1 << 15;

/// Zech's logarithms.
pub struct Logarithmic {
    packed: Packed,
    units: u64,
    /// The packed digits of each element, and the element with each word of packed digits.
    digits: Vec<u32>,
    elements: Vec<u16>,
    /// `1 + g^i`, for each exponent `i`.
    successors: Vec<u16>,
}

impl std::fmt::Debug for Logarithmic {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Logarithmic").field(&self.packed).finish()
    }
}

impl Logarithmic {
    /// The tables of `field`, whose form is `packed`, at one product for each element.
    ///
    /// It must be a field: a zero divisor would pass for a primitive element.
    pub fn new(field: &Fq, packed: &Packed) -> Option<Self> {
        let (units, p) = (packed.units(), field.modulus());
        let primes = prime_divisors(units);
        let is_primitive = |g: &u64| primes.iter().all(|prime| field.pow(g, units / prime) != 1);
        let digits_of =
            |n: u64| std::iter::successors(Some(n), |n| (*n >= p).then_some(n / p)).map(|n| n % p);
        let mut candidates =
            (p..=units).map(|n| field.with_digits(&digits_of(n).collect::<Vec<_>>()));
        let powers = field.powers(&candidates.find(is_primitive)?, units as usize);
        let mut elements = vec![0; 1 << packed.bits()];
        powers
            .iter()
            .zip(1..=u16::MAX)
            .for_each(|(&power, element)| elements[power as usize] = element);
        let successors =
            powers.iter().map(|&power| elements[packed.add(power, 1) as usize]).collect();
        let digits = [0].into_iter().chain(powers.iter().map(|&power| power as u32)).collect();
        Some(Self { packed: packed.clone(), units, digits, elements, successors })
    }

    /// The packed digits of `a`.
    #[inline]
    pub fn to_packed(&self, a: u64) -> u64 {
        self.digits[a as usize].into()
    }

    /// The element with these packed digits.
    #[inline]
    pub fn with_packed(&self, digits: u64) -> u64 {
        self.elements[digits as usize].into()
    }

    /// `a * g^exponent`, for an `a` that is not 0.
    #[inline]
    fn rotate(&self, a: u64, exponent: u64) -> u64 {
        let sum = a.wrapping_add(exponent);
        select_unpredictable(sum > self.units, sum.wrapping_sub(self.units), sum)
    }
}

impl Form for Logarithmic {
    #[inline]
    fn add(&self, a: u64, b: u64) -> u64 {
        let gap = b.wrapping_sub(a);
        let successor = self.successors.get(gap.min(gap.wrapping_add(self.units)) as usize);
        let sum = self.mul(a, successor.map_or(0, |&s| s.into()));
        select_unpredictable(a == 0 || b == 0, a | b, sum)
    }
    #[inline]
    fn sub(&self, a: u64, b: u64) -> u64 {
        self.add(a, self.mul(b, self.units / 2 + 1))
    }
    #[inline]
    fn mul(&self, a: u64, b: u64) -> u64 {
        select_unpredictable(a.min(b) == 0, 0, self.rotate(a, b.wrapping_sub(1)))
    }
    fn inv(&self, a: u64) -> Option<u64> {
        (a != 0).then(|| self.rotate(1, self.units + 1 - a))
    }
    fn long_product(&self, short: &[u64], long: &[u64]) -> Option<Vec<u64>> {
        (short.len() >= tuning::LOGARITHMIC_KRONECKER_TERMS.get() * self.packed.bits()).then(|| {
            self.packed.kronecker_through(
                short,
                long,
                |c| self.to_packed(c),
                |c| self.with_packed(c),
            )
        })
    }
}
