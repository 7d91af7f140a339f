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

/// Block `g` has seven twiddle factors: `w[g]`, `w[2 g..2 g + 2]` and `w[4 g..4 g + 4]`.
const PLANES: usize = 7;

/// The twiddle factors of eight consecutive blocks, one plane after another.
pub type Twiddles = [[u64; MAX_WIDTH]; PLANES];

/// The butterflies of three levels on eight values: their two indices, and their plane.
#[rustfmt::skip]
const NETWORK: [[usize; 3]; 12] = [
    [0, 4, 0], [1, 5, 0], [2, 6, 0], [3, 7, 0],
    [0, 2, 1], [1, 3, 1], [4, 6, 2], [5, 7, 2],
    [0, 1, 3], [2, 3, 4], [4, 5, 5], [6, 7, 6],
];

kernel! {
    /// Fills `table`, given each `w[4 g]` in `roots`, and `w[0..4]` as `first`.
    pub fn fill_table<L: Modular>(lanes, table: &mut [Twiddles], roots: &[u64], first: &[u64; 4]) {
        let radix = lanes.twiddle_radix();
        let mut stored = [lanes.factor(radix); 4];
        for j in 1..4 {
            stored[j] = lanes.factor(lanes.mul_by(lanes.splat(first[j]), stored[0]));
        }
        for (planes, roots) in table.iter_mut().zip(roots.as_chunks::<MAX_WIDTH>().0) {
            for g in steps::<L>(MAX_WIDTH) {
                let root = lanes.load(&roots[g..]);
                let square = lanes.mul(root, root);
                lanes.store(&mut planes[0][g..], lanes.mul_by(lanes.mul(square, square), stored[0]));
                for (j, &factor) in stored.iter().enumerate() {
                    if j < 2 {
                        lanes.store(&mut planes[1 + j][g..], lanes.mul_by(square, factor));
                    }
                    lanes.store(&mut planes[3 + j][g..], lanes.mul_by(root, factor));
                }
            }
        }
    }
}

kernel! {
    /// Replaces block `index`, of size `data.len()`, by its values, in an order of the backend's own.
    pub fn forward<L: Modular>(lanes, data: &mut [u64], index: usize, table: &[Twiddles]) {
        let (len, top) = (data.len(), largest_power_of_eight(data.len()));
        let mut size = len;
        while size > top {
            for (i, block) in data.chunks_exact_mut(size).enumerate() {
                one_level::<L, true>(lanes, block, index * (len / size) + i, table);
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
            last_levels::<L, true>(lanes, &mut data[start..start + MIN_BLOCK], &table[(index * len + start) / MIN_BLOCK]);
        }
    }
}

kernel! {
    /// Undoes [`forward`], but for a factor: `len` in the constant term and `len * w[index]^2` in
    /// the others. It runs the transposed network, which needs no table of inverses and leaves
    /// the terms reversed.
    pub fn backward<L: Modular>(lanes, data: &mut [u64], index: usize, table: &[Twiddles]) {
        let (len, top) = (data.len(), largest_power_of_eight(data.len()));
        for end in (MIN_BLOCK..=len).step_by(MIN_BLOCK) {
            let start = end - MIN_BLOCK;
            last_levels::<L, false>(lanes, &mut data[start..end], &table[(index * len + start) / MIN_BLOCK]);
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
                one_level::<L, false>(lanes, block, index * (len / size) + i, table);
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
fn one_level<L: Modular, const FORWARD: bool>(
    lanes: L,
    block: &mut [u64],
    index: usize,
    table: &[Twiddles],
) {
    let w = lanes.twiddle(lanes.splat(table[index / MAX_WIDTH][0][index % MAX_WIDTH]));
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
    table: &[Twiddles],
) {
    let (mut v, mut w) = ([lanes.splat(0); 8], [lanes.twiddle(lanes.splat(0)); PLANES]);
    for (w, plane) in w.iter_mut().zip(&table[index / MAX_WIDTH]) {
        *w = lanes.twiddle(lanes.splat(plane[index % MAX_WIDTH]));
    }
    // Eight slices of one known length need no bounds checks.
    let mut rest = block.as_chunks_mut::<MAX_WIDTH>().0;
    let stride = rest.len() / 8;
    let mut eighths: [&mut [[u64; MAX_WIDTH]]; 8] = Default::default();
    for eighth in &mut eighths {
        (*eighth, rest) = rest.split_at_mut(stride);
    }
    for i in 0..stride {
        for lane in steps::<L>(MAX_WIDTH) {
            for (v, eighth) in v.iter_mut().zip(&eighths) {
                *v = lanes.load(&eighth[i][lane..]);
            }
            v = network::<L, FORWARD>(lanes, v, &w);
            for (&v, eighth) in v.iter().zip(&mut eighths) {
                lanes.store(&mut eighth[i][lane..], v);
            }
        }
    }
}

/// The last three levels, on eight blocks of eight.
#[inline(always)]
fn last_levels<L: Modular, const FORWARD: bool>(lanes: L, data: &mut [u64], twiddles: &Twiddles) {
    let (mut v, mut w) = ([lanes.splat(0); 8], [lanes.twiddle(lanes.splat(0)); PLANES]);
    for lane in steps::<L>(MAX_WIDTH) {
        let blocks = &mut data[8 * lane..][..8 * L::WIDTH];
        for (w, plane) in w.iter_mut().zip(twiddles) {
            *w = lanes.twiddle(lanes.load(&plane[lane..]));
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
