//! Thirty-two lanes of 16 bits in one register.

use std::arch::x86_64::*;

use super::planes::{self, Digits};
use super::short::{LANES, Prime, Short};
use super::{Shape, Task};
use crate::kernel::{lanewise, proven};

/// Proof that the processor has AVX-512 BW, and the prime to work modulo.
#[derive(Clone, Copy, Debug)]
pub struct Avx512(Prime);

/// Converts between arrays of integers and registers of the same size.
macro_rules! cast {
    ($value:expr, $from:ty => $to:ty) => {{
        #[allow(unsafe_code, unused_unsafe)]
        // SAFETY: every pattern of bits is valid in both.
        let result = unsafe { std::mem::transmute::<$from, $to>($value) };
        result
    }};
}

impl Avx512 {
    pub fn detect(prime: Prime) -> Option<Self> {
        crate::simd::usable!(Avx512: "avx512bw").then_some(Self(prime))
    }

    pub fn run(self, shape: &Shape, task: Task<'_>) {
        #[target_feature(enable = "avx512bw")]
        fn compiled(lanes: Avx512, shape: &Shape, task: Task<'_>) {
            planes::run(lanes, shape, task);
        }
        proven!(compiled(self, shape, task));
    }

    pub fn mul(self, field: &Short, a: u64, b: u64) -> u64 {
        #[target_feature(enable = "avx512bw")]
        fn compiled(lanes: Avx512, field: &Short, a: u64, b: u64) -> u64 {
            lanes.product(field, a, b)
        }
        proven!(compiled(self, field, a, b))
    }

    /// The low 16 bits of each word, shifted down.
    #[inline(always)]
    fn low_quarters(self, words: [__m512i; 4], shifts: [__m512i; 4]) -> __m512i {
        let picks = self.load(&const { lanewise!(LANES, |i| (4 * i % 64) as u16) });
        proven!({
            let low =
                (_mm512_srlv_epi64(words[0], shifts[0]), _mm512_srlv_epi64(words[1], shifts[1]));
            let high =
                (_mm512_srlv_epi64(words[2], shifts[2]), _mm512_srlv_epi64(words[3], shifts[3]));
            let low = _mm512_permutex2var_epi16(low.0, picks, low.1);
            _mm512_mask_blend_epi64(0xf0, low, _mm512_permutex2var_epi16(high.0, picks, high.1))
        })
    }

    /// One quarter of the lanes as words, shifted up.
    #[inline(always)]
    fn widen(self, a: __m512i, quarter: usize, shifts: __m512i) -> __m512i {
        proven!(_mm512_sllv_epi64(
            _mm512_cvtepu16_epi64(cast!(a, __m512i => [__m128i; 4])[quarter]),
            shifts
        ))
    }
}

impl Digits for Avx512 {
    type Vector = __m512i;

    #[inline(always)]
    fn unpack(self, words: &[u64; LANES], shift: u32, mask: u64) -> __m512i {
        let shifts = [proven!(_mm512_set1_epi64(shift.into())); 4];
        let digits = self.low_quarters(cast!(*words, [u64; LANES] => [__m512i; 4]), shifts);
        proven!(_mm512_and_si512(digits, self.splat(mask)))
    }
    #[inline(always)]
    fn pack(self, words: &mut [u64; LANES], shift: u32, digit: __m512i) {
        let mut quarters = cast!(*words, [u64; LANES] => [__m512i; 4]);
        for (i, quarter) in quarters.iter_mut().enumerate() {
            *quarter = proven!(_mm512_or_si512(
                *quarter,
                self.widen(digit, i, _mm512_set1_epi64(shift.into()))
            ));
        }
        *words = cast!(quarters, [__m512i; 4] => [u64; LANES]);
    }
    #[inline(always)]
    fn splat(self, digit: u64) -> __m512i {
        proven!(_mm512_set1_epi16(digit as i16))
    }
    #[inline(always)]
    fn accumulate(self, sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
        proven!(_mm512_add_epi16(sum, _mm512_mullo_epi16(a, b)))
    }
    #[inline(always)]
    fn reduce(self, sum: __m512i) -> __m512i {
        let (p, reciprocal) = (self.splat(self.0.p.into()), self.splat(self.0.reciprocal.into()));
        proven!({
            let rest =
                _mm512_sub_epi16(sum, _mm512_mullo_epi16(_mm512_mulhi_epu16(sum, reciprocal), p));
            _mm512_min_epu16(rest, _mm512_sub_epi16(rest, p))
        })
    }
    #[inline(always)]
    fn total(self, a: __m512i) -> u64 {
        // A digit fits its low byte.
        proven!(_mm512_reduce_add_epi64(_mm512_sad_epu8(a, _mm512_setzero_si512()))) as u64
    }
}

/// One element, with a lane for each digit. A shift of 64 leaves nothing.
impl Avx512 {
    #[inline(always)]
    fn product(self, field: &Short, a: u64, b: u64) -> u64 {
        let (k, zero) = (field.overflows.len() + 1, self.splat(0));
        let padded =
            [[0; LANES], self.to_array(self.spread(a, &field.shifts, field.mask)), [0; LANES]];
        let (padded, mut low, mut high) = (padded.as_flattened(), zero, zero);
        let window = |start: usize| padded[start..].first_chunk().unwrap_or(&[0; LANES]);
        for (j, shift) in field.shifts[..k].iter().enumerate() {
            let digit = self.splat(b >> shift & field.mask);
            low = self.accumulate(low, digit, self.load(window(LANES - j)));
            high = self.accumulate(high, digit, self.load(window(LANES + k - j)));
        }
        for (&digit, power) in self.to_array(self.reduce(high)).iter().zip(&field.overflows) {
            low = self.accumulate(low, self.splat(digit.into()), self.load(power));
        }
        self.gather(self.reduce(low), &field.shifts)
    }
    #[inline(always)]
    fn load(self, from: &[u16; LANES]) -> __m512i {
        cast!(*from, [u16; LANES] => __m512i)
    }
    #[inline(always)]
    fn to_array(self, a: __m512i) -> [u16; LANES] {
        cast!(a, __m512i => [u16; LANES])
    }
    #[inline(always)]
    fn spread(self, word: u64, shifts: &[u64; LANES], mask: u64) -> __m512i {
        let words = [proven!(_mm512_set1_epi64(word as i64)); 4];
        proven!(_mm512_and_si512(
            self.low_quarters(words, cast!(*shifts, [u64; LANES] => [__m512i; 4])),
            self.splat(mask)
        ))
    }
    #[inline(always)]
    fn gather(self, digits: __m512i, shifts: &[u64; LANES]) -> u64 {
        let mut all = self.splat(0);
        for (i, shifts) in cast!(*shifts, [u64; LANES] => [__m512i; 4]).into_iter().enumerate() {
            all = proven!(_mm512_or_si512(all, self.widen(digits, i, shifts)));
        }
        proven!(_mm512_reduce_or_epi64(all)) as u64
    }
}
