//! Carry-less products of words, and lanes of GF(2^k) built on them.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod blocks;
mod single;

use single::Single;

use super::lanes::Lanes;
use super::{Kernel, Target};
#[cfg(target_arch = "x86_64")]
use super::{products::Padded, products::meeting, products::sliding_sum, slices::steps};

/// Up to this many products of words, single ones cost less than preparing vectors.
#[cfg(target_arch = "x86_64")]
const FEW_PRODUCTS: usize = 16;

/// Vectors of words, read as polynomials over GF(2).
trait Carryless: Copy {
    const WIDTH: usize;
    type Vector: Copy;

    fn load(self, from: &[u64]) -> Self::Vector;
    fn store(self, to: &mut [u64], a: Self::Vector);
    fn splat(self, a: u64) -> Self::Vector;
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn shift_up(self, a: Self::Vector, bits: u32) -> Self::Vector;
    fn shift_down(self, a: Self::Vector, bits: u32) -> Self::Vector;
    /// The products, in a layout that only [`Self::halves`] can read, but that can be summed.
    fn mul(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];
    /// The low and the high words of products. It is its own inverse.
    fn halves(self, products: [Self::Vector; 2]) -> [Self::Vector; 2];
}

/// The instructions that multiply without carries. Only detection makes one.
#[derive(Clone, Copy, Debug)]
pub struct Multiplier {
    single: Single,
    #[cfg(target_arch = "x86_64")]
    avx2: Option<avx2::Avx2>,
    #[cfg(target_arch = "x86_64")]
    avx512: Option<avx512::Avx512>,
}

impl Multiplier {
    /// The fastest on this processor.
    pub fn best() -> Self {
        Self {
            single: Single::detect(),
            #[cfg(target_arch = "x86_64")]
            avx2: avx2::Avx2::detect(),
            #[cfg(target_arch = "x86_64")]
            avx512: avx512::Avx512::detect(),
        }
    }

    /// Adds the product of two packed polynomials to `y`, as far as that reaches.
    #[inline]
    pub fn add_product(self, y: &mut [u64], short: &[u64], long: &[u64]) {
        #[cfg(target_arch = "x86_64")]
        if let Some(vector) = self.avx2.filter(|_| short.len() * long.len() > FEW_PRODUCTS) {
            return Padded::with(long, |long| match self.avx512 {
                Some(widest) => widest.add_product(y, short, long.words()),
                None => vector.add_product(y, short, long.words()),
            });
        }
        self.single.unswitched(
            #[inline(always)]
            |words| blocks::add_product(words, y, short, long),
        );
    }
}

#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn add_product<C: Carryless>(words: C, y: &mut [u64], a: &[u64], padded: &[u64]) {
    let lanes = Field { words, modulus: Barrett::default() };
    // Each high word belongs one position up, so the last of a vector waits for the next.
    let mut highs = [0; 9];
    for k in steps::<Field<C>>(y.len()) {
        let terms = meeting::<Field<C>>(a, padded, k);
        let sum = if terms.is_empty() {
            lanes.empty()
        } else {
            sliding_sum(lanes, lanes.empty(), a, padded, k, terms)
        };
        let [low, high] = words.halves(sum);
        highs[0] = highs[C::WIDTH];
        words.store(&mut highs[1..], high);
        let value = words.xor(words.xor(words.load(&y[k..]), low), words.load(&highs));
        words.store(&mut y[k..], value);
    }
}

/// A polynomial of degree at most 64, prepared for Barrett's reduction.
#[derive(Clone, Copy, Debug, Default)]
struct Barrett {
    /// 64 less the degree. Products are shifted by it, so that the high word is what overflows.
    shift: u32,
    /// The polynomial without its leading term, shifted.
    tail: u64,
    /// `x^128` divided by the shifted polynomial, without its leading term.
    reciprocal: u64,
}

/// GF(2^k) for k up to 64: an element is the bits of its coordinates.
#[derive(Clone, Copy, Debug)]
pub struct Binary {
    modulus: Barrett,
    multiplier: Multiplier,
}

impl Binary {
    /// The ring in which `x^degree` is `tail`.
    pub fn new(degree: usize, tail: u64) -> Self {
        let shift = 64 - degree as u32;
        let (tail, mut rest, mut reciprocal) = (tail << shift, tail << shift, 0);
        for _ in 0..64 {
            reciprocal = reciprocal << 1 | rest >> 63;
            rest = (rest << 1) ^ ((rest >> 63) * tail);
        }
        Self { modulus: Barrett { shift, tail, reciprocal }, multiplier: Multiplier::best() }
    }

    pub fn degree(&self) -> usize {
        64 - self.modulus.shift as usize
    }

    #[inline]
    fn single(&self) -> Field<Single> {
        Field { words: self.multiplier.single, modulus: self.modulus }
    }

    #[inline]
    pub fn mul(&self, a: u64, b: u64) -> u64 {
        self.single().mul(a, b)
    }

    /// The element that a polynomial of degree below `2 k` stands for.
    #[inline]
    pub fn reduce(&self, wide: u128) -> u64 {
        self.single().reduce([wide as u64, (wide >> 64) as u64])
    }

    /// The inverse of a unit, by Euclid's algorithm with one term cancelled at a time.
    pub fn inv(&self, a: u64) -> Option<u64> {
        let Barrett { shift, tail, .. } = self.modulus;
        let first = 64 - shift - a.checked_ilog2()?;
        if a == 1 {
            return Some(1);
        }
        // The first step cancels the leading term, which may not fit a word.
        let above = (tail ^ (a << first << shift)) >> shift;
        let (mut above, mut below) = ((above, 1u64 << first), (a, 1));
        while above.0 > 1 {
            let swap = above.0 < below.0;
            (above, below) = std::hint::select_unpredictable(swap, (below, above), (above, below));
            let gap = below.0.leading_zeros() - above.0.leading_zeros();
            above = (above.0 ^ (below.0 << gap), above.1 ^ (below.1 << gap));
        }
        (above.0 == 1).then_some(above.1)
    }
}

