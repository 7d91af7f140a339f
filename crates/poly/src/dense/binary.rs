//! Polynomials over GF(2), packed into words.

use std::hint::select_unpredictable;

use polycleave_arith::{Context, Result, Ring, bits};

/// A modulus with at most this many terms reduces by shifts.
const SPARSE_TERMS: u32 = 9;

/// A polynomial over GF(2), the constant in the lowest bit, with no zero word at the top.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct BinaryPoly(Vec<u64>);

impl BinaryPoly {
    fn new(words: Vec<u64>) -> Self {
        let mut f = Self(words);
        f.trim();
        f
    }

    fn trim(&mut self) {
        while self.0.last() == Some(&0) {
            self.0.pop();
        }
    }

    /// The polynomial whose terms are the bits of `word`.
    pub fn word(word: u64) -> Self {
        Self::new(vec![word])
    }

    /// Packs `f`, over a ring that is GF(2).
    pub fn pack<R: Ring>(ring: &R, f: &[R::Elem]) -> Self {
        let word = |part: &[R::Elem]| {
            part.iter().rfold(0, |word, c| word << 1 | u64::from(!ring.is_zero(c)))
        };
        Self::new(f.chunks(64).map(word).collect())
    }

    /// Undoes [`Self::pack`].
    pub fn unpack<R: Ring>(&self, ring: &R) -> Vec<R::Elem> {
        let values = [ring.zero(), ring.one()];
        (0..self.terms()).map(|i| values[self.bit(i)].clone()).collect()
    }

    fn bit(&self, i: usize) -> usize {
        (self.0[i / 64] >> (i % 64) & 1) as usize
    }

    /// The length of the dense form.
    fn terms(&self) -> usize {
        self.0.last().map_or(0, |top| 64 * self.0.len() - top.leading_zeros() as usize)
    }

    /// The degree, taken to be 0 for the zero polynomial.
    pub fn degree(&self) -> usize {
        self.terms().saturating_sub(1)
    }

    /// `self += other * x^shift`.
    pub fn add_shifted(&mut self, other: &Self, shift: usize) {
        let (skipped, up, x) = (shift / 64, shift % 64, &other.0[..]);
        self.0.resize(self.0.len().max(skipped + x.len() + 1), 0);
        let y = &mut self.0[skipped..];
        if let (Some(first), Some(last)) = (x.first(), x.last()) {
            y[0] ^= first << up;
            for ((y, high), low) in y[1..].iter_mut().zip(&x[1..]).zip(x) {
                *y ^= high << up | low >> 1 >> (63 - up);
            }
            y[x.len()] ^= last >> 1 >> (63 - up);
        }
        self.trim();
    }

    /// The quotient by `x^shift`.
    fn high(&self, shift: usize) -> Self {
        let (words, down) = (self.0.get(shift / 64..).unwrap_or_default(), shift % 64);
        let mut high = Vec::with_capacity(words.len());
        high.extend(words.windows(2).map(|pair| pair[0] >> down | pair[1] << 1 << (63 - down)));
        high.extend(words.last().map(|last| last >> down));
        Self::new(high)
    }

    /// Keeps the terms below `x^len`.
    fn truncate(&mut self, len: usize) {
        self.0.truncate(len / 64 + 1);
        if let Some(top) = self.0.get_mut(len / 64) {
            *top &= (1 << (len % 64)) - 1;
        }
        self.trim();
    }

    /// `self * other`.
    pub fn mul(&self, other: &Self) -> Self {
        Self::new(bits::mul(&self.0, &other.0))
    }

    /// The square, which only spreads the bits out.
    pub fn square(&self) -> Self {
        let spread = |half: u64| {
            let masks = [16, 8, 4, 2, 1].map(|gap| (gap, u64::MAX / ((1 << gap) + 1)));
            masks.iter().fold(half, |bits, (gap, mask)| (bits | bits << gap) & mask)
        };
        let mut square = vec![0; 2 * self.0.len()];
        for (pair, word) in square.chunks_exact_mut(2).zip(&self.0) {
            (pair[0], pair[1]) = (spread(word & 0xffff_ffff), spread(word >> 32));
        }
        Self::new(square)
    }

