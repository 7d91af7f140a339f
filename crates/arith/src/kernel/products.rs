//! Products of short polynomials and of matrices, with one reduction for many terms.

use super::kernel;
use super::lanes::{FEW, Lanes, MAX_WIDTH};
use super::slices::{after, after_mut, merge_all, steps};

/// The zeros that [`convolve`] needs on each side of its padded operand.
pub const PADDING: usize = MAX_WIDTH;

kernel! {
    /// Adds to `y[k]` the coefficient of `x^(start + k)` in the product of `a` and `padded`, the
    /// second without its [`PADDING`].
    pub fn convolve<L>(lanes, y: &mut [u64], a: &[u64], padded: &[u64], start: usize) {
        let len = padded.len() - 2 * PADDING;
        for k in steps::<L>(y.len()) {
            let power = start + k;
            let (mut from, end) = ((power + 1).saturating_sub(len), a.len().min(power + L::WIDTH));
            let mut value = lanes.load(&y[k..]);
            while from < end {
                let to = end.min(from + L::CAPACITY);
                let window = &padded[PADDING + power + 1 - to..PADDING + power - from + L::WIDTH];
                value = sliding_sum(lanes, value, &a[from..to], window);
                from = to;
            }
            lanes.store(&mut y[k..], value);
        }
    }
}

/// `value` plus each weight times a vector of `window`, the last weight with the first vector.
#[inline(always)]
fn sliding_sum<L: Lanes>(
    lanes: L,
    value: L::Vector,
    mut weights: &[u64],
    mut window: &[u64],
) -> L::Vector {
    let few = weights.len() <= FEW;
    let mut sums = [lanes.start(value), lanes.empty(), lanes.empty(), lanes.empty()];
    while let Some((rest, last)) = weights.split_last_chunk::<4>() {
        let part = &window[..L::WIDTH + 3];
        for (i, sum) in sums.iter_mut().enumerate() {
            *sum = lanes.accumulate(*sum, lanes.splat(last[3 - i]), lanes.load(&part[i..]));
        }
        (weights, window) = (rest, &window[4..]);
    }
    let mut sum = merge_all(lanes, sums);
    for (i, &weight) in weights.iter().rev().enumerate() {
        sum = lanes.accumulate(sum, lanes.splat(weight), lanes.load(&window[i..i + L::WIDTH]));
    }
    if few { lanes.reduce_few(sum) } else { lanes.reduce(sum) }
}

kernel! {
    /// `product = a * b` for matrices stored by rows, where `b` has `inner` rows, at least one.
    pub fn matrix_mul<L>(lanes, product: &mut [u64], a: &[u64], b: &[u64], inner: usize) {
        let (rows, columns) = (a.len() / inner, b.len() / inner);
        // A panel of `b` stays in the cache while every row of `a` passes.
        for panel in (0..columns).step_by(4 * L::WIDTH) {
            let (b, end) = (&b[panel..], columns.min(panel + 4 * L::WIDTH));
            for row in (0..rows / 4 * 4).step_by(4) {
                let (product, a) = (&mut product[row * columns + panel..], &a[row * inner..]);
                for skip in (0..end - panel).step_by(2 * L::WIDTH) {
                    let shape = Shape { inner, columns, left: end - panel - skip };
                    tile::<L, 4, 2>(lanes, &mut product[skip..], a, &b[skip..], shape);
                }
            }
            for row in rows / 4 * 4..rows {
                let (product, a) = (&mut product[row * columns + panel..], &a[row * inner..]);
                tile::<L, 1, 4>(lanes, product, a, b, Shape { inner, columns, left: end - panel });
            }
        }
    }
}

#[derive(Clone, Copy)]
struct Shape {
    inner: usize,
    columns: usize,
    /// The columns from the start of a tile to the end of its panel.
    left: usize,
}

/// The top left corner of a product: `ROWS` rows of `VECTORS` vectors, summed in registers.
#[inline(always)]
fn tile<L: Lanes, const ROWS: usize, const VECTORS: usize>(
    lanes: L,
    product: &mut [u64],
    a: &[u64],
    b: &[u64],
    Shape { inner, columns, left }: Shape,
) {
    let mut values = [[lanes.splat(0); VECTORS]; ROWS];
    for from in (0..inner).step_by(L::CAPACITY) {
        let terms = L::CAPACITY.min(inner - from);
        let (mut weights, mut sums) = ([a; ROWS], [[lanes.empty(); VECTORS]; ROWS]);
        for i in 0..ROWS {
            weights[i] = &a[i * inner + from..][..terms];
            for j in 0..VECTORS {
                sums[i][j] = lanes.start(values[i][j]);
            }
        }
        for k in 0..terms {
            // Lanes past the end of a row read the next one; they are never stored.
            let (row, mut vectors) = (&b[(from + k) * columns..], [lanes.splat(0); VECTORS]);
            if row.len() >= VECTORS * L::WIDTH {
                for (j, vector) in vectors.iter_mut().enumerate() {
                    *vector = lanes.load(&row[j * L::WIDTH..][..L::WIDTH]);
                }
            } else {
                for (j, vector) in vectors.iter_mut().enumerate() {
                    *vector = lanes.load(after(row, j * L::WIDTH));
                }
            }
            for i in 0..ROWS {
                let weight = lanes.splat(weights[i][k]);
                for j in 0..VECTORS {
                    sums[i][j] = lanes.accumulate(sums[i][j], weight, vectors[j]);
                }
            }
        }
        for i in 0..ROWS {
            for j in 0..VECTORS {
                values[i][j] = lanes.reduce(sums[i][j]);
            }
        }
    }
    for (i, values) in values.into_iter().enumerate() {
        let row = &mut product[i * columns..][..left];
        for (j, value) in values.into_iter().enumerate() {
            lanes.store(after_mut(row, j * L::WIDTH), value);
        }
    }
}
