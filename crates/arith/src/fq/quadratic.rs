//! GF(Q^2) for a small odd Q, as `GF(Q)[x] / (x^2 - g)` with `g` primitive.
//!
//! Only GF(Q) has tables of logarithms, so they are quick to build and stay in the cache. An
//! element is the packed digits of its two halves: the even coordinates, and then the odd ones.

use smallvec::SmallVec;

use super::bit_fields::BitFields;
use super::form::Form;
use super::packed::Packed;
use crate::{Zp, tuning};

/// The most elements in GF(Q), and the most if it is the prime field, which needs tables least.
const MAX_ORDER: u64 = 20_000;
const MAX_PRIME: u64 = 256;

/// The terms whose powers are tabulated at once.
const TERM_BLOCK: usize = 64;

/// The logarithms of the two halves of an element.
type Logs = [u16; 2];

pub struct Quadratic {
    packed: Packed,
    prime: Zp,
    fields: BitFields,
    /// The digits in a half, and its bits.
    digits: usize,
    half: u32,
    /// `Q - 1`.
    units: usize,
    /// The logarithm of each half. That of 0 is `2 units`.
    logs: Vec<u16>,
    /// The powers of `g`, twice, and then zeros, so that any sum of two logarithms is an index.
    powers: Vec<u32>,
    /// The same with the digits spread over a word, so that many can be added before any is reduced.
    spread: Vec<u64>,
    /// How many products such a sum holds.
    capacity: usize,
}

impl std::fmt::Debug for Quadratic {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Quadratic").field(&self.packed).finish()
    }
}

impl Quadratic {
    /// Whether GF(p^degree) can have this form.
    pub fn suits(p: u64, degree: usize) -> bool {
        let odd = p % 2 == 1 && p < MAX_PRIME;
        odd && degree.is_multiple_of(2) && p.saturating_pow(degree as u32 / 2) <= MAX_ORDER
    }

    /// `None` unless `minimal` is `h(x^2)` for a primitive `h`, which makes it irreducible.
    pub fn new(prime: Zp, minimal: &[u64]) -> Option<Self> {
        let (p, digits) = (prime.modulus(), minimal.len() / 2);
        if !Self::suits(p, minimal.len() - 1)
            || minimal[0] == 0
            || minimal.iter().skip(1).step_by(2).any(|&c| c != 0)
        {
            return None;
        }
        let (fields, units) =
            (BitFields::new(&prime, 2 * digits), p.pow(digits as u32) as usize - 1);
        let half = digits as u32 * fields.width;
        let low = minimal[..2 * digits]
            .iter()
            .step_by(2)
            .rev()
            .fold(0, |word, c| word << fields.width | c);
        let multiples: Vec<u64> = std::iter::successors(Some(0), |&sum| Some(fields.sub(sum, low)))
            .take(p as usize)
            .collect();
        let times_g = |a: u64| {
            fields.add(
                a << fields.width & ((1 << half) - 1),
                multiples[fields.digit(a, digits - 1) as usize],
            )
        };
        let mut powers = Vec::with_capacity(4 * units + 2);
        powers.extend(
            std::iter::successors(Some(1), |&a| Some(times_g(a)).filter(|&a| a != 1))
                .map(|a| a as u32),
        );
        if powers.len() < units {
            return None;
        }
        let mut logs = vec![0; 1 << half];
        powers.iter().zip(0..).for_each(|(&power, log)| logs[power as usize] = log);
        logs[0] = 2 * units as u16;
        let slot = slot_bits(digits);
        let spread_out = |&a: &u32| {
            (0..digits).fold(0, |word, i| word | fields.digit(a.into(), i) << (i * slot))
        };
        let mut spread = Vec::with_capacity(4 * units + 2);
        spread.extend(powers.iter().map(spread_out));
        powers.extend_from_within(..);
        spread.extend_from_within(..);
        powers.resize(4 * units + 2, 0);
        spread.resize(4 * units + 2, 0);
        let capacity = ((1 << slot) - 1) / (2 * p as usize - 2);
        Some(Self {
            packed: Packed::new(prime, minimal),
            prime,
            fields,
            digits,
            half,
            units,
            logs,
            powers,
            spread,
            capacity,
        })
    }

