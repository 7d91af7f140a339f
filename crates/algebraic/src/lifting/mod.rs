//! Lifting the factors of a univariate image to all variables and parameters.

mod anchor;
mod line;
mod partial;

pub(crate) use anchor::{Anchor, Point};
use line::{Line, Window};
use partial::Partial;
use polycleave_arith::{Context, FiniteField, Result};
use polycleave_multivariate::interpolate::monomial_values;

use crate::Polynomial;
use crate::modular::{Frame, Image, Poly, Sampler, Series, checked_size};

/// A lifting problem: the factors of `f` that have given images and leading coefficients.
pub(crate) struct Lifting<'a> {
    pub frame: &'a Frame<'a>,
    pub f: &'a Polynomial,
    pub anchor: &'a Anchor,
    /// For each factor, its leading coefficient in the first variable.
    pub leads: Vec<&'a Polynomial>,
    /// For each variable and parameter, a bound on its degree in a factor.
    pub bounds: Vec<u32>,
}

impl Lifting<'_> {
    /// The factors over a large finite field; `None` if they are not polynomials within the bounds.
    ///
    /// The anchor has small coordinates, at which terms may vanish, so it is first carried to a
    /// random point, one coordinate at a time. Then each variable in turn is lifted in bivariate
    /// images, and the earlier ones are interpolated on the support already known (Zippel).
    /// Parameters come last: the algebra moves with them, and their degrees are the highest.
    ///
    /// A variable takes as many images as the most terms in one coefficient of a factor. With
    /// degree `d` in the first variable, `D` in that one and rank `n`, each costs `O(d^2 D^2 n^2)`.
    pub fn run<F: FiniteField>(&self, field: &F, cx: &mut Context) -> Result<Image<F::Elem>> {
        let frame = self.frame;
        let sampler = frame.sampler(field, [self.f].into_iter().chain(self.leads.clone()))?;
        let degrees = self.f.degrees();
        let occurs = |&v: &usize| v >= frame.variables || degrees[v] > 0;
        let variables: Vec<_> = frame.free().filter(occurs).collect();
        let (mut point, target) = (self.anchor.point_in(frame, field, cx), frame.draw(field, cx));
        let Some(mut images) = self.first_images(&sampler, &point, cx)? else { return Ok(None) };
        for &variable in variables.iter().skip(1) {
            let (line, sample) =
                (Line::new(&sampler, &point[variable]), sampler.at(&point, Some(variable))?);
            let Some(lifted) = line.lift(&sample, &images, &self.windows(variable)?, cx)? else {
                return Ok(None);
            };
            point[variable] = target[variable].clone();
            let algebra = sampler.algebra(&sample);
            images = lifted.iter().map(|g| algebra.evaluate(g, &point[variable])).collect();
        }
        let mut factors: Vec<_> = images.iter().map(|g| Partial::new(frame, field, g)).collect();
        let mut ratio = vec![field.one(); frame.coordinates()];
        for &variable in &variables {
            let progression = [&point[..], &ratio[..]];
            let Some((lifted, windows)) =
                self.stage(&sampler, progression, variable, &factors, cx)?
            else {
                return Ok(None);
            };
            (point[variable], ratio[variable]) = (target[variable].clone(), field.draw(cx));
            let step = [&point[variable], &ratio[variable]];
            for ((factor, images), window) in factors.iter_mut().zip(&lifted).zip(&windows) {
                if !factor.extend(images, variable, window.low, step, cx)? {
                    return Ok(None);
                }
            }
        }
        let unscaled = factors.iter().map(|factor| {
            let scaled = factor.polynomial(frame);
            let mut values = field.inv_each(&monomial_values(field, &scaled, &point))?;
            field.mul_each(&mut values, scaled.coefficients());
            Some((scaled.with_coefficients(values, field), 1))
        });
        Ok(unscaled.collect())
    }

    /// The anchor's factors at its point, with the leading coefficients imposed.
    fn first_images<F: FiniteField>(
        &self,
        sampler: &Sampler<'_, F>,
        point: &[F::Elem],
        cx: &mut Context,
    ) -> Result<Option<Vec<Poly<F>>>> {
        let polynomials = self.anchor.factors.iter().chain(self.leads.clone());
        let sample = self.frame.sampler(sampler.field, polynomials)?.at(point, None)?;
        let (algebra, mut images) = (sampler.algebra(&sample), Vec::new());
        let (factors, leads) = sample.images.split_at(self.leads.len());
        for ((factor, lead), exact) in factors.iter().zip(leads).zip(&self.anchor.factors) {
            let full = algebra.len(&factor[0]) == exact.degree(0) as usize + 1;
            let Some(monic) = algebra.monic(&factor[0], cx)?.filter(|_| full) else {
                return Ok(None);
            };
            images.push(algebra.mul(&monic, &lead[0]));
        }
        Ok(Some(images))
    }

    /// Each factor as a polynomial in `variable`, at enough points to interpolate it.
    ///
    /// The first image shows which powers occur, so the others are lifted no further than that.
    #[expect(clippy::type_complexity, reason = "images by factor and point, with their windows")]
    fn stage<F: FiniteField>(
        &self,
        sampler: &Sampler<'_, F>,
        progression: [&[F::Elem]; 2],
        variable: usize,
        factors: &[Partial<'_, F>],
        cx: &mut Context,
    ) -> Result<Option<(Vec<Vec<Series<F>>>, Vec<Window>)>> {
        let count = factors.iter().map(Partial::points_needed).max().unwrap_or(1);
        let line = Line::new(sampler, &progression[0][variable]);
        let mut values: Vec<_> = factors.iter().map(Partial::values).collect();
        let mut lifted: Vec<Vec<Series<F>>> = vec![Vec::new(); factors.len()];
        let mut windows = self.windows(variable)?;
        let done = sampler.along(progression, Some(variable), count, cx, &mut |samples, cx| {
            let mut jobs = samples.into_iter().map(|sample| {
                (sample, values.iter_mut().flat_map(Iterator::next).collect::<Vec<_>>())
            });
            if lifted[0].is_empty()
                && let Some((sample, anchors)) = jobs.next()
            {
                let Some(first) = line.lift(&sample, &anchors, &windows, cx)? else {
                    return Ok(false);
                };
                for ((g, window), lifted) in first.iter().zip(&mut windows).zip(&mut lifted) {
                    *window = Window::around(g);
                    lifted.push(g[window.low..][..window.len].to_vec());
                }
            }
            for images in
                cx.map(jobs, |(sample, anchors), cx| line.lift(&sample, &anchors, &windows, cx))?
            {
                let Some(images) = images else { return Ok(false) };
                lifted.iter_mut().zip(images).for_each(|(lifted, g)| lifted.push(g));
            }
            cx.progress(lifted[0].len(), count);
            Ok(true)
        })?;
        Ok(done.then_some((lifted, windows)))
    }

    fn windows(&self, variable: usize) -> Result<Vec<Window>> {
        let bound = self.bounds[variable];
        checked_size(bound, checked_size(self.f.degree(0), self.frame.shape.width)?)?;
        Ok(vec![Window { low: 0, len: bound as usize + 1, checked: true }; self.leads.len()])
    }
}
