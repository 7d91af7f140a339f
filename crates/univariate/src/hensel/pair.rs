//! Lifts `C = A B`, where `A` is monic and of no higher degree than `B`.

use polycleave_arith::{Context, Result, Ring, Zp};
use polycleave_poly::dense::{self, Modulus};

use super::bad_prime;
use super::carry::Carry;
use super::digits::{Base, Digits};

pub(super) struct Pair {
    factors: [Digits; 2],
    /// The first digits of `A` and `B`.
    first: [Vec<u64>; 2],
    /// The inverse of `B` modulo `A`, to half a digit.
    inverse: Vec<u64>,
    /// What the later digits need; many problems have none.
    later: Option<(Solver, Carry)>,
}

impl Pair {
    /// Lifts the factor `a` of `c` from modulo p to one digit, by Newton's iteration.
    pub fn new(c: &[u64], mut a: Vec<u64>, base: &Base, cx: &Context) -> Result<Self> {
        let ring = &base.ring;
        let (mut b, mut error) = dense::div_rem(ring, c, &a);
        let p = base.field.modulus();
        let image = dense::trimmed(ring, b.iter().map(|digit| digit % p).collect());
        let mut inverse = dense::inverse_mod(&base.field, &image, &a, cx)?.ok_or_else(bad_prime)?;
        for step in 0..base.exponent.next_power_of_two().ilog2() {
            cx.check()?;
            let modulus = Modulus::new(ring, &a);
            if step > 0 {
                inverse = refine(ring, &inverse, &b, &modulus);
            }
            ring.add_each(&mut a, &modulus.mul(&error, &inverse));
            (b, error) = dense::div_rem(ring, c, &a);
        }
        let factors = [Digits::single(a.clone()), Digits::single(b.clone())];
        Ok(Self { factors, first: [a, b], inverse, later: None })
    }

    /// `A` and `B` to as many places as `c` has.
    pub fn lift(&mut self, c: &Digits, base: &Base, cx: &Context) -> Result<&[Digits; 2]> {
        let (ring, known) = (&base.ring, self.factors[0].places());
        if known >= c.places() {
            return Ok(&self.factors);
        }
        self.factors.iter_mut().for_each(|factor| factor.widen(c.places()));
        let first = &self.first;
        let (solver, carry) = self.later.get_or_insert_with(|| {
            let mut carry = Carry::new(first, base);
            carry.close(first, None, &c.place(0), base);
            (Solver::new(ring, first, &self.inverse), carry)
        });
        for place in known..c.places() {
            cx.check()?;
            let wanted = c.place(place);
            let mut error = wanted.clone();
            ring.sub_each(&mut error, &carry.open(&self.factors, place, base));
            let new = solver.solve(ring, first, error);
            carry.close(first, Some(&new), &wanted, base);
            self.factors
                .iter_mut()
                .zip(&new)
                .for_each(|(factor, new)| factor.set_place(place, new));
        }
        Ok(&self.factors)
    }
}

/// Solves `u B + A v = error` modulo the base, with `u` of lower degree than `A`.
struct Solver {
    /// The inverse of `B` modulo `A`.
    inverse: Vec<u64>,
    modulus: Modulus<Zp>,
    /// The expansion of `1 / A` at infinity, to as many terms as `B` has, from the last one up.
    reciprocal: Vec<u64>,
}

impl Solver {
    fn new(ring: &Zp, [a, b]: &[Vec<u64>; 2], half_inverse: &[u64]) -> Self {
        let modulus = Modulus::new(ring, a);
        let reversed: Vec<u64> = a.iter().rev().copied().collect();
        let mut reciprocal = dense::series_inverse(ring, &reversed, b.len()).unwrap_or_default();
        reciprocal.resize(b.len(), 0);
        reciprocal.reverse();
        Self { inverse: refine(ring, half_inverse, b, &modulus), modulus, reciprocal }
    }

    fn solve(&self, ring: &Zp, [a, b]: &[Vec<u64>; 2], mut error: Vec<u64>) -> [Vec<u64>; 2] {
        let (top, mut rest) = (a.len() - 1, vec![0; a.len() - 1]);
        ring.add_product(&mut rest, &self.quotient(ring, &error[top..]), a, 0);
        let rest = dense::sub(ring, &error[..top], &rest);
        let u = self.modulus.mul(&rest, &self.inverse);
        let negated: Vec<u64> = u.iter().map(|c| ring.neg(c)).collect();
        ring.add_product(&mut error[top..], &negated, b, top);
        [u, self.quotient(ring, &error[top..])]
    }

    /// The quotient by `A` of a polynomial with these top coefficients.
    fn quotient(&self, ring: &Zp, top: &[u64]) -> Vec<u64> {
        let mut quotient = vec![0; top.len()];
        ring.add_product(&mut quotient, top, &self.reciprocal, top.len() - 1);
        quotient
    }
}

/// Doubles the precision of the inverse of `b`.
fn refine(ring: &Zp, inverse: &[u64], b: &[u64], modulus: &Modulus<Zp>) -> Vec<u64> {
    let product = modulus.mul(inverse, &modulus.reduce(b.to_vec()));
    modulus.mul(inverse, &dense::sub(ring, &[2], &product))
}
