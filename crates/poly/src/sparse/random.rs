//! Random polynomials, for tests that plant factors and ask for them back.

use polycleave_arith::integer::random_bits;
use polycleave_arith::{FiniteField, Integer, Integers, Ring, Rng};

use super::Sparse;

/// The shape of a random polynomial.
#[derive(Clone, Copy, Debug)]
pub struct Planter {
    /// The number of variables.
    pub variables: usize,
    /// How many terms are drawn; some may coincide or vanish.
    pub terms: usize,
    /// The greatest total degree.
    pub degree: u32,
}

impl Planter {
    /// A polynomial whose monomials are uniform among those of the total degree or less.
    pub fn plant<R: Ring>(
        self,
        ring: &R,
        rng: &mut Rng,
        mut coefficient: impl FnMut(&mut Rng) -> R::Elem,
    ) -> Sparse<R::Elem> {
        let term = |_| {
            let mut cuts = std::collections::BTreeSet::new();
            while cuts.len() < self.variables {
                cuts.insert(rng.u32(..self.degree + self.variables as u32));
            }
            let gap = |start: &mut u32, cut: u32| Some(cut - std::mem::replace(start, cut + 1));
            (cuts.into_iter().scan(0, gap).collect::<Vec<_>>(), coefficient(rng))
        };
        Sparse::from_terms(self.variables, (0..self.terms).map(term), ring)
    }

    /// One with integer coefficients of either sign, from 1 to `2^bits` in size.
    pub fn over_integers(self, bits: usize, rng: &mut Rng) -> Sparse<Integer> {
        self.plant(&Integers, rng, |rng| {
            let size = random_bits(bits, rng) + Integer::ONE;
            if rng.bool() { size } else { -size }
        })
    }

    /// One with uniformly random coefficients.
    pub fn over_field<F: FiniteField>(self, field: &F, rng: &mut Rng) -> Sparse<F::Elem> {
        self.plant(field, rng, |rng| field.random(rng))
    }
}
