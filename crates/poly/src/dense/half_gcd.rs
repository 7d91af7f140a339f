//! The first half of a remainder sequence, in O(M(n) log n).

use polycleave_arith::{Context, Field, Result};

use super::division::divide_in_place;
use super::{add, high, low, mul, sub, trim};

/// Below this many terms the remainders are taken one by one.
const RECURSION_TERMS: usize = 128;

/// Two consecutive remainders, or two cofactors.
pub(super) type Pair<E> = [Vec<E>; 2];

/// The matrix that takes a pair to a later pair of its remainder sequence, as two columns.
pub(super) type Steps<E> = [Pair<E>; 2];

/// One step of Euclid's algorithm on `pair`, and the same step on each of `followers`.
pub(super) fn step<F: Field>(field: &F, pair: &mut Pair<F::Elem>, followers: &mut [Pair<F::Elem>]) {
    let [above, below] = pair;
    let quotient = divide_in_place(field, above, below);
    pair.swap(0, 1);
    for follower in followers {
        let [above, below] = follower;
        if quotient.len() == 2 && !below.is_empty() {
            above.resize(above.len().max(below.len() + 1), field.zero());
            field.axpy(above, &field.neg(&quotient[0]), below);
            field.axpy(&mut above[1..], &field.neg(&quotient[1]), below);
            trim(field, above);
        } else {
            *above = sub(field, above, &mul(field, &quotient, below));
        }
        follower.swap(0, 1);
    }
}

/// `steps` times the column `[a, b]`.
pub(super) fn apply<F: Field>(
    field: &F,
    steps: &Steps<F::Elem>,
    [a, b]: [&[F::Elem]; 2],
) -> Pair<F::Elem> {
    [0, 1].map(|i| add(field, &field.poly_mul(&steps[0][i], a), &field.poly_mul(&steps[1][i], b)))
}

/// Advances `pair`, whose first has the greater degree `n`, until the second has degree below
/// `n / 2`, and returns the steps taken (Thull and Yap's form of the Knuth-Schönhage algorithm).
pub(super) fn half_gcd<F: Field>(
    field: &F,
    pair: &mut Pair<F::Elem>,
    cx: &Context,
) -> Result<Steps<F::Elem>> {
    let half = pair[0].len() / 2;
    if pair[0].len() < RECURSION_TERMS || pair[1].len() <= half {
        let mut steps = [[vec![field.one()], Vec::new()], [Vec::new(), vec![field.one()]]];
        while pair[1].len() > half {
            step(field, pair, &mut steps);
        }
        return Ok(steps);
    }
    cx.check()?;
    let mut first = advance_by_top(field, pair, half, cx)?;
    if pair[1].len() > half {
        step(field, pair, &mut first);
    }
    if pair[1].len() <= half {
        return Ok(first);
    }
    let second = advance_by_top(field, pair, 2 * half + 1 - pair[0].len(), cx)?;
    cx.check()?;
    Ok(first.map(|[a, b]| apply(field, &second, [&a, &b])))
}

/// Takes the steps that the coefficients from `x^shift` up determine.
fn advance_by_top<F: Field>(
    field: &F,
    pair: &mut Pair<F::Elem>,
    shift: usize,
    cx: &Context,
) -> Result<Steps<F::Elem>> {
    let mut top = [0, 1].map(|i| high(&pair[i], shift).to_vec());
    let steps = half_gcd(field, &mut top, cx)?;
    *pair = apply(field, &steps, [low(&pair[0], shift), low(&pair[1], shift)]);
    for (whole, top) in pair.iter_mut().zip(top) {
        whole.resize(whole.len().max(shift + top.len()), field.zero());
        field.add_each(&mut whole[shift..], &top);
        trim(field, whole);
    }
    Ok(steps)
}
