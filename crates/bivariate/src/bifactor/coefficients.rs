//! The two steps of the sparse method that differ between the integers and a finite field.

use polycleave_arith::{Context, FiniteField, Integer, Integers, Result, primes};
use polycleave_poly::Sparse;

use super::combine::Groups;
use super::edge::NewtonLine;
use super::lift::{self, Rule};
use super::numerical;
use crate::domain::{Domain, Elem, Finite};
use crate::remainders::{Remainders, norm_bits};

/// By how many bits the coefficients of a factor are allowed to exceed those of the product.
const MAX_SWELL_BITS: usize = 512;

/// Primes to pass over for dividing a coefficient before the lifting gives up.
const SPARE_PRIMES: usize = 64;

type Split<E> = Option<[Sparse<E>; 2]>;

#[expect(private_interfaces, reason = "the rest of the crate only names the trait")]
pub(crate) trait Lifting: Domain {
    /// Two normalised factors whose product is exactly `f`; see [`lift::split`].
    fn split(
        &self,
        f: &Sparse<Elem<Self>>,
        rule: &Rule,
        initial: &[Elem<Self>],
        budget: usize,
        cx: &mut Context,
    ) -> Result<Split<Elem<Self>>>;

    /// See [`numerical::combine`]. A finite field has no absolute value to do it with.
    fn combine_numerically(
        &self,
        _f: &Sparse<Elem<Self>>,
        _line: &NewtonLine,
        _blocks: &[Vec<Elem<Self>>],
        _bits: usize,
        _cx: &mut Context,
    ) -> Result<Option<Groups>> {
        Ok(None)
    }
}

#[expect(private_interfaces, reason = "as for the trait")]
impl<F: FiniteField> Lifting for Finite<'_, F> {
    fn split(
        &self,
        f: &Sparse<F::Elem>,
        rule: &Rule,
        initial: &[F::Elem],
        budget: usize,
        cx: &mut Context,
    ) -> Result<Split<F::Elem>> {
        lift::split(self.0, f, rule, initial, budget, cx)
    }
}

#[expect(private_interfaces, reason = "as for the trait")]
impl Lifting for Integers {
    /// Lifts modulo primes until the shorter factor has settled, and divides for the other.
    fn split(
        &self,
        f: &Sparse<Integer>,
        rule: &Rule,
        initial: &[Integer],
        budget: usize,
        cx: &mut Context,
    ) -> Result<Split<Integer>> {
        let swell = MAX_SWELL_BITS.min((f.degree(0) + f.degree(1)) as usize);
        let bound = 2 * (norm_bits(f) + swell) + 64;
        let (mut known, mut shorter) = (Remainders::new(), None);
        for _ in 0..bound + SPARE_PRIMES {
            let field = primes::draw(cx);
            let image = f.reduce(&field);
            if image.len() < f.len() {
                continue;
            }
            let initial = Self::residues(&field, initial);
            let Some(both) = lift::split(&field, &image, rule, &initial, budget, cx)? else {
                break;
            };
            let side = *shorter.get_or_insert(usize::from(both[1].len() < both[0].len()));
            known.absorb(&field, &both[side]);
            if let Some(a) = known.as_fractions()
                && let Some(b) = f.div_exact(&a, self, cx)?
            {
                return Ok(Some([a, b]));
            }
            if known.bits() > bound {
                break;
            }
        }
        Ok(None)
    }

    fn combine_numerically(
        &self,
        f: &Sparse<Integer>,
        line: &NewtonLine,
        blocks: &[Vec<Integer>],
        bits: usize,
        cx: &mut Context,
    ) -> Result<Option<Groups>> {
        numerical::combine(f, line, blocks, bits, cx)
    }
}
