//! GF(p^k) for odd p: an element is its coordinates, packed into the bit fields of a word.

use super::form::Form;
use crate::kernel::digits::{self, MAX_DEGREE, Operand, Shape, Short, Task};
use crate::ring::invert_digits;
use crate::{Ring, Zp};

/// Shorter slices go one element at a time.
const BLOCK_LEN: usize = 4;

/// From this degree on, lanes of 16 bits beat both plain loops and the lanes of the prime field.
const SHORT_DEGREE: usize = 5;

/// From this many terms on, polynomials are multiplied over the prime field.
const KRONECKER_TERMS: usize = 6;

/// Arithmetic modulo a monic polynomial over GF(p), of degree at least 2.
#[derive(Clone, Debug)]
pub struct Packed {
    prime: Zp,
    shape: Shape,
    short: Option<Short>,
    /// 1 in every other field.
    ones: u64,
}

impl Packed {
    pub fn new(prime: Zp, minimal: &[u64]) -> Self {
        let (degree, width) = (minimal.len() - 1, prime.bits() as u32);
        let tail = minimal[..degree].iter().map(|c| prime.neg(c)).enumerate();
        let shape = Shape { degree, width, tail: tail.filter(|&(_, c)| c != 0).collect() };
        let short = (degree >= SHORT_DEGREE).then(|| Short::new(prime.modulus(), &shape)).flatten();
        Self {
            prime,
            shape,
            short,
            ones: (0..degree as u32).step_by(2).map(|i| 1 << (i * width)).sum(),
        }
    }

    /// The number of elements other than 0.
    pub fn units(&self) -> u64 {
        self.prime.modulus().pow(self.shape.degree as u32) - 1
    }

    /// The bits that an element takes.
    pub fn bits(&self) -> usize {
        self.shape.degree * self.shape.width as usize
    }

    #[inline]
    fn digit(&self, a: u64, i: usize) -> u64 {
        a >> (i as u32 * self.shape.width) & ((1 << self.shape.width) - 1)
    }

    fn pack(&self, digits: &[u64]) -> u64 {
        digits.iter().rev().fold(0, |word, digit| word << self.shape.width | digit)
    }

    /// `a + b`, or `a - b`, on the even fields and then on the odd ones, to leave room for carries.
    #[inline]
    fn combine(&self, a: u64, b: u64, subtract: bool) -> u64 {
        let (p, width) = (self.prime.modulus(), self.shape.width);
        let mask = (self.ones << width) - self.ones;
        let half = |a: u64, b: u64| {
            let sum = (a & mask) + if subtract { self.ones * p - (b & mask) } else { b & mask };
            let carries = (sum + self.ones * ((1 << width) - p)) >> width & self.ones;
            sum - carries * p
        };
        half(a, b) | half(a >> width, b >> width) << width
    }

    /// The schoolbook product, for a degree of at most `K`.
    #[inline(always)]
    fn product<const K: usize>(&self, k: usize, a: u64, b: u64) -> u64 {
        let mut wide = [[0u128; K]; 2];
        let wide = wide.as_flattened_mut();
        for i in 0..k {
            for j in 0..k {
                wide[i + j] += u128::from(self.digit(a, i) * self.digit(b, j));
            }
        }
        for i in (k..2 * k - 1).rev() {
            let top = self.prime.reduce_wide(wide[i]);
            self.shape.tail.iter().for_each(|&(j, c)| wide[i - k + j] += u128::from(top * c));
        }
        wide[..k]
            .iter()
            .rev()
            .fold(0, |word, &c| word << self.shape.width | self.prime.reduce_wide(c))
    }

    fn run(&self, task: Task<'_>) {
        match &self.short {
            Some(short) => short.run(&self.shape, task),
            None => digits::run(&self.prime, &self.shape, task),
        }
    }

