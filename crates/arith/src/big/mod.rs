//! Finite fields of any size.

mod binary;
mod extension;
mod frobenius;
mod lifted;
mod residues;

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use binary::PackedBits;
use frobenius::Automorphisms;
use lifted::{BigTransform, Lifting};
use residues::{Residues, Scratch};
use smallvec::{SmallVec, smallvec};

use crate::bits::xor;
use crate::integer::{bits, inverse_mod, random_bits};
use crate::ntt::Transform;
use crate::{Field, FiniteField, Integer, Ring, Rng, tuning};

/// The coordinates of an element, one residue after another, or over GF(2) one bit after another.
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
    /// The prime field, if this is a proper extension.
    base: Option<BigField>,
    /// For Barrett's reduction, if the prime fits a word.
    reciprocal: Vec<u64>,
    /// The arithmetic of a proper extension of GF(2).
    binary: Option<PackedBits>,
    automorphisms: Automorphisms,
    lifting: OnceLock<Option<Arc<Lifting>>>,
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
        let base = (degree > 1).then(|| Self::prime(p));
        let reciprocal = residues
            .word
            .map(|prime| extension::reciprocal(&prime, degree, &tail))
            .unwrap_or_default();
        let binary =
            (degree > 1 && *p == 2.into()).then(|| PackedBits::new(degree, &tail, &reciprocal));
        if binary.is_some() {
            one.truncate(degree.div_ceil(64));
        }
        Self(Arc::new(Definition {
            binary,
            automorphisms: Automorphisms::default(),
            residues,
            degree,
            tail,
            one,
            base,
            reciprocal,
            lifting: OnceLock::new(),
        }))
    }

    /// GF(p).
    pub fn prime(p: &Integer) -> Self {
        Self::new(p, &[Integer::ZERO, Integer::ONE])
    }

    /// The element with these residues for its lowest coordinates.
    fn with_digits(&self, mut digits: Words) -> Words {
        if self.0.binary.is_some() {
            digits = crate::bits::pack(&digits, 1).into();
        }
        digits.resize(self.0.one.len(), 0);
        digits
    }

    /// Stores the sum of the products of `pairs`, with one reduction. `wide` is room to work in.
    #[inline(always)]
    fn sum<'a>(
        &self,
        pairs: impl Iterator<Item = (&'a Words, &'a Words)>,
        wide: &mut Scratch,
        out: &mut [u64],
    ) {
        let mut pairs = pairs.map(|(a, b)| (&a[..], &b[..]));
        match (self.0.degree, &self.0.binary) {
            (1, _) => self.0.residues.sum(pairs, wide, out),
            (_, Some(binary)) => binary.sum(pairs, wide, out),
            _ => self.sum_in_extension(&mut pairs, wide, out),
        }
    }

    /// Stores `a * b`.
    fn product(&self, a: &Words, b: &Words, wide: &mut Scratch, out: &mut [u64]) {
        self.sum([(a, b)].into_iter(), wide, out);
    }

    /// Whether this is a prime field of several words, whose long products are lifted to Z.
    fn is_lifted(&self) -> bool {
        self.0.degree == 1 && self.0.residues.word.is_none()
    }

    /// The conversions to word primes, if [`Self::is_lifted`].
    fn lifting(&self) -> Option<&Arc<Lifting>> {
        self.0
            .lifting
            .get_or_init(|| self.is_lifted().then(|| Lifting::new(self).map(Arc::new)).flatten())
            .as_ref()
    }

    /// The coefficients in `range` of `short * long`, unless the schoolbook method is faster.
    fn long_product(
        &self,
        short: &[Words],
        long: &[Words],
        range: Range<usize>,
    ) -> Option<Vec<Words>> {
        let terms = short.len().min(range.len());
        if !self.is_lifted() {
            return (terms >= self.kronecker_terms())
                .then(|| self.kronecker(short, long).drain(range).collect());
        }
        let len = (terms >= 3 * tuning::BIG_TRANSFORM_TERMS.get() / 2)
            .then(|| short.len() + long.len() - 1)?;
        let transform = self.transform(len, short.len())?;
        Some(transform.product(short, long, range))
    }
}

impl Ring for BigField {
    type Elem = Words;

