//! Candidate factors over Z, known modulo a growing product of primes.

use polycleave_arith::integer::{bits, height};
use polycleave_arith::reconstruct::{chinese_remainder, fractions};
use polycleave_arith::{Context, Integer, Integers, Result, Ring, Zp};
use polycleave_poly::Sparse;
use polycleave_poly::sparse::Factors;

use super::{Lifted, assemble};

/// Factors with rational coefficients, each given by its residues.
pub(crate) struct Remainders {
    pub factors: Lifted<Integer>,
    pub modulus: Integer,
}

impl Remainders {
    /// The factors modulo a first prime.
    pub fn new(lifted: &Lifted<u64>, field: &Zp) -> Self {
        let lift = |g: &Sparse<u64>| g.map_coefficients(&Integers, |&c| field.symmetric(c).into());
        let factors = lifted.iter().map(|(g, m)| (g.as_ref().map(lift), *m)).collect();
        Self { factors, modulus: field.characteristic() }
    }

    /// Adds the factors modulo another prime. `false` if their supports differ.
    pub fn extend(&mut self, lifted: &Lifted<u64>, field: &Zp) -> bool {
        let mut extended = self.modulus.clone();
        let mut combine = |known: &Sparse<Integer>, g: &Sparse<u64>| {
            let mut values = known.coefficients().to_vec();
            extended = self.modulus.clone();
            known.monomials().eq(g.monomials()).then_some(())?;
            chinese_remainder(&mut values, &mut extended, g.coefficients(), field)?;
            Some(known.with_coefficients(values, &Integers))
        };
        for ((known, _), (g, _)) in self.factors.iter_mut().zip(lifted) {
            match (
                known.as_ref().zip(g.as_ref()).and_then(|(known, g)| combine(known, g)),
                &*known,
                g,
            ) {
                (None, None, None) => {}
                (None, ..) => return false,
                (combined, ..) => *known = combined,
            }
        }
        self.modulus = extended;
        self.factors.len() == lifted.len()
    }

    /// Whether every true factor of `f` would have been recognised by now.
    pub fn are_enough(&self, f: &Sparse<Integer>, scale_bits: usize) -> bool {
        // Gelfond's bound on a factor's height, twice over for a fraction.
        let height = height(f.coefficients()) + f.len().ilog2() as usize;
        let degrees: usize = f.degrees().iter().map(|&degree| degree as usize).sum();
        bits(&self.modulus) > 2 * (height + degrees) + scale_bits + 64
    }

    /// The true factors of `f`, checked exactly, once all but one simple candidate
    /// have fractions small enough to recognise.
    pub fn reconstruct(
        &self,
        f: &Sparse<Integer>,
        cx: &mut Context,
    ) -> Result<Option<Factors<Integer>>> {
        let rational = |g: &Sparse<Integer>| {
            let (numerators, _) = fractions(g.coefficients(), &self.modulus)?;
            let g = g.with_coefficients(numerators, &Integers).primitive();
            let divides =
                |of_f: Option<&Integer>, of_g: Option<&Integer>| Integers.div_exact(of_f?, of_g?);
            divides(f.leading(), g.leading())
                .and(divides(f.coefficients().last(), g.coefficients().last()))
                .map(|_| g)
        };
        let lifted: Lifted<Integer> =
            self.factors.iter().map(|(g, m)| (g.as_ref().and_then(rational), *m)).collect();
        let missing: u32 = lifted.iter().filter(|(g, _)| g.is_none()).map(|(_, m)| m).sum();
        if missing > 1 { Ok(None) } else { assemble(&Integers, f, lifted, cx) }
    }
}
