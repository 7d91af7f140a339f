//! Kernels that run once along their slices. Each stops at the end of the shortest.

use super::kernel;
use super::lanes::Lanes;
use crate::Ring;

kernel! {
    /// `y[i] += x[i]`.
    pub fn add<L>(lanes, y: &mut [u64], x: &[u64]) {
        let len = y.len().min(x.len());
        let (y, x) = (&mut y[..len], &x[..len]);
        for i in steps::<L>(len) {
            let sum = lanes.add(lanes.load(&y[i..]), lanes.load(&x[i..]));
            lanes.store(&mut y[i..], sum);
        }
    }
}

kernel! {
    /// `y[i] -= x[i]`.
    pub fn sub<L>(lanes, y: &mut [u64], x: &[u64]) {
        let len = y.len().min(x.len());
        let (y, x) = (&mut y[..len], &x[..len]);
        for i in steps::<L>(len) {
            let difference = lanes.sub(lanes.load(&y[i..]), lanes.load(&x[i..]));
            lanes.store(&mut y[i..], difference);
        }
    }
}

kernel! {
    /// `y[i] *= x[i]`.
    pub fn mul<L>(lanes, y: &mut [u64], x: &[u64]) {
        let len = y.len().min(x.len());
        let (y, x) = (&mut y[..len], &x[..len]);
        for i in steps::<L>(len) {
            let product = lanes.mul(lanes.load(&y[i..]), lanes.load(&x[i..]));
            lanes.store(&mut y[i..], product);
        }
    }
}

kernel! {
    /// `y[i] += a[i] * b[i]`.
    pub fn add_mul<L>(lanes, y: &mut [u64], a: &[u64], b: &[u64]) {
        let len = y.len().min(a.len()).min(b.len());
        let (y, a, b) = (&mut y[..len], &a[..len], &b[..len]);
        for i in steps::<L>(len) {
            let sum = lanes.start(lanes.load(&y[i..]));
            let sum = lanes.accumulate(sum, lanes.load(&a[i..]), lanes.load(&b[i..]));
            lanes.store(&mut y[i..], lanes.reduce_few(sum));
        }
    }
}

kernel! {
    /// `y[i] *= c`.
    pub fn scale<L>(lanes, y: &mut [u64], c: u64) {
        let c = lanes.factor(lanes.splat(c));
        for i in steps::<L>(y.len()) {
            let product = lanes.mul_by(lanes.load(&y[i..]), c);
            lanes.store(&mut y[i..], product);
        }
    }
}

kernel! {
    /// `y[i] += c * x[i]`.
    pub fn axpy<L>(lanes, y: &mut [u64], c: u64, x: &[u64]) {
        let len = y.len().min(x.len());
        let (y, x, c) = (&mut y[..len], &x[..len], lanes.factor(lanes.splat(c)));
        for i in steps::<L>(len) {
            let sum = lanes.add(lanes.load(&y[i..]), lanes.mul_by(lanes.load(&x[i..]), c));
            lanes.store(&mut y[i..], sum);
        }
    }
}

kernel! {
    /// Replaces any words by their least residues.
    pub fn reduce<L>(lanes, words: &mut [u64]) {
        for i in steps::<L>(words.len()) {
            let least = lanes.load_words(&words[i..]);
            lanes.store(&mut words[i..], least);
        }
    }
}

kernel! {
    /// See [`Ring::eliminate`].
    pub fn eliminate<L>(lanes, y: &mut [u64], weights: &[u64; 3], x: &[u64]) {
        let [own, constant, linear] = *weights;
        let Some((first, y)) = y.split_first_mut() else { return };
        let ring = lanes.ring();
        *first = ring.mul(first, &own);
        ring.add_mul(first, &constant, x.first().unwrap_or(&0));
        let (own, constant, linear) = (lanes.splat(own), lanes.splat(constant), lanes.splat(linear));
        for i in steps::<L>(y.len()) {
            let sum = lanes.accumulate(lanes.empty(), lanes.load(&y[i..]), own);
            let sum = lanes.accumulate(sum, lanes.load(after(x, i + 1)), constant);
            let sum = lanes.accumulate(sum, lanes.load(after(x, i)), linear);
            lanes.store(&mut y[i..], lanes.reduce_few(sum));
        }
    }
}

