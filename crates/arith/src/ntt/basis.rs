//! Chinese remaindering modulo the fixed primes.

use crate::primes::transform_primes;
use crate::{Field, Ring, Zp};

/// Up to this many, each of the fixed primes is near enough to 2^50 for [`append_multiples`].
const MAX_PRIMES: usize = 1000;

/// The first few fixed primes, whose product is `m`.
///
/// An integer well below `m` in size is the sum of `y[i] * m / prime[i]`, less a small multiple of
/// `m`, where `y[i]` is its residue times `inverses[i]` (Bernstein and Sorenson, "Modular
/// exponentiation via the explicit Chinese remainder theorem").
#[derive(Clone, Debug)]
pub struct Basis {
    pub primes: Vec<Zp>,
    /// The inverse of `m / prime` modulo each prime.
    pub inverses: Vec<u64>,
}

impl Basis {
    pub fn new(count: usize) -> Option<Self> {
        let primes = transform_primes(Some(count).filter(|&count| count <= MAX_PRIMES)?);
        let inverse = |prime: &Zp| {
            let others = primes.iter().map(Zp::modulus).filter(|&other| other != prime.modulus());
            prime.inv(&others.fold(1, |c, other| prime.mul(&c, &prime.reduce(other.into()))))
        };
        let inverses = primes.iter().map(inverse).collect::<Option<_>>()?;
        Some(Self { primes, inverses })
    }
}

/// Given a row of `columns` values `y[i]` for each prime, appends the row of multiples of `m`.
pub fn append_multiples(rows: &mut Vec<u64>, columns: usize) {
    let len = rows.len();
    rows.resize(len + columns, 1 << 49);
    let (rows, multiples) = rows.split_at_mut(len);
    for row in rows.chunks(columns.max(1)) {
        multiples.iter_mut().zip(row).for_each(|(sum, entry)| *sum += entry);
    }
    multiples.iter_mut().for_each(|sum| *sum >>= 50);
}

/// The images in `ring` of each `m / prime`, and then of `-m`.
pub fn weights<'a, R: Ring>(ring: &R, primes: impl Iterator<Item = &'a Zp>) -> Vec<R::Elem> {
    let primes: Vec<_> = primes.map(|prime| ring.small(prime.modulus() as i64)).collect();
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
