//! Sums over least common denominators.

use std::cmp::Reverse;

use polycleave_arith::{Context, Integer, Result};
use smallvec::SmallVec;

use crate::fraction::{Fraction, Scale, Summand};
use crate::memory::{Memory, Powers, include};
use crate::number;
use crate::poly::{ONE, Poly, Term};

/// The factors of a denominator from the largest down, each with its exponent. Sorting by it brings
/// together the fractions that agree in the factors that cost most to multiply by.
type Rank = SmallVec<[(Reverse<u32>, u32, i32); 6]>;

/// The sum, not cancelled.
///
/// It is added up as a tree, so that each numerator is multiplied by few factors before it joins
/// others, and the large factors multiply whole subtrees.
pub fn sum(
    fractions: impl Iterator<Item = Fraction>,
    memory: &mut Memory,
    cx: &mut Context,
) -> Result<Fraction> {
    let (mut summands, mut order) = (Vec::with_capacity(fractions.size_hint().0), Vec::new());
    for fraction in fractions.filter(|fraction| !fraction.is_zero()) {
        cx.check()?;
        let summand = fraction.into_summand(false, memory, cx)?;
        let ranked = |&(number, e): &(u32, i32)| (Reverse(memory.terms(number) as u32), number, e);
        let mut rank: Rank = summand.denominator.iter().map(ranked).collect();
        rank.sort_unstable();
        order.push((rank, summands.len()));
        summands.push(Some(summand));
    }
    order.sort_unstable();
    match subtree(&order, &mut summands, memory, cx)? {
        Some(total) => Fraction::of_summand(total, memory.packing),
        None => Ok(Fraction::integer(Integer::ZERO)),
    }
}

/// The sum of the listed summands, where `None` is zero.
fn subtree(
    order: &[(Rank, usize)],
    summands: &mut [Option<Summand>],
    memory: &mut Memory,
    cx: &mut Context,
) -> Result<Option<Summand>> {
    if order.len() <= 1 {
        return Ok(order.first().and_then(|(_, index)| summands[*index].take()));
    }
    let (left, right) = order.split_at(cut(order));
    match (subtree(left, summands, memory, cx)?, subtree(right, summands, memory, cx)?) {
        (Some(left), Some(right)) => add(left, right, memory, cx),
        (left, right) => Ok(left.or(right)),
    }
}

/// Where neighbours differ in the largest factor; among equals, nearest to the middle. The two
/// sides keep at least a quarter of the distinct denominators each, which bounds the depth.
fn cut(order: &[(Rank, usize)]) -> usize {
    let middle = order.len() / 2;
    if order[0].0 == order[order.len() - 1].0 {
        return middle;
    }
    let changes: SmallVec<[usize; 16]> =
        (1..order.len()).filter(|&at| order[at - 1].0 != order[at].0).collect();
    let shared =
        |at: usize| order[at - 1].0.iter().zip(&order[at].0).take_while(|(a, b)| a == b).count();
    let allowed = &changes[changes.len() / 4..changes.len() - changes.len() / 4];
    allowed.iter().copied().min_by_key(|&at| (shared(at), at.abs_diff(middle))).unwrap_or(middle)
}

fn add(a: Summand, b: Summand, memory: &mut Memory, cx: &mut Context) -> Result<Option<Summand>> {
    cx.check()?;
    let packing = memory.packing;
    let (mut denominator, mut left, mut right) = (a.denominator, a.numerator, b.numerator);
    if denominator != b.denominator {
        let mut excess = denominator.clone();
        b.denominator.iter().for_each(|&(number, e)| include(&mut excess, number, -e));
        let (mut for_left, mut for_right) = (Powers::new(), Powers::new());
        for (number, exponent) in excess {
            if exponent > 0 {
                for_right.push((number, exponent));
            } else {
                for_left.push((number, -exponent));
                include(&mut denominator, number, -exponent);
            }
        }
        (left, right) = (memory.times(left, &for_left, cx)?, memory.times(right, &for_right, cx)?);
    }
    let (scale, [first, second]) = common_scale(a.scale, b.scale, memory)?;
    for (factor, f) in [(&first, &left), (&second, &right)] {
        packing.mul(factor.monomial, f.as_ref().map_or(0, |f| f.degrees))?;
    }
    let [left, right] = [&left, &right].map(|f| f.as_ref().map_or(ONE, |f| &f.terms));
    let total = Poly::combination((&first, left), (&second, right), packing);
    Ok((total.len() > 0).then_some(Summand { scale, numerator: Some(total), denominator }))
}

/// A scale, and the terms that it is multiplied by to give each of the two.
fn common_scale(a: Scale, b: Scale, memory: &Memory) -> Result<(Scale, [Term; 2])> {
    let packing = memory.packing;
    let (mut for_b, mut for_a) = (a.bottom.coefficient.clone(), b.bottom.coefficient.clone());
    number::make_coprime(&mut for_b, &mut for_a);
    let below = packing.lcm(a.bottom.monomial, b.bottom.monomial);
    let bottom = Term { monomial: below, coefficient: number::mul(&a.bottom.coefficient, &for_a) };
    let raised = |Scale { top, bottom }: Scale, factor: &Integer| -> Result<Term> {
        let monomial = packing.mul(top.monomial, below - bottom.monomial)?;
        Ok(Term { monomial, coefficient: number::mul(&top.coefficient, factor) })
    };
    let mut terms = [raised(a, &for_a)?, raised(b, &for_b)?];
    let above = packing.gcd(terms[0].monomial, terms[1].monomial);
    terms.iter_mut().for_each(|term| term.monomial -= above);
    Ok((Scale { top: Term { monomial: above, coefficient: Integer::ONE }, bottom }, terms))
}
