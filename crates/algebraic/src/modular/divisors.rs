//! Gcds and square-free parts over a separable tower, by sparse interpolation of univariate ones.
//!
//! After a regularizing change of variables every divisor is monic up to one term. Scaled by
//! the leading coefficient and the different, it has polynomial coordinates, so that variables
//! and parameters are interpolated alike. This is the direct reduction of Demin and van der Hoeven
//! (sections 3.2 and 5.3). It takes about two images for each term of the longest coordinate, and
//! each image costs a pass over the input and Euclid's algorithm over the image of the tower.

use std::ops::Range;

use polycleave_arith::{Context, Error, FiniteField, Integer, Result, Ring};
use polycleave_multivariate::interpolate::unknown_support;
use polycleave_poly::Sparse;

use super::euclid::Parts;
use super::{Frame, Image, Sample, Sampler, Tag, Task, expected_bits, recover};
use crate::order::Order;
use crate::{Factors, Polynomial};

/// Each attempt fails only by rare bad luck, or for want of primes, whose number then doubles.
const ATTEMPTS: u32 = 48;

/// The gcd of two polynomials that are not zero, up to a constant.
pub(crate) fn gcd(
    order: &Order,
    a: &Polynomial,
    b: &Polynomial,
    cx: &mut Context,
) -> Result<Polynomial> {
    cx.take_route(polycleave_arith::Route::Weighted);
    let [(left, a), (right, b)] = [a, b].map(|f| order.without_monomial(f.clone()));
    let monomial: Vec<_> = left.into_iter().zip(right).map(|(a, b)| a.min(b)).collect();
    let inputs = if a.len() <= b.len() { [&a, &b] } else { [&b, &a] };
    let gcd = match inputs.iter().any(|f| order.is_constant(f)) {
        true => None,
        false => Divisors::new(order, &inputs, cx)?.find(cx)?.pop(),
    };
    gcd.map_or_else(|| order.one(&a), |(gcd, _)| gcd).times_monomial(&monomial)
}

/// The square-free parts of `f`, which is not constant and has no monomial factor.
///
/// `None` only if the characteristic does not exceed the degree, and Yun's algorithm failed.
pub(crate) fn squarefree(
    order: &Order,
    f: &Polynomial,
    cx: &mut Context,
) -> Result<Option<Factors>> {
    let inputs = [f];
    let task = Divisors::new(order, &inputs, cx)?;
    let small = order.base.is_finite()
        && order.base.characteristic() <= Integer::from(task.tagged[0].degree(0));
    let parts = if small { recover(&order.base, &task, 0, cx)? } else { Some(task.find(cx)?) };
    Ok(parts.map(|parts| if parts.is_empty() { vec![(f.clone(), 1)] } else { parts }))
}

/// Whether an image proves that `f` is coprime to its derivative in the first variable.
pub(crate) fn is_separable(order: &Order, f: &Polynomial, cx: &mut Context) -> Result<bool> {
    let task = Separable { frame: Frame::new(order, order.variables(f))?, f };
    Ok(recover(&order.base, &task, 0, cx)?.is_some())
}

struct Separable<'a> {
    frame: Frame<'a>,
    f: &'a Polynomial,
}

impl Task for Separable<'_> {
    fn image<F: FiniteField>(&self, field: &F, cx: &mut Context) -> Result<Image<F::Elem>> {
        let sampler = self.frame.sampler(field, [self.f])?;
        let sample = sampler.at(&self.frame.draw(field, cx), None)?;
        let (algebra, image) = (sampler.algebra(&sample), &sample.images[0][0]);
        let full = algebra.len(image) == self.f.degree(0) as usize + 1
            && algebra.invert(algebra.leading(image), cx)?.is_some();
        let gcd = algebra.gcd(image, &algebra.derivative(image), cx)?;
        Ok(gcd.filter(|gcd| full && algebra.len(gcd) == 1).map(|_| Vec::new()))
    }

    fn accept(&self, nothing: Factors, _: &mut Context) -> Result<Option<Factors>> {
        Ok(Some(nothing))
    }
}

/// The gcd of two inputs, or the square-free parts of one. The trivial answer is an empty list.
struct Divisors<'a> {
    frame: Frame<'a>,
    tag: Tag<'a>,
    inputs: &'a [&'a Polynomial],
    tagged: Vec<Polynomial>,
}

