//! Tasks over Z: images modulo word primes, joined by Chinese remainders.

use polycleave_arith::integer::{bits, content, height, symmetric_mod};
use polycleave_arith::reconstruct::{chinese_remainder, fractions, integer_bits};
use polycleave_arith::{Context, Field, Integer, Integers, Result, Ring, Zp, primes};
use polycleave_poly::Sparse;

use super::{Attempt, Task};

/// `2^44 * 63 + 1`. Starting from a known prime saves the search, which tiny input would feel,
/// and discrete logarithms modulo this one are cheap.
pub(crate) const SMOOTH_PRIME: u64 = 1_108_307_720_798_209;

/// Solves the task modulo one prime after another, until `accept` takes the primitive solution.
///
/// The polynomials of the solution must be monic, and divide an input.
pub(crate) fn over_integers<T: Task, A>(
    task: &mut T,
    inputs: &[&Sparse<Integer>],
    attempt: Attempt,
    mut accept: impl FnMut(&T, Vec<Sparse<Integer>>, &mut Context) -> Result<Option<A>>,
    cx: &mut Context,
) -> Result<Option<A>> {
    let mut field = if attempt.0 == 0 { Zp::new(SMOOTH_PRIME) } else { primes::draw(cx) };
    let Some(first) = modulo(&field, task, inputs, cx)? else { return Ok(None) };
    if first.is_empty() {
        return accept(task, Vec::new(), cx);
    }
    let mut residues = Residues::new(&first, inputs);
    let (mut solution, mut refused, mut limit) = (first.clone(), None, None);
    while residues.extend(&solution, &field) {
        if let Some(candidate) = residues.candidate() {
            if refused.as_ref() == Some(&candidate) {
                break;
            }
            if let Some(answer) = accept(task, candidate.clone(), cx)? {
                return Ok(Some(answer));
            }
            refused = Some(candidate);
        }
        if bits(&residues.modulus) > *limit.get_or_insert_with(|| modulus_limit(inputs)) {
            break;
        }
        field = primes::draw(cx);
        let Some(next) = modulo(&field, task, inputs, cx)? else { break };
        solution = next;
    }
    Ok(None)
}

/// A product or a quotient, modulo primes until their product exceeds twice any coefficient of
/// the identity between the three polynomials. That identity then holds over Z.
pub(crate) fn up_to_the_bound(
    task: &mut impl Task,
    [a, b]: [&Sparse<Integer>; 2],
    dividing: bool,
    cx: &mut Context,
) -> Result<Option<Option<Sparse<Integer>>>> {
    let (mut result, mut modulus) = (Sparse::zero(a.variables()), Integer::ONE);
    let (left, right, mut field) =
        (height(a.coefficients()), height(b.coefficients()), Zp::new(SMOOTH_PRIME));
    loop {
        let images = [a, b].map(|f| f.reduce(&field));
        let solution = task.solve(&field, &images.each_ref(), cx)?;
        let (Some(mut solution), Some(inverse)) = (solution, field.inv(&field.integer(&modulus)))
        else {
            return Ok(None);
        };
        let Some(image) = solution.pop() else { return Ok(Some(None)) };
        let digits = image.sub(&result.reduce(&field), &field).scaled(&inverse, &field);
        let step = digits.map_coefficients(&Integers, |&digit| &modulus * field.symmetric(digit));
        result = if result.is_zero() { step } else { result.add(&step, &Integers) };
        modulus *= field.modulus();
        let (factor, size) =
            if dividing { (&result, height(result.coefficients())) } else { (a, left) };
        let product = size + right + (factor.len().min(b.len()) + 1).ilog2() as usize + 1;
        if bits(&modulus) > product.max(left) + 2 {
            return Ok(Some(Some(result)));
        }
        // A quotient that is still growing here has fractions, or coefficients above its product's.
        if bits(&modulus) > left + right + 256 {
            return Ok(None);
        }
        field = primes::draw(cx);
    }
}

/// A prime that divides a coefficient is refused, so that the images keep their supports.
fn modulo(
    field: &Zp,
    task: &mut impl Task,
    inputs: &[&Sparse<Integer>],
    cx: &mut Context,
) -> Result<Option<Vec<Sparse<u64>>>> {
    cx.check()?;
    let images: Vec<_> = inputs.iter().map(|f| f.reduce(field)).collect();
    if images.iter().zip(inputs).any(|(image, f)| image.len() != f.len()) {
        return Ok(None);
    }
    task.solve(field, &images.iter().collect::<Vec<_>>(), cx)
}

/// Well past the bits of a fraction of two coefficients of a divisor, by Mahler's bound.
fn modulus_limit(inputs: &[&Sparse<Integer>]) -> usize {
    let divisor_bits = |f: &&Sparse<Integer>| {
        height(f.coefficients()) + f.degrees().iter().map(|&d| d as usize).sum::<usize>() + 64
    };
    3 * inputs.iter().map(divisor_bits).max().unwrap_or(0)
}

/// The coefficients of a monic solution, modulo a growing product of primes.
struct Residues<'a> {
    supports: &'a [Sparse<u64>],
    values: Vec<Integer>,
    modulus: Integer,
    /// The leading coefficient of a common divisor of the inputs divides this.
    common_lead: Integer,
    /// Fractions are slow to find, so they are sought only when the modulus has these bits.
    next_search: usize,
}

impl<'a> Residues<'a> {
    fn new(supports: &'a [Sparse<u64>], inputs: &[&Sparse<Integer>]) -> Self {
        let values = vec![Integer::ZERO; supports.iter().map(Sparse::len).sum()];
        let common_lead = content(inputs.iter().filter_map(|f| f.leading()));
        Self { supports, values, modulus: Integer::ONE, common_lead, next_search: 0 }
    }

    /// False if the solution has other terms than the first one, or the prime was used before.
    fn extend(&mut self, solution: &[Sparse<u64>], field: &Zp) -> bool {
        let alike = |(a, b): (&Sparse<u64>, &Sparse<u64>)| {
            a.monomials().eq(b.repacked(a.layout()).monomials())
        };
        let residues: Vec<u64> = solution.iter().flat_map(Sparse::coefficients).copied().collect();
        residues.len() == self.values.len()
            && self.supports.iter().zip(solution).all(alike)
            && chinese_remainder(&mut self.values, &mut self.modulus, &residues, field).is_some()
    }

    /// Primitive polynomials that plausibly have these residues.
    fn candidate(&mut self) -> Option<Vec<Sparse<Integer>>> {
        let (modulus, size) = (&self.modulus, bits(&self.modulus));
        let search = size >= self.next_search;
        if search {
            self.next_search = size + size / 4;
        }
        let scaled = |value: &Integer| {
            let value = symmetric_mod(&(value * &self.common_lead), modulus);
            (bits(&value) <= integer_bits(modulus)).then_some(value)
        };
        let mut rest = &self.values[..];
        let polynomial = |support: &Sparse<u64>| {
            let values = rest.split_off(..support.len())?;
            let integers = values.iter().map(scaled).collect::<Option<_>>();
            let integers =
                integers.or_else(|| Some(search.then(|| fractions(values, modulus))??.0))?;
            let f = support.with_coefficients(integers, &Integers);
            (f.len() == support.len()).then(|| f.primitive())
        };
        self.supports.iter().map(polynomial).collect()
    }
}