    /// The field of coordinate `i`.
    fn position(&self, i: usize) -> usize {
        i / 2 + i % 2 * self.digits
    }

    /// The digits of `a`, packed in their natural order.
    pub fn to_packed(&self, a: u64) -> u64 {
        (0..2 * self.digits)
            .rfold(0, |word, i| word << self.fields.width | self.fields.digit(a, self.position(i)))
    }

    /// Undoes [`Self::to_packed`].
    pub fn with_packed(&self, word: u64) -> u64 {
        (0..2 * self.digits)
            .map(|i| self.fields.digit(word, i) << (self.position(i) as u32 * self.fields.width))
            .sum()
    }

    #[inline]
    fn logs(&self, a: u64) -> Logs {
        [self.logs[a as usize & ((1 << self.half) - 1)], self.logs[a as usize >> self.half]]
    }

    /// The exponents of the two terms of the even half of a product, and of the odd half.
    #[inline]
    fn exponents(a: Logs, b: Logs) -> [usize; 4] {
        let (a0, a1, b0, b1) =
            (usize::from(a[0]), usize::from(a[1]), usize::from(b[0]), usize::from(b[1]));
        [a0 + b0, a1 + b1 + 1, a0 + b1, a1 + b0]
    }

    #[inline(always)]
    fn product(&self, a: Logs, b: Logs) -> u64 {
        let [i, j, k, l] = Self::exponents(a, b);
        let pair = |even: usize, odd: usize| {
            u64::from(self.powers[even]) | u64::from(self.powers[odd]) << self.half
        };
        self.fields.add(pair(i, k), pair(j, l))
    }

    /// `total` plus the products of `count` pairs.
    #[inline]
    fn sum(&self, mut total: u64, count: usize, pair: impl Fn(usize) -> (Logs, Logs)) -> u64 {
        // A reduction costs about as much as one sum of elements for each digit.
        if count <= self.digits {
            return (0..count)
                .map(pair)
                .fold(total, |total, (a, b)| self.add(total, self.product(a, b)));
        }
        for start in (0..count).step_by(self.capacity) {
            let (mut even, mut odd) = (0, 0);
            for (a, b) in (start..count.min(start + self.capacity)).map(&pair) {
                let [i, j, k, l] = Self::exponents(a, b);
                (even, odd) =
                    (even + self.spread[i] + self.spread[j], odd + self.spread[k] + self.spread[l]);
            }
            total = self.add(total, self.reduce(even, odd));
        }
        total
    }

    /// The element whose halves are two sums of spread digits.
    fn reduce(&self, even: u64, odd: u64) -> u64 {
        let (p, slot) = (self.prime.modulus(), slot_bits(self.digits));
        // Exact for digits of 16 bits.
        let reciprocal = u64::from(u32::MAX / p as u32) + 1;
        let least = |sum: u64, i: usize| {
            let digit = sum >> (i * slot) & ((1 << slot) - 1);
            digit - ((digit * reciprocal) >> 32) * p
        };
        (0..self.digits).rfold(0, |word, i| {
            word << self.fields.width | least(even, i) | least(odd, i) << self.half
        })
    }

    fn all_logs(&self, values: &[u64]) -> SmallVec<[Logs; 64]> {
        // Collecting into a `SmallVec` would test its capacity for each.
        let mut all = SmallVec::from_elem([0; 2], values.len());
        all.iter_mut().zip(values).for_each(|(logs, &a)| *logs = self.logs(a));
        all
    }
}

/// The bits that each of so many digits gets in a spread word.
fn slot_bits(digits: usize) -> usize {
    (64 / digits).min(16)
}

