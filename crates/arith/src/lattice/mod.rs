//! Lattice basis reduction (Lenstra, Lenstra and Lovász).
//!
//! Nearly all the work is done by `float`, on word-size entries in double precision. [`reduce`]
//! feeds it the leading bits of a long basis, and [`Knapsack`] feeds it a few bits of a linear
//! congruence at a time. Where 53 bits are not enough it runs on pairs of doubles, and `precise`
//! takes over from there. No row is removed on the word of either: `certify` proves that it may be.

mod certify;
mod float;
mod kernel;
mod knapsack;
mod leading;
mod precise;
mod real;
mod rows;
#[cfg(test)]
mod tests;

pub use certify::has_no_vector_within;
pub use kernel::Kernel;
pub use knapsack::Knapsack;

use crate::{Context, Integer, Result};

/// Replaces `rows`, of equal length, by an LLL-reduced basis of the lattice that they span.
///
/// The basis meets Lovász's condition with 0.98, and its Gram-Schmidt coefficients are at most
/// 0.51 in size. Dependent rows are allowed, and make it shorter. For `d` rows with one column
/// of `b` bits the cost is `O(d^2 b^2 + d^3 b)` operations on words.
pub fn reduce(rows: &mut Vec<Vec<Integer>>, cx: &mut Context) -> Result<()> {
    leading::shorten(rows, cx)?;
    precise::reduce(rows, cx).map(drop)
}
