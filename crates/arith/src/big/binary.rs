//! GF(2^k) for any `k`: an element is the bits of its coordinates, in as many words as it takes.

use super::Words;
use super::residues::Scratch;
use crate::bits::{pack, xor};
use crate::kernel::carryless::Multiplier;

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
    pub fn sum(
        &self,
        pairs: &mut dyn Iterator<Item = (&[u64], &[u64])>,
        wide: &mut Scratch,
        out: &mut [u64],
    ) {
        wide.resize(2 * out.len(), 0);
        pairs.for_each(|(a, b)| self.multiplier.add_product(wide, a, b));
        self.reduce(wide, out);
    }

    /// Barrett's reduction of a product, which is spoilt.
    pub fn reduce(&self, wide: &mut Scratch, out: &mut [u64]) {
        let w = out.len();
        wide.resize(4 * w, 0);
        let (product, room) = wide.split_at_mut(2 * w);
        out.fill(0);
        add_high(out, product, self.degree);
        if !self.reciprocal.is_empty() {
            self.multiplier.add_product(
                &mut room[..w + self.reciprocal.len()],
                &self.reciprocal,
                out,
            );
            add_high(out, room, self.degree - 1);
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

/// Adds to `y` the quotient of `x` by the variable to the power `shift`.
fn add_high(y: &mut [u64], x: &[u64], shift: usize) {
    let (x, down) = (&x[shift / 64..], shift % 64);
    for (i, y) in y.iter_mut().enumerate() {
        *y ^= x[i] >> down | x.get(i + 1).map_or(0, |next| next << 1 << (63 - down));
    }
}
