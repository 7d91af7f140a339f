//! The gcd through a regularizing weight (Demin and van der Hoeven, section 3.2).

use polycleave_arith::Context;
use polycleave_modular::retry::Attempt;
use polycleave_modular::{Domain, Outcome, require};
use polycleave_poly::Sparse;

use super::Found;
use crate::reduction::{Reduction, Role};

/// One attempt. Whichever of the gcd and the two cofactors has the fewest terms is interpolated,
/// and the others follow by division.
///
/// A common divisor as wide as the gcd of the images is the greatest. The cost is that of a
/// [`Reduction`].
pub(super) fn attempt<R: Domain>(
    ring: &R,
    mut reduction: Reduction,
    inputs: [&Sparse<R::Elem>; 2],
    attempt: Attempt,
    cx: &mut Context,
) -> Outcome<Found<R::Elem>> {
    let mut accept = |reduction: &Reduction,
                      mut solution: Vec<Sparse<R::Elem>>,
                      cx: &mut Context| {
        let Some(part) = solution.pop() else { return Ok(Found::Coprime) };
        let found = match reduction.solved()[0].role {
            Role::Cofactor(input) => Found::if_cofactor(ring, part, input, inputs, cx)?,
            _ => Found::if_divisor(ring, part, inputs, cx)?,
        };
        let widest = |gcd: &Sparse<R::Elem>| reduction.spread(gcd) == reduction.shape()[0].spread;
        require(found.gcd().is_some_and(widest)).map(|()| found)
    };
    ring.solve(&mut reduction, &inputs, attempt, &mut accept, cx)
}
