//! The gcd through a regularizing weight (Demin and van der Hoeven, section 3.2).

use polycleave_arith::{Context, Result};
use polycleave_poly::Sparse;

use super::Found;
use crate::Coefficients;
use crate::modular::Attempt;
use crate::reduction::{Operation, Reduction, Role};

/// The reduction for `a` and `b`, regularized for `a`.
pub(super) fn prepare<R: Coefficients>(
    ring: &R,
    a: &Sparse<R::Elem>,
    b: &Sparse<R::Elem>,
    cx: &mut Context,
) -> Result<Reduction> {
    Reduction::new(ring, Operation::Gcd, &[a, b], cx)
}

/// One attempt. Whichever of the gcd and the two cofactors has the fewest terms is interpolated,
/// and the others follow by division.
///
/// A common divisor as wide as the gcd of the images is the greatest. The cost is that of a
/// [`Reduction`].
pub(super) fn attempt<R: Coefficients>(
    ring: &R,
    mut reduction: Reduction,
    inputs: [&Sparse<R::Elem>; 2],
    attempt: Attempt,
    cx: &mut Context,
) -> Result<Option<Found<R::Elem>>> {
    let accept = |reduction: &Reduction, mut solution: Vec<Sparse<R::Elem>>, cx: &mut Context| {
        let Some(part) = solution.pop() else { return Ok(Some(Found::Coprime)) };
        let found = match reduction.solved()[0].role {
            Role::Cofactor(input) => Found::if_cofactor(ring, part, input, inputs, cx)?,
            _ => Found::if_divisor(ring, part, inputs, cx)?,
        };
        let widest = |gcd: &Sparse<R::Elem>| reduction.spread(gcd) == reduction.shape()[0].spread;
        Ok(found.filter(|found| found.gcd().is_some_and(widest)))
    };
    ring.lift(&mut reduction, &inputs, attempt, accept, cx)
}
