//! `f - left * right`, worked out from the top while `left` and `right` still grow.

use std::collections::BinaryHeap;

use polycleave_arith::{Context, Error, Result, Ring};

use super::window::{Monomial, Pair, Window, width, with_width};
use super::{Sparse, partition_point};

/// Terms of `f` in one window: the table then fits the second-level cache.
const WINDOW_TERMS: usize = 1 << 12;

/// Windows that make a thread worth waking.
const WINDOWS_PER_THREAD: usize = 4;

/// An inexact division by a lacunary divisor can otherwise fill all memory before it fails.
const MAX_WINDOW_ENTRIES: usize = 1 << 24;

/// One of the two factors of a [`Residual`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The first factor.
    Left = 0,
    /// The second factor.
    Right = 1,
}

impl Side {
    /// The other one.
    pub fn other(self) -> Self {
        if self == Self::Left { Self::Right } else { Self::Left }
    }
}

/// The terms of one factor, descending, each monomial divided by the leading one.
struct Terms<E> {
    /// Packed ratios. A field may be negative, so the words wrap.
    ratios: Vec<u64>,
    coefficients: Vec<E>,
    /// The least and greatest exponent of each variable in the ratios.
    range: Vec<(i64, i64)>,
}

/// The difference between `f` and the product of two polynomials that grow at their low ends.
///
/// It serves exact division, where one factor is given, and splitting, where neither is.
/// The factors are known only up to a monomial: their leading terms multiply to that of `f`.
/// Every pair of terms costs one lookup in a table that holds a window of `f`.
pub struct Residual<'a, R: Ring> {
    f: &'a Sparse<R::Elem>,
    ring: &'a R,
    top: Vec<u32>,
    sides: [Terms<R::Elem>; 2],
    sweep: Sweep<R::Elem>,
    scratch: Vec<u32>,
}

/// The part of the difference that lies in one window of `f`.
struct Sweep<E> {
    /// The terms of `f` that are still to be loaded.
    pending: std::ops::Range<usize>,
    /// The least monomial of the window. Every product at or above it has been subtracted.
    floor: Monomial,
    /// For each left term, how many right terms it has been multiplied by.
    cursors: Vec<usize>,
    window: Window<E>,
    /// The entries that came from `f`, in order, and are not yet known to be zero.
    own: std::ops::Range<usize>,
    /// The entries at monomials that `f` lacks, and how many entries have been sorted into them.
    strays: (BinaryHeap<(Monomial, usize)>, usize),
}

impl<'a, R: Ring> Residual<'a, R> {
    /// Starts from two leading coefficients whose product is that of `f`, which is not zero.
    pub fn new(f: &'a Sparse<R::Elem>, leading: [R::Elem; 2], ring: &'a R) -> Self {
        let (words, variables) = (f.layout.words(), f.variables());
        let terms = |coefficient| Terms {
            ratios: vec![0; words],
            coefficients: vec![coefficient],
            range: vec![(0, 0); variables],
        };
        let sweep = Sweep::new(f, 1..f.len(), vec![1]);
        Self {
            f,
            ring,
            top: f.exponents(0),
            sides: leading.map(terms),
            sweep,
            scratch: vec![0; variables],
        }
    }

    /// The coefficients of one factor so far.
    pub fn coefficients(&self, side: Side) -> &[R::Elem] {
        &self.sides[side as usize].coefficients
    }

    /// The leading term of the difference, or `None` when it is zero.
    pub fn leading(&mut self, cx: &Context) -> Result<Option<(&[u64], &R::Elem)>> {
        if self.sweep.window.values.len() > MAX_WINDOW_ENTRIES {
            let limit = MAX_WINDOW_ENTRIES;
            return Err(Error::limit(format!("a remainder has more than {limit} terms")));
        }
        let entry = self.sweep.leading(self.f, &self.sides, self.ring, cx)?;
        let window = &self.sweep.window;
        Ok(entry.map(|entry| (window.monomial(entry), &window.values[entry])))
    }

