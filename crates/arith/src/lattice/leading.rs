//! Shortens a basis of long integers by reducing its leading bits, over and over.
//!
//! This is Lehmer's idea for the gcd, applied to lattices (Novocin, Stehlé and Villard, "An
//! LLL-reduction algorithm with quasi-linear time complexity"). It is only a head start for
//! `precise`, so it may stop wherever it makes no progress.

use super::float::Reducer;
use super::rows::{LANES, Rows, update_each};
use crate::integer::ops::UnsignedAbs;
use crate::integer::{Natural, is_negative};
use crate::{Context, Integer, Result, vectorised};

/// Three bytes, so that a digit times a multiplier leaves room for the sum.
const DIGIT_BITS: usize = 24;
/// The largest sum of multipliers in one row for which digits cannot overflow.
const MULTIPLIER_LIMIT: u64 = 1 << (62 - DIGIT_BITS);
/// How many leading bits one round sees.
const WINDOW_BITS: usize = 44;
/// After a round whose rows swell beyond a word, the next see fewer, down to about half as many.
const NARROWING_BITS: usize = 6;
const LEAST_WINDOW_BITS: usize = 20;
/// How many bits of the ordinary columns it sees beside a far longer one.
const SHAPE_BITS: usize = 10;
/// Rows within this many bits of the longest are set aside once nothing shortens them.
const SETTLED_BITS: usize = 16;
/// Lovász's constant for the rounds that others follow, and for the last ones.
const DELTAS: [f64; 2] = [0.75, 0.99];

/// Applies unimodular transformations that leave `rows` nearly reduced.
pub(super) fn shorten(rows: &mut [Vec<Integer>], cx: &Context) -> Result<()> {
    let mut active = rows.len();
    while active > 1 {
        let rows = &mut rows[..active];
        let mut columns: Vec<_> = (0..rows[0].len()).map(|j| Column::new(rows, j)).collect();
        let sizes = shorten_columns(&mut columns, active, cx)?;
        for (i, row) in rows.iter_mut().enumerate() {
            *row = columns.iter().map(|column| column.entry(i)).collect();
        }
        let top = sizes.iter().copied().max().unwrap_or(0);
        let unseen = sizes.iter().take_while(|&&size| size + SETTLED_BITS < top).count();
        active = if top > WINDOW_BITS { unseen } else { 0 };
    }
    Ok(())
}

/// Runs rounds while they help, and returns the bits of each row.
fn shorten_columns(columns: &mut [Column], count: usize, cx: &Context) -> Result<Vec<usize>> {
    let (mut least, mut gradual, mut window) = (usize::MAX, true, WINDOW_BITS);
    loop {
        cx.check()?;
        let (mut sizes, mut tops) = (vec![0; count], Vec::with_capacity(columns.len()));
        for column in columns.iter() {
            let mut top = 0;
            for (i, size) in sizes.iter_mut().enumerate() {
                let bits = column.bits(i);
                (*size, top) = (bits.max(*size), bits.max(top));
            }
            tops.push(top);
        }
        let total: usize = sizes.iter().sum();
        if total >= least && !std::mem::take(&mut gradual) {
            return Ok(sizes);
        }
        least = total;
        let shifts = shifts(&tops, window, gradual);
        let delta = DELTAS[usize::from(shifts.iter().all(|&shift| shift == shifts[0]))];
        let Some(multipliers) = transformation(columns, &shifts, count, delta, cx)? else {
            (least, window) = (usize::MAX, window - NARROWING_BITS);
            if window < LEAST_WINDOW_BITS {
                return Ok(sizes);
            }
            continue;
        };
        let are_halves =
            (0..count).flat_map(|i| multipliers.row(i)).all(|&x| i32::try_from(x).is_ok());
        columns.iter_mut().for_each(|column| column.apply(&multipliers, are_halves));
    }
}

/// How many low bits of each column to ignore. If `gradual`, long columns are scaled down so
/// that the others stay in view, and stay reduced.
fn shifts(tops: &[usize], window: usize, gradual: bool) -> Vec<usize> {
    let mut sorted = tops.to_vec();
    sorted.sort_unstable();
    let uniform = sorted.last().map_or(0, |top| top.saturating_sub(window));
    let median = sorted.get(tops.len().saturating_sub(1) / 2).copied().unwrap_or(0);
    let base = if gradual { uniform.min(median.saturating_sub(SHAPE_BITS)) } else { uniform };
    tops.iter().map(|top| base.max(top.saturating_sub(window))).collect()
}

