//! LLL on a basis of words, steered by its triangular factor in floating point.
//!
//! The factor comes from Householder reflections and is kept up to date by Givens rotations
//! (Schnorr, "Fast LLL-type lattice reduction"; Morel, Stehlé and Villard, "H-LLL"). Rounding
//! errors can misguide the reduction, but the rows always span the same lattice.

use super::certify;
use super::real::Real;
use super::rows::{LANES, Rows, dot, subtract, sum_each, update_each};
use crate::{Context, Result, vectorised};

/// While rows are exchanged, a row is left alone until its coefficients reach this norm.
const LAZY_NORM: f64 = 64.0;
/// A coefficient above this is reduced. The excess over 1/2 absorbs rounding errors.
const SIZE_BOUND: f64 = 0.505;
/// A row operation is made only if bounds show that its entries stay below this, and so cannot
/// overflow. The gap to 2^63 covers the rounding of the bounds.
const OVERFLOW_LIMIT: f64 = (15u64 << 59) as f64;
/// Lazy reduction lets a row swell as it moves. At this size the exchanges pause, and all rows are
/// reduced in full.
const SWOLLEN: f64 = (1u64 << 57) as f64;
/// A basis with a larger entry leaves its users no room, and counts as a failure.
const ENTRY_LIMIT: u64 = 1 << 56;
/// How often the factor is recomputed before the precision is judged too little.
const MAX_REFRESHES: usize = 12;
const SWAPS_PER_CHECK: usize = 1 << 9;

/// A basis with its lower triangular factor `L`, where `basis = L Q` and `Q` is orthonormal.
pub(super) struct Reducer<'a, R> {
    basis: &'a mut Rows<i64>,
    pub factor: Rows<R>,
    /// The reciprocals of the diagonal of `L`.
    reciprocals: Vec<R>,
    /// For each row, a bound on the size of its entries.
    bounds: Vec<f64>,
    /// Whether a row has reached [`SWOLLEN`], or would have.
    swollen: bool,
}

impl<'a, R: Real> Reducer<'a, R> {
    pub fn new(basis: &'a mut Rows<i64>) -> Self {
        let factor = Rows::zero(basis.count(), basis.width().max(basis.count()));
        let reciprocals = vec![R::default(); factor.width()];
        Self {
            bounds: vec![f64::INFINITY; basis.count()],
            swollen: false,
            basis,
            factor,
            reciprocals,
        }
    }

    /// Reduces the basis with Lovász's constant `delta`, until a fresh factor confirms it.
    ///
    /// Returns `false`, and leaves some other basis of the lattice, if the precision is not enough.
    pub fn reduce(&mut self, delta: f64, cx: &Context) -> Result<bool> {
        let (mut rounds, mut pauses) = (0, 0);
        while rounds < MAX_REFRESHES && pauses <= MAX_REFRESHES + self.basis.count() {
            if !self.refresh(cx)? {
                return Ok(false);
            }
            if rounds + pauses > 0 && self.is_roughly_reduced(delta) {
                return Ok(true);
            }
            self.exchange(delta, cx)?;
            *if std::mem::take(&mut self.swollen) { &mut pauses } else { &mut rounds } += 1;
        }
        Ok(false)
    }

    /// The length of row `i` orthogonally to the rows before it.
    #[inline(always)]
    pub fn height(&self, i: usize) -> f64 {
        self.factor.row(i)[i].to_f64().abs()
    }

    /// A proven lower bound on every [`Self::height`], after [`Self::refresh`].
    pub fn least_heights(&self) -> Vec<f64> {
        certify::in_floating_point(self.basis, &self.factor)
    }

    /// Computes the factor from the basis. Fails on a huge entry or a dependent row.
    pub fn refresh(&mut self, cx: &Context) -> Result<bool> {
        vectorised(
            #[inline(always)]
            || {
                let mut largest = 0;
                for i in 0..self.basis.count() {
                    let (row, exact) = (self.factor.row_mut(i), self.basis.row(i));
                    row.fill(R::default());
                    row.iter_mut().zip(exact).for_each(|(to, &from)| *to = R::from_word(from));
                    largest = exact.iter().fold(largest, |all, x| all | x.unsigned_abs());
                }
                let mut mirror = vec![R::default(); self.factor.width()];
                for i in 0..self.basis.count() {
                    if i % 64 == 63 {
                        cx.check()?;
                    }
                    self.reflect(i, &mut mirror);
                }
                Ok(largest < ENTRY_LIMIT && self.reciprocals.iter().all(|x| x.to_f64().is_finite()))
            },
        )
    }

    /// Clears row `i` to the right of the diagonal, by a reflection of all later rows.
    #[inline(always)]
    fn reflect(&mut self, i: usize, mirror: &mut [R]) {
        let (start, row) = (i - i % LANES, self.factor.row_mut(i));
        mirror[start..i].fill(R::default());
        mirror[i..].copy_from_slice(&row[i..]);
        let length = dot(&mirror[start..], &mirror[start..]).sqrt();
        let diagonal = if row[i].to_f64() < 0.0 { length } else { -length };
        mirror[i] = mirror[i] - diagonal;
        let scale = -(diagonal * mirror[i]).recip();
        row[i..].fill(R::default());
        row[i] = diagonal;
        self.reciprocals[i] = diagonal.recip();
        for later in i + 1..self.factor.count() {
            let row = &mut self.factor.row_mut(later)[start..];
            subtract(row, scale * dot(row, &mirror[start..]), &mirror[start..]);
        }
    }

