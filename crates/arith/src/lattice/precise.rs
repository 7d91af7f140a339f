//! LLL on the exact Gram matrix, in fixed point of whatever precision it takes.
//!
//! Nguyen and Stehlé, "An LLL algorithm with quadratic complexity". They prove 1.6 bits for
//! each row enough; far less usually is, so the precision starts low and doubles on failure.

use crate::integer::bits;
use crate::integer::ops::AbsOrd;
use crate::{Context, Error, Integer, Integers, Result, Ring};

/// Precisions tried. The third is already above the proven one.
const MAX_DOUBLINGS: usize = 6;

/// Reduces `rows`, and drops those that become zero.
///
/// Returns the squared lengths of the Gram-Schmidt vectors, rounded down.
pub(super) fn reduce(rows: &mut Vec<Vec<Integer>>, cx: &Context) -> Result<Vec<Integer>> {
    let first = 60 + rows.len() / 2;
    for precision in (0..MAX_DOUBLINGS).map(|doublings| first << doublings) {
        let (gram, coefficients, heights) = (Vec::new(), Vec::new(), Vec::new());
        let mut state = Reduction { rows, gram, coefficients, heights, precision };
        if state.run(cx)? {
            return Ok(state.heights.into_iter().map(|height| height >> precision).collect());
        }
    }
    Err(Error::internal("lattice reduction failed at every precision"))
}

struct Reduction<'a> {
    rows: &'a mut Vec<Vec<Integer>>,
    /// The symmetric matrix of the inner products of the rows reached so far.
    gram: Vec<Vec<Integer>>,
    /// The Gram-Schmidt coefficients of the reduced rows, times `2^precision`.
    coefficients: Vec<Vec<Integer>>,
    /// Their squared Gram-Schmidt lengths, times `2^precision`.
    heights: Vec<Integer>,
    precision: usize,
}

impl Reduction<'_> {
    /// Extends the reduced rows one at a time. Fails if the precision is too low.
    fn run(&mut self, cx: &Context) -> Result<bool> {
        let size = self.rows.iter().flatten().map(bits).max().unwrap_or(0);
        // Twice the steps that the potential argument allows.
        for _ in 0..(400 * self.rows.len().pow(2) + 1).saturating_mul(size + 32) {
            let k = self.heights.len();
            if k == self.rows.len() {
                return Ok(true);
            }
            if k == self.gram.len() {
                self.extend_gram();
            }
            let Some(products) = self.size_reduce(k, cx)? else { return Ok(false) };
            if self.gram[k][k].is_zero() {
                self.rows.remove(k);
                self.gram.remove(k);
                self.gram.iter_mut().for_each(|row| drop(row.remove(k)));
            } else if !self.insert(k, products) {
                return Ok(false);
            }
        }
        Ok(false)
    }

    fn extend_gram(&mut self) {
        let k = self.gram.len();
        let new: Vec<_> = (0..=k).map(|j| Integers.dot(&self.rows[k], &self.rows[j])).collect();
        self.gram.iter_mut().zip(&new).for_each(|(row, product)| row.push(product.clone()));
        self.gram.push(new);
    }

    /// The inner products of row `k` with the Gram-Schmidt vectors, and its coefficients on them.
    fn project(&self, k: usize) -> [Vec<Integer>; 2] {
        let (mut products, mut coefficients) = (Vec::with_capacity(k), Vec::with_capacity(k));
        for j in 0..k {
            let known = Integers.dot(&self.coefficients[j], &products) >> self.precision;
            let product = (&self.gram[k][j] << self.precision) - known;
            coefficients.push((&product << self.precision) / &self.heights[j]);
            products.push(product);
        }
        [products, coefficients]
    }

    /// Size-reduces row `k` and projects it. Every pass must shrink its coefficients.
    fn size_reduce(&mut self, k: usize, cx: &Context) -> Result<Option<[Vec<Integer>; 2]>> {
        let half = Integer::ONE << (self.precision - 1);
        let bound = &half + (&half >> 6);
        let mut previous = usize::MAX;
        loop {
            cx.check()?;
            let [products, mut coefficients] = self.project(k);
            if coefficients.iter().all(|c| c.abs_cmp(&bound).is_le()) {
                return Ok(Some([products, coefficients]));
            }
            let largest = coefficients.iter().map(bits).max().unwrap_or(0);
            if largest >= std::mem::replace(&mut previous, largest) {
                return Ok(None);
            }
            for j in (0..k).rev() {
                let multiple = -((&coefficients[j] + &half) >> self.precision);
                if !multiple.is_zero() {
                    Integers.axpy(&mut coefficients, &multiple, &self.coefficients[j]);
                    self.add_row(k, &multiple, j);
                }
            }
        }
    }

    /// Adds a multiple of row `j` to the later row `k`.
    fn add_row(&mut self, k: usize, multiple: &Integer, j: usize) {
        for matrix in [&mut *self.rows, &mut self.gram] {
            let (earlier, later) = matrix.split_at_mut(k);
            Integers.axpy(&mut later[0], multiple, &earlier[j]);
        }
        let change = multiple * &self.gram[k][j];
        self.gram[k][k] += change;
        for i in 0..self.gram.len() {
            self.gram[i][k] = self.gram[k][i].clone();
        }
    }

    /// Moves row `k` up as far as Lovász's condition asks. The rows it passes are redone later.
    fn insert(&mut self, k: usize, [products, mut coefficients]: [Vec<Integer>; 2]) -> bool {
        // `lengths[j]` is the squared length of the row orthogonally to the first `j` rows.
        let mut lengths = vec![&self.gram[k][k] << self.precision];
        for (j, (product, coefficient)) in products.iter().zip(&coefficients).enumerate() {
            lengths.push(&lengths[j] - ((product * coefficient) >> self.precision));
        }
        let stays_below = |j: &usize| &self.heights[j - 1] * 63u8 <= &lengths[j - 1] * 64u8;
        let position = (1..=k).rev().find(stays_below).unwrap_or(0);
        self.rows[position..=k].rotate_right(1);
        self.gram[position..=k].rotate_right(1);
        self.gram.iter_mut().for_each(|row| row[position..=k].rotate_right(1));
        coefficients.truncate(position);
        self.coefficients.truncate(position);
        self.coefficients.push(coefficients);
        self.heights.truncate(position);
        self.heights.push(lengths.swap_remove(position));
        self.heights[position] > Integer::ZERO
    }
}
