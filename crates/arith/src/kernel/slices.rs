//! Kernels that run once along their slices. Each stops at the end of the shortest.

use super::kernel;
use super::lanes::Lanes;

/// Stores `$value` over each vector of `$y`; in it, the names stand for vectors of those slices.
/// The last, partial vector has its own copy of the code, to keep the loop free of tests.
macro_rules! update {
    ($lanes:ident, |$y:ident $(, $x:ident)*| $value:expr) => {{
        let len = $y.len()$(.min($x.len()))*;
        let (whole, $y $(, $x)*) = (len / L::WIDTH * L::WIDTH, &mut $y[..len] $(, &$x[..len])*);
        for i in steps::<L>(whole) {
            update!(@at i..i + L::WIDTH, $lanes, |$y $(, $x)*| $value);
        }
        if whole < len {
            update!(@at whole..len, $lanes, |$y $(, $x)*| $value);
        }
    }};
    (@at $range:expr, $lanes:ident, |$y:ident $(, $x:ident)*| $value:expr) => {{
        let part = &mut $y[$range];
        let ($y, $($x,)*) = ($lanes.load(part), $($lanes.load(&$x[$range]),)*);
        $lanes.store(part, $value);
    }};
}

kernel! {
    /// `y[i] += x[i]`.
    pub fn add<L: Lanes>(lanes, y: &mut [u64], x: &[u64]) {
        update!(lanes, |y, x| lanes.add(y, x));
    }
}

kernel! {
    /// `y[i] -= x[i]`.
    pub fn sub<L: Lanes>(lanes, y: &mut [u64], x: &[u64]) {
        update!(lanes, |y, x| lanes.sub(y, x));
    }
}

kernel! {
    /// `y[i] *= x[i]`.
    pub fn mul<L: Lanes>(lanes, y: &mut [u64], x: &[u64]) {
        update!(lanes, |y, x| lanes.mul(y, x));
    }
}

kernel! {
    /// `y[i] += a[i] * b[i]`.
    pub fn add_mul<L: Lanes>(lanes, y: &mut [u64], a: &[u64], b: &[u64]) {
        update!(lanes, |y, a, b| lanes.add_mul(y, a, b));
    }
}

kernel! {
    /// `y[i] *= c`.
    pub fn scale<L: Lanes>(lanes, y: &mut [u64], c: u64) {
        let c = lanes.factor(lanes.splat(c));
        update!(lanes, |y| lanes.mul_by(y, c));
    }
}

kernel! {
    /// `y[i] += c * x[i]`.
    pub fn axpy<L: Lanes>(lanes, y: &mut [u64], c: u64, x: &[u64]) {
        let c = lanes.factor(lanes.splat(c));
        update!(lanes, |y, x| lanes.add(y, lanes.mul_by(x, c)));
    }
}

kernel! {
    /// Replaces any words by their least residues.
    pub fn reduce<L: Modular>(lanes, words: &mut [u64]) {
        for part in words.chunks_mut(L::WIDTH) {
            let least = lanes.load_words(part);
            lanes.store(part, least);
        }
    }
}

kernel! {
    /// See [`crate::Ring::eliminate`].
    pub fn eliminate<L: Lanes>(lanes, y: &mut [u64], weights: &[u64; 3], x: &[u64]) {
        let weights = [lanes.splat(weights[0]), lanes.splat(weights[1]), lanes.splat(weights[2])];
        let (first, y) = y.split_at_mut(y.len().min(1));
        let value = lanes.short_dot(&weights, &[lanes.load(first), lanes.load(x), lanes.splat(0)]);
        lanes.store(first, value);
        let next = after(x, 1);
        let (y, last) = y.split_at_mut(y.len().min(next.len()) / L::WIDTH * L::WIDTH);
        let (x_last, next_last) = (&x[y.len()..], &next[y.len()..]);
        update!(lanes, |y, next, x| lanes.short_dot(&weights, &[y, next, x]));
        for i in steps::<L>(last.len()) {
            let vectors = [lanes.load(&last[i..]), lanes.load(after(next_last, i)), lanes.load(after(x_last, i))];
            lanes.store(&mut last[i..], lanes.short_dot(&weights, &vectors));
        }
    }
}

kernel! {
    /// The sum of `a[i] * b[i]`.
    pub fn dot<L: Lanes>(lanes, a: &[u64], b: &[u64]) -> u64 {
        let (mut sum, len) = (lanes.empty(), a.len().min(b.len()));
        let block = L::CAPACITY * L::WIDTH;
        for start in (0..len).step_by(block) {
            let mut sums = [lanes.empty(); 4];
            if start > 0 {
                sums[0] = lanes.start(lanes.reduce(sum));
            }
            let end = len.min(start + block);
            let mut a = a[start..end].chunks_exact(4 * L::WIDTH);
            let mut b = b[start..end].chunks_exact(4 * L::WIDTH);
            for (a, b) in (&mut a).zip(&mut b) {
                for i in 0..4 {
                    let (a, b) = (lanes.load(&a[i * L::WIDTH..]), lanes.load(&b[i * L::WIDTH..]));
                    sums[i % L::SUMS] = lanes.accumulate(sums[i % L::SUMS], a, b);
                }
            }
            sum = merge_all(lanes, sums);
            for (a, b) in a.remainder().chunks(L::WIDTH).zip(b.remainder().chunks(L::WIDTH)) {
                sum = lanes.accumulate(sum, lanes.load(a), lanes.load(b));
            }
        }
        lanes.total(sum)
    }
}

/// The points whose sums stay in the first-level cache while all terms pass.
const POINT_BLOCK: usize = 64;

kernel! {
    /// See [`crate::FiniteField::power_sums`].
    pub fn power_sums<L: Lanes>(lanes, terms: &mut [u64], ratios: &[u64], sums: &mut [u64]) {
        // Enough independent products to hide their latency, and few enough to stay in registers.
        const CHAINS: usize = 8;
        let block = L::CAPACITY.min(256) * L::WIDTH;
        sums.fill(0);
        let mut partial = [[lanes.empty(); 8]; POINT_BLOCK / 8];
        for (terms, ratios) in terms.chunks_mut(block).zip(ratios.chunks(block)) {
            for sums in sums.chunks_mut(POINT_BLOCK) {
                let points = &mut partial.as_flattened_mut()[..sums.len()];
                for (terms, ratios) in terms.chunks_mut(CHAINS * L::WIDTH).zip(ratios.chunks(CHAINS * L::WIDTH)) {
                    match terms.len().div_ceil(L::WIDTH) {
                        1 => advance::<L, 1>(lanes, terms, ratios, points),
                        2..=4 => advance::<L, 4>(lanes, terms, ratios, points),
                        _ => advance::<L, CHAINS>(lanes, terms, ratios, points),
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
