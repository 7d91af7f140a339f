//! Lifting one variable at a time (Demin and van der Hoeven, section 6).

use polycleave_arith::{Context, FiniteField, Result};
use polycleave_poly::{Sparse, dense};

use super::assemble::{Lifted, laurent_factor};
use super::plane::{Plane, Span};
use super::{Fibre, Image};
use crate::factor::Factorable;
use crate::interpolate::{Progression, Vandermonde, monomial_values};

/// A factor that needs this many points more than twice any other is left to a division.
const FEW_POINTS: usize = 4;

/// Cells of all the images that are held at once.
const CELLS_PER_BATCH: usize = 1 << 20;

/// Cells of a batch from which its images are lifted on all threads.
const PARALLEL_CELLS: usize = 1 << 12;

/// Lifts the factors of a fibre at a generic point to factors of its polynomial.
///
/// After the stage for a variable, the factors are known with all later variables at the
/// point. The next stage evaluates them along a geometric progression, lifts each image in the
/// next variable, and interpolates on the known support. With `n` variables, `s` terms and at
/// most `m` terms in one coefficient of a factor, it costs `n * m` bivariate liftings and
/// `n * m * s` products. The result is a candidate; `None` is bad luck, or that `m` is above
/// `most_points`.
pub(crate) fn iterated<F: FiniteField + Factorable>(
    fibre: &Fibre<'_, F>,
    most_points: usize,
    cx: &mut Context,
) -> Result<Option<Lifted<F::Elem>>> {
    let field = fibre.field;
    let mut partials: Vec<_> =
        fibre.factors.iter().map(|(g, _)| Some(Partial::new(g, field))).collect();
    let mut ratio = vec![field.one(); fibre.point.len()];
    for variable in 0..fibre.point.len() {
        cx.progress(variable, fibre.point.len());
        let Some(images) = images(fibre, variable, &mut partials, &ratio, most_points, cx)? else {
            return Ok(None);
        };
        ratio[variable] = field.draw(cx);
        let powers = field.powers(&ratio[variable], fibre.degrees[variable] as usize + 1);
        for (index, partial) in partials.iter_mut().enumerate() {
            let planes: Vec<_> = images.iter().map(|image| &image[index]).collect();
            if let Some(partial) = partial
                && !partial.extend(&planes, &powers, field, cx)?
            {
                return Ok(None);
            }
        }
    }
    let Some(inverses) = field.inv_each(&fibre.point) else { return Ok(None) };
    let finish = |partial: Partial<F::Elem>| {
        let (exponents, values) = partial.into_terms();
        let scaled = laurent_factor(inverses.len(), &exponents, values, field);
        let mut coefficients = monomial_values(field, &scaled, &inverses);
        field.mul_each(&mut coefficients, scaled.coefficients());
        scaled.with_coefficients(coefficients, field).monic(field)
    };
    Ok(Some(
        partials.into_iter().zip(&fibre.factors).map(|(g, (_, m))| (g.map(finish), *m)).collect(),
    ))
}

/// For each point of the progression that is needed, the factors as polynomials in `variable`.
fn images<F: FiniteField + Factorable>(
    fibre: &Fibre<'_, F>,
    variable: usize,
    partials: &mut [Option<Partial<F::Elem>>],
    ratio: &[F::Elem],
    most_points: usize,
    cx: &mut Context,
) -> Result<Option<Vec<Vec<Plane<F::Elem>>>>> {
    let (field, line) = (fibre.field, fibre.line(variable)?);
    let (size, width, low) = (line.cells.len(), line.width, line.low);
    let Some(first) = line.lift(&fibre.factors, None, field, cx)? else { return Ok(None) };
    let points = points_needed(partials, &first, &fibre.factors);
    let spans: Vec<_> =
        partials.iter().zip(&first).map(|(g, plane)| g.as_ref().map(|_| plane.span())).collect();
    let mut images = vec![first];
    if points <= 1 || points > most_points {
        return Ok((points <= 1).then_some(images));
    }
    let mut progression = project(fibre, variable, ratio, size);
    let mut known: Vec<_> = partials
        .iter()
        .map(|g| g.as_ref().map(|g| g.evaluate(points, field).into_iter().skip(1)))
        .collect();
    while images.len() < points {
        let count = (points - images.len()).min(CELLS_PER_BATCH.div_ceil(size).max(cx.threads()));
        let jobs = progression.next(count, cx)?.into_iter().map(|cells| {
            let starts: Vec<_> =
                known.iter_mut().map(|g| g.as_mut().and_then(Iterator::next)).collect();
            (Plane { cells, width, low }, starts)
        });
        let lift = |(plane, starts): (Plane<_>, _), cx: &mut Context| match complete(
            starts, &plane, fibre,
        ) {
            Some(starts) => plane.lift(&starts, Some(&spans), field, cx),
            None => Ok(None),
        };
        let batch = if count * size >= PARALLEL_CELLS {
            cx.map(jobs, lift)?
        } else {
            jobs.map(|job| lift(job, cx)).collect::<Result<_>>()?
        };
        let Some(batch) = batch.into_iter().collect::<Option<Vec<_>>>() else { return Ok(None) };
        images.extend(batch);
    }
    Ok(Some(images))
}

