//! The retries around lifting, and the steps of one attempt that all coefficients share.

use polycleave_arith::{Context, Error, FiniteField, Result};
use polycleave_poly::sparse::Factors;
use polycleave_poly::{Sparse, dense};

use super::{Factorable, Outcome};
use crate::decompose::squarefree;
use crate::factor::lifting::{
    Fibre, Image, Lifted, Tagging, by_moments, has_moments, homotopy, is_lacunary, iterated,
    projective,
};
use crate::factor::{Method, factor};
use crate::gcd::cofactors;

/// Each attempt fails with a small probability, and later ones draw from larger sets.
const ATTEMPTS: usize = 48;

/// From this attempt on, `auto` uses the method that needs no faithful projection.
const LAST_RESORT: usize = 40;

/// For factors that need no more points than this, the walk would double the work, and the first
/// point is nearly always generic enough.
const HASTY_POINTS: usize = 6;

/// One attempt.
pub(super) struct Attempt<'a> {
    pub tagging: &'a Tagging,
    pub method: Method,
    /// The variable to keep beside `t`, if the first image is to be bivariate.
    pub second_variable: Option<usize>,
    /// How many have failed before it.
    pub number: usize,
}

/// How an attempt ends.
pub(super) enum Verdict<E> {
    Irreducible,
    Factored(Factors<E>),
    /// The image has a repeated factor that could not be lifted.
    Repeated,
    /// Its repeated factors are `p`-th powers, as those of an inseparable factor would be.
    Inseparable,
    Unlucky,
}

