//! Computing over an order through its images over finite fields.

mod algebra;
mod divisors;
mod euclid;
mod sample;
mod series;
mod tag;

pub(crate) use algebra::{Algebra, Poly, Series};
pub(crate) use divisors::{gcd, is_separable, squarefree};
use polycleave_arith::integer::{bits, height};
use polycleave_arith::reconstruct::{chinese_remainder, fractions};
use polycleave_arith::{BigField, Context, FiniteField, Integer, Result, Ring, Zp, primes};
use polycleave_poly::Sparse;
pub(crate) use sample::{Frame, Sample, Sampler, checked_size};
pub(crate) use tag::Tag;

use crate::base::Base;
use crate::{Factors, Polynomial};

/// In small characteristic, points come from a field with at least 2 to this power elements.
const POINT_BITS: u32 = 24;

/// Bits allowed for what the size of the input does not account for.
const SPARE_BITS: usize = 128;

/// Polynomials over a finite field, with multiplicities; `None` after a bad random choice.
pub(crate) type Image<E> = Option<Vec<(Sparse<E>, u32)>>;

/// Polynomials with coefficients in Q or GF(p) that can be computed over any large finite field.
pub(crate) trait Task {
    /// Their image, scaled in a way that does not depend on the field.
    fn image<F: FiniteField>(&self, field: &F, cx: &mut Context) -> Result<Image<F::Elem>>;

    /// The answer, if `candidate`, which is right up to a constant at best, passes an exact check.
    fn accept(&self, candidate: Factors, cx: &mut Context) -> Result<Option<Factors>>;
}

/// Runs `task`, over Q with as many primes as it needs up to `max_bits`. `None` is bad luck.
pub(crate) fn recover(
    base: &Base,
    task: &impl Task,
    max_bits: usize,
    cx: &mut Context,
) -> Result<Option<Factors>> {
    if !base.is_finite() {
        return recover_over_rationals(task, max_bits, cx);
    }
    let characteristic = base.characteristic();
    let candidate = match u64::try_from(&characteristic).map(Zp::new) {
        Err(_) => over_prime_field(base, task, &BigField::prime(&characteristic), cx)?,
        Ok(prime) => match prime.extension(POINT_BITS, cx)? {
            Some(extension) => over_prime_field(base, task, extension.field(), cx)?,
            None => over_prime_field(base, task, &prime, cx)?,
        },
    };
    candidate.map_or(Ok(None), |candidate| task.accept(candidate, cx))
}

/// A generous guess at the size of the coefficients of the factors of `f`.
pub(crate) fn expected_bits(f: &Polynomial, minimal: &[Polynomial]) -> usize {
    let size = |f: &Polynomial| {
        let height = height(f.coefficients());
        height + f.degrees().into_iter().map(|degree| degree as usize).sum::<usize>()
    };
    let field: usize = minimal.iter().map(|m| size(m) * m.total_degree() as usize).sum();
    2 * (size(f) + field) + SPARE_BITS
}

/// The image over `field`, if its coefficients are in the prime field.
fn over_prime_field<F: FiniteField>(
    base: &Base,
    task: &impl Task,
    field: &F,
    cx: &mut Context,
) -> Result<Option<Factors>> {
    let residue = |c: &F::Elem| {
        let mut coordinates = field.coordinates(c).into_iter();
        coordinates.next().filter(|_| coordinates.all(|c| c.is_zero()))
    };
    let down = |(f, multiplicity): (Sparse<F::Elem>, u32)| {
        let residues = f.coefficients().iter().map(residue).collect::<Option<_>>()?;
        Some((f.with_coefficients(residues, base), multiplicity))
    };
    Ok(task.image(field, cx)?.and_then(|image| image.into_iter().map(down).collect()))
}

fn recover_over_rationals(
    task: &impl Task,
    max_bits: usize,
    cx: &mut Context,
) -> Result<Option<Factors>> {
    let (mut first, mut values, mut modulus) = (None, Vec::new(), Integer::ONE);
    let (mut next_try, mut refuted) = (0, None);
    while next_try <= max_bits {
        cx.check()?;
        let field = primes::draw(cx);
        let Some(image) = task.image(&field, cx)? else { break };
        let residues: Vec<_> = image.iter().flat_map(|(f, _)| f.coefficients()).copied().collect();
        let support = |(f, multiplicity): (Sparse<u64>, u32)| {
            (f.map_coefficients(&field, |_| 1), multiplicity)
        };
        let supports: Vec<_> = image.into_iter().map(support).collect();
        values.resize(residues.len(), Integer::ZERO);
        if *first.get_or_insert_with(|| supports.clone()) != supports
            || chinese_remainder(&mut values, &mut modulus, &residues, &field).is_none()
        {
            break;
        }
        if bits(&modulus) < next_try {
            continue;
        }
        next_try = bits(&modulus) / 4 * 5;
        let Some((numerators, _)) = fractions(&values, &modulus) else { continue };
        if refuted.replace(numerators.clone()).is_some_and(|earlier| earlier == numerators) {
            break;
        }
        let mut numerators = numerators.into_iter();
        let fill = |(f, multiplicity): &(Sparse<u64>, u32)| {
            let coefficients = numerators.by_ref().take(f.len()).collect();
            (f.with_coefficients(coefficients, &Base::INTEGERS), *multiplicity)
        };
        if let Some(answer) = task.accept(supports.iter().map(fill).collect(), cx)? {
            return Ok(Some(answer));
        }
    }
    Ok(None)
}
