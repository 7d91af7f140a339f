//! The lattice of van Hoeij's knapsack problem, fed a few bits at a time.
//!
//! Hart, van Hoeij and Novocin, "Practical polynomial factoring in polynomial time". The entries
//! never outgrow a word, however long the congruences are.

use super::float::Reducer;
use super::real::{DoubleDouble, Real};
use super::rows::Rows;
use super::{certify, precise};
use crate::integer::{bits, is_negative};
use crate::{Context, Error, Integer, Result};

/// The unknowns are scaled by 2 to this power, so that rounding the data costs little.
const UNIT_BITS: usize = 10;
/// How many bits of a congruence one reduction takes in, at least and at most.
const FEED_BITS: (usize, usize) = (6, 30);
/// Feeding makes no entry longer than this.
const ENTRY_BITS: usize = 55;
/// Lovász's constant up to [`LARGE_RANK`], and beyond, where rows would grow too long with it.
const DELTAS: [f64; 2] = [0.9, 0.99];
const LARGE_RANK: usize = 160;
/// A row is removed if it seems too high by this share, which leaves room for the proof.
const MARGIN: f64 = 0.125;

/// A lattice that contains every subset whose sums were small in all the congruences so far.
///
/// A row is a combination of the items, followed by its sum in each congruence.
pub struct Knapsack {
    basis: Rows<i64>,
    items: usize,
    columns: usize,
    /// A bound on the squared length of the row of any such subset.
    bound: f64,
    /// For each floating-point type, the rank from which it is not tried any more.
    failed_at: [usize; 2],
}

impl Knapsack {
    /// All subsets of `items` items.
    pub fn new(items: usize) -> Self {
        let mut basis = Rows::zero(items, items);
        (0..items).for_each(|i| basis.row_mut(i)[i] = 1 << UNIT_BITS);
        let bound = (items << (2 * UNIT_BITS)) as f64;
        Self { basis, items, columns: items, bound, failed_at: [usize::MAX; 2] }
    }

    /// Skips some floating-point types, so that tests reach what large lattices do.
    #[cfg(test)]
    pub(super) fn skipping(types: usize, items: usize) -> Self {
        Self {
            failed_at: [0, 1].map(|i| if i < types { 0 } else { usize::MAX }),
            ..Self::new(items)
        }
    }

    /// The number of rows.
    pub fn rank(&self) -> usize {
        self.basis.count()
    }

    /// A label for each item. Items with equal labels are together in every subset that is left.
    pub fn labels(&self) -> Vec<Vec<i64>> {
        (0..self.items).map(|j| (0..self.rank()).map(|i| self.basis.row(i)[j]).collect()).collect()
    }

    /// Keeps the subsets whose sum of `values` is within `2^bound_bits` of a multiple of `modulus`.
    ///
    /// Returns whether that told anything new.
    pub fn constrain(
        &mut self,
        values: &[Integer],
        modulus: &Integer,
        bound_bits: usize,
        cx: &Context,
    ) -> Result<bool> {
        // With the modulus scaled to 2^last, the bound is at most one unit.
        let last = (bits(modulus) + UNIT_BITS).saturating_sub(bound_bits + 1);
        let fractions: Vec<Integer> = values.iter().map(|v| (v << (last + 1)) / modulus).collect();
        let rounded = |scale: usize| -> Vec<i64> {
            fractions.iter().map(|x| low_word(&(((x >> (last - scale)) + 1u8) >> 1))).collect()
        };
        let zeros = vec![0; self.rank()];
        let mut probes = (UNIT_BITS + 1..=last).rev().step_by(FEED_BITS.1);
        if !probes.any(|scale| self.is_long(&self.sums(&rounded(scale), scale, &zeros, 0))) {
            return Ok(false);
        }
        // Rounding moves each value by less than 1.
        let (column, slack) = (self.columns, ((1 << UNIT_BITS) + self.items) as f64);
        self.basis = self.basis.resized(1, column + 1);
        (self.columns, self.bound) = (column + 1, self.bound + slack * slack);
        let mut previous = 0;
        while previous < last && self.rank() > 1 {
            let size = self.entry_bits();
            let feed = self.feed_bits(size)?;
            let scale = last.min(if previous == 0 { size } else { previous } + feed);
            // A row's rounding errors must not add up to half the modulus.
            if previous > 0 && size + self.items.ilog2() as usize + 2 > previous + UNIT_BITS + 1 {
                break;
            }
            let sums: Vec<i64> = (0..self.rank()).map(|i| self.basis.row(i)[column]).collect();
            let mut sums = self.sums(&rounded(scale), scale, &sums, scale - previous);
            if previous == 0 {
                sums[0] = 1 << scale;
            }
            sums.iter().enumerate().for_each(|(i, &sum)| self.basis.row_mut(i)[column] = sum);
            if previous == 0 || self.is_long(&sums) {
                self.reduce(cx)?;
            }
            previous = scale;
        }
        Ok(true)
    }