type Run<'a, R, E> = &'a dyn Fn(&R, &Sparse<E>, &Attempt<'_>, &mut Context) -> Result<Verdict<E>>;

/// Repeats `run` with fresh random choices until it factors `f` or `f` falls into pieces.
pub(super) fn until_lucky<R: Factorable>(
    ring: &R,
    f: &Sparse<R::Elem>,
    method: Method,
    cx: &mut Context,
    run: Run<'_, R, R::Elem>,
) -> Result<Outcome<R::Elem>> {
    let mut tagging = Tagging::cheapest(f, cx)?;
    let (degrees, mut is_squarefree) = (f.degrees(), false);
    for number in 0..ATTEMPTS {
        cx.check()?;
        let method =
            if method == Method::Auto && number >= LAST_RESORT { Method::Homotopy } else { method };
        let second_variable = second_variable(f.len(), &degrees, &tagging, method);
        let factors = match run(
            ring,
            f,
            &Attempt { tagging: &tagging, method, second_variable, number },
            cx,
        )? {
            Verdict::Irreducible => vec![(ring.normalize(f.clone()), 1)],
            Verdict::Factored(factors) => factors,
            Verdict::Unlucky => {
                cx.note(|| "an unlucky point or prime: trying others".into());
                continue;
            }
            verdict @ (Verdict::Repeated | Verdict::Inseparable) => {
                let multiples = f
                    .coefficients()
                    .iter()
                    .zip(&tagging.rows)
                    .map(|(c, &row)| ring.mul(c, &ring.small(row.into())));
                let derivative = f.with_coefficients(multiples.collect(), ring);
                let suspect_powers = matches!(verdict, Verdict::Repeated) || derivative.is_zero();
                if suspect_powers && !is_squarefree {
                    let parts =
                        cx.stage("square-free decomposition", |cx| squarefree(ring, f, cx))?;
                    is_squarefree = matches!(parts[..], [(_, 1)]);
                    if !is_squarefree {
                        return Ok(Outcome::Pieces(parts));
                    }
                } else if derivative.is_zero() {
                    tagging = tagging.perturbed(f, cx)?;
                } else {
                    // The factors that are inseparable in `t` divide the derivative in `t`.
                    let [common, rest, _] = cofactors(ring, f, &derivative, cx)?;
                    if !common.is_constant() {
                        return Ok(Outcome::Pieces(vec![(common, 1), (rest, 1)]));
                    }
                }
                continue;
            }
        };
        for (g, _) in &factors {
            cx.note(|| {
                format!("a factor of {} terms is irreducible: no part of its image lifts", g.len())
            });
        }
        return Ok(Outcome::Irreducibles(factors));
    }
    Err(Error::internal(format!("lifting failed at {ATTEMPTS} random points")))
}

/// The first image is bivariate when a bivariate method is forced, and when the degree is so
/// high that a sparse bivariate image is easier to factor than a univariate one.
fn second_variable(
    terms: usize,
    degrees: &[u32],
    tagging: &Tagging,
    method: Method,
) -> Option<usize> {
    let variable = (0..degrees.len()).min_by_key(|&v| (tagging.weight[v].abs(), degrees[v]))?;
    let cells = (tagging.degree + 1).saturating_mul(degrees[variable] as usize + 1);
    let lacunary = method == Method::Auto && is_lacunary(cells, terms);
    (lacunary || method.bivariate().is_some()).then_some(variable)
}

/// Given a cell for each term and the number of cells, sums the terms at one point.
type Evaluate<'a, E> = &'a dyn Fn(&[u32], usize, &Context) -> Result<Vec<E>>;

impl Attempt<'_> {
    /// Factors in `t`, at one point, that every factor of `f` is a product of.
    pub fn first_factors<R: Factorable>(
        &self,
        ring: &R,
        f: &Sparse<R::Elem>,
        evaluate: Evaluate<'_, R::Elem>,
        cx: &mut Context,
    ) -> Result<Option<Vec<Image<R::Elem>>>> {
        let image = evaluate(&self.tagging.rows, self.tagging.degree + 1, cx)?;
        if ring.is_zero(&image[0]) {
            return Ok(None);
        }
        let Some(variable) = self.second_variable else {
            return cx
                .stage("factor a univariate image", |cx| ring.factor_univariate(&image, cx))
                .map(Some);
        };
        let exponents = self.tagging.rows.iter().zip(f.column(variable)).map(|(&row, e)| [row, e]);
        let values = evaluate(&(0..f.len() as u32).collect::<Vec<_>>(), f.len(), cx)?;
        let plane = Sparse::from_terms(2, exponents.zip(values), ring);
        let parts =
            cx.stage("factor a bivariate image", |cx| factor(ring, &plane, self.method, cx))?;
        let images =
            parts.into_iter().map(|(part, multiplicity)| (part.to_dense(0, ring), multiplicity));
        Ok(Some(images.filter(|(image, _)| dense::degree(image) > 0).collect()))
    }

    /// Walks the fibre to a generic point and lifts it. `Err` holds the verdict if that ends it.
    pub fn lift<F: FiniteField + Factorable, E>(
        &self,
        mut fibre: Fibre<'_, F>,
        split_finely: bool,
        cx: &mut Context,
    ) -> Result<std::result::Result<Lifted<F::Elem>, Verdict<E>>> {
        let failure = |fibre: &Fibre<'_, F>, cx: &Context| {
            Ok(Err(if fibre.is_separable(cx)? { Verdict::Unlucky } else { Verdict::Repeated }))
        };
        if fibre.has_powers() && (split_finely || self.method == Method::Projective) {
            let by_frobenius =
                |(_, m): &Image<_>| *m == 1 || fibre.field.is_zero(&fibre.field.small((*m).into()));
            return Ok(Err(if fibre.factors.iter().all(by_frobenius) {
                Verdict::Inseparable
            } else {
                Verdict::Repeated
            }));
        }
        if split_finely
            && !fibre.is_whole()
            && !cx.stage("group the factors of the image", |cx| fibre.merge_once(cx))?
        {
            return failure(&fibre, cx);
        }
        if let Some(lifted) = self.without_walking(&fibre, cx)? {
            return Ok(Ok(lifted));
        }
        if !fibre.is_whole() && !cx.stage("walk to a random point", |cx| fibre.walk(cx))? {
            return failure(&fibre, cx);
        }
        if fibre.is_whole() {
            return Ok(Err(Verdict::Irreducible));
        }
        let lifted = match self.method {
            Method::Projective => cx.stage("projective lifting", |cx| projective(&fibre, cx))?,
            Method::Homotopy => cx.stage("homotopy", |cx| homotopy(&fibre, cx))?,
            _ => cx.stage("iterated lifting", |cx| iterated(&fibre, usize::MAX, cx))?,
        };
        lifted.map_or_else(|| failure(&fibre, cx), |lifted| Ok(Ok(lifted)))
    }

    /// The first attempt of `auto` hopes that the factors are small, and the point generic enough.
    fn without_walking<F: FiniteField + Factorable>(
        &self,
        fibre: &Fibre<'_, F>,
        cx: &mut Context,
    ) -> Result<Option<Lifted<F::Elem>>> {
        if self.number > 0 || self.method != Method::Auto || fibre.is_whole() {
            Ok(None)
        } else if has_moments(fibre.field) && self.second_variable.is_none() {
            cx.stage("lifting along one curve", |cx| by_moments(fibre, cx))
        } else {
            cx.stage("iterated lifting of small factors", |cx| iterated(fibre, HASTY_POINTS, cx))
        }
    }
}
