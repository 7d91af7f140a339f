//! Finite fields GF(p^k) whose elements fit a word.

mod binary;
mod packed;

use std::sync::Arc;

use binary::Binary;
use packed::Packed;

use crate::primes::prime_divisors;
use crate::{Field, FiniteField, Integer, Ring, Rng, Zp};

/// GF(p^k), if `k` residues modulo `p` fit a word. The words 0 and 1 are the elements 0 and 1.
#[derive(Clone, Debug)]
pub struct Fq {
    prime: Zp,
    minimal: Arc<[u64]>,
    form: Form,
}

/// How elements are stored.
#[derive(Clone, Debug)]
enum Form {
    Prime,
    Binary(Binary),
    Packed(Arc<Packed>),
}

impl Fq {
    /// The field that a root of `minimal`, monic and irreducible modulo the prime `p`, generates;
    /// `None` if its elements do not fit a word.
    pub fn new(p: u64, minimal: &[u64]) -> Option<Self> {
        let (prime, degree) = (Zp::new(p), minimal.len().saturating_sub(1));
        if !Self::fits(p, degree) {
            return None;
        }
        let form = match (p, degree) {
            (_, 1) => Form::Prime,
            (2, _) => Form::Binary(Binary::new(minimal)),
            _ => Form::Packed(Arc::new(Packed::new(prime, minimal))),
        };
        Some(Self { prime, minimal: minimal.into(), form })
    }

    /// Whether the elements of GF(p^degree) fit a word.
    pub fn fits(p: u64, degree: usize) -> bool {
        (1..=64 / packed::width(p) as usize).contains(&degree)
    }

    /// As [`Self::new`], but `None` also if `minimal` is reducible, by Rabin's test.
    pub(crate) fn if_irreducible(p: u64, minimal: &[u64]) -> Option<Self> {
        let (prime, k) = (Zp::new(p), minimal.len() - 1);
        let value = |x: u64| minimal.iter().rev().fold(0, |v, c| prime.add(&prime.mul(&v, &x), c));
        if k > 1 && (0..p.min(k as u64)).any(|x| value(x) == 0) {
            return None;
        }
        let ring = Self::new(p, minimal)?;
        let x = ring.generator();
        let conjugates = std::iter::successors(Some(x), |a| Some(ring.pow(a, p)));
        let conjugates: Vec<u64> = conjugates.take(k + 1).collect();
        // Once x^q = x, the ring is a product of subfields of GF(q), whose units have order q - 1.
        let is_unit = |a: u64| ring.pow(&a, ring.units()) == 1;
        let proper = |l: &u64| is_unit(ring.sub(&conjugates[k / *l as usize], &x));
        (conjugates[k] == x && prime_divisors(k as u64).iter().all(proper)).then_some(ring)
    }

    /// The prime field.
    pub fn prime_field(&self) -> &Zp {
        &self.prime
    }

    /// The minimal polynomial of the generator.
    pub fn minimal(&self) -> &[u64] {
        &self.minimal
    }

    /// The root of the minimal polynomial.
    pub fn generator(&self) -> u64 {
        match self.form {
            Form::Prime => self.prime.neg(&self.minimal[0]),
            _ => self.from_digits(&[0, 1]),
        }
    }

    /// The coordinates of `a` in the power basis.
    pub fn digits(&self, a: u64) -> Vec<u64> {
        let width = packed::width(self.prime.modulus());
        (0..self.degree() as u32).map(|i| a >> (i * width) & u64::MAX >> (64 - width)).collect()
    }

    /// The element with these coordinates: at most `k` least residues.
    pub fn from_digits(&self, digits: &[u64]) -> u64 {
        let width = packed::width(self.prime.modulus());
        digits.iter().rev().fold(0, |word: u64, c| word.wrapping_shl(width) | c)
    }

    /// The number of elements other than 0.
    fn units(&self) -> u64 {
        self.prime.modulus().wrapping_pow(self.degree() as u32).wrapping_sub(1)
    }
}

impl Ring for Fq {
    type Elem = u64;

    fn characteristic(&self) -> Integer {
        self.prime.characteristic()
    }
    #[inline]
    fn zero(&self) -> u64 {
        0
    }
    #[inline]
    fn one(&self) -> u64 {
        1
    }
    fn integer(&self, n: &Integer) -> u64 {
        self.from_digits(&[self.prime.integer(n)])
    }
    #[inline]
    fn is_zero(&self, a: &u64) -> bool {
        *a == 0
    }
    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        match &self.form {
            Form::Prime => self.prime.add(a, b),
            Form::Binary(_) => a ^ b,
            Form::Packed(form) => form.add(*a, *b),
        }
    }
    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        match &self.form {
            Form::Prime => self.prime.sub(a, b),
            Form::Binary(_) => a ^ b,
            Form::Packed(form) => form.sub(*a, *b),
        }
    }
    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        match &self.form {
            Form::Prime => self.prime.mul(a, b),
            Form::Binary(form) => form.mul(*a, *b),
            Form::Packed(form) => form.mul(*a, *b),
        }
    }
    fn div_exact(&self, a: &u64, b: &u64) -> Option<u64> {
        Some(self.mul(a, &self.inv(b)?))
    }
}

impl Field for Fq {
    fn inv(&self, a: &u64) -> Option<u64> {
        (*a != 0).then(|| self.pow(a, self.units() - 1))
    }
}

impl FiniteField for Fq {
    fn degree(&self) -> usize {
        self.minimal.len() - 1
    }
    fn random(&self, rng: &mut Rng) -> u64 {
        let digits: Vec<u64> = (0..self.degree()).map(|_| self.prime.random(rng)).collect();
        self.from_digits(&digits)
    }
    fn coordinates(&self, a: &u64) -> Vec<Integer> {
        self.digits(*a).into_iter().map(Integer::from).collect()
    }
    fn element(&self, coordinates: &[Integer]) -> u64 {
        let digits: Vec<u64> = coordinates.iter().map(|c| self.prime.integer(c)).collect();
        if digits.len() <= self.degree() {
            return self.from_digits(&digits);
        }
        let x = self.generator();
        digits.iter().rev().fold(0, |a, &c| self.add(&self.mul(&a, &x), &self.from_digits(&[c])))
    }
}
