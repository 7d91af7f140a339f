//! Digits in lanes of 16 bits, for the smallest primes. The compiler vectorises this plain code.

use super::{Digits, MAX_DEGREE, Shape, Task, perform};
use crate::kernel::lanewise;

const LANES: usize = MAX_DEGREE;

type Vector = [u16; LANES];

/// Arithmetic in a GF(p^k) whose products have no digit past 16 bits before they are reduced.
#[derive(Clone, Debug)]
pub struct Short {
    prime: Prime,
    /// The digits of `x^k`, `x^(k + 1)` and so on, reduced.
    overflows: Vec<Vector>,
    /// Where each digit starts; 0 past the last, where `mask` is 0 too.
    shifts: [u64; LANES],
    mask: Vector,
}

#[derive(Clone, Copy, Debug)]
struct Prime {
    p: u16,
    /// `2^16 / p`.
    reciprocal: u16,
}

/// Evaluates `$body`, compiled for the widest vectors that this processor has.
macro_rules! widest {
    (|$($arg:ident: $type:ty),*| -> $output:ty $body:block) => {{
        #[cfg(target_arch = "x86_64")]
        #[allow(unsafe_code)]
        {
            #[target_feature(enable = "avx512bw")]
            fn avx512($($arg: $type),*) -> $output $body
            #[target_feature(enable = "avx2")]
            fn avx2($($arg: $type),*) -> $output $body
            if is_x86_feature_detected!("avx512bw") {
                // SAFETY: the feature was just detected.
                return unsafe { avx512($($arg),*) };
            } else if is_x86_feature_detected!("avx2") {
                // SAFETY: the feature was just detected.
                return unsafe { avx2($($arg),*) };
            }
        }
        $body
    }};
}

impl Short {
    /// `None` if `p` is too large for such lanes.
    pub fn new(p: u64, shape: &Shape) -> Option<Self> {
        let k = shape.degree;
        let p = u16::try_from(p).ok().filter(|_| (2 * k as u64 * p * p) >> 16 == 0)?;
        let prime = Prime { p, reciprocal: u16::MAX / p };
        let mut tail = [0; LANES];
        shape.tail.iter().for_each(|&(exponent, c)| tail[exponent] = c as u16);
        let next = |power: &Vector| {
            let shifted = lanewise!(LANES, |i| if (1..k).contains(&i) { power[i - 1] } else { 0 });
            Some(prime.reduce(prime.accumulate(shifted, [power[k - 1]; LANES], tail)))
        };
        Some(Self {
            prime,
            overflows: std::iter::successors(Some(tail), next).take(k - 1).collect(),
            shifts: lanewise!(LANES, |i| if i < k { i as u64 * u64::from(shape.width) } else { 0 }),
            mask: lanewise!(LANES, |i| if i < k { (1 << shape.width) - 1 } else { 0 }),
        })
    }

    /// Does a task, with a lane for each element.
    pub fn run(&self, shape: &Shape, task: Task<'_>) {
        let prime = self.prime;
        widest!(|prime: Prime, shape: &Shape, task: Task<'_>| -> () { perform(prime, shape, task) })
    }

    /// One product, with a lane for each digit.
    pub fn mul(&self, a: u64, b: u64) -> u64 {
        let field = self;
        widest!(|field: &Short, a: u64, b: u64| -> u64 { field.product(a, b) })
    }

    #[inline(always)]
    fn product(&self, a: u64, b: u64) -> u64 {
        let (prime, k) = (self.prime, self.overflows.len() + 1);
        let mut padded = [[0; LANES]; 3];
        padded[1] = lanewise!(LANES, |i| (a >> self.shifts[i]) as u16 & self.mask[i]);
        let (padded, [mut low, mut high]) = (padded.as_flattened(), [[0; LANES]; 2]);
        for (j, shift) in self.shifts[..k].iter().enumerate() {
            let digit = [(b >> shift) as u16 & self.mask[0]; LANES];
            let (below, above) = (&padded[LANES - j..][..LANES], &padded[LANES + k - j..][..LANES]);
            low = prime.accumulate(low, digit, lanewise!(LANES, |i| below[i]));
            high = prime.accumulate(high, digit, lanewise!(LANES, |i| above[i]));
        }
        for (&digit, &power) in prime.reduce(high).iter().zip(&self.overflows) {
            low = prime.accumulate(low, [digit; LANES], power);
        }
        let (digits, mut word) = (prime.reduce(low), 0);
        for (i, digit) in digits.into_iter().enumerate() {
            word |= u64::from(digit & self.mask[i]) << self.shifts[i];
        }
        word
    }
}

impl Digits for Prime {
    const WIDTH: usize = LANES;
    type Vector = Vector;
    type Sum = Vector;
    type Words = [u64; LANES];

    #[inline(always)]
    fn unpack(self, words: &Self::Words, shift: u32, mask: u64) -> Vector {
        lanewise!(LANES, |i| (words[i] >> shift) as u16 & mask as u16)
    }
    #[inline(always)]
    fn pack(self, words: &mut Self::Words, shift: u32, digit: Vector) {
        *words = lanewise!(LANES, |i| words[i] | u64::from(digit[i]) << shift);
    }
    #[inline(always)]
    fn splat(self, digit: u64) -> Vector {
        [digit as u16; LANES]
    }
    #[inline(always)]
    fn start(self, a: Vector) -> Vector {
        a
    }
    #[inline(always)]
    fn accumulate(self, sum: Vector, a: Vector, b: Vector) -> Vector {
        lanewise!(LANES, |i| sum[i].wrapping_add(a[i].wrapping_mul(b[i])))
    }
    #[inline(always)]
    fn reduce(self, sum: Vector) -> Vector {
        lanewise!(LANES, |i| {
            let quotient = ((u32::from(sum[i]) * u32::from(self.reciprocal)) >> 16) as u16;
            let rest = sum[i].wrapping_sub(quotient.wrapping_mul(self.p));
            rest.min(rest.wrapping_sub(self.p))
        })
    }
    #[inline(always)]
    fn total(self, a: Vector) -> u64 {
        a.into_iter().fold(0, u16::wrapping_add).into()
    }
}