    /// The coefficient in `f` of `monomial` times the ratio of one term of a factor.
    pub fn probe(&self, monomial: &[u64], side: Side, term: usize) -> Option<&'a R::Elem> {
        let words = monomial.len();
        let ratio = &self.sides[side as usize].ratios[term * words..][..words];
        let product: Monomial = Pair(monomial, ratio).words().collect();
        self.f.find(&product).map(|term| &self.f.coefficients[term])
    }

    /// Gives a factor the term that, times the other's leading term, lies at `monomial`.
    ///
    /// `monomial` must be below those given to that side before, and the difference above it
    /// must be zero or not yet asked for. Returns false if the product would leave the layout
    /// of `f`, in which case it cannot equal `f`.
    #[must_use]
    pub fn push(&mut self, side: Side, monomial: &[u64], coefficient: R::Elem) -> bool {
        let layout = self.f.layout;
        layout.unpack(monomial, &mut self.scratch);
        let [left, right] = &mut self.sides;
        let (grown, other) = if side == Side::Left { (left, right) } else { (right, left) };
        let exponents = self.scratch.iter().zip(&self.top);
        for ((&exponent, &top), (range, other)) in
            exponents.zip(grown.range.iter_mut().zip(&other.range))
        {
            let exponent = i64::from(exponent);
            if exponent + other.0 < 0 || exponent + other.1 > layout.capacity().into() {
                return false;
            }
            let ratio = exponent - i64::from(top);
            *range = (range.0.min(ratio), range.1.max(ratio));
        }
        let words = monomial.iter().zip(self.f.monomial(0));
        grown.ratios.extend(words.map(|(word, top)| word.wrapping_sub(*top)));
        grown.coefficients.push(coefficient);
        let cursors = &mut self.sweep.cursors;
        let rows = match side {
            Side::Left => {
                cursors.push(0);
                cursors.len() - 1..cursors.len()
            }
            // Rows that stopped short of the previous right term stop short of this one.
            Side::Right => 0..cursors.partition_point(|&done| done + 1 == grown.coefficients.len()),
        };
        self.sweep.subtract(rows, self.f, &self.sides, self.ring);
        true
    }

    /// Divides one factor by a constant and multiplies the other by it, if the division is exact.
    #[must_use]
    pub fn transfer(&mut self, from: Side, constant: &R::Elem) -> bool {
        let quotients = self.coefficients(from).iter().map(|c| self.ring.div_exact(c, constant));
        let Some(quotients) = quotients.collect() else { return false };
        self.sides[from as usize].coefficients = quotients;
        self.ring.scale(&mut self.sides[from.other() as usize].coefficients, constant);
        true
    }

    /// Whether the last terms of the factors multiply to the last monomial of `f`.
    pub fn reaches_the_end(&self) -> bool {
        let words = self.f.layout.words();
        let [left, right] =
            self.sides.each_ref().map(|side| &side.ratios[side.ratios.len() - words..]);
        let product = Pair(left, right).words().zip(self.f.monomial(0));
        product.map(|(ratio, top)| ratio.wrapping_add(*top)).eq(self
            .f
            .monomial(self.f.len() - 1)
            .iter()
            .copied())
    }

    /// The two factors, each without a monomial factor, if they multiply to `f` up to a monomial.
    ///
    /// The windows that remain are checked on all threads.
    pub fn finish(mut self, cx: &mut Context) -> Result<Option<[Sparse<R::Elem>; 2]>> {
        let (f, ring, sides) = (self.f, self.ring, &self.sides);
        let pending = self.sweep.pending.clone();
        let most = pending.len() / (WINDOWS_PER_THREAD * WINDOW_TERMS);
        let shares = if cx.threads() > 1 { most.clamp(1, 8 * cx.threads()) } else { 1 };
        let cut = |share: usize| pending.start + pending.len() * share / shares;
        self.sweep.pending.end = cut(1);
        let mut first = Some(self.sweep);
        let exact =
            cx.map((0..shares).map(|share| (share, first.take())), |(share, sweep), cx| {
                let mut sweep =
                    sweep.unwrap_or_else(|| Sweep::resume(f, sides, cut(share)..cut(share + 1)));
                Ok(sweep.leading(f, sides, ring, cx)?.is_none())
            })?;
        Ok(exact
            .into_iter()
            .all(|exact| exact)
            .then(|| self.sides.map(|terms| terms.into_sparse(f))))
    }
}

impl<E> Terms<E> {
    fn into_sparse(mut self, f: &Sparse<E>) -> Sparse<E> {
        let leading: Vec<u32> = self.range.iter().map(|range| -range.0 as u32).collect();
        let leading = f.layout.packed(&leading);
        for (ratio, word) in self.ratios.iter_mut().zip(leading.iter().cycle()) {
            *ratio = ratio.wrapping_add(*word);
        }
        Sparse { layout: f.layout, monomials: self.ratios, coefficients: self.coefficients }
    }
}

impl<E: Clone> Sweep<E> {
    fn new(f: &Sparse<E>, pending: std::ops::Range<usize>, cursors: Vec<usize>) -> Self {
        let (floor, window) = (f.monomial(pending.start - 1).into(), Window::new(f.layout.words()));
        Self { pending, floor, cursors, window, own: 0..0, strays: Default::default() }
    }

