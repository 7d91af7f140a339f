//! From the integers or a small field to large finite fields, and back.

mod integers;

use polycleave_arith::{Context, Embedding, FiniteField, Integer, Result};
use polycleave_poly::Sparse;

pub(crate) use self::integers::{SMOOTH_PRIME, over_integers, up_to_the_bound};

/// The least and the greatest number of bits that a field is extended to.
pub(crate) const MIN_FIELD_BITS: u32 = 12;
const MAX_FIELD_BITS: u32 = 32;

/// Bits that each further attempt adds.
const BITS_PER_ATTEMPT: u32 = 6;

/// In a field of so many bits, a term of a divisor seldom takes the value of a term of an input.
pub(crate) fn divisor_bits(terms: usize) -> u32 {
    (3 * (terms + 1).ilog2() / 2 + 4).clamp(MIN_FIELD_BITS, MAX_FIELD_BITS - 2)
}

/// A computation that needs a large finite field.
pub trait Task {
    /// The bits that the field should have at the first attempt, for inputs of so many terms.
    fn field_bits(&self, terms: usize) -> u32 {
        divisor_bits(terms)
    }

    /// Whether an image in a field of any size shows the solution to be empty. That is often
    /// so, and it saves extending the field.
    fn glance<F: FiniteField>(
        &mut self,
        _: &F,
        _: &[&Sparse<F::Elem>],
        _: &mut Context,
    ) -> Result<bool> {
        Ok(false)
    }

    /// The solution for these images of the inputs, or `None` after bad luck.
    ///
    /// Over Z there is one call for each prime.
    fn solve<F: FiniteField>(
        &mut self,
        field: &F,
        inputs: &[&Sparse<F::Elem>],
        cx: &mut Context,
    ) -> Result<Option<Vec<Sparse<F::Elem>>>>;
}

/// How many attempts have failed before this one. Later ones use other primes and larger fields.
#[derive(Clone, Copy, Debug)]
pub struct Attempt(u32);

impl Attempt {
    /// The first attempt.
    pub(crate) const FIRST: Self = Self(0);

    /// The first `count` attempts.
    pub(crate) fn first(count: u32) -> impl Iterator<Item = Self> {
        (0..count).map(Self)
    }
}

/// Solves the task in `field`, or in an extension if it is small.
pub(crate) fn over_field<F: FiniteField>(
    field: &F,
    task: &mut impl Task,
    inputs: &[&Sparse<F::Elem>],
    attempt: Attempt,
    cx: &mut Context,
) -> Result<Option<Vec<Sparse<F::Elem>>>> {
    let terms = inputs.iter().map(|f| f.len()).sum();
    let bits = (task.field_bits(terms) + BITS_PER_ATTEMPT * attempt.0).min(MAX_FIELD_BITS);
    if field.order() >> bits as usize > Integer::ZERO {
        return task.solve(field, inputs, cx);
    }
    if attempt.0 == 0 && task.glance(field, inputs, cx)? {
        return Ok(Some(Vec::new()));
    }
    let Some(embedding) = field.extension(bits, cx)? else {
        return task.solve(field, inputs, cx);
    };
    let large = embedding.field();
    let images: Vec<_> =
        inputs.iter().map(|f| f.map_coefficients(large, |c| embedding.up(c))).collect();
    let down = |f| in_subfield(field, &embedding, f);
    let solution = task.solve(large, &images.iter().collect::<Vec<_>>(), cx)?;
    Ok(solution.as_ref().and_then(|solution| solution.iter().map(down).collect()))
}

/// A polynomial over an extension of `field`, if its coefficients lie in `field` itself.
pub(crate) fn in_subfield<F: FiniteField>(
    field: &F,
    embedding: &Embedding<F>,
    f: &Sparse<u64>,
) -> Option<Sparse<F::Elem>> {
    let coefficients = f.coefficients().iter().map(|c| embedding.down(c));
    Some(f.with_coefficients(coefficients.collect::<Option<_>>()?, field))
}