/// The transpose of a unimodular matrix that reduces the shifted columns.
fn transformation(
    columns: &[Column],
    shifts: &[usize],
    count: usize,
    delta: f64,
    cx: &Context,
) -> Result<Option<Rows<i64>>> {
    // The identity records the transformation, and keeps it no larger than the bits dropped allow.
    let mut basis = Rows::zero(count, count + columns.len());
    for i in 0..count {
        let row = basis.row_mut(i);
        row[i] = 1;
        for ((entry, column), &shift) in row[count..].iter_mut().zip(columns).zip(shifts) {
            *entry = column.shifted(i, shift);
        }
    }
    if !Reducer::<f64>::new(&mut basis).reduce(delta, cx)? {
        return Ok(None);
    }
    let mut transpose = Rows::zero(count, count);
    for i in 0..count {
        let row = &basis.row(i)[..count];
        if row.iter().fold(0, |sum, x| x.unsigned_abs().saturating_add(sum)) >= MULTIPLIER_LIMIT {
            return Ok(None);
        }
        row.iter().enumerate().for_each(|(k, &multiplier)| transpose.row_mut(k)[i] = multiplier);
    }
    Ok(Some(transpose))
}

/// One column of the basis in signed digits. Equal positions of all rows are adjacent.
struct Column {
    digits: Vec<i64>,
    width: usize,
}

impl Column {
    fn new(rows: &[Vec<Integer>], j: usize) -> Self {
        let width = rows.len().next_multiple_of(LANES);
        let mut digits = Vec::new();
        for (i, row) in rows.iter().enumerate() {
            let sign = if is_negative(&row[j]) { -1 } else { 1 };
            let bytes = (&row[j]).unsigned_abs().to_le_bytes();
            digits.resize(digits.len().max(bytes.len().div_ceil(3) * width), 0);
            for (position, byte) in bytes.iter().enumerate() {
                digits[position / 3 * width + i] += sign * (i64::from(*byte) << (position % 3 * 8));
            }
        }
        let mut column = Self { digits, width };
        column.carry();
        column
    }

    fn entry(&self, i: usize) -> Integer {
        let part = |sign: i64| {
            let digits = self.digits.chunks(self.width).map(|position| (sign * position[i]).max(0));
            let bytes = digits.flat_map(|digit| digit.to_le_bytes().into_iter().take(3));
            Integer::from(Natural::from_le_bytes(&bytes.collect::<Vec<u8>>()))
        };
        part(1) - part(-1)
    }

    /// The bits of entry `i`, to within one.
    fn bits(&self, i: usize) -> usize {
        let mut positions = self.digits.chunks_exact(self.width).enumerate().rev();
        positions.find(|(_, digits)| digits[i] != 0).map_or(0, |(position, digits)| {
            position * DIGIT_BITS + digits[i].unsigned_abs().ilog2() as usize + 1
        })
    }

    /// Entry `i` over `2^shift`, to within one, which must fit a word.
    fn shifted(&self, i: usize, shift: usize) -> i64 {
        let positions = self.digits.chunks_exact(self.width).skip(shift / DIGIT_BITS).rev();
        let value = positions.fold(0, |high, digits| (high << DIGIT_BITS) + i128::from(digits[i]));
        (((value << 1 >> (shift % DIGIT_BITS)) + 1) >> 1) as i64
    }

    fn apply(&mut self, transpose: &Rows<i64>, are_halves: bool) {
        vectorised(
            #[inline(always)]
            || {
                // Only AVX-512 multiplies whole words in one instruction.
                match are_halves {
                    true => {
                        self.combine(transpose, |a, b| i64::from(a as i32) * i64::from(b as i32))
                    }
                    false => self.combine(transpose, |a, b| a * b),
                }
                self.carry();
            },
        );
    }

    #[inline(always)]
    fn combine(&mut self, transpose: &Rows<i64>, times: impl Fn(i64, i64) -> i64) {
        let mut old = vec![0; self.width];
        for position in self.digits.chunks_exact_mut(self.width) {
            old.copy_from_slice(position);
            for (block, new) in position.as_chunks_mut::<LANES>().0.iter_mut().enumerate() {
                let mut sums = [0; LANES];
                for (k, &digit) in old[..transpose.count()].iter().enumerate() {
                    let multipliers = &transpose.row(k)[block * LANES..][..LANES];
                    update_each(&mut sums, multipliers, |y, x| y + times(digit, x));
                }
                *new = sums;
            }
        }
    }

    /// Brings every digit within half the base of zero, and drops empty positions.
    #[inline(always)]
    fn carry(&mut self) {
        self.digits.resize(self.digits.len() + 2 * self.width, 0);
        let mut carries = vec![0; self.width];
        for position in self.digits.chunks_exact_mut(self.width) {
            for (digit, carry) in position.iter_mut().zip(&mut carries) {
                let sum = *digit + *carry;
                *carry = (sum + (1 << (DIGIT_BITS - 1))) >> DIGIT_BITS;
                *digit = sum - (*carry << DIGIT_BITS);
            }
        }
        let used = self.digits.iter().rposition(|&digit| digit != 0).map_or(0, |last| last + 1);
        self.digits.truncate(used.next_multiple_of(self.width));
    }
}