    /// The quotient of `x^(deg self + k)` by `self`, by Newton's iteration.
    fn reciprocal(&self, k: usize) -> Self {
        let top = self.high(self.degree().saturating_sub(k));
        match k {
            0 => Self::word(1),
            1 => Self::word(2 + if top.degree() == 1 { top.0[0] & 1 } else { 0 }),
            _ => top.reciprocal(k.div_ceil(2)).square().mul(&top).high(top.degree() + k % 2),
        }
    }

    /// The quotient by `divisor`, which is not zero.
    pub fn quotient(&self, divisor: &Self) -> Self {
        let k = self.degree().saturating_sub(divisor.degree());
        self.high(divisor.degree()).mul(&divisor.reciprocal(k)).high(k)
    }

    /// The greatest common divisor, in quadratic time: Lehmer's algorithm, with the steps that
    /// the top 64 terms determine applied by carry-less products.
    pub fn gcd(self, other: Self, cx: &Context) -> Result<Self> {
        let (mut a, mut b) = (self, other);
        loop {
            if a.terms() < b.terms() {
                std::mem::swap(&mut a, &mut b);
            }
            if b.0.is_empty() {
                return Ok(a);
            } else if a.terms() - b.terms() >= 32 {
                let multiple = a.quotient(&b).mul(&b);
                a.add_shifted(&multiple, 0);
                continue;
            } else if a.0.len().is_multiple_of(16) {
                cx.check()?;
            }
            let shift = a.terms().saturating_sub(64);
            let [mut above, mut below] = [(a.word_at(shift), [1, 0]), (b.word_at(shift), [0, 1])];
            while below.0 >> if shift == 0 { 0 } else { 32 } != 0 {
                let (gap, [u, v]) = (below.0.leading_zeros() - above.0.leading_zeros(), below.1);
                above.0 ^= below.0 << gap;
                above.1 = [above.1[0] ^ (u << gap), above.1[1] ^ (v << gap)];
                let swap = above.0 < below.0;
                (above, below) = select_unpredictable(swap, (below, above), (above, below));
            }
            if shift == 0 {
                return Ok(Self::word(above.0));
            }
            [a, b] = [above.1, below.1].map(|[u, v]| {
                let mut sum = bits::mul(&a.0, &[u]);
                bits::xor(&mut sum, &bits::mul(&b.0, &[v]));
                Self::new(sum)
            });
        }
    }

    /// The 64 terms from `x^shift` on.
    fn word_at(&self, shift: usize) -> u64 {
        let word = |i: usize| u128::from(self.0.get(i).copied().unwrap_or(0));
        ((word(shift / 64 + 1) << 64 | word(shift / 64)) >> (shift % 64)) as u64
    }
}

/// A packed polynomial of degree `n`, at least 1, prepared for many reductions.
pub struct BinaryModulus {
    f: BinaryPoly,
    reducer: Reducer,
}

enum Reducer {
    /// The exponents below `n`, if they are few and well below it.
    Sparse(Vec<usize>),
    /// The quotient of `x^(2 n)`.
    Reciprocal(BinaryPoly),
}

impl BinaryModulus {
    /// Prepares `f`.
    pub fn new(f: &BinaryPoly) -> Self {
        let n = f.degree();
        let sparse = f.0.iter().map(|word| word.count_ones()).sum::<u32>() <= SPARSE_TERMS;
        let tail = sparse.then(|| (0..n).filter(|&i| f.bit(i) == 1).collect::<Vec<_>>());
        let tail = tail.filter(|tail| tail.iter().all(|&exponent| exponent <= n - n.div_ceil(16)));
        Self {
            f: f.clone(),
            reducer: tail.map_or_else(|| Reducer::Reciprocal(f.reciprocal(n)), Reducer::Sparse),
        }
    }

    /// The remainder of `a`, of any degree.
    pub fn reduce(&self, mut a: BinaryPoly) -> BinaryPoly {
        let n = self.f.degree();
        while a.terms() > n {
            let start = a.degree().saturating_sub(2 * n);
            let top = a.high(start + n);
            match &self.reducer {
                Reducer::Reciprocal(reciprocal) => {
                    a.add_shifted(&top.mul(reciprocal).high(n).mul(&self.f), start)
                }
                Reducer::Sparse(tail) => {
                    a.truncate(start + n);
                    tail.iter().for_each(|exponent| a.add_shifted(&top, start + exponent));
                }
            }
        }
        a
    }
}
