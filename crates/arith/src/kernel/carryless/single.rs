//! Carry-less products one word at a time.

use super::Carryless;

/// With the processor's own instruction, if detection found one.
#[derive(Clone, Copy, Debug)]
pub struct Single {
    hardware: bool,
}

impl Single {
    #[cfg(test)]
    pub const PORTABLE: Self = Self { hardware: false };

    pub fn detect() -> Self {
        #[cfg(target_arch = "x86_64")]
        let hardware = crate::simd::usable!(Avx2: "pclmulqdq");
        #[cfg(target_arch = "aarch64")]
        let hardware = crate::simd::allows(crate::simd::Level::Avx2)
            && std::arch::is_aarch64_feature_detected!("aes");
        #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
        let hardware = false;
        Self { hardware }
    }
}

#[inline(never)]
fn portable(a: u64, b: u64) -> u128 {
    let mut multiples = [0; 16];
    for i in 1..16 {
        multiples[i] = (multiples[i / 2] << 1) ^ if i % 2 == 1 { u128::from(a) } else { 0 };
    }
    (0..16).rev().fold(0, |product, i| (product << 4) ^ multiples[(b >> (4 * i) & 15) as usize])
}

impl Carryless for Single {
    const WIDTH: usize = 1;
    type Vector = u64;

    #[inline(always)]
    fn load(self, from: &[u64]) -> u64 {
        from.first().copied().unwrap_or(0)
    }
    #[inline(always)]
    fn store(self, to: &mut [u64], a: u64) {
        if let Some(first) = to.first_mut() {
            *first = a;
        }
    }
    #[inline(always)]
    fn splat(self, a: u64) -> u64 {
        a
    }
    #[inline(always)]
    fn xor(self, a: u64, b: u64) -> u64 {
        a ^ b
    }
    #[inline(always)]
    fn shift_up(self, a: u64, bits: u32) -> u64 {
        a << bits
    }
    #[inline(always)]
    fn shift_down(self, a: u64, bits: u32) -> u64 {
        a >> bits
    }
    #[inline(always)]
    #[allow(unsafe_code)]
    fn mul(self, a: u64, b: u64) -> [u64; 2] {
        let product: u128 = match self.hardware {
            // SAFETY: the instruction was detected, and it touches only its two registers. Unlike
            // the intrinsic, assembly can be inlined into code compiled for any processor.
            #[cfg(target_arch = "x86_64")]
            true => unsafe {
                use std::arch::x86_64::{__m128i, _mm_cvtsi64_si128};
                let (mut a, b) = (_mm_cvtsi64_si128(a as i64), _mm_cvtsi64_si128(b as i64));
                std::arch::asm!("pclmulqdq {}, {}, 0", inout(xmm_reg) a, in(xmm_reg) b, options(nomem, nostack));
                std::mem::transmute::<__m128i, u128>(a)
            },
            // SAFETY: likewise, with three registers.
            #[cfg(target_arch = "aarch64")]
            true => unsafe {
                let product: std::arch::aarch64::uint64x2_t;
                std::arch::asm!(
                    ".arch_extension aes", "pmull {:v}.1q, {:v}.1d, {:v}.1d",
                    lateout(vreg) product, in(vreg) a, in(vreg) b, options(pure, nomem, nostack),
                );
                std::mem::transmute::<std::arch::aarch64::uint64x2_t, u128>(product)
            },
            _ => portable(a, b),
        };
        [product as u64, (product >> 64) as u64]
    }
    #[inline(always)]
    fn halves(self, products: [u64; 2]) -> [u64; 2] {
        products
    }
}