impl Form for Quadratic {
    #[inline]
    fn add(&self, a: u64, b: u64) -> u64 {
        self.fields.add(a, b)
    }
    #[inline]
    fn sub(&self, a: u64, b: u64) -> u64 {
        self.fields.sub(a, b)
    }
    #[inline]
    fn mul(&self, a: u64, b: u64) -> u64 {
        self.product(self.logs(a), self.logs(b))
    }
    /// The conjugate, divided by the norm.
    fn inv(&self, a: u64) -> Option<u64> {
        let even = a & ((1 << self.half) - 1);
        let conjugate = self.sub(even, a - even);
        let exponent = self.units.checked_sub(self.logs(self.mul(a, conjugate))[0].into())?;
        Some(self.mul(conjugate, self.powers[exponent].into()))
    }
    fn long_product(&self, short: &[u64], long: &[u64]) -> Option<Vec<u64>> {
        (short.len() >= tuning::QUADRATIC_KRONECKER_TERMS.get() * self.digits).then(|| {
            self.packed.kronecker_through(
                short,
                long,
                |c| self.to_packed(c),
                |c| self.with_packed(c),
            )
        })
    }
    fn scale(&self, y: &mut [u64], c: u64) {
        let c = self.logs(c);
        y.iter_mut().for_each(|y| *y = self.product(self.logs(*y), c));
    }
    fn axpy(&self, y: &mut [u64], c: u64, x: &[u64]) {
        let c = self.logs(c);
        y.iter_mut().zip(x).for_each(|(y, &x)| *y = self.add(*y, self.product(self.logs(x), c)));
    }
    fn dot(&self, a: &[u64], b: &[u64]) -> u64 {
        self.sum(0, a.len().min(b.len()), |i| (self.logs(a[i]), self.logs(b[i])))
    }
    /// In blocks of points. The terms take giant steps and the ratios baby steps, and between them
    /// is a product of matrices, whose sums are reduced once.
    fn power_sums(&self, terms: &mut [u64], ratios: &[u64], sums: &mut [u64]) {
        let step = sums.len().isqrt().max(1);
        sums.fill(0);
        let mut powers = Vec::new();
        for (terms, ratios) in terms.chunks_mut(TERM_BLOCK).zip(ratios.chunks(TERM_BLOCK)) {
            let (count, ratios) = (terms.len(), self.all_logs(ratios));
            powers.clear();
            powers.resize(count, self.logs(1));
            powers.extend_from_slice(&ratios);
            for row in 1..step {
                for (i, &ratio) in ratios.iter().enumerate() {
                    powers.push(self.logs(self.product(powers[row * count + i], ratio)));
                }
            }
            for sums in sums.chunks_mut(step) {
                let logs = self.all_logs(terms);
                for (sum, row) in sums.iter_mut().zip(powers.chunks(count)) {
                    *sum = self.sum(*sum, count, |i| (logs[i], row[i]));
                }
                let pairs = logs.iter().zip(&powers[sums.len() * count..]);
                terms.iter_mut().zip(pairs).for_each(|(term, (&a, &b))| *term = self.product(a, b));
            }
        }
    }
    fn convolve(&self, y: &mut [u64], short: &[u64], long: &[u64], start: usize) {
        let (short, mut backwards) = (self.all_logs(short), self.all_logs(long));
        backwards.reverse();
        for (y, power) in y.iter_mut().zip(start..short.len() + long.len() - 1) {
            let top = long.len().min(power + 1);
            let (a, b) = (&short[power + 1 - top..], &backwards[long.len() - top..]);
            *y = self.sum(*y, a.len().min(b.len()), |i| (a[i], b[i]));
        }
    }
    fn matrix_mul(&self, product: &mut [u64], a: &[u64], b: &[u64], inner: usize) {
        let (columns, a, b) = (b.len() / inner, self.all_logs(a), self.all_logs(b));
        for (row, a) in product.chunks_mut(columns.max(1)).zip(a.chunks(inner)) {
            for (j, entry) in row.iter_mut().enumerate() {
                *entry = self.sum(0, inner, |i| (a[i], b[i * columns + j]));
            }
        }
    }
}
