//! Carry-less products four words at a time.

use std::arch::x86_64::*;

use super::{Barrett, Carryless, Field};
use crate::kernel::{Kernel, proven};

/// Proof that the processor has AVX2 and VPCLMULQDQ.
#[derive(Clone, Copy, Debug)]
pub struct Avx2(());

impl Avx2 {
    pub fn detect() -> Option<Self> {
        crate::simd::usable!(Avx2: "avx2", "vpclmulqdq").then_some(Self(()))
    }

    pub(super) fn run<K: Kernel<A>, A>(self, modulus: Barrett, arguments: A) -> K::Output {
        #[target_feature(enable = "avx2,vpclmulqdq")]
        fn compiled<K: Kernel<A>, A>(lanes: Field<Avx2>, arguments: A) -> K::Output {
            K::run(lanes, arguments)
        }
        proven!(compiled::<K, A>(Field { words: self, modulus }, arguments))
    }

    pub fn add_product(self, y: &mut [u64], a: &[u64], padded: &[u64]) {
        #[target_feature(enable = "avx2,vpclmulqdq")]
        fn compiled(words: Avx2, y: &mut [u64], a: &[u64], padded: &[u64]) {
            super::add_product(words, y, a, padded);
        }
        proven!(compiled(self, y, a, padded));
    }

    /// The mask of the first `len` lanes.
    #[inline(always)]
    fn mask(self, len: usize) -> __m256i {
        proven!(_mm256_cmpgt_epi64(self.splat(len as u64), _mm256_setr_epi64x(0, 1, 2, 3)))
    }
}

impl Carryless for Avx2 {
    const WIDTH: usize = 4;
    type Vector = __m256i;

    #[inline(always)]
    #[allow(unsafe_code)]
    fn load(self, from: &[u64]) -> __m256i {
        // SAFETY: `self` proves the instructions, and the mask keeps the read inside the slice.
        unsafe {
            match from.len() {
                4.. => _mm256_loadu_si256(from.as_ptr().cast()),
                0 => _mm256_setzero_si256(),
                len => _mm256_maskload_epi64(from.as_ptr().cast(), self.mask(len)),
            }
        }
    }
    #[inline(always)]
    #[allow(unsafe_code)]
    fn store(self, to: &mut [u64], a: __m256i) {
        // SAFETY: `self` proves the instructions, and the mask keeps the write inside the slice.
        unsafe {
            match to.len() {
                4.. => _mm256_storeu_si256(to.as_mut_ptr().cast(), a),
                0 => {}
                len => _mm256_maskstore_epi64(to.as_mut_ptr().cast(), self.mask(len), a),
            }
        }
    }
    #[inline(always)]
    fn splat(self, a: u64) -> __m256i {
        proven!(_mm256_set1_epi64x(a as i64))
    }
    #[inline(always)]
    fn xor(self, a: __m256i, b: __m256i) -> __m256i {
        proven!(_mm256_xor_si256(a, b))
    }
    #[inline(always)]
    fn shift_up(self, a: __m256i, bits: u32) -> __m256i {
        proven!(_mm256_sllv_epi64(a, self.splat(bits.into())))
    }
    #[inline(always)]
    fn shift_down(self, a: __m256i, bits: u32) -> __m256i {
        proven!(_mm256_srlv_epi64(a, self.splat(bits.into())))
    }
    /// The products of the even lanes, and those of the odd ones.
    #[inline(always)]
    fn mul(self, a: __m256i, b: __m256i) -> [__m256i; 2] {
        proven!([_mm256_clmulepi64_epi128::<0x00>(a, b), _mm256_clmulepi64_epi128::<0x11>(a, b)])
    }
    #[inline(always)]
    fn halves(self, [even, odd]: [__m256i; 2]) -> [__m256i; 2] {
        proven!([_mm256_unpacklo_epi64(even, odd), _mm256_unpackhi_epi64(even, odd)])
    }
}
