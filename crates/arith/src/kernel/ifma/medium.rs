//! Moduli below 2^50: a residue is one limb, with room to be four times too large.

use super::{LIMB, Proof, Words, common_lanes, totals, transposes};
use crate::Zp;
use crate::kernel::lanes::{Lanes, Modular};
use crate::zp::word_inverse;

/// With `SMALL`, the modulus is below 2^20, and a whole sum of products is one limb.
#[derive(Clone, Copy)]
pub struct Medium<'a, const SMALL: bool> {
    ring: &'a Zp,
    proof: Proof,
    zero: Words,
    p: Words,
    minus_p: Words,
    /// The high and low limbs of `2^104 / p`.
    reciprocal: [Words; 2],
    /// `2^52 mod p`.
    radix: Words,
    /// `2^103 mod p`.
    overflow: Words,
}

pub fn constants(ring: &Zp) -> [u64; 4] {
    let reciprocal = (1 << 104) / u128::from(ring.modulus());
    [
        (reciprocal >> 52) as u64,
        reciprocal as u64 & LIMB,
        ring.reduce(1 << 52),
        ring.reduce(1 << 103),
    ]
}

impl<'a, const SMALL: bool> Medium<'a, SMALL> {
    #[inline]
    #[target_feature(enable = "avx512f,avx512dq,avx512ifma")]
    pub fn new(ring: &'a Zp) -> Self {
        let (proof, [high, low, radix, overflow]) = (Proof::new(), ring.constants.0);
        Self {
            ring,
            proof,
            zero: proof.splat(0),
            p: proof.splat(ring.modulus()),
            minus_p: proof.splat(ring.modulus().wrapping_neg()),
            reciprocal: [proof.splat(high), proof.splat(low)],
            radix: proof.splat(radix),
            overflow: proof.splat(overflow),
        }
    }

    /// The least residue of a limb.
    #[inline(always)]
    pub(super) fn reduce_limb(self, a: Words) -> Words {
        self.settle(
            a.plus_low(self.zero.plus_high(a, self.reciprocal[0]), self.minus_p).masked(LIMB),
        )
    }

    /// The least residue of two limbs. Bits past a limb are ignored.
    #[inline(always)]
    fn reduce_limbs(self, low: Words, high: Words) -> Words {
        let quotient =
            self.zero.plus_high(low, self.reciprocal[0]).plus_high(high, self.reciprocal[1]);
        self.settle_butterfly(
            low.plus_low(high, self.radix).plus_low(quotient, self.minus_p).masked(LIMB),
        )
    }

    /// Montgomery's product of a limb and a twiddle factor, below `2 p`.
    #[inline(always)]
    fn twist(self, a: Words, [w, w_over_p]: [Words; 2]) -> Words {
        self.p.plus_high(a, w) - self.zero.plus_high(self.zero.plus_low(a, w_over_p), self.p)
    }
}

/// A lazy residue is below `2 p`, and the result of a butterfly below `4 p` (Harvey, "Faster
/// arithmetic for number-theoretic transforms").
impl<const SMALL: bool> Lanes for Medium<'_, SMALL> {
    common_lanes!();

    const CAPACITY: usize = 500;

    /// A residue `w`, and Shoup's `w * 2^52 / p`.
    type Factor = [Words; 2];
    /// The sums of the low and of the high limbs.
    type Sum = [Words; 2];

    #[inline(always)]
    fn factor(self, w: Words) -> [Words; 2] {
        let estimate =
            self.zero.plus_low(w, self.reciprocal[0]) + self.zero.plus_high(w, self.reciprocal[1]);
        [w, estimate.plus_one_if_at_least(self.zero.plus_low(estimate, self.minus_p), self.p)]
    }
    #[inline(always)]
    fn mul_lazy(self, a: Words, [w, ratio]: [Words; 2]) -> Words {
        self.zero.plus_low(a, w).plus_low(self.zero.plus_high(a, ratio), self.minus_p).masked(LIMB)
    }
    #[inline(always)]
    fn settle(self, a: Words) -> Words {
        a.below(self.p)
    }
    #[inline(always)]
    fn mul(self, a: Words, b: Words) -> Words {
        let [low, high] = self.accumulate(self.empty(), a, b);
        if SMALL { self.reduce_limb(low) } else { self.reduce_limbs(low, high) }
    }
    #[inline(always)]
    fn start(self, a: Words) -> [Words; 2] {
        [a, self.zero]
    }
    #[inline(always)]
    fn accumulate(self, [low, high]: [Words; 2], a: Words, b: Words) -> [Words; 2] {
        [low.plus_low(a, b), if SMALL { high } else { high.plus_high(a, b) }]
    }
    #[inline(always)]
    fn include(self, [low, high]: [Words; 2], a: Words) -> [Words; 2] {
        [low + a, high]
    }
    #[inline(always)]
    fn merge(self, a: [Words; 2], b: [Words; 2]) -> [Words; 2] {
        [a[0] + b[0], a[1] + b[1]]
    }
    #[inline(always)]
    fn reduce(self, [low, high]: [Words; 2]) -> Words {
        if SMALL {
            return self.reduce_limb(low);
        }
        let kept = [low, high.masked(LIMB >> 1)];
        self.reduce_few(self.accumulate(kept, high.shifted_down::<51>(), self.overflow))
    }
    #[inline(always)]
    fn reduce_few(self, [low, high]: [Words; 2]) -> Words {
        if SMALL {
            self.reduce_limb(low)
        } else {
            self.reduce_limbs(low, high + low.shifted_down::<52>())
        }
    }
    #[inline(always)]
    fn total(self, [low, high]: [Words; 2]) -> u64 {
        self.ring.reduce(low.total() + if SMALL { 0 } else { high.total() << 52 })
    }
    #[inline(always)]
    fn totals(self, sums: &[[Words; 2]; 8], to: &mut [u64]) {
        self.reduce_few(self.start(totals(sums, 0))).store(to);
    }
}

impl<const SMALL: bool> Modular for Medium<'_, SMALL> {
    transposes!();

    #[inline(always)]
    fn twiddle_radix(self) -> Words {
        self.radix
    }
    #[inline(always)]
    fn load_words(self, from: &[u64]) -> Words {
        let words = self.load(from);
        self.reduce_limbs(words, words.shifted_down::<52>())
    }
    #[inline(always)]
    fn twiddle(self, w: Words) -> [Words; 2] {
        [w, self.zero.plus_low(w, self.splat(word_inverse(self.ring.modulus())))]
    }
    #[inline(always)]
    fn butterfly(self, x: Words, y: Words, w: [Words; 2]) -> [Words; 2] {
        let twice = self.p + self.p;
        let (x, product) = (x.below(twice), self.twist(y, w));
        [x + product, x + twice - product]
    }
    #[inline(always)]
    fn transposed_butterfly(self, x: Words, y: Words, w: [Words; 2]) -> [Words; 2] {
        let twice = self.p + self.p;
        [(x + y).below(twice), self.twist(x + twice - y, w)]
    }
    #[inline(always)]
    fn settle_butterfly(self, a: Words) -> Words {
        a.below(self.p + self.p).below(self.p)
    }
}
