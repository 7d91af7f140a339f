//! Residues below 2^50 as doubles, with exact products by fused multiply-add (van der Hoeven,
//! Lecerf and Quintin, "Modular SIMD arithmetic in Mathemagix").
//!
//! This is plain code on short arrays, which the compiler turns into AVX2, AVX-512 or NEON.

use super::lanes::{Lanes, Modular};
use super::lanewise;
use crate::Zp;

/// Adding this to a natural number below it leaves the number in the low bits.
const INTEGER_BIAS: f64 = (1u64 << 52) as f64;
/// Adding this to a number below 2^51 in size rounds it to an integer.
const ROUNDING_BIAS: f64 = (3u64 << 51) as f64;

#[derive(Clone, Copy)]
pub struct Float<'a, const N: usize> {
    ring: &'a Zp,
    p: f64,
    inverse: f64,
}

#[inline(always)]
fn to_float(word: u64) -> f64 {
    f64::from_bits(word | INTEGER_BIAS.to_bits()) - INTEGER_BIAS
}

#[inline(always)]
fn to_word(x: f64) -> u64 {
    (x + INTEGER_BIAS).to_bits() ^ INTEGER_BIAS.to_bits()
}

impl<'a, const N: usize> Float<'a, N> {
    #[inline(always)]
    pub fn new(ring: &'a Zp) -> Self {
        Self { ring, p: to_float(ring.modulus()), inverse: f64::from_bits(ring.constants.0[0]) }
    }

    /// A residue of `high + low` that is below `p` in size, if `low` is small beside `p`.
    #[inline(always)]
    fn remainder(self, high: f64, low: f64) -> f64 {
        let quotient = high.mul_add(self.inverse, ROUNDING_BIAS) - ROUNDING_BIAS;
        (-quotient).mul_add(self.p, high) + low
    }

    #[inline(always)]
    fn product(self, a: f64, b: f64) -> f64 {
        let high = a * b;
        self.remainder(high, a.mul_add(b, -high))
    }

    #[inline(always)]
    fn raise(self, x: f64) -> f64 {
        x + if x < 0.0 { self.p } else { 0.0 }
    }
}

/// A lazy residue is below `p` in size, of either sign.
impl<const N: usize> Lanes for Float<'_, N> {
    const WIDTH: usize = N;
    const CAPACITY: usize = 512;

    type Vector = [f64; N];
    type Factor = [f64; N];
    type Sum = [u64; N];

    #[inline(always)]
    fn load(self, from: &[u64]) -> [f64; N] {
        let words = match from.first_chunk::<N>() {
            Some(words) => *words,
            None => lanewise!(N, |i| if i < from.len() { from[i] } else { 0 }),
        };
        lanewise!(N, |i| to_float(words[i]))
    }
    #[inline(always)]
    fn store(self, to: &mut [u64], a: [f64; N]) {
        let words: [u64; N] = lanewise!(N, |i| to_word(a[i]));
        match to.first_chunk_mut::<N>() {
            Some(to) => *to = words,
            // A copy of unknown length would be a call, which spills every register.
            None => (0..N).for_each(|i| to.get_mut(i).into_iter().for_each(|to| *to = words[i])),
        }
    }
    #[inline(always)]
    fn splat(self, a: u64) -> [f64; N] {
        [to_float(a); N]
    }
    #[inline(always)]
    fn add(self, a: [f64; N], b: [f64; N]) -> [f64; N] {
        lanewise!(N, |i| self.raise(a[i] + b[i] - self.p))
    }
    #[inline(always)]
    fn sub(self, a: [f64; N], b: [f64; N]) -> [f64; N] {
        lanewise!(N, |i| self.raise(a[i] - b[i]))
    }
    #[inline(always)]
    fn factor(self, a: [f64; N]) -> [f64; N] {
        a
    }
    #[inline(always)]
    fn mul_lazy(self, a: [f64; N], b: [f64; N]) -> [f64; N] {
        lanewise!(N, |i| self.product(a[i], b[i]))
    }
    #[inline(always)]
    fn settle(self, a: [f64; N]) -> [f64; N] {
        lanewise!(N, |i| self.raise(a[i]))
    }
    #[inline(always)]
    fn start(self, a: [f64; N]) -> [u64; N] {
        lanewise!(N, |i| to_word(a[i]))
    }
    #[inline(always)]
    fn accumulate(self, sum: [u64; N], a: [f64; N], b: [f64; N]) -> [u64; N] {
        self.include(sum, self.mul_lazy(a, b))
    }
    #[inline(always)]
    fn include(self, sum: [u64; N], a: [f64; N]) -> [u64; N] {
        let bias = self.p + INTEGER_BIAS;
        lanewise!(N, |i| sum[i].wrapping_add((a[i] + bias).to_bits() ^ INTEGER_BIAS.to_bits()))
    }
    #[inline(always)]
    fn merge(self, a: [u64; N], b: [u64; N]) -> [u64; N] {
        lanewise!(N, |i| a[i].wrapping_add(b[i]))
    }
    #[inline(always)]
    fn reduce(self, sum: [u64; N]) -> [f64; N] {
        const SPLIT: u64 = 1 << 32;
        lanewise!(N, |i| {
            let (top, bottom) = (to_float(sum[i] / SPLIT) * SPLIT as f64, to_float(sum[i] % SPLIT));
            let high = top + bottom;
            self.raise(self.remainder(high, top - high + bottom))
        })
    }
    #[inline(always)]
    fn total(self, sum: [u64; N]) -> u64 {
        self.ring.reduce_wide(sum.iter().sum::<u64>().into())
    }
}


impl<const N: usize> Modular for Float<'_, N> {
    #[inline(always)]
    fn load_words(self, from: &[u64]) -> [f64; N] {
        lanewise!(N, |i| to_float(self.ring.reduce_wide(from.get(i).copied().unwrap_or(0).into())))
    }
    #[inline(always)]
    fn columns(self, rows: [[f64; N]; 8]) -> [[f64; N]; 8] {
        let mut columns = rows;
        for (j, column) in columns.iter_mut().enumerate() {
            *column = lanewise!(N, |i| rows[(8 * i + j) / N][(8 * i + j) % N]);
        }
        columns
    }
    #[inline(always)]
    fn rows(self, columns: [[f64; N]; 8]) -> [[f64; N]; 8] {
        let mut rows = columns;
        for (j, row) in rows.iter_mut().enumerate() {
            *row = lanewise!(N, |i| columns[(N * j + i) % 8][(N * j + i) / 8]);
        }
        rows
    }
}