/// The most terms in one coefficient of a factor that has the variable, but for a largest one.
fn points_needed<E: Clone + Send + Sync>(
    partials: &mut [Option<Partial<E>>],
    first: &[Plane<E>],
    factors: &[Image<E>],
) -> usize {
    let longest =
        |partial: &Partial<E>| partial.rows.iter().map(|row| row.values.len()).max().unwrap_or(0);
    let mut needs: Vec<usize> = partials.iter().map(|g| g.as_ref().map_or(0, longest)).collect();
    let dwarfs = |index: usize| {
        let others = needs.iter().enumerate().filter(|&(other, _)| other != index);
        factors[index].1 == 1
            && others.map(|(_, &need)| need).all(|need| needs[index] > 2 * need + FEW_POINTS)
    };
    if partials.iter().all(Option::is_some)
        && let Some(largest) = (0..needs.len()).find(|&index| dwarfs(index))
    {
        (partials[largest], needs[largest]) = (None, 0);
    }
    let needed = needs.into_iter().zip(first).filter(|(_, plane)| plane.span().length > 0);
    needed.map(|(need, _)| need).max().unwrap_or(0)
}

/// The images from the second point on, after adding up terms that differ only in later variables.
fn project<F: FiniteField>(
    fibre: &Fibre<'_, F>,
    variable: usize,
    ratio: &[F::Elem],
    size: usize,
) -> Progression<F> {
    let (field, layout, width) = (fibre.field, fibre.f.layout(), fibre.tagging.degree + 1);
    let kept: Vec<u32> = (0..layout.variables())
        .map(|v| if v <= variable { layout.capacity() } else { 0 })
        .collect();
    let (mask, slot) = (layout.packed(&kept), layout.slot(variable));
    let (mut terms, mut groups, mut cells) = (Vec::new(), Vec::new(), Vec::new());
    let mut prefixes = Sparse::with_capacity(layout, 0);
    // Terms that agree so far are neighbours; `latest` finds the one in the same row among them.
    let (mut latest, mut group, mut previous) = (vec![usize::MAX; width], 0, None::<&[u64]>);
    for (term, monomial) in fibre.f.monomials().enumerate() {
        let agrees = |previous: &[u64]| {
            monomial.iter().zip(previous).zip(&mask).all(|((a, b), mask)| (a ^ b) & mask == 0)
        };
        if !previous.is_some_and(agrees) {
            (group, previous) = (terms.len(), Some(monomial));
            prefixes.push(monomial, ());
        }
        let row = fibre.tagging.rows[term];
        let entry = &mut latest[row as usize];
        if (group..terms.len()).contains(entry) {
            field.add_assign(&mut terms[*entry], &fibre.values[term]);
        } else {
            *entry = terms.len();
            terms.push(fibre.values[term].clone());
            groups.push(prefixes.len() - 1);
            cells.push(slot.get(monomial) * width as u32 + row);
        }
    }
    let ratios = monomial_values(field, &prefixes, ratio);
    let steps: Vec<_> = groups.into_iter().map(|group| ratios[group].clone()).collect();
    field.mul_each(&mut terms, &steps);
    Progression::new(field, terms, steps, &cells, size)
}

/// The factors of an image at `z = 1`; the one that is not tracked is the quotient.
fn complete<F: FiniteField>(
    known: Vec<Option<Vec<F::Elem>>>,
    plane: &Plane<F::Elem>,
    fibre: &Fibre<'_, F>,
) -> Option<Vec<Image<F::Elem>>> {
    let field = fibre.field;
    let multiplicities = || fibre.factors.iter().map(|(_, multiplicity)| *multiplicity);
    let mut quotient = None;
    if known.iter().any(Option::is_none) {
        let powers = known
            .iter()
            .zip(multiplicities())
            .filter_map(|(g, m)| Some(dense::pow(field, g.as_ref()?, m)));
        let divisor = dense::product(field, &powers.collect::<Vec<_>>());
        quotient = dense::div_exact(field, &plane.at(&field.one(), field), &divisor);
    }
    known
        .into_iter()
        .zip(multiplicities())
        .map(|(g, m)| Some((g.or_else(|| quotient.take())?, m)))
        .collect()
}