    fn characteristic(&self) -> Integer {
        self.0.residues.p.clone()
    }
    #[inline]
    fn zero(&self) -> Words {
        match self.0.one.len() {
            len @ ..=4 => Words::from_buf_and_len([0; 4], len),
            len => smallvec![0; len],
        }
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
    fn has_free_products_by_one(&self) -> bool {
        self.0.degree >= 16 && self.0.binary.is_none()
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
        let mut product = self.zero();
        self.product(a, b, &mut Scratch::new(), &mut product);
        product
    }
    fn div_exact(&self, a: &Words, b: &Words) -> Option<Words> {
        Some(self.mul(a, &self.inv(b)?))
    }
    fn add_assign(&self, sum: &mut Words, a: &Words) {
        let (residues, sum, a) = (&self.0.residues, &mut sum[..], &a[..]);
        match (self.0.degree, &residues.word) {
            (1, _) => residues.add(sum, a),
            _ if self.0.binary.is_some() => xor(sum, a),
            (_, Some(prime)) => prime.add_each(sum, a),
            _ => sum
                .chunks_mut(residues.len())
                .zip(a.chunks(residues.len()))
                .for_each(|(sum, a)| residues.add(sum, a)),
        }
    }
    fn add_mul(&self, sum: &mut Words, a: &Words, b: &Words) {
        self.axpy(std::slice::from_mut(sum), a, std::slice::from_ref(b));
    }
    fn sub_each(&self, y: &mut [Words], x: &[Words]) {
        let residues = &self.0.residues;
        for (y, x) in y.iter_mut().zip(x) {
            match (self.0.degree, &residues.word) {
                (1, _) => residues.sub(y, x),
                _ if self.0.binary.is_some() => xor(y, x),
                (_, Some(prime)) => prime.sub_each(y, x),
                _ => y
                    .chunks_mut(residues.len())
                    .zip(x.chunks(residues.len()))
                    .for_each(|(y, x)| residues.sub(y, x)),
            }
        }
    }
    fn dot(&self, a: &[Words], b: &[Words]) -> Words {
        let mut sum = self.zero();
        self.sum(a.iter().zip(b), &mut Scratch::new(), &mut sum);
        sum
    }
    fn axpy(&self, y: &mut [Words], c: &Words, x: &[Words]) {
        let (mut wide, mut product) = (Scratch::new(), self.zero());
        for (y, x) in y.iter_mut().zip(x) {
            self.product(c, x, &mut wide, &mut product);
            self.add_assign(y, &product);
        }
    }
    fn scale(&self, y: &mut [Words], c: &Words) {
        let (mut wide, mut product) = (Scratch::new(), self.zero());
        for y in y {
            self.product(c, y, &mut wide, &mut product);
            std::mem::swap(y, &mut product);
        }
    }
    fn mul_each(&self, y: &mut [Words], x: &[Words]) {
        let (mut wide, mut product) = (Scratch::new(), self.zero());
        for (y, x) in y.iter_mut().zip(x) {
            self.product(x, y, &mut wide, &mut product);
            std::mem::swap(y, &mut product);
        }
    }
    fn eliminate(&self, y: &mut [Words], weights: &[Words; 3], x: &[Words]) {
        let (mut wide, mut sum, zero) = (Scratch::new(), self.zero(), self.zero());
        let term = |i: usize| x.get(i).unwrap_or(&zero);
        for (i, y) in y.iter_mut().enumerate() {
            self.sum(
                weights.iter().zip([&*y, term(i), term(i.wrapping_sub(1))]),
                &mut wide,
                &mut sum,
            );
            std::mem::swap(y, &mut sum);
        }
    }
    fn poly_mul(&self, a: &[Words], b: &[Words]) -> Vec<Words> {
        crate::ring::poly_mul_by_adding(self, a, b)
    }
    fn add_product(&self, y: &mut [Words], a: &[Words], b: &[Words], start: usize) {
        let end = (start + y.len()).min((a.len() + b.len()).saturating_sub(1));
        let (a, b) = (&a[..a.len().min(end)], &b[..b.len().min(end)]);
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        if let Some(product) = self.long_product(short, long, start..end) {
            return self.add_each(y, &product);
        }
        let (mut wide, mut sum) = (Scratch::new(), self.zero());
        // A square has each product twice, but for the one in the middle.
        let doubled =
            std::ptr::eq(a, b).then(|| a.iter().map(|c| self.add(c, c)).collect::<Vec<_>>());
        for (y, power) in y.iter_mut().zip(start..end) {
            let top = long.len().min(power + 1);
            let (first, falling) = (power + 1 - top, long[..top].iter().rev());
            match &doubled {
                None => self.sum(short[first..].iter().zip(falling), &mut wide, &mut sum),
                Some(doubled) => {
                    let middle = power.is_multiple_of(2).then(|| &a[power / 2]);
                    let rising = doubled[first..power.div_ceil(2)].iter().chain(middle);
                    self.sum(
                        rising.zip(falling).filter(|(c, _)| !self.is_zero(c)),
                        &mut wide,
                        &mut sum,
                    );
                }
            }
            self.add_assign(y, &sum);
        }
    }
    fn transform(&self, min_len: usize, terms: usize) -> Option<Box<dyn Transform<Words>>> {
        Some(Box::new(BigTransform::new(self, min_len).filter(|_| terms <= lifted::MAX_TERMS)?))
    }
    fn transform_threshold(&self) -> usize {
        if self.is_lifted() { tuning::BIG_TRANSFORM_TERMS.get() } else { usize::MAX }
    }
    fn matrix_mul(&self, a: &[Words], b: &[Words], inner: usize) -> Vec<Words> {
        let (rows, columns) = (a.len() / inner, b.len() / inner);
        if let Some(lifting) = (rows.min(columns).min(inner / 4) >= tuning::LIFTED_SIDE.get())
            .then(|| self.lifting())
            .flatten()
        {
            return lifting.matrix_mul(self, a, b, inner);
        }
        let (mut wide, mut product) = (Scratch::new(), vec![self.zero(); rows * columns]);
        for (i, entry) in product.iter_mut().enumerate() {
            let column = b[i % columns..].iter().step_by(columns);
            self.sum(a[i / columns * inner..].iter().zip(column), &mut wide, entry);
        }
        product
    }
}

impl Field for BigField {
    fn inv(&self, a: &Words) -> Option<Words> {
        let residues = &self.0.residues;
        match &self.0.base {
            _ if self.is_zero(a) => None,
            Some(base) => self.inv_in_extension(base, a),
            None => Some(self.integer(&inverse_mod(&residues.decode(a), &residues.p)?)),
        }
    }
}

impl FiniteField for BigField {
    fn degree(&self) -> usize {
        self.0.degree
    }
    fn random(&self, rng: &mut Rng) -> Words {
        let Definition { residues, degree, .. } = &*self.0;
        // The spare bits make the bias negligible.
        let size = bits(&residues.p) + 64;
        self.with_digits(match &residues.word {
            Some(prime) => (0..*degree).map(|_| prime.random(rng)).collect(),
            None => (0..*degree).flat_map(|_| residues.least(&random_bits(size, rng))).collect(),
        })
    }
    fn coordinates(&self, a: &Words) -> Vec<Integer> {
        let Definition { residues, degree, binary, .. } = &*self.0;
        match (binary, &residues.word) {
            (Some(_), _) => (0..*degree).map(|i| (a[i / 64] >> (i % 64) & 1).into()).collect(),
            (_, Some(_)) => a.iter().map(|&c| c.into()).collect(),
            _ => a.chunks(residues.len()).map(|c| residues.decode(c)).collect(),
        }
    }
    fn element(&self, coordinates: &[Integer]) -> Words {
        let Definition { residues, degree, tail, .. } = &*self.0;
        let block = |block: &[Integer]| {
            let mut digits: Words = smallvec![0; degree * residues.len()];
            digits
                .chunks_mut(residues.len())
                .zip(block)
                .for_each(|(out, c)| residues.encode(c, out));
            self.with_digits(digits)
        };
        let horner = |high: Words, mut low: Words| {
            self.add_mul(&mut low, &high, &self.with_digits(Words::from_slice(tail)));
            low
        };
        coordinates.chunks(*degree).rev().map(block).reduce(horner).unwrap_or_else(|| self.zero())
    }
    fn frobenius(&self, values: &mut [Words], times: usize) {
        self.0.automorphisms.apply(self, values, times % self.0.degree);
    }
}
