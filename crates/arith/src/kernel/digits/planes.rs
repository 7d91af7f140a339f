//! Blocks in which one vector of short lanes holds a digit of every element.

use super::{BLOCK, Blocks, MAX_DEGREE, Role, Shape, Task, perform};

/// Arithmetic on vectors of digits. A sum takes as many products as two elements have digits.
pub trait Digits: Copy {
    type Vector: Copy;

    fn unpack(self, words: &[u64; BLOCK], shift: u32, mask: u64) -> Self::Vector;
    fn pack(self, words: &mut [u64; BLOCK], shift: u32, digit: Self::Vector);
    fn splat(self, digit: u64) -> Self::Vector;
    fn accumulate(self, sum: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn reduce(self, sum: Self::Vector) -> Self::Vector;
    fn total(self, a: Self::Vector) -> u64;
}

/// Does a task on these lanes.
#[inline(always)]
pub fn run<D: Digits>(lanes: D, shape: &Shape, task: Task<'_>) {
    let digits = [[lanes.splat(0); MAX_DEGREE]; 4];
    perform(&mut Planes { lanes, shape, digits }, shape.degree, task);
}

struct Planes<'a, D: Digits> {
    lanes: D,
    shape: &'a Shape,
    /// Those of each [`Role`], and then those of a product from `x^k` on.
    digits: [[D::Vector; MAX_DEGREE]; 4],
}

impl<D: Digits> Blocks for Planes<'_, D> {
    #[inline(always)]
    fn load(&mut self, role: Role, words: &[u64; BLOCK]) {
        let Shape { degree, width, .. } = *self.shape;
        for (i, digit) in (0..).zip(&mut self.digits[role as usize][..degree]) {
            *digit = self.lanes.unpack(words, i * width, (1 << width) - 1);
        }
    }
    #[inline(always)]
    fn sum(&self) -> [u64; BLOCK] {
        let mut words = [0; BLOCK];
        for (i, &digit) in (0..).zip(&self.digits[Role::Sum as usize][..self.shape.degree]) {
            self.lanes.pack(&mut words, i * self.shape.width, digit);
        }
        words
    }
    #[inline(always)]
    fn advance(&mut self) {
        let ([left, _, sum, _], k) = (&mut self.digits, self.shape.degree);
        left[..k].copy_from_slice(&sum[..k]);
    }
    #[inline(always)]
    fn clear_sum(&mut self) {
        self.digits[Role::Sum as usize][..self.shape.degree].fill(self.lanes.splat(0));
    }
    /// From the top down, so that each digit past `x^k` is known before it is folded in.
    #[inline(always)]
    fn add_product(&mut self) {
        let (lanes, k, [a, b, y, overflow]) = (self.lanes, self.shape.degree, &mut self.digits);
        for power in (0..2 * k - 1).rev() {
            let mut sum = if power < k { y[power] } else { lanes.splat(0) };
            let terms = (power + 1).saturating_sub(k)..k.min(power + 1);
            for (&a, &b) in a[terms.clone()].iter().zip(b[terms].iter().rev()) {
                sum = lanes.accumulate(sum, a, b);
            }
            for &(exponent, c) in &self.shape.tail {
                if let Some(&digit) = overflow[..k - 1].get(power.wrapping_sub(exponent)) {
                    sum = lanes.accumulate(sum, lanes.splat(c), digit);
                }
            }
            *if power < k { &mut y[power] } else { &mut overflow[power - k] } = lanes.reduce(sum);
        }
    }
    #[inline(always)]
    fn add_totals(&self, role: Role, digits: &mut [u64]) {
        for (total, &digit) in
            digits.iter_mut().zip(&self.digits[role as usize][..self.shape.degree])
        {
            *total += self.lanes.total(digit);
        }
    }
}
