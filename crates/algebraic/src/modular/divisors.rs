//! Gcds and square-free parts over a separable tower, by sparse interpolation of univariate ones.
//!
//! After a regularizing change of variables every divisor is monic up to one term. Scaled by
//! the leading coefficient and the different, it has polynomial coordinates, so that variables
//! and parameters are interpolated alike. This is the direct reduction of Demin and van der Hoeven
//! (sections 3.2 and 5.3). It takes about two images for each term of the longest coordinate, and
//! each image costs a pass over the input and Euclid's algorithm over the image of the tower.

use std::ops::Range;

use polycleave_arith::{Context, FiniteField, Result, Route};
use polycleave_modular::interpolate::unknown_support;
use polycleave_modular::retry::{self, Attempt};
use polycleave_modular::{Declined, Finite, Optional, Outcome, Task, Unlucky, require, threads};
use polycleave_poly::Sparse;

use super::euclid::Parts;
use super::{Frame, POINT_BITS, Sample, Sampler, Tag, divisor_bits, solve};
use crate::order::Order;
use crate::{Factors, Polynomial};

/// The gcd of two polynomials that are not zero, up to a constant.
pub(crate) fn gcd(
    order: &Order,
    a: &Polynomial,
    b: &Polynomial,
    cx: &mut Context,
) -> Result<Polynomial> {
    cx.take_route(Route::Weighted);
    let [(left, a), (right, b)] = [a, b].map(|f| order.without_monomial(f.clone()));
    let monomial: Vec<_> = left.into_iter().zip(right).map(|(a, b)| a.min(b)).collect();
    let inputs = if a.len() <= b.len() { [&a, &b] } else { [&b, &a] };
    if inputs.iter().any(|f| order.is_constant(f)) {
        return order.one(&a).times_monomial(&monomial);
    }
    let problem = Problem::new(order, &inputs, cx)?;
    let gcd =
        retry::until_lucky("a gcd", cx, &mut |attempt, cx| problem.attempt(attempt, cx))?.pop();
    gcd.map_or_else(|| order.one(&a), |(gcd, _)| gcd).times_monomial(&monomial)
}

/// The square-free parts of `f`, which is not constant and has no monomial factor.
///
/// It declines only if the characteristic does not exceed the degree, and Yun's algorithm fails.
pub(crate) fn squarefree(order: &Order, f: &Polynomial, cx: &mut Context) -> Outcome<Factors> {
    let inputs = [f];
    let problem = Problem::new(order, &inputs, cx)?;
    let parts = match order.small_characteristic().is_some_and(|p| p <= problem.tagged[0].degree(0))
    {
        true => problem.attempt(Attempt::FIRST, cx).optional()?.ok_or(Declined)?,
        false => retry::until_lucky("Yun's algorithm", cx, &mut |attempt, cx| {
            problem.attempt(attempt, cx)
        })?,
    };
    Ok(if parts.is_empty() { vec![(f.clone(), 1)] } else { parts })
}

/// Whether an image proves that `f` is coprime to its derivative in the first variable.
pub(crate) fn is_separable(order: &Order, f: &Polynomial, cx: &mut Context) -> Result<bool> {
    let task = &mut Separable { frame: &Frame::new(order, order.variables(f))?, f };
    // A first attempt would take the same prime each time that a caller asks.
    Ok(solve(order, task, &[f], Attempt(1), &mut |_, _, _| Ok(()), cx).optional()?.is_some())
}

#[derive(Clone)]
struct Separable<'a> {
    frame: &'a Frame<'a>,
    f: &'a Polynomial,
}

impl Task for Separable<'_> {
    fn solve<F: Finite>(
        &mut self,
        field: &F,
        _: &[&Sparse<F::Elem>],
        cx: &mut Context,
    ) -> Outcome<Vec<Sparse<F::Elem>>> {
        let sampler = self.frame.sampler(field, [self.f])?;
        let sample = sampler.at(&self.frame.draw(field, cx), None)?;
        let (algebra, image) = (sampler.algebra(&sample), &sample.images[0][0]);
        require(algebra.len(image) == self.f.degree(0) as usize + 1)?;
        algebra.invert(algebra.leading(image), cx)?;
        require(algebra.len(&algebra.gcd(image, &algebra.derivative(image), cx)?) == 1)
            .map(|()| Vec::new())
    }
}

