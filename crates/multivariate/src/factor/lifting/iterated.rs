//! Lifting one variable at a time (Demin and van der Hoeven, section 6).

use polycleave_arith::integer::bits;
use polycleave_arith::{Context, FiniteField, Result};
use polycleave_poly::{Sparse, dense};

use super::assemble::Lifted;
use super::partial::Partial;
use super::plane::Plane;
use super::{Fibre, Image};
use crate::factor::Factorable;
use crate::interpolate::{Progression, monomial_values};

/// A factor that needs this many points more than twice any other is left to a division.
const FEW_POINTS: usize = 4;

/// In a field of up to this many bits the ratios of two terms often coincide, so a ratio is
/// tested, and drawn again up to `RATIO_DRAWS` times.
const CROWDED_BITS: usize = 24;
const RATIO_DRAWS: usize = 24;

/// Cells of all the images that are held at once.
const CELLS_PER_BATCH: usize = 1 << 20;

/// Cells of a batch from which its images are lifted on all threads.
const PARALLEL_CELLS: usize = 1 << 12;

/// The bivariate image of every factor at one point.
type Planes<E> = Vec<Plane<E>>;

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
    for variable in fibre.tagging.free() {
        cx.progress(variable, fibre.point.len());
        let Some(images) = images(fibre, variable, &mut partials, &ratio, most_points, cx)? else {
            return Ok(None);
        };
        for (index, partial) in partials.iter_mut().enumerate() {
            let planes: Vec<_> = images.iter().map(|image| &image[index]).collect();
            if let Some(partial) = partial
                && !partial.extend(&planes, field, cx)?
            {
                return Ok(None);
            }
        }
        let Some(step) = next_ratio(&mut partials, field, cx) else { return Ok(None) };
        ratio[variable] = step;
    }
    let Some(inverses) = field.inv_each(&fibre.point) else { return Ok(None) };
    let finish =
        |(partial, (_, multiplicity)): (Option<Partial<F::Elem>>, &Image<F::Elem>)| match partial {
            Some(partial) => {
                Some((Some(partial.finish(fibre.tagging, &inverses, field)?), *multiplicity))
            }
            None => Some((None, *multiplicity)),
        };
    Ok(partials.into_iter().zip(&fibre.factors).map(finish).collect())
}

/// Draws the ratio of the newest variable, such that the terms of each coefficient stay apart.
fn next_ratio<F: FiniteField>(
    partials: &mut [Option<Partial<F::Elem>>],
    field: &F,
    cx: &mut Context,
) -> Option<F::Elem> {
    let mut step = field.draw(cx);
    if bits(&field.order()) <= CROWDED_BITS {
        let separates =
            |step: &F::Elem| partials.iter().flatten().all(|g| g.is_separated_by(step, field));
        for _ in 0..RATIO_DRAWS {
            if separates(&step) {
                break;
            }
            step = field.draw(cx);
        }
    }
    partials.iter_mut().flatten().try_for_each(|g| g.take_ratio(&step, field))?;
    Some(step)
}

/// For each point of the progression that is needed, the factors as polynomials in `variable`.
fn images<F: FiniteField + Factorable>(
    fibre: &Fibre<'_, F>,
    variable: usize,
    partials: &mut [Option<Partial<F::Elem>>],
    ratio: &[F::Elem],
    most_points: usize,
    cx: &mut Context,
) -> Result<Option<Vec<Planes<F::Elem>>>> {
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
    let mut known = Vec::with_capacity(partials.len());
    for partial in partials.iter() {
        let values = partial.as_ref().map(|g| g.evaluate(points, field, cx)).transpose()?;
        known.push(values.map(|values| values.into_iter().skip(1)));
    }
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
fn points_needed<E: Clone + Ord + Send + Sync>(
    partials: &mut [Option<Partial<E>>],
    first: &[Plane<E>],
    factors: &[Image<E>],
) -> usize {
    let mut needs: Vec<usize> =
        partials.iter().map(|g| g.as_ref().map_or(0, Partial::longest_row)).collect();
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
