//! Products of short polynomials and of matrices, with one reduction for many terms.

use std::ops::Range;

use smallvec::SmallVec;

use super::lanes::{FEW, Lanes, MAX_WIDTH, SHORT};
use super::slices::{after, after_mut, merge_all, steps};
use super::{Target, kernel};

/// Up to this length an operand is padded inside the kernel, which saves a call to copy it.
const SHORT_OPERAND: usize = 64;

/// A polynomial with a vector of zeros on each side, so that loads may run past its ends.
pub struct Padded(SmallVec<[u64; 512]>);

impl Padded {
    #[inline]
    pub fn with<T>(f: &[u64], work: impl FnOnce(&Self) -> T) -> T {
        let mut padded = Self(SmallVec::new());
        padded.0.reserve_exact(f.len() + 2 * MAX_WIDTH);
        [&[0; MAX_WIDTH], f, &[0; MAX_WIDTH]]
            .iter()
            .for_each(|part| padded.0.extend_from_slice(part));
        work(&padded)
    }

    #[inline(always)]
    pub(super) fn words(&self) -> &[u64] {
        &self.0
    }
}

/// Adds to `y[k]` the coefficient of `x^(start + k)` in the product of `short` and `long`.
pub fn convolve(ring: &impl Target, y: &mut [u64], short: &[u64], long: &[u64], start: usize) {
    if long.len() <= SHORT_OPERAND {
        convolve_inline(ring, y, short, long, start);
    } else {
        Padded::with(long, |long| convolve_inline(ring, y, short, long.words(), start));
    }
}

kernel! {
    /// [`convolve`], where `b` is the words of a [`Padded`] unless it is a [`SHORT_OPERAND`].
    pub fn convolve_inline<L: Lanes>(lanes, y: &mut [u64], a: &[u64], b: &[u64], start: usize) {
        let (mut padded, mut room) = (b, [0; SHORT_OPERAND + 2 * MAX_WIDTH]);
        if b.len() <= SHORT_OPERAND {
            for i in steps::<L>(b.len()) {
                lanes.store(&mut room[MAX_WIDTH + i..][..L::WIDTH], lanes.load(&b[i..]));
            }
            padded = &room[..b.len() + 2 * MAX_WIDTH];
        }
        for k in steps::<L>(y.len()) {
            let Range { start: mut from, end } = meeting::<L>(a, padded, start + k);
            let mut value = lanes.load(&y[k..]);
            while from < end {
                let to = end.min(from + L::CAPACITY);
                let sum = sliding_sum(lanes, lanes.start(value), a, padded, start + k, from..to);
                value = if to - from <= FEW { lanes.reduce_few(sum) } else { lanes.reduce(sum) };
                from = to;
            }
            lanes.store(&mut y[k..], value);
        }
    }
}

/// The greatest degree of a modulus that [`crate::Ring::mul_mod`] takes.
pub const MAX_TABLE_DEGREE: usize = 64;

kernel! {
    /// See [`crate::Ring::mul_mod`].
    pub fn mul_mod<L: Lanes>(lanes, out: &mut [u64], a: &[u64], b: &[u64], table: &[u64]) {
        let (n, excess) = (out.len(), (a.len() + b.len()).saturating_sub(out.len() + 1));
        let (mut room, mut high) = ([0; MAX_TABLE_DEGREE + 3 * MAX_WIDTH], [0; MAX_TABLE_DEGREE]);
        for i in steps::<L>(b.len()) {
            lanes.store(&mut room[MAX_WIDTH + i..][..L::WIDTH], lanes.load(&b[i..]));
        }
        let padded = &room[..b.len() + 2 * MAX_WIDTH];
        for k in steps::<L>(excess) {
            let sum = sliding_sum(lanes, lanes.empty(), a, padded, n + k, meeting::<L>(a, padded, n + k));
            lanes.store(&mut high[k..][..L::WIDTH], lanes.reduce(sum));
        }
        let (rounds, rest) = high[..excess].as_chunks::<4>();
        for k in steps::<L>(n) {
            let (mut sums, terms, mut row) = ([lanes.empty(); 4], meeting::<L>(a, padded, k), k);
            if !terms.is_empty() {
                sums[0] = sliding_sum(lanes, sums[0], a, padded, k, terms);
            }
            for weights in rounds {
                for (i, &weight) in weights.iter().enumerate() {
                    let sum = &mut sums[i % L::SUMS];
                    *sum = lanes.accumulate(*sum, lanes.splat(weight), lanes.load(&table[row..]));
                    row += n;
                }
            }
            let mut sum = merge_all(lanes, sums);
            for &weight in rest {
                sum = lanes.accumulate(sum, lanes.splat(weight), lanes.load(&table[row..]));
                row += n;
            }
            lanes.store(&mut out[k..], lanes.reduce(sum));
        }
    }
}

/// The terms of `a` that reach the vector of coefficients from `x^power` on.
#[inline(always)]
pub(super) fn meeting<L: Lanes>(a: &[u64], padded: &[u64], power: usize) -> Range<usize> {
    (power + 1 + 2 * MAX_WIDTH).saturating_sub(padded.len())..a.len().min(power + L::WIDTH)
}

