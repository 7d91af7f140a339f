//! Lanes on the 52-bit integer multipliers of AVX-512.

pub mod full;
pub mod limbs;
pub mod medium;
pub mod pairs;
mod sums;
pub mod wide;

use std::arch::x86_64::*;
use std::ops::{Add, Sub};

use super::proven;

/// The bits that the multipliers read of each operand, and write of each half of a product.
const LIMB: u64 = (1 << 52) - 1;

/// Proof that the processor has AVX-512 F, DQ and IFMA.
#[derive(Clone, Copy, Debug)]
pub struct Proof(());

/// Eight words. Only a [`Proof`] makes one, so it is such a proof too.
#[derive(Clone, Copy)]
pub struct Words(pub(super) __m512i);

impl Proof {
    pub fn detect() -> Option<Self> {
        crate::simd::usable!(Avx512: "avx512f", "avx512dq", "avx512ifma").then_some(Self(()))
    }

    #[inline]
    #[target_feature(enable = "avx512f,avx512dq,avx512ifma")]
    fn new() -> Self {
        Self(())
    }

    #[inline(always)]
    pub fn splat(self, word: u64) -> Words {
        Words(proven!(_mm512_set1_epi64(word as i64)))
    }

    #[inline(always)]
    #[allow(unsafe_code)]
    pub fn load(self, from: &[u64]) -> Words {
        // SAFETY: `self` proves the instructions, and the mask keeps the read inside the slice.
        Words(unsafe {
            match from.len() {
                8.. => _mm512_loadu_si512(from.as_ptr().cast()),
                0 => _mm512_setzero_si512(),
                len => _mm512_maskz_loadu_epi64((1 << len) - 1, from.as_ptr().cast()),
            }
        })
    }
}

impl Words {
    #[inline(always)]
    #[allow(unsafe_code)]
    pub fn store(self, to: &mut [u64]) {
        // SAFETY: `self` proves the instructions, and the mask keeps the write inside the slice.
        unsafe {
            match to.len() {
                8.. => _mm512_storeu_si512(to.as_mut_ptr().cast(), self.0),
                0 => {}
                len => _mm512_mask_storeu_epi64(to.as_mut_ptr().cast(), (1 << len) - 1, self.0),
            }
        }
    }

    /// `self` plus the low limb of the product of the low limbs of `a` and `b`.
    #[inline(always)]
    fn plus_low(self, a: Self, b: Self) -> Self {
        Self(proven!(_mm512_madd52lo_epu64(self.0, a.0, b.0)))
    }

    /// `self` plus the high limb of the product of the low limbs of `a` and `b`.
    #[inline(always)]
    fn plus_high(self, a: Self, b: Self) -> Self {
        Self(proven!(_mm512_madd52hi_epu64(self.0, a.0, b.0)))
    }

    /// The product modulo 2^64.
    #[inline(always)]
    fn wrapping_mul(self, other: Self) -> Self {
        Self(proven!(_mm512_mullo_epi64(self.0, other.0)))
    }

    #[inline(always)]
    fn masked(self, mask: u64) -> Self {
        Self(proven!(_mm512_and_si512(self.0, _mm512_set1_epi64(mask as i64))))
    }

    #[inline(always)]
    fn shifted_down<const BITS: u32>(self) -> Self {
        Self(proven!(_mm512_srli_epi64::<BITS>(self.0)))
    }

    #[inline(always)]
    pub fn shifted_up(self, bits: Self) -> Self {
        Self(proven!(_mm512_sllv_epi64(self.0, bits.0)))
    }

    #[inline(always)]
    pub fn shifted_down_by(self, bits: Self) -> Self {
        Self(proven!(_mm512_srlv_epi64(self.0, bits.0)))
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        Self(proven!(_mm512_min_epu64(self.0, other.0)))
    }

    /// Subtracts `bound` from the lanes that reach it.
    #[inline(always)]
    fn below(self, bound: Self) -> Self {
        self.min(self - bound)
    }

    /// Adds 1 to the lanes in which `a >= b`.
    #[inline(always)]
    fn plus_one_if_at_least(self, a: Self, b: Self) -> Self {
        let reached = proven!(_mm512_cmpge_epu64_mask(a.0, b.0));
        Self(proven!(_mm512_mask_add_epi64(self.0, reached, self.0, _mm512_set1_epi64(1))))
    }

