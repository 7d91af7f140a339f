//! Pairs of doubles in plain code, which the compiler turns into NEON.
//!
//! Debug builds have it on every processor, so that the tests reach it.

use std::array::from_fn;
use std::ops::{Add, Sub};

use super::small::{Halves, Small};
use super::{Doubles, Float};
use crate::Zp;

#[derive(Clone, Copy)]
pub struct Pair([f64; 2]);

#[inline(always)]
pub fn lanes(ring: &Zp) -> Float<'_, Pair> {
    Float::new(Pair([0.0; 2]), ring)
}

#[inline(always)]
pub fn small_lanes(ring: &Zp) -> Small<'_, Pair> {
    Small::new(lanes(ring))
}

impl Pair {
    #[inline(always)]
    fn on_words(self, other: Self, operation: impl Fn(u64, u64) -> u64) -> Self {
        Self(from_fn(|i| f64::from_bits(operation(self.0[i].to_bits(), other.0[i].to_bits()))))
    }
}

impl Add for Pair {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self([self.0[0] + other.0[0], self.0[1] + other.0[1]])
    }
}

impl Sub for Pair {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self([self.0[0] - other.0[0], self.0[1] - other.0[1]])
    }
}

impl Halves for Pair {
    #[inline(always)]
    fn mul_halves(self, other: Self) -> Self {
        self.on_words(other, |a, b| (a & 0xffff_ffff) * (b & 0xffff_ffff))
    }
    #[inline(always)]
    fn min_halves(self, other: Self) -> Self {
        self.on_words(other, |a, b| {
            u64::from((a as u32).min(b as u32)) | (a >> 32).min(b >> 32) << 32
        })
    }
}

impl Doubles for Pair {
    const WIDTH: usize = 2;

    #[inline(always)]
    fn load(self, from: &[u64]) -> Self {
        Self(match *from {
            [a, b, ..] => [f64::from_bits(a), f64::from_bits(b)],
            [a] => [f64::from_bits(a), 0.0],
            [] => [0.0; 2],
        })
    }
    #[inline(always)]
    fn store(self, to: &mut [u64]) {
        match to {
            [a, b, ..] => (*a, *b) = (self.0[0].to_bits(), self.0[1].to_bits()),
            [a] => *a = self.0[0].to_bits(),
            [] => {}
        }
    }
    #[inline(always)]
    fn splat(self, x: f64) -> Self {
        Self([x; 2])
    }
    #[inline(always)]
    fn times(self, other: Self) -> Self {
        Self([self.0[0] * other.0[0], self.0[1] * other.0[1]])
    }
    #[inline(always)]
    fn plus_product(self, a: Self, b: Self) -> Self {
        Self([a.0[0].mul_add(b.0[0], self.0[0]), a.0[1].mul_add(b.0[1], self.0[1])])
    }
    #[inline(always)]
    fn minus_product(self, a: Self, b: Self) -> Self {
        self.plus_product(Self([-a.0[0], -a.0[1]]), b)
    }
    #[inline(always)]
    fn raise(self, p: Self) -> Self {
        self + Self(from_fn(|i| if self.0[i] < 0.0 { p.0[i] } else { 0.0 }))
    }
    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        self.on_words(other, |a, b| a ^ b)
    }
    #[inline(always)]
    fn add_words(self, other: Self) -> Self {
        self.on_words(other, u64::wrapping_add)
    }
    #[inline(always)]
    fn sub_words(self, other: Self) -> Self {
        self.on_words(other, u64::wrapping_sub)
    }
    #[inline(always)]
    fn split_words(self) -> [Self; 2] {
        [self.on_words(self, |a, _| a & 0xffff_ffff), self.on_words(self, |a, _| a >> 32)]
    }
    #[inline(always)]
    fn unzip(self, other: Self) -> [Self; 2] {
        [Self([self.0[0], other.0[0]]), Self([self.0[1], other.0[1]])]
    }
    #[inline(always)]
    fn zip(self, odd: Self) -> [Self; 2] {
        self.unzip(odd)
    }
}
