//! The butterflies of the number-theoretic transform.
//!
//! Block `g` of any size `2 m` is a residue modulo `x^(2 m) - w[g]^2`. It splits into blocks `2 g`
//! and `2 g + 1`, the residues modulo `x^m - w[g]` and `x^m + w[g]`. Three such levels are taken
//! at a time, depth first. For the last three, each lane holds a block of its own.

use super::kernel;
use super::lanes::{MAX_WIDTH, Modular};
use super::slices::steps;

/// The size of the smallest block that can be transformed.
pub const MIN_BLOCK: usize = 8 * MAX_WIDTH;

/// The planes of a table: entry `g` of each is `w[g]`, `w[2 g..2 g + 2]`, `w[4 g..4 g + 4]`.
pub const PLANES: usize = 7;

/// The butterflies of three levels on eight values: their two places, and their plane.
#[rustfmt::skip]
const NETWORK: [[usize; 3]; 12] = [
    [0, 4, 0], [1, 5, 0], [2, 6, 0], [3, 7, 0],
    [0, 2, 1], [1, 3, 1], [4, 6, 2], [5, 7, 2],
    [0, 1, 3], [2, 3, 4], [4, 5, 5], [6, 7, 6],
];

kernel! {
    /// Fills the planes of `table`, given `w[4 g]` in the first, and `w[0..4]` as `first`.
    pub fn fill_table<L: Modular>(lanes, table: &mut [u64], first: &[u64; 4]) {
        let (len, radix) = (table.len() / PLANES, lanes.twiddle_radix());
        let mut stored = [lanes.factor(radix); 4];
        for j in 1..4 {
            stored[j] = lanes.factor(lanes.mul_by(lanes.splat(first[j]), stored[0]));
        }
        for g in steps::<L>(len) {
            let root = lanes.load(&table[g..]);
            let square = lanes.mul(root, root);
            lanes.store(&mut table[g..], lanes.mul_by(lanes.mul(square, square), stored[0]));
            for (j, &factor) in stored.iter().enumerate() {
                if j < 2 {
                    lanes.store(&mut table[(1 + j) * len + g..], lanes.mul_by(square, factor));
                }
                lanes.store(&mut table[(3 + j) * len + g..], lanes.mul_by(root, factor));
            }
        }
    }
}

kernel! {
    /// Replaces block `index`, of size `data.len()`, by its values, in an order of the backend's own.
    pub fn forward<L: Modular>(lanes, data: &mut [u64], index: usize, table: &[u64]) {
        let (len, top) = (data.len(), largest_power_of_eight(data.len()));
        let mut size = len;
        while size > top {
            for (i, block) in data.chunks_exact_mut(size).enumerate() {
                one_level::<L, true>(lanes, block, table[index * (len / size) + i]);
            }
            size /= 2;
        }
        for start in (0..len).step_by(MIN_BLOCK) {
            let mut size = top;
            while size >= MIN_BLOCK {
                if start & (size - 1) == 0 {
                    let block = (index * len + start) >> size.trailing_zeros();
                    three_levels::<L, true>(lanes, &mut data[start..start + size], block, table);
                }
                size /= 8;
            }
            last_levels::<L, true>(lanes, &mut data[start..start + MIN_BLOCK], (index * len + start) / 8, table);
        }
    }
}

kernel! {
    /// Undoes [`forward`], but for a factor: `len` in the constant term and `len * w[index]^2` in
    /// the others. It runs the transposed network, which needs no table of inverses and leaves
    /// the terms reversed.
    pub fn backward<L: Modular>(lanes, data: &mut [u64], index: usize, table: &[u64]) {
        let (len, top) = (data.len(), largest_power_of_eight(data.len()));
        for end in (MIN_BLOCK..=len).step_by(MIN_BLOCK) {
            let start = end - MIN_BLOCK;
            last_levels::<L, false>(lanes, &mut data[start..end], (index * len + start) / 8, table);
            let mut size = MIN_BLOCK;
            while size <= top && end & (size - 1) == 0 {
                let block = (index * len + end - size) >> size.trailing_zeros();
                three_levels::<L, false>(lanes, &mut data[end - size..end], block, table);
                size *= 8;
            }
        }
        let mut size = 2 * top;
        while size <= len {
            for (i, block) in data.chunks_exact_mut(size).enumerate() {
                one_level::<L, false>(lanes, block, table[index * (len / size) + i]);
            }
            size *= 2;
        }
        for vector in data.chunks_exact_mut(L::WIDTH) {
            let least = lanes.settle_butterfly(lanes.load(vector));
            lanes.store(vector, least);
        }
        data[1..].reverse();
    }
}

