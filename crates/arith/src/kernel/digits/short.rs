//! Digits in lanes of 16 bits, for the smallest primes. Without AVX-512 it is plain code, which
//! the compiler vectorises.

use super::{Digits, MAX_DEGREE, Shape, Task, perform};
use crate::kernel::lanewise;
use crate::vectorised;

pub const LANES: usize = MAX_DEGREE;

type Vector = [u16; LANES];

/// Arithmetic in a GF(p^k) whose products have no digit past 16 bits before they are reduced.
#[derive(Clone, Debug)]
pub struct Short {
    prime: Prime,
    /// The digits of `x^k`, `x^(k + 1)` and so on, reduced.
    overflows: Vec<Vector>,
    /// Where each digit starts; 64 past the last.
    shifts: [u64; LANES],
    mask: u64,
    #[cfg(target_arch = "x86_64")]
    vector: Option<super::avx512::Avx512>,
}

#[derive(Clone, Copy, Debug)]
pub struct Prime {
    pub p: u16,
    /// About `2^16 / p`.
    pub reciprocal: u16,
}

/// What it takes to give each digit of one element a lane. A shift of 64 leaves nothing.
pub trait Spread: Digits {
    fn load(self, from: &Vector) -> Self::Vector;
    fn to_array(self, a: Self::Vector) -> Vector;
    fn spread(self, word: u64, shifts: &[u64; LANES], mask: u64) -> Self::Vector;
    fn gather(self, digits: Self::Vector, shifts: &[u64; LANES]) -> u64;
}

impl Short {
    /// `None` if `p` is too large for such lanes.
    pub fn new(p: u64, shape: &Shape) -> Option<Self> {
        let k = shape.degree;
        let p = u16::try_from(p).ok().filter(|_| (2 * k as u64 * p * p) >> 16 == 0)?;
        let prime = Prime { p, reciprocal: u16::MAX / p };
        let mut tail = [0; LANES];
        shape.tail.iter().for_each(|&(exponent, c)| tail[exponent] = c as u16);
        let next = |power: &Vector| {
            let shifted = lanewise!(LANES, |i| if (1..k).contains(&i) { power[i - 1] } else { 0 });
            Some(prime.reduce(prime.accumulate(shifted, [power[k - 1]; LANES], tail)))
        };
        Some(Self {
            prime,
            overflows: std::iter::successors(Some(tail), next).take(k - 1).collect(),
            shifts: lanewise!(LANES, |i| if i < k {
                i as u64 * u64::from(shape.width)
            } else {
                64
            }),
            mask: (1 << shape.width) - 1,
            #[cfg(target_arch = "x86_64")]
            vector: super::avx512::Avx512::detect(prime),
        })
    }

    /// Does a task, with a lane for each element.
    pub fn run(&self, shape: &Shape, task: Task<'_>) {
        #[cfg(target_arch = "x86_64")]
        if let Some(vector) = self.vector {
            return vector.run(shape, task);
        }
        vectorised(
            #[inline(always)]
            || perform(self.prime, shape, task),
        );
    }

    /// One product, with a lane for each digit.
    pub fn mul(&self, a: u64, b: u64) -> u64 {
        #[cfg(target_arch = "x86_64")]
        if let Some(vector) = self.vector {
            return vector.mul(self, a, b);
        }
        vectorised(
            #[inline(always)]
            || self.product(self.prime, a, b),
        )
    }

    #[inline(always)]
    pub(super) fn product<S: Spread>(&self, lanes: S, a: u64, b: u64) -> u64 {
        let (k, zero) = (self.overflows.len() + 1, lanes.start(lanes.splat(0)));
        let padded =
            [[0; LANES], lanes.to_array(lanes.spread(a, &self.shifts, self.mask)), [0; LANES]];
        let (padded, mut low, mut high) = (padded.as_flattened(), zero, zero);
        let window = |start: usize| padded[start..].first_chunk().unwrap_or(&[0; LANES]);
        for (j, shift) in self.shifts[..k].iter().enumerate() {
            let digit = lanes.splat(b >> shift & self.mask);
            low = lanes.accumulate(low, digit, lanes.load(window(LANES - j)));
            high = lanes.accumulate(high, digit, lanes.load(window(LANES + k - j)));
        }
        for (&digit, power) in lanes.to_array(lanes.reduce(high)).iter().zip(&self.overflows) {
            low = lanes.accumulate(low, lanes.splat(digit.into()), lanes.load(power));
        }
        lanes.gather(lanes.reduce(low), &self.shifts)
    }
}

