//! A small hash table from packed monomials to coefficients.
//!
//! Products and quotients are worked out one range of monomials at a time, so that this
//! table stays in the cache.

/// The words of one monomial, on the stack when they are few.
pub(super) type Monomial = smallvec::SmallVec<[u64; 2]>;

/// Runs `$body` with `$width` a constant: the number of words if that is 1 or 2, or else 0.
macro_rules! with_width {
    ($words:expr, $width:ident => $body:expr) => {
        match $words {
            1 => {
                const $width: usize = 1;
                $body
            }
            2 => {
                const $width: usize = 2;
                $body
            }
            _ => {
                const $width: usize = 0;
                $body
            }
        }
    };
}
pub(super) use with_width;

/// The number of words, known to the compiler unless `WIDTH` is 0.
#[inline(always)]
pub(super) fn width<const WIDTH: usize>(words: usize) -> usize {
    if WIDTH == 0 { words } else { WIDTH }
}

/// The product of two monomials, not yet written down. Words wrap, so one may be a ratio.
#[derive(Clone, Copy)]
pub(super) struct Pair<'a>(pub &'a [u64], pub &'a [u64]);

impl Pair<'_> {
    #[inline(always)]
    pub fn words(self) -> impl Iterator<Item = u64> {
        self.0.iter().zip(self.1).map(|(a, b)| a.wrapping_add(*b))
    }

    #[inline(always)]
    pub fn is_below(self, bound: &[u64]) -> bool {
        self.words().zip(bound).find(|(word, bound)| word != *bound).is_some_and(|(w, b)| w < *b)
    }
}

const EMPTY: u32 = u32::MAX;

/// Slots for each entry; a sparse table seldom needs a second probe.
const SLOTS_PER_ENTRY: usize = 4;

pub(super) struct Window<E> {
    words: usize,
    slots: Vec<u32>,
    pub monomials: Vec<u64>,
    pub values: Vec<E>,
}

impl<E> Window<E> {
    pub fn new(words: usize) -> Self {
        Self { words, slots: vec![EMPTY; 2], monomials: Vec::new(), values: Vec::new() }
    }

    pub fn monomial(&self, entry: usize) -> &[u64] {
        &self.monomials[entry * self.words..][..self.words]
    }

    /// Indexes `monomials` anew, with room for `entries` in all.
    pub fn reindex(&mut self, entries: usize) {
        self.slots.clear();
        self.slots.resize((SLOTS_PER_ENTRY * entries).next_power_of_two().max(2), EMPTY);
        with_width!(self.words, WIDTH => {
            let monomials = self.monomials.chunks_exact(width::<WIDTH>(self.words));
            for (entry, monomial) in monomials.enumerate() {
                let mut slot = home(monomial.iter().copied(), self.slots.len());
                while self.slots[slot] != EMPTY {
                    slot = (slot + 1) & (self.slots.len() - 1);
                }
                self.slots[slot] = entry as u32;
            }
        });
    }

    /// The value at a monomial; one that is absent is entered last, with the value `zero()`.
    #[inline(always)]
    pub fn entry<const WIDTH: usize>(&mut self, key: Pair<'_>, zero: impl FnOnce() -> E) -> &mut E {
        let words = width::<WIDTH>(self.words);
        let mut slot = home(key.words(), self.slots.len());
        while self.slots[slot] != EMPTY {
            let entry = self.slots[slot] as usize;
            if key.words().zip(&self.monomials[entry * words..][..words]).all(|(a, b)| a == *b) {
                return &mut self.values[entry];
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        let entry = self.values.len();
        self.slots[slot] = entry as u32;
        self.monomials.extend(key.words());
        self.values.push(zero());
        if 2 * entry >= self.slots.len() - 2 {
            self.reindex(entry + 1);
        }
        &mut self.values[entry]
    }
}

/// The first slot to try, among a power of two.
#[inline(always)]
fn home(words: impl Iterator<Item = u64>, slots: usize) -> usize {
    let mix = |hash: u64, word: u64| {
        let wide = u128::from(hash ^ word) * 0x9e37_79b9_7f4a_7c15;
        (wide >> 64) as u64 ^ wide as u64
    };
    (words.fold(0, mix).wrapping_mul(0xd6e8_feb8_6659_fd93) >> (64 - slots.trailing_zeros()))
        as usize
}
