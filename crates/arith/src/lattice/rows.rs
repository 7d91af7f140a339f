//! Matrices whose rows are whole, aligned vector registers, and the loops over such rows.

use super::real::Real;

/// Entries in the widest vector register.
pub(super) const LANES: usize = 8;

/// A matrix, padded with zeros. Exchanging two rows moves no data.
pub(super) struct Rows<T> {
    data: Vec<T>,
    starts: Vec<usize>,
    width: usize,
}

impl<T: Copy + Default> Rows<T> {
    pub fn zero(count: usize, columns: usize) -> Self {
        let width = columns.next_multiple_of(LANES);
        // An odd number of cache lines spreads a column over the whole cache.
        let stride = width | LANES;
        let data = vec![T::default(); count * stride + LANES];
        let first = data.as_ptr().align_offset(64).min(LANES);
        Self { data, starts: (0..count).map(|i| first + i * stride).collect(), width }
    }

    /// A copy with room for `columns`, and `blank` rows of zeros on top.
    pub fn resized(&self, blank: usize, columns: usize) -> Self {
        let mut copy = Self::zero(blank + self.count(), columns);
        let shared = self.width.min(copy.width);
        for i in 0..self.count() {
            copy.row_mut(blank + i)[..shared].copy_from_slice(&self.row(i)[..shared]);
        }
        copy
    }

    #[inline(always)]
    pub fn count(&self) -> usize {
        self.starts.len()
    }

    #[inline(always)]
    pub fn width(&self) -> usize {
        self.width
    }

    #[inline(always)]
    pub fn row(&self, i: usize) -> &[T] {
        &self.data[self.starts[i]..][..self.width]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, i: usize) -> &mut [T] {
        &mut self.data[self.starts[i]..][..self.width]
    }

    /// The registers that cover the first `columns` entries of two different rows.
    #[inline(always)]
    pub fn pair(&mut self, target: usize, source: usize, columns: usize) -> (&mut [T], &[T]) {
        let (to, from) = (self.starts[target], self.starts[source]);
        let (low, high) = self.data.split_at_mut(to.max(from));
        let (to, from) = if to < from { (&mut low[to..], &*high) } else { (high, &low[from..]) };
        let length = columns.next_multiple_of(LANES);
        (&mut to[..length], &from[..length])
    }

    /// Visits columns `column` and `column + 1` of the rows from `first` on.
    #[inline(always)]
    pub fn update_pairs(&mut self, first: usize, column: usize, update: impl Fn([T; 2]) -> [T; 2]) {
        let data = &mut self.data[column..];
        for &start in &self.starts[first..] {
            if let Some(pair) = data[start..].first_chunk_mut() {
                *pair = update(*pair);
            }
        }
    }

    #[inline(always)]
    pub fn swap(&mut self, i: usize, j: usize) {
        self.starts.swap(i, j);
    }

    pub fn truncate(&mut self, count: usize) {
        self.starts.truncate(count);
    }
}

/// `y[i] = update(y[i], x[i])`, a register at a time.
#[inline(always)]
pub(super) fn update_each<T: Copy>(y: &mut [T], x: &[T], update: impl Fn(T, T) -> T) {
    for (y, x) in y.as_chunks_mut::<LANES>().0.iter_mut().zip(x.as_chunks::<LANES>().0) {
        let (old, x) = (*y, *x);
        for lane in 0..LANES {
            y[lane] = update(old[lane], x[lane]);
        }
        // Without a barrier the compiler vectorises across registers, with gathers.
        std::hint::black_box(());
    }
}

/// `y[i] -= multiple * x[i]`.
#[inline(always)]
pub(super) fn subtract<R: Real>(y: &mut [R], multiple: R, x: &[R]) {
    update_each(
        y,
        x,
        #[inline(always)]
        |y, x| y - multiple * x,
    );
}

/// The sum of `a[i] * b[i]`.
#[inline(always)]
pub(super) fn dot<R: Real>(a: &[R], b: &[R]) -> R {
    sum_each(
        a,
        b,
        #[inline(always)]
        |a, b| a * b,
    )
}

/// The sum of `term(a[i], b[i])`, a register at a time.
#[inline(always)]
pub(super) fn sum_each<T: Copy, R: Real>(a: &[T], b: &[T], term: impl Fn(T, T) -> R) -> R {
    let mut sums = [R::default(); LANES];
    for (a, b) in a.as_chunks::<LANES>().0.iter().zip(b.as_chunks::<LANES>().0) {
        for lane in 0..LANES {
            sums[lane] = sums[lane] + term(a[lane], b[lane]);
        }
    }
    // Likewise, the order of the last additions must not shape the loop.
    let sums = std::hint::black_box(sums);
    ((sums[0] + sums[4]) + (sums[2] + sums[6])) + ((sums[1] + sums[5]) + (sums[3] + sums[7]))
}
