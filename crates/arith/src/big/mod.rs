//! Finite fields of any size.

mod residues;

use std::sync::Arc;

use residues::{Residues, Scratch};
use smallvec::{SmallVec, smallvec};

use crate::integer::{bits, inverse_mod, random_bits};
use crate::{Field, FiniteField, Integer, Ring, Rng};

/// The coordinates of an element, one residue after another.
type Words = SmallVec<[u64; 4]>;

/// GF(p^k) for any `p` and `k`. It is cheap to clone.
#[derive(Clone, Debug)]
pub struct BigField(Arc<Definition>);

#[derive(Debug)]
struct Definition {
    residues: Residues,
    degree: usize,
    /// `x^degree`, reduced, without the zeros at the top.
    tail: Vec<u64>,
    one: Words,
}

impl BigField {
    /// The field that a root of `minimal`, monic and irreducible modulo the prime `p`, generates.
    pub fn new(p: &Integer, minimal: &[Integer]) -> Self {
        let (residues, degree) = (Residues::new(p), minimal.len().max(2) - 1);
        let w = residues.len();
        let (mut tail, mut one): (_, Words) = (vec![0; degree * w], smallvec![0; degree * w]);
        tail.chunks_mut(w).zip(minimal).for_each(|(out, c)| residues.encode(&-c, out));
        tail.truncate(tail.iter().rposition(|&word| word != 0).map_or(0, |top| (top / w + 1) * w));
        residues.encode(&Integer::ONE, &mut one);
        Self(Arc::new(Definition { residues, degree, tail, one }))
    }

    /// GF(p).
    pub fn prime(p: &Integer) -> Self {
        Self::new(p, &[Integer::ZERO, Integer::ONE])
    }

    /// Room for a sum of products, before any reduction.
    #[inline]
    fn wide(&self) -> Scratch {
        self.0.residues.wide(2 * self.0.degree - 1)
    }

    /// `wide += a * b`.
    #[inline]
    fn accumulate(&self, wide: &mut [u64], a: &[u64], b: &[u64]) {
        let residues = &self.0.residues;
        if self.0.degree == 1 {
            return residues.accumulate(wide, a, b);
        }
        let (w, stride) = (residues.len(), residues.wide_len());
        for (i, a) in a.chunks(w).enumerate().filter(|(_, a)| a.iter().any(|&word| word != 0)) {
            for (sum, b) in wide[i * stride..].chunks_mut(stride).zip(b.chunks(w)) {
                residues.accumulate(sum, a, b);
            }
        }
    }

    /// Stores the element that `wide` stands for, and clears `wide`.
    #[inline]
    fn reduce(&self, wide: &mut [u64], out: &mut [u64]) {
        let Definition { residues, degree, tail, .. } = &*self.0;
        let (w, stride) = (residues.len(), residues.wide_len());
        for i in (0..degree - 1).rev() {
            residues.reduce(&mut wide[(degree + i) * stride..], out);
            self.accumulate(&mut wide[i * stride..], &out[..w], tail);
        }
        for i in 0..*degree {
            residues.reduce(&mut wide[i * stride..], &mut out[i * w..]);
        }
        wide.fill(0);
    }

    /// The inverse in a proper extension, by Euclid's algorithm with one term cancelled at a time.
    fn inv_in_extension(&self, a: &Words) -> Option<Words> {
        let Definition { residues, degree, tail, one } = &*self.0;
        let (base, w) = (Self::prime(&residues.p), residues.len());
        let split = |words: &[u64]| words.chunks(w).map(Words::from_slice).collect::<Vec<_>>();
        let mut minimal: Vec<Words> = split(tail).iter().map(|c| base.neg(c)).collect();
        minimal.resize(*degree, base.zero());
        minimal.push(base.one());
        let (mut above, mut below) = ((minimal, split(&self.zero())), (split(a), split(one)));
        loop {
            let top = below.0.iter().rposition(|c| !base.is_zero(c))?;
            below.0.truncate(top + 1);
            let inverse = base.inv(&below.0[top])?;
            if top == 0 {
                base.scale(&mut below.1, &inverse);
                return Some(below.1.into_iter().flatten().collect());
            }
            for shift in (0..above.0.len() - top).rev() {
                let weight = base.neg(&base.mul(&above.0[shift + top], &inverse));
                base.axpy(&mut above.0[shift..], &weight, &below.0);
                base.axpy(&mut above.1[shift..], &weight, &below.1);
            }
            std::mem::swap(&mut above, &mut below);
        }
    }
}

impl Ring for BigField {
    type Elem = Words;

