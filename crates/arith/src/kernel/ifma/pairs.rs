//! Lanes of GF(p^2) for `p` below 2^20, whose elements are two digits packed into a word.

use super::medium::Medium;
use super::{Proof, Words};
use crate::Zp;
use crate::kernel::lanes::Lanes;
use crate::kernel::{Kernel, Target, proven};

/// The ring in which `x^2` is `tail[0] + tail[1] x`.
#[derive(Clone, Copy, Debug)]
pub struct Pairs {
    _proof: Proof,
    prime: Zp,
    tail: [u64; 2],
}

impl Pairs {
    /// `None` without IFMA, or if the prime is too large.
    pub fn new(prime: Zp, tail: [u64; 2]) -> Option<Self> {
        Some(Self { _proof: Proof::detect().filter(|_| prime.modulus() >> 20 == 0)?, prime, tail })
    }
}

impl Target for Pairs {
    fn run<K: Kernel<A>, A>(&self, arguments: A) -> K::Output {
        #[target_feature(enable = "avx512f,avx512dq,avx512ifma")]
        fn compiled<K: Kernel<A>, A>(Pairs { prime, tail, .. }: &Pairs, arguments: A) -> K::Output {
            let digits = Medium::new(prime);
            K::run(
                Planes {
                    digits,
                    width: prime.bits() as u64,
                    tail: [digits.splat(tail[0]), digits.splat(tail[1])],
                },
                arguments,
            )
        }
        proven!(compiled::<K, A>(self, arguments))
    }
}

#[derive(Clone, Copy)]
struct Planes<'a> {
    digits: Medium<'a, true>,
    width: u64,
    tail: [Words; 2],
}

impl Planes<'_> {
    #[inline(always)]
    fn unpack(self, words: Words) -> [Words; 2] {
        [words.masked((1 << self.width) - 1), words.shifted_down_by(self.digits.splat(self.width))]
    }
}

impl Lanes for Planes<'_> {
    const WIDTH: usize = 8;
    const CAPACITY: usize = 240;

    type Vector = [Words; 2];
    type Factor = [Words; 2];
    /// The coefficients of 1, `x` and `x^2`.
    type Sum = [Words; 3];

    #[inline(always)]
    fn load(self, from: &[u64]) -> [Words; 2] {
        self.unpack(self.digits.load(from))
    }
    #[inline(always)]
    fn store(self, to: &mut [u64], [low, high]: [Words; 2]) {
        (low + high.shifted_up(self.digits.splat(self.width))).store(to);
    }
    #[inline(always)]
    fn splat(self, a: u64) -> [Words; 2] {
        self.unpack(self.digits.splat(a))
    }
    #[inline(always)]
    fn add(self, a: [Words; 2], b: [Words; 2]) -> [Words; 2] {
        [self.digits.add(a[0], b[0]), self.digits.add(a[1], b[1])]
    }
    #[inline(always)]
    fn sub(self, a: [Words; 2], b: [Words; 2]) -> [Words; 2] {
        [self.digits.sub(a[0], b[0]), self.digits.sub(a[1], b[1])]
    }
    #[inline(always)]
    fn factor(self, a: [Words; 2]) -> [Words; 2] {
        a
    }
    #[inline(always)]
    fn mul_lazy(self, a: [Words; 2], b: [Words; 2]) -> [Words; 2] {
        self.reduce(self.accumulate(self.empty(), a, b))
    }
    #[inline(always)]
    fn settle(self, a: [Words; 2]) -> [Words; 2] {
        a
    }
    #[inline(always)]
    fn start(self, [low, high]: [Words; 2]) -> [Words; 3] {
        [low, high, self.digits.splat(0)]
    }
    #[inline(always)]
    fn accumulate(self, sum: [Words; 3], a: [Words; 2], b: [Words; 2]) -> [Words; 3] {
        [
            sum[0].plus_low(a[0], b[0]),
            sum[1].plus_low(a[0], b[1]).plus_low(a[1], b[0]),
            sum[2].plus_low(a[1], b[1]),
        ]
    }
    #[inline(always)]
    fn include(self, sum: [Words; 3], a: [Words; 2]) -> [Words; 3] {
        self.merge(sum, self.start(a))
    }
    #[inline(always)]
    fn merge(self, a: [Words; 3], b: [Words; 3]) -> [Words; 3] {
        [a[0] + b[0], a[1] + b[1], a[2] + b[2]]
    }
    #[inline(always)]
    fn reduce(self, [low, high, top]: [Words; 3]) -> [Words; 2] {
        let (digits, top) = (self.digits, self.digits.reduce_limb(top));
        [
            digits.reduce_limb(low.plus_low(top, self.tail[0])),
            digits.reduce_limb(high.plus_low(top, self.tail[1])),
        ]
    }
    #[inline(always)]
    fn total(self, sum: [Words; 3]) -> u64 {
        let (digits, [low, high]) = (self.digits, self.reduce(sum));
        digits.total(digits.start(low)) | digits.total(digits.start(high)) << self.width
    }
}