/// The gcd of two inputs, or the square-free parts of one. The trivial answer is an empty list.
struct Problem<'a> {
    frame: Frame<'a>,
    tag: Tag<'a>,
    inputs: &'a [&'a Polynomial],
    tagged: Vec<Polynomial>,
}

/// One attempt at a [`Problem`], which learns the multiplicities from its first image.
#[derive(Clone)]
struct Divisors<'a> {
    problem: &'a Problem<'a>,
    multiplicities: Vec<u32>,
}

impl<'a> Problem<'a> {
    fn new(order: &'a Order, inputs: &'a [&'a Polynomial], cx: &mut Context) -> Result<Self> {
        let tag = Tag::new(order, inputs[0], cx)?;
        let tagged = inputs.iter().map(|f| tag.apply(f)).collect::<Result<_>>()?;
        Ok(Self { frame: Frame::new(order, tag.variables())?, tag, inputs, tagged })
    }

    /// The degrees are those of an image, so exact division, or an exact product, proves the answer.
    fn attempt(&self, attempt: Attempt, cx: &mut Context) -> Outcome<Factors> {
        let order = self.frame.order;
        let mut accept = |task: &Divisors<'_>, candidate: Vec<Polynomial>, cx: &mut Context| {
            let undone = candidate
                .iter()
                .zip(&task.multiplicities)
                .map(|(g, e)| Ok((self.tag.undo(g)?, *e)));
            let mut parts: Factors = undone.collect::<Result<_>>()?;
            if self.inputs.len() == 1 && !parts.is_empty() {
                return order.checked_factors(self.inputs[0], parts, cx);
            }
            let Some((gcd, _)) = parts.pop() else { return Ok(parts) };
            let gcd = order.monic_associate(gcd, cx)?;
            for f in self.inputs {
                cx.stage("divide", |cx| order.divide(f, &gcd, cx))?.ok_or(Unlucky)?;
            }
            Ok(vec![(gcd, 1)])
        };
        let task = &mut Divisors { problem: self, multiplicities: Vec::new() };
        solve(order, task, self.inputs, attempt, &mut accept, cx)
    }

    /// The monic divisors of one image.
    fn parts<F: FiniteField>(
        &self,
        sampler: &Sampler<'_, F>,
        sample: &Sample<F>,
        cx: &Context,
    ) -> Outcome<Parts<F>> {
        let (algebra, first) = (sampler.algebra(sample), &sample.images[0][0]);
        require(algebra.len(first) == self.tagged[0].degree(0) as usize + 1)?;
        let monic = algebra.monic(first, cx)?;
        if self.inputs.len() == 1 {
            let parts = algebra.squarefree(monic, cx)?;
            return Ok(if matches!(parts[..], [(_, 1)]) { Vec::new() } else { parts });
        }
        let (_, rest) = algebra.div_rem(sample.images[1][0].clone(), &monic, cx)?;
        let gcd = algebra.gcd(&monic, &rest, cx)?;
        Ok(if algebra.len(&gcd) == 1 { Vec::new() } else { vec![(gcd, 1)] })
    }

    /// The coordinates of the divisors scaled by the last image. They must have the `expected` degrees.
    fn coordinates<F: FiniteField>(
        &self,
        sampler: &Sampler<'_, F>,
        sample: &Sample<F>,
        expected: &Parts<F>,
        cx: &Context,
    ) -> Outcome<Vec<F::Elem>> {
        let (parts, pattern) =
            (self.parts(sampler, sample, cx)?, |(g, e): &(Vec<_>, u32)| (g.len(), *e));
        require(parts.iter().map(pattern).eq(expected.iter().map(pattern)))?;
        let (algebra, lead) = (sampler.algebra(sample), &sample.images[self.inputs.len()][0]);
        let mut coordinates = Vec::new();
        for (part, _) in parts {
            let mut scaled = algebra.mul(&part, lead);
            scaled.resize(part.len(), sampler.field.zero());
            coordinates
                .extend(self.frame.shape.places(part.len()).map(|place| scaled[place].clone()));
        }
        Ok(coordinates)
    }

