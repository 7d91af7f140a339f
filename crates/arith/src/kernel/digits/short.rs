//! Digits in lanes of 16 bits, for the smallest primes. Without AVX-512 it is plain code, which
//! the compiler vectorises.

use super::planes::{self, Digits};
use super::{MAX_DEGREE, Shape, Task};
use crate::kernel::lanewise;
use crate::vectorised;

pub const LANES: usize = MAX_DEGREE;

type Vector = [u16; LANES];

/// The lanes in a word.
const QUARTERS: usize = 4;

/// Arithmetic in a GF(p^k) whose products have no digit past 16 bits before they are reduced.
#[derive(Clone, Debug)]
pub struct Short {
    prime: Prime,
    /// The digits of `x^k`, `x^(k + 1)` and so on, reduced.
    pub(super) overflows: Vec<Vector>,
    /// The same with four digits in each word.
    quartered: Vec<[u64; LANES / QUARTERS]>,
    width: u32,
    pub(super) mask: u64,
    /// Where each digit starts; 64 past the last.
    #[cfg(target_arch = "x86_64")]
    pub(super) shifts: [u64; LANES],
    #[cfg(target_arch = "x86_64")]
    vector: Option<super::avx512::Avx512>,
}

#[derive(Clone, Copy, Debug)]
pub struct Prime {
    pub p: u16,
    /// About `2^16 / p`.
    pub reciprocal: u16,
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
        let overflows: Vec<_> = std::iter::successors(Some(tail), next).take(k - 1).collect();
        let join =
            |digits: &[u16]| digits.iter().rfold(0, |word, &digit| word << 16 | u64::from(digit));
        let quarter =
            |power: &Vector| std::array::from_fn(|i| join(&power[QUARTERS * i..][..QUARTERS]));
        Some(Self {
            prime,
            quartered: overflows.iter().map(quarter).collect(),
            overflows,
            width: shape.width,
            #[cfg(target_arch = "x86_64")]
            shifts: std::array::from_fn(
                |i| if i < k { i as u64 * u64::from(shape.width) } else { 64 },
            ),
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
            || planes::run(self.prime, shape, task),
        );
    }

    /// One product, with a lane for each digit if there is a register for them.
    pub fn mul(&self, a: u64, b: u64) -> u64 {
        #[cfg(target_arch = "x86_64")]
        if let Some(vector) = self.vector {
            return vector.mul(self, a, b);
        }
        match self.overflows.len() {
            ..8 => self.product::<2>(a, b),
            8..12 => self.product::<3>(a, b),
            12..20 => self.product::<5>(a, b),
            _ => self.product::<{ LANES / QUARTERS }>(a, b),
        }
    }

    /// Kronecker's substitution in `WORDS` words of four digits. No quarter of a word carries.
    fn product<const WORDS: usize>(&self, a: u64, b: u64) -> u64 {
        let (k, width) = (self.overflows.len() + 1, self.width as usize);
        let spread = |element: u64, word: usize| {
            let digits = element.unbounded_shr((QUARTERS * word * width) as u32);
            (0..QUARTERS).fold(0, |all, i| all | (digits >> (i * width) & self.mask) << (16 * i))
        };
        let (a, b) = (lanewise!(WORDS, |i| spread(a, i)), lanewise!(WORDS, |i| spread(b, i)));
        let mut wide = [[0u64; WORDS]; 2];
        for (i, a) in a.into_iter().enumerate() {
            for (j, b) in b.into_iter().enumerate() {
                let (product, wide) = (u128::from(a) * u128::from(b), wide.as_flattened_mut());
                wide[i + j] += product as u64;
                wide[i + j + 1] += (product >> 64) as u64;
            }
        }
        let digit = |words: &[u64], i: usize| {
            u64::from(self.prime.least((words[i / QUARTERS] >> (16 * (i % QUARTERS))) as u16))
        };
        let mut low = wide[0];
        for (excess, power) in self.quartered.iter().enumerate() {
            let top = digit(wide.as_flattened(), k + excess);
            low = lanewise!(WORDS, |i| low[i] + top * power[i]);
        }
        (0..k).fold(0, |word, i| word | digit(&low, i) << (i * width))
    }
}

impl Prime {
    #[inline(always)]
    fn least(self, n: u16) -> u16 {
        let quotient = ((u32::from(n) * u32::from(self.reciprocal)) >> 16) as u16;
        let rest = n.wrapping_sub(quotient.wrapping_mul(self.p));
        rest.min(rest.wrapping_sub(self.p))
    }
}

impl Digits for Prime {
    type Vector = Vector;

    #[inline(always)]
    fn unpack(self, words: &[u64; LANES], shift: u32, mask: u64) -> Vector {
        lanewise!(LANES, |i| (words[i] >> shift) as u16 & mask as u16)
    }
    #[inline(always)]
    fn pack(self, words: &mut [u64; LANES], shift: u32, digit: Vector) {
        *words = lanewise!(LANES, |i| words[i] | u64::from(digit[i]) << shift);
    }
    #[inline(always)]
    fn splat(self, digit: u64) -> Vector {
        [digit as u16; LANES]
    }
    #[inline(always)]
    fn accumulate(self, sum: Vector, a: Vector, b: Vector) -> Vector {
        // Otherwise the compiler vectorises a loop of these across its rounds, five times slower.
        std::hint::black_box(());
        lanewise!(LANES, |i| sum[i].wrapping_add(a[i].wrapping_mul(b[i])))
    }
    #[inline(always)]
    fn reduce(self, sum: Vector) -> Vector {
        lanewise!(LANES, |i| self.least(sum[i]))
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
        for (p, width, degree) in [(3, 2, 32), (5, 3, 14), (7, 3, 12), (7, 3, 20), (61, 6, 8)] {
            let shape = Shape { degree, width, tail: (0..degree).map(|i| (i, p - 1)).collect() };
            let mut element = || (0..degree).fold(0, |word, _| word << width | rng.u64(..p));
            let mut a: Vec<u64> = (0..45).map(|_| element()).collect();
            // The largest digits come nearest to a carry.
            a.push((0..degree).fold(0, |word, _| word << width | (p - 1)));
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
