//! Carry-less products one word at a time.

#[cfg(target_arch = "x86_64")]
use std::arch::x86_64 as x86;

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

    /// Runs `work` in a copy that knows whether there is an instruction.
    #[inline(always)]
    pub fn unswitched(self, work: impl FnOnce(Self)) {
        if self.hardware { work(Self { hardware: true }) } else { work(self) }
    }

    #[inline(always)]
    #[allow(unsafe_code)]
    pub fn product(self, a: u64, b: u64) -> Wide {
        match self.hardware {
            // SAFETY: the instruction was detected, and it touches only its two registers. Unlike
            // the intrinsic, assembly can be inlined into code compiled for any processor.
            #[cfg(target_arch = "x86_64")]
            true => unsafe {
                let (mut a, b) =
                    (x86::_mm_cvtsi64_si128(a as i64), x86::_mm_cvtsi64_si128(b as i64));
                std::arch::asm!("pclmulqdq {}, {}, 0", inout(xmm_reg) a, in(xmm_reg) b, options(pure, nomem, nostack));
                Wide(a)
            },
            // SAFETY: likewise, with three registers.
            #[cfg(target_arch = "aarch64")]
            true => unsafe {
                let product: std::arch::aarch64::uint64x2_t;
                std::arch::asm!(
                    ".arch_extension aes", "pmull {:v}.1q, {:v}.1d, {:v}.1d",
                    lateout(vreg) product, in(vreg) a, in(vreg) b, options(pure, nomem, nostack),
                );
                Wide(std::mem::transmute::<std::arch::aarch64::uint64x2_t, u128>(product))
            },
            _ => portable(a, b).into(),
        }
    }
}

/// A product of two words. On x86 its type keeps it in a vector register.
#[derive(Clone, Copy)]
pub struct Wide(
    #[cfg(target_arch = "x86_64")] x86::__m128i,
    #[cfg(not(target_arch = "x86_64"))] u128,
);

#[allow(unsafe_code)]
impl Wide {
    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: every x86-64 processor has SSE2.
        return Self(unsafe { x86::_mm_xor_si128(self.0, other.0) });
        #[cfg(not(target_arch = "x86_64"))]
        Self(self.0 ^ other.0)
    }
}

#[allow(unsafe_code)]
impl From<u128> for Wide {
    #[inline(always)]
    fn from(bits: u128) -> Self {
        // SAFETY: both are sixteen bytes, of any value.
        unsafe { std::mem::transmute::<u128, Self>(bits) }
    }
}

#[allow(unsafe_code)]
impl From<Wide> for u128 {
    #[inline(always)]
    fn from(wide: Wide) -> Self {
        // SAFETY: both are sixteen bytes, of any value.
        unsafe { std::mem::transmute::<Wide, Self>(wide) }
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
    fn mul(self, a: u64, b: u64) -> [u64; 2] {
        let product = u128::from(self.product(a, b));
        [product as u64, (product >> 64) as u64]
    }
    #[inline(always)]
    fn halves(self, products: [u64; 2]) -> [u64; 2] {
        products
    }
}
