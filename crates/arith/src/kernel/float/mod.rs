//! Residues below 2^50 as doubles, with exact products by fused multiply-add (van der Hoeven,
//! Lecerf and Quintin, "Modular SIMD arithmetic in Mathemagix").

#[cfg(any(target_arch = "aarch64", debug_assertions))]
pub mod portable;
pub mod small;
#[cfg(target_arch = "x86_64")]
pub mod x86;

use std::ops::{Add, Sub};

use super::lanes::{Lanes, MAX_WIDTH, Modular};
use crate::Zp;

/// Adding this to a natural number below it leaves the number in the low bits.
const INTEGER_BIAS: f64 = (1u64 << 52) as f64;
/// Adding this to a number below 2^51 in size rounds it to an integer, and adds that to the bits.
const ROUNDING_BIAS: f64 = (3u64 << 51) as f64;

/// A vector of doubles, which can be read as words too. Holding one proves that the processor has
/// its instructions, so even the methods that make a new one take `self`.
pub trait Doubles: Copy + Add<Output = Self> + Sub<Output = Self> {
    const WIDTH: usize;

    /// The first words of `from`, and zeros if it is too short.
    fn load(self, from: &[u64]) -> Self;
    /// Stores as many words as fit.
    fn store(self, to: &mut [u64]);
    fn splat(self, x: f64) -> Self;
    fn times(self, other: Self) -> Self;
    /// `self + a * b`, rounded once.
    fn plus_product(self, a: Self, b: Self) -> Self;
    /// `self - a * b`, rounded once.
    fn minus_product(self, a: Self, b: Self) -> Self;
    /// Adds `p` to the lanes below 0.
    fn raise(self, p: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    fn add_words(self, other: Self) -> Self;
    fn sub_words(self, other: Self) -> Self;
    /// The low and the high 32 bits of each word.
    fn split_words(self) -> [Self; 2];
    /// The even lanes of both vectors, and the odd ones.
    fn unzip(self, other: Self) -> [Self; 2];
    /// Undoes [`Self::unzip`].
    fn zip(self, odd: Self) -> [Self; 2];

    #[inline(always)]
    fn splat_word(self, word: u64) -> Self {
        self.splat(f64::from_bits(word))
    }
}

#[derive(Clone, Copy)]
pub struct Float<'a, D> {
    ring: &'a Zp,
    p: D,
    inverse: D,
}

/// For signed words below 2^51 in size.
#[inline(always)]
fn to_float<D: Doubles>(words: D) -> D {
    words.add_words(words.splat(ROUNDING_BIAS)) - words.splat(ROUNDING_BIAS)
}

#[inline(always)]
fn to_words<D: Doubles>(x: D) -> D {
    (x + x.splat(ROUNDING_BIAS)).sub_words(x.splat(ROUNDING_BIAS))
}

impl<'a, D: Doubles> Float<'a, D> {
    #[inline(always)]
    pub fn new(any: D, ring: &'a Zp) -> Self {
        let inverse = any.splat(f64::from_bits(ring.constants.0[0]));
        Self { ring, p: any.splat(ring.modulus() as i64 as f64), inverse }
    }

    /// The residue of `x` that is nearest to 0, or about as near.
    #[inline(always)]
    fn centre(self, x: D) -> D {
        let bias = x.splat(ROUNDING_BIAS);
        x.minus_product(bias.plus_product(x, self.inverse) - bias, self.p)
    }

    /// A residue of `high - excess` that is below `p` in size, if `excess` is small beside `p`.
    #[inline(always)]
    fn remainder(self, high: D, excess: D) -> D {
        self.centre(high) - excess
    }
}

