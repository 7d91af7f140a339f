//! Lifts `C = A B`, where `A` is monic and of no higher degree than `B`.

use polycleave_arith::{Context, Result, Ring, Zp};
use polycleave_poly::dense::{self, Modulus};

use super::bad_prime;
use super::digits::{Base, Digits};

pub(super) struct Pair {
    factors: [Digits; 2],
    /// The first digits of `A` and `B`.
    first: [Vec<u64>; 2],
    /// The inverse of `B` modulo `A`: to half a digit at first, and a whole one with `modulus`.
    inverse: Vec<u64>,
    modulus: Option<Modulus<Zp>>,
    /// What the product of the known digits carries into the next place.
    carries: Vec<u128>,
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
        Ok(Self { factors, first: [a, b], inverse, modulus: None, carries: Vec::new() })
    }

    /// `A` and `B` to as many places as `c` has.
    pub fn lift(&mut self, c: &Digits, base: &Base, cx: &Context) -> Result<&[Digits; 2]> {
        let (ring, known) = (&base.ring, self.factors[0].places());
        if known >= c.places() {
            return Ok(&self.factors);
        }
        self.factors.iter_mut().for_each(|factor| factor.widen(c.places()));
        let [a, b] = &self.first;
        let modulus = self.modulus.get_or_insert_with(|| Modulus::new(ring, a));
        if known == 1 {
            self.inverse = refine(ring, &self.inverse, b, modulus);
            self.carries = vec![0; c.len()];
            add_product(&mut self.carries, a, b);
            carry(&mut self.carries, &c.place(0), base);
        }
        for place in known..c.places() {
            cx.check()?;
            add_inner_products(&mut self.carries, &self.factors, place);
            let wanted = c.place(place);
            let errors = wanted.iter().zip(&self.carries);
            let mut error: Vec<_> = errors.map(|(c, &sum)| ring.sub(c, &base.digit(sum))).collect();
            // The new digits satisfy next_a * b + a * next_b = error.
            let next_a = modulus.mul(&modulus.reduce(error.clone()), &self.inverse);
            ring.sub_each(&mut error, &ring.poly_mul(&next_a, b));
            let next_b = dense::div_rem(ring, &error, a).0;
            add_product(&mut self.carries, &next_a, b);
            add_product(&mut self.carries, a, &next_b);
            carry(&mut self.carries, &wanted, base);
            self.factors[0].set_place(place, &next_a);
            self.factors[1].set_place(place, &next_b);
        }
        Ok(&self.factors)
    }
}

/// Doubles the precision of the inverse of `b`.
fn refine(ring: &Zp, inverse: &[u64], b: &[u64], modulus: &Modulus<Zp>) -> Vec<u64> {
    let product = modulus.mul(inverse, &modulus.reduce(b.to_vec()));
    modulus.mul(inverse, &dense::sub(ring, &[2], &product))
}

fn carry(sums: &mut [u128], digits: &[u64], base: &Base) {
    sums.iter_mut().zip(digits).for_each(|(sum, &digit)| *sum = base.carry(*sum, digit));
}

fn add_product(sums: &mut [u128], a: &[u64], b: &[u64]) {
    for (i, &a) in a.iter().enumerate() {
        sums[i..].iter_mut().zip(b).for_each(|(sum, &b)| *sum += u128::from(a) * u128::from(b));
    }
}

/// Adds the products of digits that fall into `place`, but for the two with a first digit.
fn add_inner_products(sums: &mut [u128], [a, b]: &[Digits; 2], place: usize) {
    for (i, a) in a.coefficients().enumerate() {
        for (sum, b) in sums[i..].iter_mut().zip(b.coefficients()) {
            let pairs = a[1..place].iter().zip(b[1..place].iter().rev());
            *sum += pairs.map(|(&a, &b)| u128::from(a) * u128::from(b)).sum::<u128>();
        }
    }
}
