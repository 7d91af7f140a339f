//! Carry-less products eight words at a time.

use std::arch::x86_64::*;

use super::{Barrett, Carryless, Field};
use crate::kernel::ifma::{Proof, Words};
use crate::kernel::{Kernel, proven};

/// Proof that the processor has VPCLMULQDQ, and all that a [`Proof`] stands for.
#[derive(Clone, Copy, Debug)]
pub struct Avx512(Proof);

impl Avx512 {
    pub fn detect() -> Option<Self> {
        Proof::detect().filter(|_| is_x86_feature_detected!("vpclmulqdq")).map(Self)
    }

    pub(super) fn run<K: Kernel<A>, A>(self, modulus: Barrett, arguments: A) -> K::Output {
        #[target_feature(enable = "avx512f,avx512dq,avx512ifma,vpclmulqdq")]
        fn compiled<K: Kernel<A>, A>(lanes: Field<Avx512>, arguments: A) -> K::Output {
            K::run(lanes, arguments)
        }
        proven!(compiled::<K, A>(Field { words: self, modulus }, arguments))
    }

    pub fn add_product(self, y: &mut [u64], a: &[u64], padded: &[u64]) {
        #[target_feature(enable = "avx512f,avx512dq,avx512ifma,vpclmulqdq")]
        fn compiled(words: Avx512, y: &mut [u64], a: &[u64], padded: &[u64]) {
            super::add_product(words, y, a, padded);
        }
        proven!(compiled(self, y, a, padded));
    }
}

impl Carryless for Avx512 {
    const WIDTH: usize = 8;
    type Vector = Words;

    #[inline(always)]
    fn load(self, from: &[u64]) -> Words {
        self.0.load(from)
    }
    #[inline(always)]
    fn store(self, to: &mut [u64], a: Words) {
        a.store(to);
    }
    #[inline(always)]
    fn splat(self, a: u64) -> Words {
        self.0.splat(a)
    }
    #[inline(always)]
    fn xor(self, a: Words, b: Words) -> Words {
        Words(proven!(_mm512_xor_si512(a.0, b.0)))
    }
    #[inline(always)]
    fn shift_up(self, a: Words, bits: u32) -> Words {
        a.shifted_up(self.splat(bits.into()))
    }
    #[inline(always)]
    fn shift_down(self, a: Words, bits: u32) -> Words {
        a.shifted_down_by(self.splat(bits.into()))
    }
    /// The products of the even lanes, and those of the odd ones.
    #[inline(always)]
    fn mul(self, a: Words, b: Words) -> [Words; 2] {
        proven!([
            Words(_mm512_clmulepi64_epi128::<0x00>(a.0, b.0)),
            Words(_mm512_clmulepi64_epi128::<0x11>(a.0, b.0))
        ])
    }
    #[inline(always)]
    fn halves(self, [even, odd]: [Words; 2]) -> [Words; 2] {
        even.zip_words(odd)
    }
}