kernel! {
    /// The sum of `a[i] * b[i]`.
    pub fn dot<L>(lanes, a: &[u64], b: &[u64]) -> u64 {
        let (mut total, len) = (0, a.len().min(b.len()));
        let block = L::CAPACITY * L::WIDTH;
        for (a, b) in a[..len].chunks(block).zip(b[..len].chunks(block)) {
            let mut sums = [lanes.empty(); 4];
            let (mut a, mut b) = (a.chunks_exact(4 * L::WIDTH), b.chunks_exact(4 * L::WIDTH));
            for (a, b) in (&mut a).zip(&mut b) {
                for (i, sum) in sums.iter_mut().enumerate() {
                    *sum = lanes.accumulate(*sum, lanes.load(&a[i * L::WIDTH..]), lanes.load(&b[i * L::WIDTH..]));
                }
            }
            let (mut sum, a, b) = (merge_all(lanes, sums), a.remainder(), b.remainder());
            for i in steps::<L>(a.len()) {
                sum = lanes.accumulate(sum, lanes.load(&a[i..]), lanes.load(&b[i..]));
            }
            total = lanes.ring().add(&total, &lanes.total(sum));
        }
        total
    }
}

/// The points whose sums stay in the first-level cache while all terms pass.
const POINT_BLOCK: usize = 64;

kernel! {
    /// See [`crate::FiniteField::power_sums`].
    pub fn power_sums<L>(lanes, terms: &mut [u64], ratios: &[u64], sums: &mut [u64]) {
        // Enough independent products to hide their latency, and few enough to stay in registers.
        const CHAINS: usize = 8;
        let block = L::CAPACITY.min(256) * L::WIDTH;
        sums.fill(0);
        let mut partial = [[lanes.empty(); 8]; POINT_BLOCK / 8];
        for (terms, ratios) in terms.chunks_mut(block).zip(ratios.chunks(block)) {
            for sums in sums.chunks_mut(POINT_BLOCK) {
                let points = &mut partial.as_flattened_mut()[..sums.len()];
                for (terms, ratios) in terms.chunks_mut(CHAINS * L::WIDTH).zip(ratios.chunks(CHAINS * L::WIDTH)) {
                    if terms.len() > CHAINS / 2 * L::WIDTH {
                        advance::<L, CHAINS>(lanes, terms, ratios, points);
                    } else {
                        advance::<L, { CHAINS / 2 }>(lanes, terms, ratios, points);
                    }
                }
                for (sums, partial) in sums.chunks_mut(8).zip(&mut partial) {
                    let mut totals = [0; 8];
                    lanes.totals(partial, &mut totals);
                    *partial = [lanes.empty(); 8];
                    for i in steps::<L>(sums.len()) {
                        let sum = lanes.add(lanes.load(&sums[i..]), lanes.load(&totals[i..]));
                        lanes.store(&mut sums[i..], sum);
                    }
                }
            }
        }
    }
}

/// Takes up to `N` vectors of terms through all the points, with no reduction on the way.
#[inline(always)]
fn advance<L: Lanes, const N: usize>(
    lanes: L,
    terms: &mut [u64],
    ratios: &[u64],
    sums: &mut [L::Sum],
) {
    let mut values = [lanes.splat(0); N];
    let mut factors = [lanes.factor(lanes.splat(0)); N];
    for j in 0..N {
        values[j] = lanes.load(after(terms, j * L::WIDTH));
        factors[j] = lanes.factor(lanes.load(after(ratios, j * L::WIDTH)));
    }
    for stored in sums {
        let mut sum = *stored;
        for j in 0..N {
            sum = lanes.include(sum, values[j]);
            values[j] = lanes.mul_lazy(values[j], factors[j]);
        }
        *stored = sum;
    }
    for (j, value) in values.into_iter().enumerate() {
        lanes.store(after_mut(terms, j * L::WIDTH), lanes.settle(value));
    }
}

/// Where each vector of a slice starts.
#[inline(always)]
pub(super) fn steps<L: Lanes>(len: usize) -> impl Iterator<Item = usize> {
    (0..len).step_by(L::WIDTH)
}

/// What is left of `words` from `start` on, perhaps nothing.
#[inline(always)]
pub(super) fn after(words: &[u64], start: usize) -> &[u64] {
    words.get(start..).unwrap_or_default()
}

#[inline(always)]
pub(super) fn after_mut(words: &mut [u64], start: usize) -> &mut [u64] {
    words.get_mut(start..).unwrap_or_default()
}

#[inline(always)]
pub(super) fn merge_all<L: Lanes>(lanes: L, [a, b, c, d]: [L::Sum; 4]) -> L::Sum {
    lanes.merge(lanes.merge(a, b), lanes.merge(c, d))
}