/// A factor over its top term, with the variables not yet lifted at the point.
struct Partial<E> {
    /// The coefficient of each power of `t`.
    rows: Vec<Row<E>>,
    variables: usize,
}

struct Row<E> {
    /// The Laurent exponents of the terms, one after another.
    exponents: Vec<i64>,
    /// Each term at the point.
    values: Vec<E>,
    /// What each term is multiplied by from one point of the progression to the next.
    ratios: Vec<E>,
}

impl<E: Clone + Send + Sync> Partial<E> {
    fn new<F: FiniteField<Elem = E>>(image: &[E], field: &F) -> Self {
        let row = |c: &E| {
            let values: Vec<_> =
                Some(c.clone()).filter(|c| !field.is_zero(c)).into_iter().collect();
            Row { exponents: Vec::new(), ratios: vec![field.one(); values.len()], values }
        };
        Self { rows: image.iter().map(row).collect(), variables: 0 }
    }

    /// The polynomial in `t` at each of the first points of the progression.
    fn evaluate<F: FiniteField<Elem = E>>(&self, points: usize, field: &F) -> Vec<Vec<E>> {
        let mut images = vec![Vec::with_capacity(self.rows.len()); points];
        let mut sums = vec![field.zero(); points];
        for row in &self.rows {
            field.power_sums(&mut row.values.clone(), &row.ratios, &mut sums);
            images.iter_mut().zip(&sums).for_each(|(image, sum)| image.push(sum.clone()));
        }
        images
    }

    /// Interpolates the next variable, whose ratio has the given powers. `false` is bad luck.
    fn extend<F: FiniteField<Elem = E>>(
        &mut self,
        planes: &[&Plane<E>],
        powers: &[E],
        field: &F,
        cx: &mut Context,
    ) -> Result<bool> {
        let Span { low, length } = planes[0].span();
        let Some(offset) = field.inv(&powers[-low as usize]) else { return Ok(false) };
        let aligned =
            |plane: &&Plane<E>| (plane.low, plane.cells.len()) == (low, planes[0].cells.len());
        if !planes.iter().all(aligned) {
            return Ok(false);
        }
        let (known, width) = (self.variables, self.rows.len());
        for (index, row) in
            self.rows.iter_mut().enumerate().filter(|(_, row)| !row.values.is_empty())
        {
            let terms = row.values.len();
            let mut solver = None;
            let mut next = Row { exponents: Vec::new(), values: Vec::new(), ratios: Vec::new() };
            for (power, ratio) in powers[..=length].iter().enumerate() {
                let mut values: Vec<E> = match length {
                    0 => row.values.clone(),
                    _ => planes[..terms]
                        .iter()
                        .map(|plane| plane.cells[power * width + index].clone())
                        .collect(),
                };
                if length > 0 && terms > 1 && values.iter().any(|value| !field.is_zero(value)) {
                    if solver.is_none() {
                        solver = Vandermonde::new(field, &row.ratios, cx)?;
                    }
                    let Some(solved) = solver
                        .as_ref()
                        .map(|solver| solver.solve(&values, cx))
                        .transpose()?
                        .flatten()
                    else {
                        return Ok(false);
                    };
                    values = solved;
                }
                let ratio = field.mul(ratio, &offset);
                for (term, value) in
                    values.into_iter().enumerate().filter(|(_, value)| !field.is_zero(value))
                {
                    next.exponents.extend_from_slice(&row.exponents[term * known..][..known]);
                    next.exponents.push(low + power as i64);
                    next.ratios.push(field.mul(&row.ratios[term], &ratio));
                    next.values.push(value);
                }
            }
            *row = next;
            cx.check()?;
        }
        self.variables += 1;
        Ok(true)
    }

    fn into_terms(self) -> (Vec<i64>, Vec<E>) {
        let exponents = self.rows.iter().flat_map(|row| &row.exponents).copied().collect();
        (exponents, self.rows.into_iter().flat_map(|row| row.values).collect())
    }
}