impl<'a> Divisors<'a> {
    fn new(order: &'a Order, inputs: &'a [&'a Polynomial], cx: &mut Context) -> Result<Self> {
        let tag = Tag::new(order, inputs[0], cx)?;
        let tagged = inputs.iter().map(|f| tag.apply(f)).collect::<Result<_>>()?;
        Ok(Self { frame: Frame::new(order, tag.variables())?, tag, inputs, tagged })
    }

    fn find(&self, cx: &mut Context) -> Result<Factors> {
        let order = self.frame.order;
        let bits = expected_bits(&self.tagged[0], &order.minimal);
        for attempt in 0..ATTEMPTS {
            if let Some(answer) = recover(&order.base, self, bits << attempt.min(16), cx)? {
                return Ok(answer);
            }
        }
        Err(Error::internal("every image of a gcd was unlucky"))
    }

    /// The monic divisors of one image.
    fn parts<F: FiniteField>(
        &self,
        sampler: &Sampler<'_, F>,
        sample: &Sample<F>,
        cx: &Context,
    ) -> Result<Option<Parts<F>>> {
        let (algebra, first) = (sampler.algebra(sample), &sample.images[0][0]);
        let full = algebra.len(first) == self.tagged[0].degree(0) as usize + 1;
        let Some(monic) = algebra.monic(first, cx)?.filter(|_| full) else { return Ok(None) };
        if self.inputs.len() == 1 {
            let parts = algebra.squarefree(monic, cx)?;
            return Ok(
                parts.map(|parts| if matches!(parts[..], [(_, 1)]) { Vec::new() } else { parts })
            );
        }
        let (_, rest) = algebra.div_rem(sample.images[1][0].clone(), &monic, cx)?;
        let gcd = algebra.gcd(&monic, &rest, cx)?;
        Ok(gcd.map(|gcd| if algebra.len(&gcd) == 1 { Vec::new() } else { vec![(gcd, 1)] }))
    }

    /// The coordinates of the divisors scaled by the last image, if they have the `expected` degrees.
    fn coordinates<F: FiniteField>(
        &self,
        sampler: &Sampler<'_, F>,
        sample: &Sample<F>,
        expected: &Parts<F>,
        cx: &Context,
    ) -> Result<Option<Vec<F::Elem>>> {
        let pattern =
            |parts: &Parts<F>| parts.iter().map(|(g, e)| (g.len(), *e)).collect::<Vec<_>>();
        let parts =
            self.parts(sampler, sample, cx)?.filter(|parts| pattern(parts) == pattern(expected));
        let Some(parts) = parts else { return Ok(None) };
        let (algebra, lead) = (sampler.algebra(sample), &sample.images[self.inputs.len()][0]);
        let mut coordinates = Vec::new();
        for (part, _) in parts {
            let mut scaled = algebra.mul(&part, lead);
            scaled.resize(part.len(), sampler.field.zero());
            coordinates
                .extend(self.frame.shape.places(part.len()).map(|place| scaled[place].clone()));
        }
        Ok(Some(coordinates))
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
    fn image<F: FiniteField>(&self, field: &F, cx: &mut Context) -> Result<Image<F::Elem>> {
        let frame = &self.frame;
        let sampler = frame.sampler(field, &self.tagged)?;
        let Some(expected) =
            self.parts(&sampler, &sampler.at(&frame.draw(field, cx), None)?, cx)?
        else {
            return Ok(None);
        };
        if expected.is_empty() {
            return Ok(Some(Vec::new()));
        }
        let (lead, bounds) = self.scaling(cx)?;
        let sampler = frame.sampler(field, self.tagged.iter().chain([&lead]))?;
        let black_box = |start: &[F::Elem],
                         ratio: &[F::Elem],
                         range: Range<usize>,
                         cx: &mut Context| {
            let (mut first, mut step) =
                (vec![field.one(); frame.coordinates()], vec![field.one(); frame.coordinates()]);
            for ((variable, start), ratio) in frame.free().zip(start).zip(ratio) {
                first[variable] = field.mul(start, &field.pow(ratio, range.start as u64));
                step[variable] = ratio.clone();
            }
            let mut outputs = Vec::new();
            let good =
                sampler.along([&first, &step], None, range.len(), cx, &mut |samples, cx| {
                    for values in cx.map(samples, |sample, cx| {
                        self.coordinates(&sampler, &sample, &expected, cx)
                    })? {
                        let Some(values) = values else { return Ok(false) };
                        outputs.resize(values.len(), Vec::new());
                        outputs
                            .iter_mut()
                            .zip(values)
                            .for_each(|(output, value)| output.push(value));
                    }
                    Ok(true)
                })?;
            Ok(good.then_some(outputs))
        };
        let Some(outputs) = unknown_support(field, &bounds, black_box, cx)? else {
            return Ok(None);
        };
        let mut outputs = outputs.into_iter();
        let assemble = |(part, multiplicity): &(Vec<F::Elem>, u32)| {
            let mut terms = Vec::new();
            for (place, output) in frame.shape.places(part.len()).zip(&mut outputs) {
                output.body.for_each_term(|exponents, c| {
                    let mut monomial = vec![0; frame.coordinates()];
                    for ((variable, e), low) in frame.free().zip(exponents).zip(&output.shift) {
                        monomial[variable] = (i64::from(*e) + low) as u32;
                    }
                    terms.push((frame.exponents(place, &monomial), c.clone()));
                });
            }
            let divisor = Sparse::from_terms(frame.coordinates(), terms, field);
            let full = divisor.extent().spans()[0] as usize + 1 == part.len() / frame.shape.width;
            full.then_some((divisor, *multiplicity))
        };
        Ok(expected.iter().map(assemble).collect())
    }

    /// The degrees are those of an image, so exact division, or an exact product, proves the answer.
    fn accept(&self, candidate: Factors, cx: &mut Context) -> Result<Option<Factors>> {
        let order = self.frame.order;
        let undone = candidate.iter().map(|(g, e)| Ok((self.tag.undo(g)?, *e)));
        let mut parts: Factors = undone.collect::<Result<_>>()?;
        if self.inputs.len() == 1 && !parts.is_empty() {
            return order.checked_factors(self.inputs[0], parts, cx);
        }
        let Some((gcd, _)) = parts.pop() else { return Ok(Some(parts)) };
        let gcd = order.monic_associate(gcd, cx)?;
        for f in self.inputs {
            if order.divide(f, &gcd, cx)?.is_none() {
                return Ok(None);
            }
        }
        Ok(Some(vec![(gcd, 1)]))
    }
}