/// A lazy residue is below `p` in size, of either sign. A sum is words.
impl<D: Doubles> Lanes for Float<'_, D> {
    const WIDTH: usize = D::WIDTH;
    const CAPACITY: usize = 512;
    const HAS_SHORT_DOT: bool = true;

    type Vector = D;
    type Factor = D;
    type Sum = D;

    #[inline(always)]
    fn load(self, from: &[u64]) -> D {
        to_float(self.p.load(from))
    }
    #[inline(always)]
    fn store(self, to: &mut [u64], a: D) {
        to_words(a).store(to);
    }
    #[inline(always)]
    fn splat(self, a: u64) -> D {
        to_float(self.p.splat_word(a))
    }
    #[inline(always)]
    fn add(self, a: D, b: D) -> D {
        (a + b - self.p).raise(self.p)
    }
    #[inline(always)]
    fn sub(self, a: D, b: D) -> D {
        (a - b).raise(self.p)
    }
    #[inline(always)]
    fn factor(self, a: D) -> D {
        a
    }
    #[inline(always)]
    fn mul_lazy(self, a: D, b: D) -> D {
        let high = a.times(b);
        self.remainder(high, high.minus_product(a, b))
    }
    #[inline(always)]
    fn settle(self, a: D) -> D {
        a.raise(self.p)
    }
    #[inline(always)]
    fn start(self, a: D) -> D {
        to_words(a)
    }
    #[inline(always)]
    fn accumulate(self, sum: D, a: D, b: D) -> D {
        self.include(sum, self.mul_lazy(a, b))
    }
    #[inline(always)]
    fn include(self, sum: D, a: D) -> D {
        let bias = a.splat(INTEGER_BIAS);
        sum.add_words((a + (self.p + bias)).xor(bias))
    }
    #[inline(always)]
    fn merge(self, a: D, b: D) -> D {
        a.add_words(b)
    }
    #[inline(always)]
    fn reduce(self, sum: D) -> D {
        let [bottom, top] = sum.split_words();
        let (top, bottom) = (to_float(top).times(sum.splat((1u64 << 32) as f64)), to_float(bottom));
        let high = top + bottom;
        self.settle(self.remainder(high, high - top - bottom))
    }
    #[inline(always)]
    fn add_mul(self, y: D, a: D, b: D) -> D {
        self.settle(self.centre(y + self.mul_lazy(a, b)))
    }
    #[inline(always)]
    fn short_dot<const N: usize>(self, a: &[D; N], b: &[D; N]) -> D {
        // So few lazy residues add up exactly.
        let mut sum = self.mul_lazy(a[0], b[0]);
        for i in 1..N {
            sum = sum + self.mul_lazy(a[i], b[i]);
        }
        self.settle(self.centre(sum))
    }
    #[inline(always)]
    fn total(self, sum: D) -> u64 {
        let mut words = [0; MAX_WIDTH];
        sum.store(&mut words);
        self.ring.reduce_wide(words.iter().sum::<u64>().into())
    }
}

/// The lazy product of a number of size `A p`, for `A` up to 2, has size at most `(1/2 + A/4) p`. So
/// the results of [`Modular::butterfly`] stay below `4/3 p`, and those of its transpose below `p`.
impl<D: Doubles> Modular for Float<'_, D> {
    #[inline(always)]
    fn butterfly(self, x: D, y: D, w: D) -> [D; 2] {
        let (x, product) = (self.centre(x), self.mul_lazy(y, w));
        [x + product, x - product]
    }
    #[inline(always)]
    fn transposed_butterfly(self, x: D, y: D, w: D) -> [D; 2] {
        [self.centre(x + y), self.mul_lazy(x - y, w)]
    }
    #[inline(always)]
    fn settle_butterfly(self, a: D) -> D {
        self.settle(self.centre(a))
    }
    #[inline(always)]
    fn load_words(self, from: &[u64]) -> D {
        // Then the quotient of any word fits a double, and its rounding error is small beside `p`.
        if self.ring.bits() > 16 {
            return self.reduce(self.p.load(from));
        }
        let mut words = [0; MAX_WIDTH];
        for (least, &word) in words[..D::WIDTH].iter_mut().zip(from) {
            *least = self.ring.reduce_wide(word.into());
        }
        self.load(&words)
    }
    #[inline(always)]
    fn columns(self, mut v: [D; 8]) -> [D; 8] {
        for _ in 0..3 {
            let last = v;
            for i in 0..4 {
                [v[i], v[i + 4]] = last[2 * i].unzip(last[2 * i + 1]);
            }
        }
        v
    }
    #[inline(always)]
    fn rows(self, mut v: [D; 8]) -> [D; 8] {
        for _ in 0..3 {
            let last = v;
            for i in 0..4 {
                [v[2 * i], v[2 * i + 1]] = last[i].zip(last[i + 4]);
            }
        }
        v
    }
}