    /// Whether the basis is reduced but for what the rounding errors of a long run explain.
    fn is_roughly_reduced(&self, delta: f64) -> bool {
        (1..self.factor.count()).all(|k| {
            let row = self.factor.row(k);
            self.is_ordered(k, 0.9 * delta)
                && row[..k]
                    .iter()
                    .zip(&self.reciprocals)
                    .all(|(a, b)| (a.to_f64() * b.to_f64()).abs() < 0.75)
        })
    }

    /// Lovász's condition on rows `k - 1` and `k`.
    #[inline(always)]
    fn is_ordered(&self, k: usize, delta: f64) -> bool {
        let (row, above) = (self.factor.row(k), self.height(k - 1));
        delta * above * above <= row[k - 1].to_f64().powi(2) + row[k].to_f64().powi(2)
    }

    /// The LLL loop proper, on the factor as it stands.
    fn exchange(&mut self, delta: f64, cx: &Context) -> Result<()> {
        vectorised(
            #[inline(always)]
            || {
                let count = self.factor.count();
                // Each swap lowers a potential of under 64 count^2 bits by about 1/100 at least.
                let (mut k, mut swaps, most_swaps) = (1, 0, 6400 * count * count);
                while k < count && swaps < most_swaps && !self.swollen {
                    self.size_reduce(k, k - 1);
                    if self.is_ordered(k, delta) {
                        self.size_reduce_if_long(k);
                        k += 1;
                        continue;
                    }
                    self.swap(k);
                    (k, swaps) = (k.max(2) - 1, swaps + 1);
                    if swaps % SWAPS_PER_CHECK == 0 {
                        cx.check()?;
                    }
                }
                for k in 1..count {
                    for j in (0..k).rev() {
                        self.size_reduce(k, j);
                    }
                }
                Ok(())
            },
        )
    }

    #[inline(always)]
    fn size_reduce_if_long(&mut self, k: usize) {
        let row = &self.factor.row(k)[..k.next_multiple_of(LANES)];
        if sum_each(row, &self.reciprocals, |a, b| (a.to_f64() * b.to_f64()).powi(2))
            > LAZY_NORM * LAZY_NORM
        {
            for j in (0..k - 1).rev() {
                self.size_reduce(k, j);
            }
        }
    }

    /// Subtracts from row `k` the multiple of row `j` that leaves it shortest along `j`.
    #[inline(always)]
    fn size_reduce(&mut self, k: usize, j: usize) {
        let coefficient = self.factor.row(k)[j].to_f64() * self.reciprocals[j].to_f64();
        if coefficient.abs() > SIZE_BOUND {
            let multiple = coefficient.round_ties_even();
            if !self.make_room(k, multiple.abs(), j) {
                return;
            }
            let (to, from) = self.factor.pair(k, j, j + 1);
            subtract(to, R::from_f64(multiple), from);
            let (to, from) = self.basis.pair(k, j, self.basis.width());
            // Most multiples are units, and only AVX-512 multiplies whole words in one instruction.
            match multiple as i64 {
                1 => update_each(to, from, |y, x| y - x),
                -1 => update_each(to, from, |y, x| y + x),
                multiple => update_each(to, from, |y, x| y - multiple * x),
            }
        }
    }

    /// Whether row `k` can take `size` times row `j`. If so, its bound now allows for that.
    #[inline(always)]
    fn make_room(&mut self, k: usize, size: f64, j: usize) -> bool {
        let mut bound = self.bounds[k] + size * self.bounds[j];
        if bound >= SWOLLEN {
            // The bounds only grow, so the rows are measured again.
            for i in [k, j] {
                let all = self.basis.row(i).iter().fold(1, |all, x| all | x.unsigned_abs());
                self.bounds[i] = all as f64;
            }
            bound = self.bounds[k] + size * self.bounds[j];
            self.swollen |= bound >= SWOLLEN;
        }
        self.bounds[k] = bound;
        bound < OVERFLOW_LIMIT
    }

    /// Exchanges rows `k - 1` and `k`, and rotates the factor back to triangular form.
    #[inline(always)]
    fn swap(&mut self, k: usize) {
        self.basis.swap(k - 1, k);
        self.factor.swap(k - 1, k);
        self.bounds.swap(k - 1, k);
        let row = self.factor.row_mut(k - 1);
        let length = (row[k - 1] * row[k - 1] + row[k] * row[k]).sqrt();
        let reciprocal = length.recip();
        let (cos, sin) = (row[k - 1] * reciprocal, row[k] * reciprocal);
        (row[k - 1], row[k]) = (length, R::default());
        self.factor.update_pairs(
            k,
            k - 1,
            #[inline(always)]
            |[a, b]| [cos * a + sin * b, cos * b + -sin * a],
        );
        self.reciprocals[k - 1] = reciprocal;
        self.reciprocals[k] = self.factor.row(k)[k].recip();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_step_that_would_wrap_around_is_refused() {
        // Taking 2^32 times the second row from the third would leave -2^64, a word of zeros.
        let rows = [[1, 0, 0], [1 << 32, 1, 0], [0, 1 << 32, 1]];
        let mut basis = Rows::zero(3, 3);
        (0..3).for_each(|i| basis.row_mut(i)[..3].copy_from_slice(&rows[i]));
        let mut reducer = Reducer::<f64>::new(&mut basis);
        assert!(reducer.refresh(&Context::seeded(0)).unwrap());
        reducer.size_reduce(2, 1);
        assert!(reducer.swollen);
        assert_eq!(basis.row(2)[..3], rows[2]);
    }
}
