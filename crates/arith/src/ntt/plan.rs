//! Transforms modulo several primes, and the interface through which rings offer them.

use std::ops::{Deref, DerefMut, Range};

use super::Ntt;
use crate::primes::transform_primes;
use crate::{Field, Ring, Zp};

/// Each of the fixed primes is so near 2^50 that, up to this many, it may stand for 2^50 in
/// [`Plan::inverse`].
const MAX_PRIMES: usize = 1000;

/// Polynomials over a ring in a form where they multiply point by point.
///
/// Products are modulo a monic polynomial of degree [`Plan::len`], which is `x^len - 1` if that is
/// a power of two. So a result of lower degree is exact, whatever the degrees on the way to it.
pub trait Transform<E>: Send + Sync {
    /// The arithmetic of transformed polynomials.
    fn plan(&self) -> &Plan;
    /// The transform of `f`.
    fn forward(&self, f: &[E]) -> Spectrum;
    /// Some of the coefficients of the polynomial with this transform.
    fn inverse(&self, spectrum: Spectrum, range: Range<usize>) -> Vec<E>;
}

/// The values of a polynomial modulo each prime of a [`Plan`], aligned to a cache line.
#[derive(Debug)]
pub struct Spectrum {
    words: Vec<u64>,
    start: usize,
}

impl Spectrum {
    fn with_room(len: usize) -> Self {
        let mut words: Vec<u64> = Vec::with_capacity(len + 7);
        let start = words.as_ptr().align_offset(64).min(7);
        words.resize(start, 0);
        Self { words, start }
    }
}

impl Clone for Spectrum {
    fn clone(&self) -> Self {
        let mut copy = Self::with_room(self.len());
        copy.words.extend_from_slice(self);
        copy
    }
}

impl Deref for Spectrum {
    type Target = [u64];

    fn deref(&self) -> &[u64] {
        &self.words[self.start..]
    }
}

impl DerefMut for Spectrum {
    fn deref_mut(&mut self) -> &mut [u64] {
        &mut self.words[self.start..]
    }
}

/// Transforms of one length, modulo one prime or several.
#[derive(Clone, Debug)]
pub struct Plan {
    transforms: Vec<Ntt>,
    len: usize,
}

impl Plan {
    /// The transform modulo the ring's own prime.
    pub(crate) fn direct(prime: &Zp, min_len: usize) -> Option<Self> {
        Ntt::new(prime, min_len).map(|ntt| Self { len: ntt.len(), transforms: vec![ntt] })
    }

    /// The fixed primes needed for sums of `terms` products of integers of `bits` bits.
    pub(crate) fn primes_for(bits: usize, terms: usize) -> usize {
        // Two bits for wrapping around a truncated transform, and three for the sign and rounding.
        (2 * bits + terms.next_power_of_two().ilog2() as usize + 5).div_ceil(50)
    }

    /// The transforms modulo the first `count` fixed primes.
    pub(crate) fn over_integers(count: usize, min_len: usize) -> Option<Self> {
        let primes = transform_primes(Some(count).filter(|&count| count <= MAX_PRIMES)?);
        let mut transforms = Vec::with_capacity(count);
        for prime in &primes {
            let others = primes.iter().filter(|other| other.modulus() != prime.modulus());
            let cofactor =
                others.fold(1, |c, other| prime.mul(&c, &prime.reduce(other.modulus().into())));
            let mut ntt = Ntt::new(prime, min_len)?;
            ntt.scale_inverse(prime.inv(&cofactor)?);
            transforms.push(ntt);
        }
        Some(Self { len: Ntt::length_for(min_len), transforms })
    }

    /// The number of coefficients that a transform determines.
    #[expect(clippy::len_without_is_empty, reason = "a transform is never empty")]
    pub fn len(&self) -> usize {
        self.len
    }

    /// The transform of zero.
    pub fn zero(&self) -> Spectrum {
        let mut zero = Spectrum::with_room(self.len * self.transforms.len());
        zero.words.resize(zero.start + self.len * self.transforms.len(), 0);
        zero
    }