    fn characteristic(&self) -> Integer {
        self.0.residues.p.clone()
    }
    #[inline]
    fn zero(&self) -> Words {
        smallvec![0; self.0.one.len()]
    }
    fn one(&self) -> Words {
        Words::from_slice(&self.0.one)
    }
    fn integer(&self, n: &Integer) -> Words {
        let mut a = self.zero();
        self.0.residues.encode(n, &mut a);
        a
    }
    #[inline]
    fn is_zero(&self, a: &Words) -> bool {
        a.iter().all(|&word| word == 0)
    }
    fn is_one(&self, a: &Words) -> bool {
        *a == self.0.one
    }
    fn add(&self, a: &Words, b: &Words) -> Words {
        let mut sum = Words::from_slice(a);
        self.add_assign(&mut sum, b);
        sum
    }
    fn sub(&self, a: &Words, b: &Words) -> Words {
        let mut difference = [Words::from_slice(a)];
        self.sub_each(&mut difference, std::slice::from_ref(b));
        let [difference] = difference;
        difference
    }
    fn mul(&self, a: &Words, b: &Words) -> Words {
        self.dot(std::slice::from_ref(a), std::slice::from_ref(b))
    }
    fn div_exact(&self, a: &Words, b: &Words) -> Option<Words> {
        Some(self.mul(a, &self.inv(b)?))
    }
    fn add_assign(&self, sum: &mut Words, a: &Words) {
        let (residues, sum, a) = (&self.0.residues, &mut sum[..], &a[..]);
        for start in (0..self.0.degree).map(|i| i * residues.len()) {
            residues.add(&mut sum[start..], &a[start..]);
        }
    }
    fn add_mul(&self, sum: &mut Words, a: &Words, b: &Words) {
        self.axpy(std::slice::from_mut(sum), a, std::slice::from_ref(b));
    }
    fn sub_each(&self, y: &mut [Words], x: &[Words]) {
        let residues = &self.0.residues;
        for (y, x) in y.iter_mut().zip(x) {
            for start in (0..self.0.degree).map(|i| i * residues.len()) {
                residues.sub(&mut y[start..], &x[start..]);
            }
        }
    }
    fn dot(&self, a: &[Words], b: &[Words]) -> Words {
        let (mut wide, mut sum) = (self.wide(), self.zero());
        a.iter().zip(b).for_each(|(a, b)| self.accumulate(&mut wide, a, b));
        self.reduce(&mut wide, &mut sum);
        sum
    }
    fn axpy(&self, y: &mut [Words], c: &Words, x: &[Words]) {
        let (mut wide, mut product) = (self.wide(), self.zero());
        for (y, x) in y.iter_mut().zip(x) {
            self.accumulate(&mut wide, c, x);
            self.reduce(&mut wide, &mut product);
            self.add_assign(y, &product);
        }
    }
    fn scale(&self, y: &mut [Words], c: &Words) {
        let mut wide = self.wide();
        for y in y {
            self.accumulate(&mut wide, c, y);
            self.reduce(&mut wide, y);
        }
    }
    fn mul_each(&self, y: &mut [Words], x: &[Words]) {
        let mut wide = self.wide();
        for (y, x) in y.iter_mut().zip(x) {
            self.accumulate(&mut wide, x, y);
            self.reduce(&mut wide, y);
        }
    }
}

impl Field for BigField {
    fn inv(&self, a: &Words) -> Option<Words> {
        let residues = &self.0.residues;
        if self.is_zero(a) {
            None
        } else if self.0.degree == 1 {
            Some(self.integer(&inverse_mod(&residues.decode(a), &residues.p)?))
        } else {
            self.inv_in_extension(a)
        }
    }
}

impl FiniteField for BigField {
    fn degree(&self) -> usize {
        self.0.degree
    }
    fn random(&self, rng: &mut Rng) -> Words {
        // The spare bits make the bias negligible.
        let size = bits(&self.0.residues.p) + 64;
        (0..self.0.degree).flat_map(|_| self.0.residues.least(&random_bits(size, rng))).collect()
    }
    fn coordinates(&self, a: &Words) -> Vec<Integer> {
        a.chunks(self.0.residues.len()).map(|c| self.0.residues.decode(c)).collect()
    }
    fn element(&self, coordinates: &[Integer]) -> Words {
        let Definition { residues, degree, tail, .. } = &*self.0;
        let mut step = self.zero();
        step[..tail.len()].copy_from_slice(tail);
        let mut sum = self.zero();
        for block in coordinates.chunks(*degree).rev() {
            let mut low = self.zero();
            low.chunks_mut(residues.len()).zip(block).for_each(|(out, c)| residues.encode(c, out));
            self.add_mul(&mut low, &sum, &step);
            sum = low;
        }
        sum
    }
}
