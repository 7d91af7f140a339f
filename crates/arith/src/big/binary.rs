//! GF(2^k) for any `k`: an element is the bits of its coordinates, in as many words as it takes.

use super::Words;
use super::residues::Scratch;
use crate::bits::{pack, xor};
use crate::kernel::carryless::Multiplier;

/// Products of elements of up to this many words are formed on the stack.
const STACK_WORDS: usize = 4;

#[derive(Debug)]
pub struct PackedBits {
    degree: usize,
    /// `x^degree`, reduced.
    tail: Vec<u64>,
    /// See [`super::extension::reciprocal`].
    reciprocal: Vec<u64>,
    multiplier: Multiplier,
}

impl PackedBits {
    /// `tail` and `reciprocal` are given with a word for each bit.
    pub fn new(degree: usize, tail: &[u64], reciprocal: &[u64]) -> Self {
        let (tail, reciprocal) = (pack(tail, 1), pack(reciprocal, 1));
        Self { degree, tail, reciprocal, multiplier: Multiplier::best() }
    }

    /// Stores the sum of the products of `pairs`, with one reduction.
    #[inline(always)]
    pub fn sum<'a>(
        &self,
        pairs: impl Iterator<Item = (&'a [u64], &'a [u64])>,
        wide: &mut Scratch,
        out: &mut [u64],
    ) {
        let w = out.len();
        // Zeroing a fixed size needs no call.
        let mut short = [0; 4 * STACK_WORDS];
        let wide = short.get_mut(..4 * w).unwrap_or_else(|| {
            wide.clear();
            wide.resize(4 * w, 0);
            wide
        });
        pairs.for_each(|(a, b)| self.multiplier.add_product(&mut wide[..2 * w], a, b));
        self.reduce(wide, out);
    }

    /// Barrett's reduction of the product in the first half of `wide`. The other half is zero, and
    /// both are spoilt.
    pub fn reduce(&self, wide: &mut [u64], out: &mut [u64]) {
        let w = out.len();
        let (product, room) = wide.split_at_mut(2 * w);
        out.iter_mut().zip(high(product, self.degree)).for_each(|(y, x)| *y = x);
        if !self.reciprocal.is_empty() {
            self.multiplier.add_product(room, &self.reciprocal, out);
            out.iter_mut().zip(high(room, self.degree - 1)).for_each(|(y, x)| *y ^= x);
        }
        self.multiplier.add_product(&mut product[..w], &self.tail, out);
        out.copy_from_slice(&product[..w]);
        out[w - 1] &= u64::MAX >> (64 * w - self.degree);
    }

    /// The inverse of a unit, by Euclid's algorithm with one term cancelled at a time.
    pub fn inv(&self, a: &[u64]) -> Option<Words> {
        // Each row is a remainder and, after it, its cofactor.
        let half = self.degree / 64 + 1;
        let [mut above, mut below] = [(); 2].map(|()| vec![0; 2 * half]);
        xor(&mut above, &self.tail);
        xor(&mut below, a);
        above[self.degree / 64] |= 1 << (self.degree % 64);
        below[half] = 1;
        let degree = |row: &[u64]| {
            let top = row[..half].iter().rposition(|&word| word != 0)?;
            Some(64 * top + row[top].ilog2() as usize)
        };
        let (mut high, mut low) = (self.degree, degree(&below)?);
        while low > 0 {
            let (shift, mut carry) = (high - low, 0);
            for (y, &x) in above[shift / 64..].iter_mut().zip(&below) {
                *y ^= x << (shift % 64) | carry;
                carry = x >> 1 >> (63 - shift % 64);
            }
            high = degree(&above)?;
            if high < low {
                (above, below, high, low) = (below, above, low, high);
            }
        }
        Some(Words::from_slice(&below[half..half + a.len()]))
    }
}

/// The words of the quotient of `x` by the variable to the power `shift`.
#[inline(always)]
fn high(x: &[u64], shift: usize) -> impl Iterator<Item = u64> {
    let (x, down) = (&x[shift / 64..], shift % 64);
    (0..x.len())
        .map(move |i| x[i] >> down | x.get(i + 1).map_or(0, |next| next << 1 << (63 - down)))
}