    /// `y *= x`.
    pub fn mul(&self, y: &mut Spectrum, x: &Spectrum) {
        self.parts().for_each(|(ntt, part)| ntt.prime().mul_each(&mut y[part.clone()], &x[part]));
    }

    /// `y += x`.
    pub fn add(&self, y: &mut Spectrum, x: &Spectrum) {
        self.parts().for_each(|(ntt, part)| ntt.prime().add_each(&mut y[part.clone()], &x[part]));
    }

    /// `y -= x`.
    pub fn sub(&self, y: &mut Spectrum, x: &Spectrum) {
        self.parts().for_each(|(ntt, part)| ntt.prime().sub_each(&mut y[part.clone()], &x[part]));
    }

    /// `y += a * b`.
    pub fn add_mul(&self, y: &mut Spectrum, a: &Spectrum, b: &Spectrum) {
        for (ntt, part) in self.parts() {
            ntt.prime().add_mul_each(&mut y[part.clone()], &a[part.clone()], &b[part]);
        }
    }

    /// `y /= n`, for a plan over the integers and an `n` that divides `y` and none of its primes.
    pub fn divide(&self, y: &mut Spectrum, n: u64) {
        for (ntt, part) in self.parts() {
            let prime = ntt.prime();
            prime.scale(&mut y[part], &prime.inv(&(n % prime.modulus())).unwrap_or(0));
        }
    }

    /// Each transform, and its part of a spectrum.
    pub(crate) fn parts(&self) -> impl ExactSizeIterator<Item = (&Ntt, Range<usize>)> {
        self.transforms.iter().enumerate().map(|(i, ntt)| (ntt, i * self.len..(i + 1) * self.len))
    }

    /// For a plan over the integers, the coefficients in `range` as a matrix with one column each.
    ///
    /// If `m` is the product of the primes, a coefficient is the sum of its entry in row `i` times
    /// `m / prime[i]`, less `m` times its entry in the last row (Bernstein and Sorenson's explicit
    /// Chinese remainder theorem).
    pub(crate) fn inverse(&self, mut spectrum: Spectrum, range: Range<usize>) -> Vec<u64> {
        let mut rows = Vec::with_capacity((self.transforms.len() + 1) * range.len());
        let (mut coefficients, mut multiples) = (vec![0; self.len], vec![1 << 49; range.len()]);
        for (ntt, part) in self.parts() {
            ntt.inverse(&mut spectrum[part], &mut coefficients);
            let row = &coefficients[range.clone()];
            multiples.iter_mut().zip(row).for_each(|(sum, entry)| *sum += entry);
            rows.extend_from_slice(row);
        }
        rows.extend(multiples.iter().map(|sum| sum >> 50));
        rows
    }

    /// The images in `ring` of the weights of the rows of [`Self::inverse`].
    pub(crate) fn weights<R: Ring>(&self, ring: &R) -> Vec<R::Elem> {
        let primes: Vec<_> =
            self.transforms.iter().map(|ntt| ring.small(ntt.prime().modulus() as i64)).collect();
        let (mut weights, mut product) = (Vec::with_capacity(primes.len() + 1), ring.one());
        for prime in &primes {
            let next = ring.mul(&product, prime);
            weights.push(std::mem::replace(&mut product, next));
        }
        let mut later = ring.one();
        for (weight, prime) in weights.iter_mut().zip(&primes).rev() {
            *weight = ring.mul(weight, &later);
            later = ring.mul(&later, prime);
        }
        weights.push(ring.neg(&product));
        weights
    }
}

impl<E> dyn Transform<E> + '_ {
    /// The product of `a` and `b`, which are not empty and fit the transform together.
    pub fn product(&self, a: &[E], b: &[E], range: Range<usize>) -> Vec<E> {
        let mut spectrum = self.forward(a);
        let other = if std::ptr::eq(a, b) { spectrum.clone() } else { self.forward(b) };
        self.plan().mul(&mut spectrum, &other);
        drop(other);
        self.inverse(spectrum, range)
    }
}
