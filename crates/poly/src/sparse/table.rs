//! A small hash table that numbers packed monomials.
//!
//! Products and quotients are worked out one range of monomials at a time, so that this table
//! stays in the cache. It knows nothing of coefficients, and so is compiled once.

/// The words of one monomial, on the stack when they are few.
pub(super) type Monomial = smallvec::SmallVec<[u64; 4]>;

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
        for (word, &bound) in self.words().zip(bound) {
            if word != bound {
                return word < bound;
            }
        }
        false
    }

    #[inline]
    pub fn product(self) -> Monomial {
        let mut product = Monomial::new();
        self.words().for_each(|word| product.push(word));
        product
    }
}

/// The ratio of two monomials, in words that wrap.
#[inline]
pub(super) fn ratio(a: &[u64], b: &[u64]) -> Monomial {
    let mut ratio = Monomial::new();
    a.iter().zip(b).for_each(|(a, b)| ratio.push(a.wrapping_sub(*b)));
    ratio
}

const EMPTY: u32 = u32::MAX;

/// Slots for each entry; a sparse table seldom needs a second probe.
const SLOTS_PER_ENTRY: usize = 6;

pub(super) struct Table {
    words: usize,
    slots: Vec<u32>,
    monomials: Vec<u64>,
    len: usize,
    /// The entries that the last call of [`Self::locate`] found.
    pub found: Vec<u32>,
}

impl Table {
    pub fn new(words: usize) -> Self {
        Self { words, slots: Vec::new(), monomials: Vec::new(), len: 0, found: Vec::new() }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn monomial(&self, entry: usize) -> &[u64] {
        &self.monomials[entry * self.words..][..self.words]
    }

    /// Starts again from these distinct monomials, with room for `entries` in all.
    pub fn reset(&mut self, monomials: &[u64], entries: usize) {
        monomials.clone_into(&mut self.monomials);
        self.len = monomials.len() / self.words;
        self.index(entries);
    }

    /// The first word and the number of each entry, the greatest monomial first.
    pub fn descending(&self) -> Vec<(u64, usize)> {
        descending_order(&self.monomials, self.words)
    }

    /// Finds or enters `row` times each of the descending `columns`, as far down as `floor`.
    #[inline]
    pub fn locate(&mut self, row: &[u64], columns: &[u64], floor: &[u64]) {
        self.found.clear();
        if !columns.is_empty() && !Pair(row, columns).is_below(floor) {
            self.locate_some(row, columns, floor);
        }
    }

    fn locate_some(&mut self, row: &[u64], columns: &[u64], floor: &[u64]) {
        // A constant width unrolls every loop over the words.
        match self.words {
            1 => self.locate_words(1, row, columns, floor),
            2 => self.locate_words(2, row, columns, floor),
            words => self.locate_words(words, row, columns, floor),
        }
    }

    #[inline(always)]
    fn locate_words(&mut self, words: usize, row: &[u64], columns: &[u64], floor: &[u64]) {
        for column in columns.chunks_exact(words) {
            let key = Pair(&row[..words], column);
            if key.is_below(&floor[..words]) {
                break;
            }
            let mut slot = home(key.words(), self.slots.len());
            let entry = loop {
                let entry = self.slots[slot];
                if entry == EMPTY {
                    key.words().for_each(|word| self.monomials.push(word));
                    self.slots[slot] = self.len as u32;
                    self.len += 1;
                    if 3 * self.len > self.slots.len() {
                        self.index(self.len);
                    }
                    break self.len as u32 - 1;
                }
                let known = &self.monomials[entry as usize * words..][..words];
                if key.words().zip(known).all(|(a, b)| a == *b) {
                    break entry;
                }
                slot = (slot + 1) & (self.slots.len() - 1);
            };
            self.found.push(entry);
        }
    }

    #[inline(never)]
    fn index(&mut self, entries: usize) {
        self.slots.clear();
        self.slots.resize((SLOTS_PER_ENTRY * entries).next_power_of_two().max(8), EMPTY);
        let slots = &mut self.slots[..];
        let mut enter = |entry: usize, monomial: &[u64]| {
            let mut slot = home(monomial.iter().copied(), slots.len());
            while slots[slot] != EMPTY {
                slot = (slot + 1) & (slots.len() - 1);
            }
            slots[slot] = entry as u32;
        };
        match self.words {
            1 => self.monomials.iter().enumerate().for_each(|(entry, &word)| enter(entry, &[word])),
            words => self
                .monomials
                .chunks_exact(words)
                .enumerate()
                .for_each(|(entry, monomial)| enter(entry, monomial)),
        }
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

/// The first word and the index of each monomial, the greatest monomial first.
pub(super) fn descending_order(monomials: &[u64], words: usize) -> Vec<(u64, usize)> {
    let mut order: Vec<_> =
        monomials.chunks_exact(words).enumerate().map(|(index, m)| (m[0], index)).collect();
    // The stable sort merges runs, and a product by a short polynomial has few.
    order.sort_by_key(|&(first, _)| !first);
    if words > 1 {
        let whole = |index: usize| &monomials[index * words..][..words];
        for tied in order.chunk_by_mut(|a, b| a.0 == b.0) {
            tied.sort_unstable_by(|a, b| whole(b.1).cmp(whole(a.1)));
        }
    }
    order
}
