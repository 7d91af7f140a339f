//! Products of packed polynomials for a processor that multiplies one pair of words at a time.
//!
//! Two levels of Karatsuba's method turn a block of four words into nine, which multiply place by
//! place. The products of all pairs of blocks in a column are summed before they are turned back.

use smallvec::SmallVec;

use super::single::{Single, Wide};
use crate::bits::xor;

const BLOCK: usize = 4;

/// With fewer words on one side, blocks save less than it costs to make them.
const LEAST_WORDS: usize = 12;

/// Adds the product of `short` and `long` to `y`, as far as that reaches.
#[inline(always)]
pub fn add_product(words: Single, y: &mut [u64], short: &[u64], long: &[u64]) {
    if short.len() < LEAST_WORDS {
        return schoolbook(words, y, short, long);
    }
    let (mut a, mut b) = (SmallVec::<[_; 32]>::new(), SmallVec::<[_; 32]>::new());
    a.extend(short.chunks(BLOCK).map(evaluate));
    b.extend(long.chunks(BLOCK).map(evaluate));
    for column in 0..(a.len() + b.len() - 1).min(y.len().div_ceil(BLOCK)) {
        let (top, mut sums) = (b.len().min(column + 1), [Wide::from(0); 9]);
        for (a, b) in a[column + 1 - top..].iter().zip(b[..top].iter().rev()) {
            for i in 0..9 {
                sums[i] = sums[i].plus(words.product(a[i], b[i]));
            }
        }
        xor(&mut y[BLOCK * column..], &interpolate(sums.map(u128::from)));
    }
}

#[inline(always)]
fn schoolbook(words: Single, y: &mut [u64], short: &[u64], long: &[u64]) {
    for (i, &a) in short.iter().enumerate().take(y.len()) {
        let (mut row, mut carry) = (y[i..].iter_mut(), 0);
        for (&b, y) in long.iter().zip(&mut row) {
            let product = u128::from(words.product(a, b));
            (*y, carry) = (*y ^ carry ^ product as u64, (product >> 64) as u64);
        }
        row.take(1).for_each(|y| *y ^= carry);
    }
}

#[inline(always)]
fn evaluate(block: &[u64]) -> [u64; 9] {
    let [a, b, c, d] = [0, 1, 2, 3].map(|i| block.get(i).copied().unwrap_or(0));
    [a, b, a ^ b, c, d, c ^ d, a ^ c, b ^ d, a ^ b ^ c ^ d]
}

#[inline(always)]
fn interpolate(products: [u128; 9]) -> [u64; 2 * BLOCK] {
    let of_pairs = |first: usize| {
        let (low, high) = (products[first], products[first + 1]);
        let middle = low ^ high ^ products[first + 2];
        [low ^ middle << 64, high ^ middle >> 64]
    };
    let (low, high, both) = (of_pairs(0), of_pairs(3), of_pairs(6));
    let shared = low[1] ^ high[0];
    let halves = [low[0], shared ^ low[0] ^ both[0], shared ^ high[1] ^ both[1], high[1]];
    std::array::from_fn(|i| (halves[i / 2] >> (i % 2 * 64)) as u64)
}
