//! Moduli above 2^62. A word has no room for a lazy residue, so every product is reduced in full.

use super::sums::three_limb_sums;
use super::{LIMB, Proof, Words, transposes, word_lanes};
use crate::Zp;
use crate::kernel::lanes::{Lanes, Modular};

/// The bits after the point in the estimate of a quotient, and one half in them.
const FRACTION_BITS: u32 = 9;
const HALF: u64 = 1 << (FRACTION_BITS - 1);

#[derive(Clone, Copy)]
pub struct Full<'a> {
    ring: &'a Zp,
    proof: Proof,
    zero: Words,
    p: Words,
    /// `2^114 / p`, which fits a limb.
    reciprocal: Words,
    /// The residue of `2^104`.
    square: Words,
}

pub fn constants(ring: &Zp) -> [u64; 4] {
    [((1u128 << 114) / u128::from(ring.modulus())) as u64, 0, 0, ring.reduce(1 << 104)]
}

impl<'a> Full<'a> {
    #[inline]
    #[target_feature(enable = "avx512f,avx512dq,avx512ifma")]
    pub fn new(ring: &'a Zp) -> Self {
        let (proof, [reciprocal, _, _, square]) = (Proof::new(), ring.constants.0);
        Self {
            ring,
            proof,
            zero: proof.splat(0),
            p: proof.splat(ring.modulus()),
            reciprocal: proof.splat(reciprocal),
            square: proof.splat(square),
        }
    }
}

impl Lanes for Full<'_> {
    word_lanes!();
    three_limb_sums!();

    type Factor = Words;

    #[inline(always)]
    fn add(self, a: Words, b: Words) -> Words {
        self.sub(a, self.p - b)
    }
    #[inline(always)]
    fn sub(self, a: Words, b: Words) -> Words {
        (a - b).plus_if_below(self.p, a, b)
    }
    #[inline(always)]
    fn factor(self, a: Words) -> Words {
        a
    }
    #[inline(always)]
    fn mul_lazy(self, a: Words, b: Words) -> Words {
        self.reduce(self.accumulate([self.zero; 3], a, b))
    }
    #[inline(always)]
    fn settle(self, a: Words) -> Words {
        a
    }
    /// Folds the top limb, and then takes Barrett's quotient, rounded to the nearest.
    ///
    /// The estimate is short by less than 2^-7. If it was rounded down, the rest is from 0 to
    /// `0.51 p`. If it was rounded up, the rest is from `-p / 2` to `0.01 p`, and its top bit is its sign.
    #[inline(always)]
    fn reduce(self, [low, middle, high]: [Words; 3]) -> Words {
        let middle = middle + low.shifted_down::<52>();
        let high = high + middle.shifted_down::<52>();
        let low = low.masked(LIMB).plus_low(high, self.square);
        let middle = middle.masked(LIMB).plus_high(high, self.square);
        let middle = middle.plus_low(high, self.square.shifted_down::<52>());
        let estimate = self.splat(HALF).plus_high(middle.shifted_down::<1>(), self.reciprocal);
        let multiple = estimate.shifted_down::<FRACTION_BITS>().wrapping_mul(self.p);
        let rest = low + middle.shifted_up(self.splat(52)) - multiple;
        // Rounding down left the half set, which raises the threshold out of reach.
        let threshold =
            self.splat(u64::MAX >> 1) + estimate.masked(HALF).shifted_up(self.splat(55));
        rest.plus_if_below(self.p, threshold, rest)
    }
}

impl Modular for Full<'_> {
    transposes!();

    #[inline(always)]
    fn load_words(self, from: &[u64]) -> Words {
        self.reduce(self.start(self.load(from)))
    }
}