impl Target for Binary {
    #[inline]
    fn run<K: Kernel<A>, A>(&self, arguments: A) -> K::Output {
        #[cfg(target_arch = "x86_64")]
        if let Some(vector) = self.multiplier.avx512 {
            return vector.run::<K, A>(self.modulus, arguments);
        } else if let Some(vector) = self.multiplier.avx2 {
            return vector.run::<K, A>(self.modulus, arguments);
        }
        K::run(self.single(), arguments)
    }
}

#[derive(Clone, Copy)]
struct Field<C> {
    words: C,
    modulus: Barrett,
}

impl<C: Carryless> Field<C> {
    /// The remainder of a product that is already shifted.
    #[inline(always)]
    fn remainder(self, [low, high]: [C::Vector; 2]) -> C::Vector {
        let (words, Barrett { shift, tail, reciprocal }) = (self.words, self.modulus);
        let quotient = words.xor(high, words.halves(words.mul(high, words.splat(reciprocal)))[1]);
        words.shift_down(
            words.xor(low, words.halves(words.mul(quotient, words.splat(tail)))[0]),
            shift,
        )
    }
}

impl<C: Carryless> Lanes for Field<C> {
    const WIDTH: usize = C::WIDTH;
    const CAPACITY: usize = 1 << 20;

    type Vector = C::Vector;
    type Factor = C::Vector;
    type Sum = [C::Vector; 2];

    #[inline(always)]
    fn load(self, from: &[u64]) -> C::Vector {
        self.words.load(from)
    }
    #[inline(always)]
    fn store(self, to: &mut [u64], a: C::Vector) {
        self.words.store(to, a);
    }
    #[inline(always)]
    fn splat(self, a: u64) -> C::Vector {
        self.words.splat(a)
    }
    #[inline(always)]
    fn add(self, a: C::Vector, b: C::Vector) -> C::Vector {
        self.words.xor(a, b)
    }
    #[inline(always)]
    fn sub(self, a: C::Vector, b: C::Vector) -> C::Vector {
        self.words.xor(a, b)
    }
    #[inline(always)]
    fn factor(self, a: C::Vector) -> C::Vector {
        self.words.shift_up(a, self.modulus.shift)
    }
    #[inline(always)]
    fn mul_lazy(self, a: C::Vector, b: C::Vector) -> C::Vector {
        self.remainder(self.words.halves(self.words.mul(a, b)))
    }
    #[inline(always)]
    fn settle(self, a: C::Vector) -> C::Vector {
        a
    }
    #[inline(always)]
    fn start(self, a: C::Vector) -> Self::Sum {
        self.words.halves([a, self.splat(0)])
    }
    #[inline(always)]
    fn accumulate(self, sum: Self::Sum, a: C::Vector, b: C::Vector) -> Self::Sum {
        self.merge(sum, self.words.mul(a, b))
    }
    #[inline(always)]
    fn include(self, sum: Self::Sum, a: C::Vector) -> Self::Sum {
        self.merge(sum, self.start(a))
    }
    #[inline(always)]
    fn merge(self, a: Self::Sum, b: Self::Sum) -> Self::Sum {
        [self.add(a[0], b[0]), self.add(a[1], b[1])]
    }
    #[inline(always)]
    fn reduce(self, sum: Self::Sum) -> C::Vector {
        let (words, shift) = (self.words, self.modulus.shift);
        let [low, high] = words.halves(sum);
        let carried = words.shift_down(words.shift_down(low, 1), 63 - shift);
        self.remainder([
            words.shift_up(low, shift),
            words.xor(words.shift_up(high, shift), carried),
        ])
    }
    #[inline(always)]
    fn total(self, sum: Self::Sum) -> u64 {
        let mut lanes = [0; 8];
        self.store(&mut lanes, self.reduce(sum));
        lanes.iter().fold(0, |total, lane| total ^ lane)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Rng;
    use crate::kernel::{products, slices};

    #[test]
    fn every_multiplier_agrees_with_the_portable_one() {
        let with = |single| Multiplier {
            single,
            #[cfg(target_arch = "x86_64")]
            avx2: None,
            #[cfg(target_arch = "x86_64")]
            avx512: None,
        };
        let rng = &mut Rng::with_seed(1);
        for degree in [2, 31, 64] {
            let a: Vec<u64> = (0..77).map(|_| rng.u64(..) >> (64 - degree)).collect();
            let results = [
                with(Single::PORTABLE),
                with(Single::detect()),
                #[cfg(target_arch = "x86_64")]
                Multiplier { avx512: None, ..Multiplier::best() },
                Multiplier::best(),
            ]
            .map(|multiplier| {
                let field = Binary { multiplier, ..Binary::new(degree, a[0]) };
                let (mut y, mut packed) = (a.clone(), vec![0; 90]);
                slices::axpy(&field, &mut y, a[1], &a[2..]);
                products::convolve(&field, &mut y, &a[..13], &a, 5);
                for (short, long, len) in
                    [(13, 77, 90), (13, 77, 20), (1, 2, 3), (3, 5, 4), (0, 5, 5)]
                {
                    multiplier.add_product(&mut packed[..len], &a[..short], &a[..long]);
                }
                (slices::dot(&field, &y, &a), y, packed)
            });
            assert!(results.iter().all(|result| *result == results[0]));
        }
    }
}
