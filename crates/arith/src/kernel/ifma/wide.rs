//! Moduli from 2^50 to 2^62: a residue is a limb and a few bits more.

use super::{LIMB, Proof, Words, common_lanes, totals, transpose};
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

    /// Adds the product of two numbers of two limbs, which is below 2^156.
    #[inline(always)]
    fn plus_product(
        self,
        sum: [Words; 3],
        [a0, a1]: [Words; 2],
        [b0, b1]: [Words; 2],
    ) -> [Words; 3] {
        [
            sum[0].plus_low(a0, b0),
            sum[1].plus_high(a0, b0).plus_low(a0, b1).plus_low(a1, b0),
            sum[2].plus_high(a0, b1).plus_high(a1, b0).plus_low(a1, b1),
        ]
    }
}

#[inline(always)]
fn limbs(a: Words) -> [Words; 2] {
    [a, a.shifted_down::<52>()]
}

/// A lazy residue is below `4 p`.
impl Lanes for Wide<'_> {
    common_lanes!();

    const CAPACITY: usize = 160;

    /// A residue `w`, and the low and high limbs of about `w * 2^104 / p`.
    type Factor = [Words; 3];
    /// The sums of the limbs of weight 1, 2^52 and 2^104.
    type Sum = [Words; 3];

    #[inline(always)]
    fn factor(self, w: Words) -> [Words; 3] {
        let [_, low, high] =
            self.plus_product(self.empty(), limbs(w.shifted_up(self.shift)), self.reciprocal);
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
    fn start(self, a: Words) -> [Words; 3] {
        self.include([self.zero; 3], a)
    }
    #[inline(always)]
    fn accumulate(self, sum: [Words; 3], a: Words, b: Words) -> [Words; 3] {
        self.plus_product(sum, limbs(a), limbs(b))
    }
    #[inline(always)]
    fn include(self, sum: [Words; 3], a: Words) -> [Words; 3] {
        [sum[0] + a.masked(LIMB), sum[1] + a.shifted_down::<52>(), sum[2]]
    }
    #[inline(always)]
    fn merge(self, a: [Words; 3], b: [Words; 3]) -> [Words; 3] {
        [a[0] + b[0], a[1] + b[1], a[2] + b[2]]
    }
    #[inline(always)]
    fn reduce(self, [low, middle, high]: [Words; 3]) -> Words {
        let middle = self.mul_by(middle + low.shifted_down::<52>(), self.radices[0]);
        let high = self.mul_by(high, self.radices[1]);
        self.settle(self.settle(low.masked(LIMB)) + middle + high)
    }
    #[inline(always)]
    fn total(self, [low, middle, high]: [Words; 3]) -> u64 {
        let high = high.total() * u128::from(self.ring.constants.0[3]);
        self.ring.reduce(low.total() + (middle.total() << 52) + high)
    }
    #[inline(always)]
    fn totals(self, sums: &[[Words; 3]; 8], to: &mut [u64]) {
        self.reduce([totals(sums, 0), totals(sums, 1), self.zero]).store(to);
    }
}

impl Modular for Wide<'_> {
    #[inline(always)]
    fn columns(self, rows: [Words; 8]) -> [Words; 8] {
        transpose(rows)
    }
    #[inline(always)]
    fn rows(self, columns: [Words; 8]) -> [Words; 8] {
        transpose(columns)
    }
    #[inline(always)]
    fn load_words(self, from: &[u64]) -> Words {
        self.mul_by(self.load(from), self.factor(self.splat(1)))
    }
}