impl Spread for Prime {
    fn load(self, from: &Vector) -> Vector {
        *from
    }
    fn to_array(self, a: Vector) -> Vector {
        a
    }
    #[inline(always)]
    fn spread(self, word: u64, shifts: &[u64; LANES], mask: u64) -> Vector {
        lanewise!(LANES, |i| (word.unbounded_shr(shifts[i] as u32) & mask) as u16)
    }
    #[inline(always)]
    fn gather(self, digits: Vector, shifts: &[u64; LANES]) -> u64 {
        let placed = digits
            .iter()
            .zip(shifts)
            .map(|(&digit, &shift)| u64::from(digit).unbounded_shl(shift as u32));
        placed.fold(0, |word, digit| word | digit)
    }
}

impl Digits for Prime {
    const WIDTH: usize = LANES;
    type Vector = Vector;
    type Sum = Vector;
    type Words = [u64; LANES];

    #[inline(always)]
    fn unpack(self, words: &Self::Words, shift: u32, mask: u64) -> Vector {
        lanewise!(LANES, |i| (words[i] >> shift) as u16 & mask as u16)
    }
    #[inline(always)]
    fn pack(self, words: &mut Self::Words, shift: u32, digit: Vector) {
        *words = lanewise!(LANES, |i| words[i] | u64::from(digit[i]) << shift);
    }
    #[inline(always)]
    fn splat(self, digit: u64) -> Vector {
        [digit as u16; LANES]
    }
    #[inline(always)]
    fn start(self, a: Vector) -> Vector {
        a
    }
    #[inline(always)]
    fn accumulate(self, sum: Vector, a: Vector, b: Vector) -> Vector {
        lanewise!(LANES, |i| sum[i].wrapping_add(a[i].wrapping_mul(b[i])))
    }
    #[inline(always)]
    fn reduce(self, sum: Vector) -> Vector {
        lanewise!(LANES, |i| {
            let quotient = ((u32::from(sum[i]) * u32::from(self.reciprocal)) >> 16) as u16;
            let rest = sum[i].wrapping_sub(quotient.wrapping_mul(self.p));
            rest.min(rest.wrapping_sub(self.p))
        })
    }
    #[inline(always)]
    fn total(self, a: Vector) -> u64 {
        a.into_iter().fold(0, u16::wrapping_add).into()
    }
}

#[cfg(all(test, target_arch = "x86_64"))]
mod tests {
    use super::*;
    use crate::Rng;

    #[test]
    fn the_register_agrees_with_plain_code() {
        let rng = &mut Rng::with_seed(1);
        for (p, width, degree) in [(3, 2, 32), (5, 3, 14), (61, 6, 8)] {
            let shape = Shape { degree, width, tail: (0..degree).map(|i| (i, p - 1)).collect() };
            let mut element = || (0..degree).fold(0, |word, _| word << width | rng.u64(..p));
            let a: Vec<u64> = (0..45).map(|_| element()).collect();
            let best = Short::new(p, &shape).unwrap();
            let [plain, best] = [Short { vector: None, ..best.clone() }, best].map(|field| {
                let (mut terms, mut digits) = (a.clone(), vec![0; degree]);
                field.run(
                    &shape,
                    Task::PowerSums { digits: &mut digits, terms: &mut terms, ratios: &a },
                );
                assert!(a.iter().zip(&terms).all(|(&a, &square)| field.mul(a, a) == square));
                (terms, digits)
            });
            assert_eq!(plain, best);
        }
    }
}