    /// The bits of the largest entry.
    fn entry_bits(&self) -> usize {
        let all = |i| self.basis.row(i).iter().fold(1, |all, x| all | x.unsigned_abs());
        (0..self.rank()).map(all).max().unwrap_or(1).ilog2() as usize + 1
    }

    /// How many bits to take in next, when entries have `size` bits.
    fn feed_bits(&self, size: usize) -> Result<usize> {
        // Rounding errors can be as large as the entries, times this factor.
        let spread = 1 + (self.items >> UNIT_BITS).next_power_of_two().ilog2() as usize;
        let room = ENTRY_BITS.saturating_sub(size + spread);
        if room < FEED_BITS.0 {
            return Err(Error::limit(format!(
                "a lattice of {} modular factors is too large",
                self.items
            )));
        }
        // Long rows mean a poor condition number, which leaves less of a double for new bits.
        Ok((FEED_BITS.1 + UNIT_BITS + 4)
            .saturating_sub(size)
            .clamp(FEED_BITS.0, FEED_BITS.1)
            .min(room))
    }

    /// Whether one of `sums` alone is longer than the row of a subset.
    fn is_long(&self, sums: &[i64]) -> bool {
        sums.iter().any(|&sum| (sum as f64).powi(2) > self.bound)
    }

    /// The sum of `values` for each row, modulo `2^scale`, nearest to `previous * 2^shift`.
    ///
    /// Words hold it exactly even for a scale above 64, since [`Self::feed_bits`] keeps both it
    /// and that estimate below `2^ENTRY_BITS`.
    fn sums(&self, values: &[i64], scale: usize, previous: &[i64], shift: usize) -> Vec<i64> {
        let spare = 64 - scale.min(64);
        let sum = |(i, previous): (usize, &i64)| {
            let terms = self.basis.row(i).iter().zip(values);
            let sum = terms.fold(0i64, |s, (m, v)| s.wrapping_add(v.wrapping_mul(m >> UNIT_BITS)));
            let expected = previous << shift;
            expected.wrapping_add(sum.wrapping_sub(expected) << spare >> spare)
        };
        previous.iter().enumerate().map(sum).collect()
    }

    /// Reduces the basis, and removes the last rows while they are too high to be in a subset.
    fn reduce(&mut self, cx: &Context) -> Result<()> {
        if self.reduce_in::<f64>(0, cx)? || self.reduce_in::<DoubleDouble>(1, cx)? {
            return Ok(());
        }
        self.reduce_precisely(cx)
    }

    /// Returns whether the floating-point type numbered `level` was precise enough.
    fn reduce_in<R: Real>(&mut self, level: usize, cx: &Context) -> Result<bool> {
        let old = self.rank();
        if old >= self.failed_at[level] {
            return Ok(false);
        }
        let mut basis = self.basis.resized(0, self.columns);
        let mut reducer = Reducer::<R>::new(&mut basis);
        if !reducer.reduce(DELTAS[usize::from(old > LARGE_RANK)], cx)? {
            cx.note(|| format!("the precision rises for a lattice of {old} rows"));
            self.failed_at[level] = old - old / 8;
            return Ok(false);
        }
        let limit = self.bound.sqrt() * (1.0 + MARGIN);
        let rank = (0..old).rposition(|i| reducer.height(i) <= limit).map_or(0, |i| i + 1);
        let trusted =
            rank == old || reducer.least_heights()[rank..].iter().all(|h| h * h > self.bound);
        self.basis = basis;
        self.basis.truncate(if trusted { rank } else { old });
        Ok(trusted)
    }

    fn reduce_precisely(&mut self, cx: &Context) -> Result<()> {
        cx.note(|| format!("floating point is too coarse for {} rows", self.rank()));
        let row = |i| self.basis.row(i)[..self.columns].iter().map(|&x| x.into()).collect();
        let mut rows: Vec<Vec<Integer>> = (0..self.rank()).map(row).collect();
        let heights = precise::reduce(&mut rows, cx)?;
        let limit = Integer::from((self.bound * (1.0 + MARGIN)) as u128);
        if heights.last().is_some_and(|last| *last > limit) {
            let heights = certify::exactly(&rows, cx)?;
            self.basis.truncate(heights.iter().rposition(|h| *h <= limit).map_or(0, |i| i + 1));
        }
        for (i, row) in rows.iter().enumerate().take(self.rank()) {
            for (to, from) in self.basis.row_mut(i).iter_mut().zip(row) {
                *to = i64::try_from(from).map_err(|_| Error::internal("a reduced row is long"))?;
            }
        }
        Ok(())
    }
}

/// `n` modulo 2^64.
fn low_word(n: &Integer) -> i64 {
    let word = n.as_sign_words().1.first().map_or(0, |&word| word as i64);
    if is_negative(n) { word.wrapping_neg() } else { word }
}