    /// A sweep that starts below the terms before `pending`.
    fn resume(
        f: &Sparse<E>,
        [left, right]: &[Terms<E>; 2],
        pending: std::ops::Range<usize>,
    ) -> Self {
        let (words, floor) = (f.layout.words(), f.monomial(pending.start - 1));
        let cursor = |ratio| {
            let row: Monomial = Pair(f.monomial(0), ratio).words().collect();
            let above = |j| !Pair(&row, &right.ratios[j * words..][..words]).is_below(floor);
            partition_point(right.coefficients.len(), above)
        };
        Self::new(f, pending, left.ratios.chunks_exact(words).map(cursor).collect())
    }

    /// The greatest entry that is not zero, moving on to later windows as they empty.
    fn leading<R: Ring<Elem = E>>(
        &mut self,
        f: &Sparse<E>,
        sides: &[Terms<E>; 2],
        ring: &R,
        cx: &Context,
    ) -> Result<Option<usize>> {
        loop {
            let (window, (strays, sorted)) = (&self.window, &mut self.strays);
            let vanishes = |entry: usize| ring.is_zero(&window.values[entry]);
            while !self.own.is_empty() && vanishes(self.own.start) {
                self.own.start += 1;
            }
            let own = self.own.clone().next();
            let fresh = *sorted..window.values.len();
            // A zero may be passed over only when it is above every term that is still to come.
            if own.is_some() || !strays.is_empty() || !fresh.clone().all(vanishes) {
                strays.extend(fresh.map(|entry| (window.monomial(entry).into(), entry)));
                *sorted = window.values.len();
            }
            let beats_own =
                |stray: &Monomial| own.is_none_or(|own| &stray[..] > window.monomial(own));
            while let Some(&(_, entry)) = strays.peek().filter(|(stray, _)| beats_own(stray)) {
                if !vanishes(entry) {
                    // Zeros of `f` below this stray may yet be revived.
                    let passed = |own: usize| window.monomial(own) > window.monomial(entry);
                    self.own.start = partition_point(self.own.start, passed);
                    return Ok(Some(entry));
                }
                strays.pop();
            }
            if own.is_some() || !self.advance(f, sides, ring, cx)? {
                return Ok(own);
            }
        }
    }

    /// Loads the next window, if there is one. The last one reaches down to zero.
    fn advance<R: Ring<Elem = E>>(
        &mut self,
        f: &Sparse<E>,
        sides: &[Terms<E>; 2],
        ring: &R,
        cx: &Context,
    ) -> Result<bool> {
        let at_the_end = self.pending.end == f.len();
        if self.pending.is_empty() && (!at_the_end || self.floor.iter().all(|&word| word == 0)) {
            return Ok(false);
        }
        let count = self.pending.len().min(WINDOW_TERMS.max(8 * self.cursors.len()));
        let (first, end, words) =
            (self.pending.start, self.pending.start + count, f.layout.words());
        self.pending.start = end;
        self.floor =
            if end == f.len() { Monomial::from_elem(0, words) } else { f.monomial(end - 1).into() };
        self.window.monomials.clear();
        self.window.monomials.extend_from_slice(&f.monomials[first * words..end * words]);
        f.coefficients[first..end].clone_into(&mut self.window.values);
        self.window.reindex(count);
        (self.own, self.strays.1) = (0..count, count);
        for row in (0..self.cursors.len()).step_by(64) {
            cx.check()?;
            self.subtract(row..self.cursors.len().min(row + 64), f, sides, ring);
        }
        Ok(true)
    }

    /// Subtracts the products of these left terms that lie in the window.
    fn subtract<R: Ring<Elem = E>>(
        &mut self,
        rows: std::ops::Range<usize>,
        f: &Sparse<E>,
        [left, right]: &[Terms<E>; 2],
        ring: &R,
    ) {
        let mut row = self.floor.clone();
        with_width!(f.layout.words(), WIDTH => {
            let words = width::<WIDTH>(f.layout.words());
            let (top, floor, row) = (&f.monomials[..words], &self.floor[..words], &mut row[..words]);
            for i in rows {
                let ratio = Pair(top, &left.ratios[i * words..][..words]);
                row.iter_mut().zip(ratio.words()).for_each(|(word, sum)| *word = sum);
                let (a, mut cursor) = (&left.coefficients[i], self.cursors[i]);
                let columns = right.ratios[cursor * words..].chunks_exact(words);
                for (column, b) in columns.zip(&right.coefficients[cursor..]) {
                    if Pair(row, column).is_below(floor) {
                        break;
                    }
                    ring.sub_mul(self.window.entry::<WIDTH>(Pair(row, column), || ring.zero()), a, b);
                    cursor += 1;
                }
                self.cursors[i] = cursor;
            }
        });
    }
}