/// `sum` plus what some `terms` of `a` add to the vector of coefficients from `x^power` on.
#[inline(always)]
pub(super) fn sliding_sum<L: Lanes>(
    lanes: L,
    sum: L::Sum,
    a: &[u64],
    padded: &[u64],
    power: usize,
    terms: Range<usize>,
) -> L::Sum {
    let (mut window, mut weights) = (&padded[MAX_WIDTH + power + 1 - terms.end..], &a[terms]);
    let mut sums = [sum, lanes.empty(), lanes.empty(), lanes.empty()];
    while let Some((rest, last)) = weights.split_last_chunk::<4>() {
        let part = &window[..L::WIDTH + 3];
        for i in 0..4 {
            let sum = &mut sums[i % L::SUMS];
            *sum = lanes.accumulate(*sum, lanes.splat(last[3 - i]), lanes.load(&part[i..]));
        }
        (weights, window) = (rest, &window[4..]);
    }
    let mut sum = merge_all(lanes, sums);
    for (i, &weight) in weights.iter().rev().enumerate() {
        sum = lanes.accumulate(sum, lanes.splat(weight), lanes.load(&window[i..i + L::WIDTH]));
    }
    sum
}

kernel! {
    /// `product = a * b` for matrices stored by rows, where `b` has `inner` rows, at least one.
    pub fn matrix_mul<L: Lanes>(lanes, product: &mut [u64], a: &[u64], b: &[u64], inner: usize) {
        let (rows, columns) = (a.len() / inner, b.len() / inner);
        if L::SUMS < 4 {
            return matrix_mul_by_pairs(lanes, product, a, b, inner);
        }
        if L::HAS_SHORT_DOT && inner <= SHORT && rows <= SHORT {
            return match inner {
                ..=3 => short_matrix_mul::<L, 3>(lanes, product, a, b, inner),
                4..=5 => short_matrix_mul::<L, 5>(lanes, product, a, b, inner),
                6 => short_matrix_mul::<L, 6>(lanes, product, a, b, inner),
                _ => short_matrix_mul::<L, SHORT>(lanes, product, a, b, inner),
            };
        }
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

/// [`matrix_mul`] for an `a` of at most [`SHORT`] rows and `N` columns, as in a truncated transform.
#[inline(always)]
fn short_matrix_mul<L: Lanes, const N: usize>(
    lanes: L,
    product: &mut [u64],
    a: &[u64],
    b: &[u64],
    inner: usize,
) {
    let (rows, columns) = (a.len() / inner, b.len() / inner);
    let mut weights = [[lanes.splat(0); N]; SHORT];
    for (i, &weight) in a.iter().enumerate() {
        weights[i / inner][i % inner] = lanes.splat(weight);
    }
    // Rows of `b` beyond `inner` repeat the last, and have the weight 0.
    let mut sources = [b; N];
    for (k, source) in sources.iter_mut().enumerate() {
        *source = &b[k.min(inner - 1) * columns..][..columns];
    }
    for j in steps::<L>(columns) {
        let mut vectors = [lanes.splat(0); N];
        for k in 0..N {
            vectors[k] = lanes.load(&sources[k][j..]);
        }
        for (i, weights) in weights[..rows].iter().enumerate() {
            lanes.store(
                &mut product[i * columns + j..(i + 1) * columns],
                lanes.short_dot(weights, &vectors),
            );
        }
    }
}

/// [`matrix_mul`] for scalar lanes, whose sums never fill up, two at a time.
#[inline(always)]
fn matrix_mul_by_pairs<L: Lanes>(
    lanes: L,
    product: &mut [u64],
    a: &[u64],
    b: &[u64],
    inner: usize,
) {
    let (rows, columns) = (a.len() / inner, b.len() / inner);
    // Eight columns share a cache line. For many rows they are copied, to be read in order.
    let mut panel = Vec::new();
    for start in (0..columns).step_by(MAX_WIDTH) {
        let width = MAX_WIDTH.min(columns - start);
        let (mut b, mut stride) = (&b[start..], columns);
        if rows >= 4 && inner >= 4 * MAX_WIDTH {
            panel.clear();
            b.chunks(columns).for_each(|row| panel.extend_from_slice(&row[..width]));
            (b, stride) = (&panel, width);
        }
        for (product, a) in product.chunks_mut(columns).zip(a.chunks_exact(inner)) {
            for (j, pair) in product[start..start + width].chunks_mut(2).enumerate() {
                let (mut sums, last, mut at) = ([lanes.empty(); 2], pair.len() - 1, 2 * j);
                for &weight in a {
                    let weight = lanes.splat(weight);
                    sums[1] = lanes.accumulate(sums[1], weight, lanes.splat(b[at + last]));
                    sums[0] = lanes.accumulate(sums[0], weight, lanes.splat(b[at]));
                    at += stride;
                }
                lanes.store(&mut pair[last..], lanes.reduce(sums[1]));
                lanes.store(pair, lanes.reduce(sums[0]));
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
