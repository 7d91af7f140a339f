//! How an exponent vector is packed into words.

use polycleave_arith::{Error, Result};

/// The largest exponent of one variable, so that a difference of two fits an `i32`.
pub const MAX_DEGREE: u32 = i32::MAX as u32;

/// Fields of equal width, earlier variables in earlier words and higher bits.
///
/// Packed monomials therefore compare lexicographically, and multiply by adding words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    variables: u32,
    words: u32,
    per_word: u32,
    bits: u32,
}

/// Where one variable's exponent lies.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    word: usize,
    shift: u32,
    mask: u64,
}

impl Slot {
    /// The exponent in a packed monomial.
    #[inline]
    pub fn get(self, monomial: &[u64]) -> u32 {
        (monomial[self.word] >> self.shift & self.mask) as u32
    }

    /// Replaces the exponent by one that fits the layout.
    #[inline]
    pub fn set(self, monomial: &mut [u64], exponent: u32) {
        let word = &mut monomial[self.word];
        *word = *word & !(self.mask << self.shift) | u64::from(exponent) << self.shift;
    }
}

impl Layout {
    /// The fewest words that hold exponents up to `degree`, with fields as wide as they allow.
    pub fn new(variables: usize, degree: u32) -> Self {
        let variables = variables as u32;
        let needed = (u32::BITS - degree.leading_zeros()).max(1);
        let words = variables.div_ceil(64 / needed).max(1);
        let per_word = variables.div_ceil(words).max(2);
        Self { variables, words, per_word, bits: 64 / per_word }
    }

    /// As [`Self::new`], refusing a degree above [`MAX_DEGREE`].
    pub fn checked(variables: usize, degree: u64) -> Result<Self> {
        if degree > u64::from(MAX_DEGREE) {
            return Err(Error::limit(format!(
                "degree {degree} is above the limit of {MAX_DEGREE}"
            )));
        }
        Ok(Self::new(variables, degree as u32))
    }

    /// The number of variables.
    #[inline]
    pub fn variables(self) -> usize {
        self.variables as usize
    }

    /// The number of words in a monomial.
    #[inline]
    pub fn words(self) -> usize {
        self.words as usize
    }

    /// The largest exponent that fits.
    #[inline]
    pub fn capacity(self) -> u32 {
        u32::MAX >> (32 - self.bits)
    }

    /// Whichever of the two holds the larger exponents.
    pub fn wider(self, other: Self) -> Self {
        if other.bits > self.bits { other } else { self }
    }

    /// Where `variable` lies.
    #[inline]
    pub fn slot(self, variable: usize) -> Slot {
        let (word, field) = (variable as u32 / self.per_word, variable as u32 % self.per_word);
        let shift = (self.per_word - 1 - field) * self.bits;
        Slot { word: word as usize, shift, mask: self.capacity().into() }
    }

    /// Packs exponents that fit.
    #[inline]
    pub fn pack(self, exponents: &[u32], monomial: &mut [u64]) {
        monomial[self.words() - 1] = 0;
        for (word, fields) in monomial.iter_mut().zip(exponents.chunks(self.per_word as usize)) {
            let packed = fields.iter().fold(0, |high, &e| high << self.bits | u64::from(e));
            *word = packed << ((self.per_word - fields.len() as u32) * self.bits);
        }
    }

    /// The inverse of [`Self::pack`].
    #[inline]
    pub fn unpack(self, monomial: &[u64], exponents: &mut [u32]) {
        let mask = self.capacity();
        for (&word, fields) in monomial.iter().zip(exponents.chunks_mut(self.per_word as usize)) {
            let mut shift = self.per_word * self.bits;
            for exponent in fields {
                shift -= self.bits;
                *exponent = (word >> shift) as u32 & mask;
            }
        }
    }

    /// The packed form of exponents that fit.
    pub fn packed(self, exponents: &[u32]) -> Vec<u64> {
        let mut monomial = vec![0; self.words()];
        self.pack(exponents, &mut monomial);
        monomial
    }

    /// The highest bit of every field in a word.
    pub(super) fn top_bits(self) -> u64 {
        (1..=self.per_word).fold(0, |bits, field| bits | 1 << (field * self.bits - 1))
    }

    /// In every field of a word, all ones if `a` holds at least as much as `b`, or else zeros.
    #[inline]
    pub(super) fn at_least(self, top_bits: u64, a: u64, b: u64) -> u64 {
        let low_parts = (a | top_bits) - (b & !top_bits);
        let tops = (a & !b | !(a ^ b) & low_parts) & top_bits;
        tops | (tops - (tops >> (self.bits - 1)))
    }
}