    /// Adds `term` to the lanes in which `a < b`.
    #[inline(always)]
    fn plus_if_below(self, term: Self, a: Self, b: Self) -> Self {
        let below = proven!(_mm512_cmplt_epu64_mask(a.0, b.0));
        Self(proven!(_mm512_mask_add_epi64(self.0, below, self.0, term.0)))
    }

    /// The sum of the lanes.
    #[inline(always)]
    fn total(self) -> u128 {
        (proven!(_mm512_reduce_add_epi64(self.0)) as u64).into()
    }

    /// The even lanes of both vectors in turn, and then the odd ones.
    #[inline(always)]
    pub fn zip_words(self, other: Self) -> [Self; 2] {
        proven!([
            Self(_mm512_unpacklo_epi64(self.0, other.0)),
            Self(_mm512_unpackhi_epi64(self.0, other.0))
        ])
    }

    /// The even pairs of lanes of one vector and then of the other, and likewise the odd pairs.
    #[inline(always)]
    fn unzip_pairs(self, other: Self) -> [Self; 2] {
        proven!([
            Self(_mm512_shuffle_i64x2::<0b1000_1000>(self.0, other.0)),
            Self(_mm512_shuffle_i64x2::<0b1101_1101>(self.0, other.0)),
        ])
    }
}

impl Add for Words {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(proven!(_mm512_add_epi64(self.0, other.0)))
    }
}

impl Sub for Words {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(proven!(_mm512_sub_epi64(self.0, other.0)))
    }
}

#[inline(always)]
fn transpose(mut v: [Words; 8]) -> [Words; 8] {
    for i in [0, 2, 4, 6] {
        [v[i], v[i + 1]] = v[i].zip_words(v[i + 1]);
    }
    for i in [0, 1, 4, 5] {
        [v[i], v[i + 2]] = v[i].unzip_pairs(v[i + 2]);
    }
    for i in [0, 1, 2, 3] {
        [v[i], v[i + 4]] = v[i].unzip_pairs(v[i + 4]);
    }
    v
}

/// The vector whose lane `i` is the sum of the lanes of `sums[i][limb]`.
#[inline(always)]
fn totals<const LIMBS: usize>(sums: &[[Words; LIMBS]; 8], limb: usize) -> Words {
    let mut v = [sums[0][limb]; 4];
    for i in [0, 1, 2, 3] {
        let [even, odd] = sums[2 * i][limb].zip_words(sums[2 * i + 1][limb]);
        v[i] = even + odd;
    }
    let ([a, b], [c, d]) = (v[0].unzip_pairs(v[1]), v[2].unzip_pairs(v[3]));
    let [even, odd] = (a + b).unzip_pairs(c + d);
    even + odd
}

/// The methods of `Lanes` that do not depend on the size of the modulus.
macro_rules! word_lanes {
    () => {
        const WIDTH: usize = 8;

        type Vector = Words;

        #[inline(always)]
        fn load(self, from: &[u64]) -> Words {
            self.proof.load(from)
        }
        #[inline(always)]
        fn store(self, to: &mut [u64], a: Words) {
            a.store(to);
        }
        #[inline(always)]
        fn splat(self, a: u64) -> Words {
            self.proof.splat(a)
        }
    };
}
use word_lanes;

/// Those too, and sums and differences for a modulus that leaves the top bit free.
macro_rules! common_lanes {
    () => {
        super::word_lanes!();

        #[inline(always)]
        fn add(self, a: Words, b: Words) -> Words {
            (a + b).below(self.p)
        }
        #[inline(always)]
        fn sub(self, a: Words, b: Words) -> Words {
            (a - b).min(a - b + self.p)
        }
    };
}
use common_lanes;

/// The methods of `Modular` that exchange rows and columns.
macro_rules! transposes {
    () => {
        #[inline(always)]
        fn columns(self, rows: [Words; 8]) -> [Words; 8] {
            super::transpose(rows)
        }
        #[inline(always)]
        fn rows(self, columns: [Words; 8]) -> [Words; 8] {
            super::transpose(columns)
        }
    };
}
use transposes;