#[inline(always)]
fn largest_power_of_eight(len: usize) -> usize {
    1 << (len.ilog2() / 3 * 3)
}

#[inline(always)]
fn butterfly<L: Modular, const FORWARD: bool>(
    lanes: L,
    x: L::Vector,
    y: L::Vector,
    w: L::Factor,
) -> [L::Vector; 2] {
    if FORWARD { lanes.butterfly(x, y, w) } else { lanes.transposed_butterfly(x, y, w) }
}

#[inline(always)]
fn network<L: Modular, const FORWARD: bool>(
    lanes: L,
    mut v: [L::Vector; 8],
    w: &[L::Factor; PLANES],
) -> [L::Vector; 8] {
    // Spelled out, since the values must stay in registers.
    macro_rules! run {
        ($($step:literal)*) => {$(
            let [i, j, plane] = NETWORK[if FORWARD { $step } else { 11 - $step }];
            [v[i], v[j]] = butterfly::<L, FORWARD>(lanes, v[i], v[j], w[plane]);
        )*};
    }
    run!(0 1 2 3 4 5 6 7 8 9 10 11);
    v
}

#[inline(always)]
fn one_level<L: Modular, const FORWARD: bool>(lanes: L, block: &mut [u64], stored: u64) {
    let w = lanes.twiddle(lanes.splat(stored));
    let (low, high) = block.split_at_mut(block.len() / 2);
    for (low, high) in low.chunks_exact_mut(L::WIDTH).zip(high.chunks_exact_mut(L::WIDTH)) {
        let [x, y] = butterfly::<L, FORWARD>(lanes, lanes.load(low), lanes.load(high), w);
        lanes.store(low, x);
        lanes.store(high, y);
    }
}

#[inline(always)]
fn three_levels<L: Modular, const FORWARD: bool>(
    lanes: L,
    block: &mut [u64],
    index: usize,
    table: &[u64],
) {
    let (stride, plane) = (block.len() / 8, table.len() / PLANES);
    let (mut v, mut w) = ([lanes.splat(0); 8], [lanes.twiddle(lanes.splat(0)); PLANES]);
    for (j, w) in w.iter_mut().enumerate() {
        *w = lanes.twiddle(lanes.splat(table[j * plane + index]));
    }
    for i in steps::<L>(stride) {
        for (j, v) in v.iter_mut().enumerate() {
            *v = lanes.load(&block[j * stride + i..][..L::WIDTH]);
        }
        v = network::<L, FORWARD>(lanes, v, &w);
        for (j, &v) in v.iter().enumerate() {
            lanes.store(&mut block[j * stride + i..][..L::WIDTH], v);
        }
    }
}

/// The last three levels, on the blocks of eight from number `first` on.
#[inline(always)]
fn last_levels<L: Modular, const FORWARD: bool>(
    lanes: L,
    data: &mut [u64],
    first: usize,
    table: &[u64],
) {
    let plane = table.len() / PLANES;
    let (mut v, mut w) = ([lanes.splat(0); 8], [lanes.twiddle(lanes.splat(0)); PLANES]);
    for (i, blocks) in data.chunks_exact_mut(8 * L::WIDTH).enumerate() {
        for (j, w) in w.iter_mut().enumerate() {
            *w = lanes.twiddle(lanes.load(&table[j * plane + first + i * L::WIDTH..][..L::WIDTH]));
        }
        for (j, v) in v.iter_mut().enumerate() {
            *v = lanes.load(&blocks[j * L::WIDTH..]);
        }
        v = if FORWARD {
            network::<L, FORWARD>(lanes, lanes.columns(v), &w)
        } else {
            lanes.rows(network::<L, FORWARD>(lanes, v, &w))
        };
        for (j, &v) in v.iter().enumerate() {
            lanes.store(
                &mut blocks[j * L::WIDTH..],
                if FORWARD { lanes.settle_butterfly(v) } else { v },
            );
        }
    }
}