    /// The product by Kronecker's substitution, into a polynomial over GF(p).
    pub fn kronecker(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let (k, len) = (self.shape.degree, a.len() + b.len() - 1);
        let stride = 2 * k - 1;
        let spread = |f: &[u64]| {
            let mut digits = vec![0; (f.len() - 1) * stride + k];
            for (digits, &c) in digits.chunks_mut(stride).zip(f) {
                digits[..k].iter_mut().enumerate().for_each(|(i, digit)| *digit = self.digit(c, i));
            }
            digits
        };
        let product = self.prime.poly_mul(&spread(a), &spread(b));
        // The high digits of each coefficient are an element too, which `x^k` multiplies.
        let (mut low, mut high) = (Vec::with_capacity(len), Vec::with_capacity(len));
        for digits in product.chunks(stride) {
            low.push(self.pack(&digits[..k]));
            high.push(self.pack(&digits[k..]));
        }
        let tail = self.shape.tail.iter().map(|&(i, c)| c << (i as u32 * self.shape.width)).sum();
        self.axpy(&mut low, tail, &high);
        low
    }
}

impl Form for Packed {
    #[inline]
    fn add(&self, a: u64, b: u64) -> u64 {
        self.combine(a, b, false)
    }
    #[inline]
    fn sub(&self, a: u64, b: u64) -> u64 {
        self.combine(a, b, true)
    }
    fn mul(&self, a: u64, b: u64) -> u64 {
        match (&self.short, self.shape.degree) {
            (Some(short), _) => short.mul(a, b),
            (_, 2) => self.product::<2>(2, a, b),
            (_, 3) => self.product::<3>(3, a, b),
            (_, 4) => self.product::<4>(4, a, b),
            (_, 5) => self.product::<5>(5, a, b),
            // Only a prime of more than 5 bits has no short lanes.
            (_, k) => self.product::<10>(k, a, b),
        }
    }
    fn inv(&self, a: u64) -> Option<u64> {
        let (mut tail, mut digits, k) = ([0; MAX_DEGREE], [0; MAX_DEGREE], self.shape.degree);
        self.shape.tail.iter().for_each(|&(i, c)| tail[i] = c);
        (0..k).for_each(|i| digits[i] = self.digit(a, i));
        Some(self.pack(&invert_digits(&self.prime, &tail[..k], &digits[..k])?))
    }
    fn long_product(&self, short: &[u64], long: &[u64]) -> Option<Vec<u64>> {
        (short.len() >= KRONECKER_TERMS).then(|| self.kronecker(short, long))
    }
    fn mul_each(&self, y: &mut [u64], x: &[u64]) {
        if y.len() < BLOCK_LEN {
            return y.iter_mut().zip(x).for_each(|(y, &x)| *y = self.mul(*y, x));
        }
        self.run(Task::Mul { y, x: Operand::Each(x) });
    }
    fn add_mul_each(&self, y: &mut [u64], a: &[u64], b: &[u64]) {
        self.run(Task::AddMul { y, a, b: Operand::Each(b) });
    }
    fn scale(&self, y: &mut [u64], c: u64) {
        if y.len() < BLOCK_LEN {
            return y.iter_mut().for_each(|y| *y = self.mul(*y, c));
        }
        self.run(Task::Mul { y, x: Operand::All(c) });
    }
    fn axpy(&self, y: &mut [u64], c: u64, x: &[u64]) {
        if y.len().min(x.len()) < BLOCK_LEN {
            return y.iter_mut().zip(x).for_each(|(y, &x)| *y = self.add(*y, self.mul(c, x)));
        }
        self.run(Task::AddMul { y, a: x, b: Operand::All(c) });
    }
    fn dot(&self, a: &[u64], b: &[u64]) -> u64 {
        if a.len().min(b.len()) < BLOCK_LEN {
            return a.iter().zip(b).fold(0, |sum, (&a, &b)| self.add(sum, self.mul(a, b)));
        }
        let digits = &mut [0; MAX_DEGREE][..self.shape.degree];
        self.run(Task::Dot { digits, a, b });
        self.prime.reduce_each(digits);
        self.pack(digits)
    }
    fn power_sums(&self, terms: &mut [u64], ratios: &[u64], sums: &mut [u64]) {
        if sums.is_empty() {
            return;
        }
        let mut digits = vec![0; sums.len() * self.shape.degree];
        self.run(Task::PowerSums { digits: &mut digits, terms, ratios });
        self.prime.reduce_each(&mut digits);
        sums.iter_mut()
            .zip(digits.chunks(self.shape.degree))
            .for_each(|(sum, d)| *sum = self.pack(d));
    }
}
