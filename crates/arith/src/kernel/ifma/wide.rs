//! Moduli from 2^50 to 2^62: a residue is a limb and a few bits more.

use super::sums::{limbs, plus_product, three_limb_sums};
use super::{LIMB, Proof, Words, common_lanes, transposes};
use crate::Zp;
use crate::kernel::lanes::{Lanes, Modular};

#[derive(Clone, Copy)]
pub struct Wide<'a> {
    ring: &'a Zp,
    proof: Proof,
    zero: Words,
    p: Words,
    /// The leading zeros of `p`.
    shift: Words,
    /// The limbs of `2^(156 - shift) / p`, low and high.
    reciprocal: [Words; 2],
    /// The factors `2^52` and `2^104`.
    radices: [[Words; 3]; 2],
}

pub fn constants(ring: &Zp) -> [u64; 4] {
    let p = u128::from(ring.modulus());
    let power = 1 << (104 - ring.modulus().leading_zeros());
    let (high, low) = (power / p, ((power % p) << 52) / p);
    [low as u64, high as u64, ring.reduce(1 << 52), ring.reduce(1 << 104)]
}

impl<'a> Wide<'a> {
    #[inline]
    #[target_feature(enable = "avx512f,avx512dq,avx512ifma")]
    pub fn new(ring: &'a Zp) -> Self {
        let (proof, [low, high, radix, square]) = (Proof::new(), ring.constants.0);
        let zero = proof.splat(0);
        let lanes = Self {
            ring,
            proof,
            zero,
            p: proof.splat(ring.modulus()),
            shift: proof.splat(ring.modulus().leading_zeros().into()),
            reciprocal: [proof.splat(low), proof.splat(high)],
            radices: [[zero; 3]; 2],
        };
        Self {
            radices: [lanes.factor(proof.splat(radix)), lanes.factor(proof.splat(square))],
            ..lanes
        }
    }
}

/// A lazy residue is below `4 p`.
impl Lanes for Wide<'_> {
    common_lanes!();
    three_limb_sums!();

    /// A residue `w`, and the low and high limbs of about `w * 2^104 / p`.
    type Factor = [Words; 3];

    #[inline(always)]
    fn factor(self, w: Words) -> [Words; 3] {
        let [_, low, high] =
            plus_product(self.empty(), limbs(w.shifted_up(self.shift)), self.reciprocal);
        [w, low, high + low.shifted_down::<52>()]
    }
    /// `a` may be any word. The quotient falls short by a little over 3 at most.
    #[inline(always)]
    fn mul_lazy(self, a: Words, [w, low, high]: [Words; 3]) -> Words {
        let top = a.shifted_down::<52>();
        let quotient = top.wrapping_mul(high) + self.zero.plus_high(a, high).plus_high(top, low);
        a.wrapping_mul(w) - quotient.wrapping_mul(self.p)
    }
    #[inline(always)]
    fn settle(self, a: Words) -> Words {
        a.below(self.p + self.p).below(self.p)
    }
    #[inline(always)]
    fn reduce(self, [low, middle, high]: [Words; 3]) -> Words {
        let middle = self.mul_by(middle + low.shifted_down::<52>(), self.radices[0]);
        let high = self.mul_by(high, self.radices[1]);
        self.settle(self.settle(low.masked(LIMB)) + middle + high)
    }
}

impl Modular for Wide<'_> {
    transposes!();

    #[inline(always)]
    fn load_words(self, from: &[u64]) -> Words {
        self.mul_by(self.load(from), self.factor(self.splat(1)))
    }
}