    /// The leading coefficient that every divisor is given, and the box that they then lie in.
    fn scaling(&self, cx: &mut Context) -> Result<(Polynomial, Vec<(i64, i64)>)> {
        let (frame, order, f) = (&self.frame, self.frame.order, &self.tagged[0]);
        let mut lead = f.coefficients_in(0).swap_remove(0).1;
        if order.parameters > 0 {
            lead = order.mul(&lead, &order.widen(&order.different(cx)?, frame.variables), cx)?;
        }
        let degrees = order.factor_degrees(f);
        Ok((lead, frame.free().map(|variable| (0, degrees[variable].into())).collect()))
    }
}

impl Task for Divisors<'_> {
    fn field_bits(&self, _: usize) -> u32 {
        POINT_BITS
    }

    /// The bound is a guess, so it doubles with each attempt.
    fn most_bits(&self, _: &[&Polynomial], attempt: Attempt) -> usize {
        divisor_bits(self.problem.frame.order, &self.problem.tagged[0]) << attempt.0.min(16)
    }

    fn solve<F: Finite>(
        &mut self,
        field: &F,
        _: &[&Sparse<F::Elem>],
        cx: &mut Context,
    ) -> Outcome<Vec<Sparse<F::Elem>>> {
        let (problem, frame) = (self.problem, &self.problem.frame);
        let sampler = frame.sampler(field, &problem.tagged)?;
        let expected = problem.parts(&sampler, &sampler.at(&frame.draw(field, cx), None)?, cx)?;
        self.multiplicities = expected.iter().map(|(_, multiplicity)| *multiplicity).collect();
        if expected.is_empty() {
            return Ok(Vec::new());
        }
        let (lead, bounds) = problem.scaling(cx)?;
        let sampler = frame.sampler(field, problem.tagged.iter().chain([&lead]))?;
        let black_box = |start: &[F::Elem],
                         ratio: &[F::Elem],
                         range: Range<usize>,
                         cx: &mut Context| {
            let [mut first, mut step] = [(); 2].map(|()| vec![field.one(); frame.coordinates()]);
            for ((variable, start), ratio) in frame.free().zip(start).zip(ratio) {
                first[variable] = field.mul(start, &field.pow(ratio, range.start as u64));
                step[variable] = ratio.clone();
            }
            let mut outputs = Vec::new();
            let done = sampler.along([&first, &step], None, range.len(), cx, &mut |samples, cx| {
                for values in threads::map(cx, usize::MAX, samples, &|sample, cx| {
                    problem.coordinates(&sampler, sample, &expected, cx)
                })? {
                    outputs.resize(values.len(), Vec::new());
                    outputs.iter_mut().zip(values).for_each(|(output, value)| output.push(value));
                }
                Ok(())
            });
            done.map(|()| outputs).optional()
        };
        let mut outputs =
            unknown_support(field, &bounds, black_box, cx)?.ok_or(Unlucky)?.into_iter();
        let assemble = |(part, _): &(Vec<F::Elem>, u32)| {
            let mut terms = Vec::new();
            for (place, output) in frame.shape.places(part.len()).zip(&mut outputs) {
                output.body.for_each_term(|free, c| {
                    let mut exponents = frame.exponents(place);
                    for ((variable, e), low) in frame.free().zip(free).zip(&output.shift) {
                        exponents[variable] = (i64::from(*e) + low) as u32;
                    }
                    terms.push((exponents, c.clone()));
                });
            }
            let divisor = Sparse::from_terms(frame.coordinates(), terms, field);
            require(divisor.extent().spans()[0] as usize + 1 == part.len() / frame.shape.width)
                .map(|()| divisor)
        };
        expected.iter().map(assemble).collect()
    }
}
