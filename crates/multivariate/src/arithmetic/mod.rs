//! Products and exact quotients, by interpolation where that wins.
//!
//! Term-by-term arithmetic pays for every pair of terms, and interpolation for every cell of the
//! region that holds the product. Interpolation wins when many pairs fall on each cell.

mod dense;
mod frame;

use polycleave_arith::{Context, Result};
use polycleave_poly::Sparse;
use polycleave_poly::sparse::Layout;

use self::dense::{Dense, SPARE_BITS};
use self::frame::Frame;
use crate::Coefficients;
use crate::interpolate::Grid;

// Costs are in pairs of terms.

/// Below this many terms in a factor, or in a dividend, no dense method wins.
const MIN_TERMS: usize = 24;
const MIN_DIVIDEND: usize = 64;
/// The cost of a cell of a grid for each axis, in moving it about.
const CELL_PER_AXIS: f64 = 4.0;
/// The cost of a cell of a grid for each node, in arithmetic.
const CELL_PER_NODE: f64 = 0.08;
/// The cost of one operation on a whole slice, however short.
const SLICE: f64 = 15.0;
/// How much more a grid costs in an extension of the field.
const EXTENSION: f64 = 8.0;
/// The cost of a cell in Kronecker's substitution, for a product and for a quotient; the second
/// row is for GF(2), whose cells are bits.
const KRONECKER_CELL: [[f64; 2]; 2] = [[6.0, 10.0], [1.0, 2.0]];
/// In a division, the cost of a pair, and that of entering one term of either factor.
const DIVIDING_PAIR: f64 = 2.0;
const FACTOR_TERM: f64 = 20.0;

/// A larger region would take too much memory, and too long between looks at the deadline.
const MAX_CELLS: f64 = (1 << 23) as f64;

/// `a * b`, at the cost of the pairs of terms or of the cells of its region, whichever is less.
#[inline(never)]
pub fn multiply<R: Coefficients>(
    ring: &R,
    a: &Sparse<R::Elem>,
    b: &Sparse<R::Elem>,
    cx: &mut Context,
) -> Result<Sparse<R::Elem>> {
    let bits = ring.field_bits();
    let pairs = a.len() as f64 * b.len() as f64;
    if a.len().min(b.len()) >= MIN_TERMS
        && grid_cost(&Frame::of_sample(a).times(&Frame::of_sample(b)), bits) < pairs
    {
        let (left, right) = (Frame::of(a), Frame::of(b));
        let whole = left.times(&right);
        Layout::checked(a.variables(), whole.degree())?;
        if grid_cost(&whole, bits) < pairs.min(kronecker_cost(&whole, false, ring.is_binary())) {
            let grid = Some(grid(&whole, cx)?);
            let mut task = Dense { dividing: false, frames: [left, right, whole], grid };
            if let Some(Some(product)) = ring.exactly(&mut task, [a, b], false, cx)? {
                return Ok(product);
            }
        }
    }
    a.mul(b, ring, cx)
}

/// `a / b`, if the division is exact.
#[inline(never)]
pub fn divide<R: Coefficients>(
    ring: &R,
    a: &Sparse<R::Elem>,
    b: &Sparse<R::Elem>,
    cx: &mut Context,
) -> Result<Option<Sparse<R::Elem>>> {
    let bits = ring.field_bits();
    let kronecker = |frame: &Frame| kronecker_cost(frame, true, ring.is_binary());
    let cost = |frame: &Frame| grid_cost(frame, bits).min(kronecker(frame));
    let per_term = DIVIDING_PAIR * b.len() as f64 + FACTOR_TERM;
    let most_pairs = a.len() as f64 * per_term;
    if a.len() >= MIN_DIVIDEND && b.len() > 2 && cost(&Frame::of_sample(a)) < most_pairs {
        let (whole, divisor) = (Frame::of(a), Frame::of(b));
        let Some(quotient) = whole.over(&divisor) else { return Ok(None) };
        if cost(&whole) < most_pairs {
            // A quotient is no denser than its product, and seldom much denser than the divisor.
            let [all, left, right] =
                [&whole, &divisor, &quotient].map(|part| cells(part, &whole.axes()));
            let density = (a.len() as f64 / all).min(4.0 * b.len() as f64 / left);
            if cost(&whole) < per_term * right * density + FACTOR_TERM * b.len() as f64 {
                let on_grid = grid_cost(&whole, bits) < kronecker(&whole);
                let grid = on_grid.then(|| grid(&whole, cx)).transpose()?;
                let mut task = Dense { dividing: true, frames: [whole, divisor, quotient], grid };
                if let Some(answer) = ring.exactly(&mut task, [a, b], true, cx)? {
                    return Ok(answer);
                }
            }
        }
    }
    a.div_exact(b, ring, cx)
}

fn sides(frame: &Frame, axes: &[usize]) -> Vec<usize> {
    axes.iter().map(|&variable| frame.span(variable)).collect()
}

fn grid(frame: &Frame, cx: &Context) -> Result<Grid> {
    Grid::new(&sides(frame, &frame.axes()), frame.total() as usize, cx)
}

fn cells(frame: &Frame, axes: &[usize]) -> f64 {
    Grid::size(&sides(frame, axes), frame.total() as usize)
}

fn grid_cost(frame: &Frame, field_bits: u32) -> f64 {
    let axes = frame.axes();
    let sides = sides(frame, &axes);
    let slices: f64 = sides.iter().map(|&side| (side as f64 + 2.0).powi(2)).sum();
    if axes.len() < 2 || slices > MAX_CELLS {
        return f64::INFINITY;
    }
    let cells = cells(frame, &axes);
    // A line through a cell is about this long: a side of the box, or less in a simplex.
    let line =
        |&side: &usize| (side as f64).min(2.0 * frame.total() as f64 / (axes.len() + 1) as f64);
    let cell =
        CELL_PER_AXIS * axes.len() as f64 + CELL_PER_NODE * sides.iter().map(line).sum::<f64>();
    let slowdown =
        if f64::from(field_bits) < cells.log2() + f64::from(SPARE_BITS) { EXTENSION } else { 1.0 };
    if cells <= MAX_CELLS { slowdown * (cells * cell + SLICE * slices) } else { f64::INFINITY }
}

fn kronecker_cost(frame: &Frame, dividing: bool, packed: bool) -> f64 {
    let cells = frame.volume(&frame.axes());
    if cells <= MAX_CELLS {
        cells * KRONECKER_CELL[usize::from(packed)][usize::from(dividing)]
    } else {
        f64::INFINITY
    }
}

#[cfg(test)]
mod tests {
    use polycleave_arith::{Integer, Integers, Zp};
    use polycleave_poly::sparse::Planter;

    use super::*;

    /// Forces each dense method, and then lets the costs choose.
    fn agree<R: Coefficients>(ring: &R, [a, b]: [&Sparse<Integer>; 2], cx: &mut Context) {
        let (a, b) = (a.reduce(ring), b.reduce(ring));
        let product = a.mul(&b, ring, cx).unwrap();
        let spoilt = product.filter_terms(|term| term != product.len() / 2);
        let [left, right, whole] = [&a, &b, &product].map(Frame::of);
        let mut run = |inputs, frames: [&Frame; 3], dividing, on_grid: bool| {
            let grid = on_grid.then(|| grid(&whole, cx).unwrap());
            let mut task = Dense { dividing, frames: frames.map(Frame::clone), grid };
            (0..9).find_map(|_| ring.exactly(&mut task, inputs, dividing, cx).unwrap()).unwrap()
        };
        assert_eq!(run([&a, &b], [&left, &right, &whole], false, true), Some(product.clone()));
        for on_grid in [true, false] {
            assert_eq!(
                run([&product, &b], [&whole, &right, &left], true, on_grid),
                Some(a.clone())
            );
            assert_eq!(run([&spoilt, &b], [&whole, &right, &left], true, on_grid), None);
        }
        assert_eq!(divide(ring, &spoilt, &b, cx), Ok(None));
        assert_eq!(divide(ring, &product, &b, cx), Ok(Some(a.clone())));
        assert_eq!(multiply(ring, &a, &b, cx), Ok(product));
    }

    #[test]
    fn dense_methods_agree_with_term_by_term_ones() {
        let cx = &mut Context::seeded(1);
        for (variables, degree, bits) in [(2, 20, 5), (3, 9, 130), (4, 6, 20), (5, 3, 60)] {
            let shape = Planter { variables, terms: 400, degree };
            let [a, b] = [(); 2].map(|()| shape.over_integers(bits, cx.rng()));
            let homogeneous = |f: &Sparse<Integer>| {
                f.map_exponents(variables + 1, 99, &Integers, |old, new| {
                    new[1..].copy_from_slice(old);
                    new[0] = degree + 2 - old.iter().sum::<u32>();
                })
            };
            for pair in [[&a, &b], [&homogeneous(&a), &homogeneous(&b)]] {
                agree(&Integers, pair, cx);
                agree(&Zp::new(2), pair, cx);
                agree(&Zp::new((1 << 61) - 1), pair, cx);
            }
        }
    }

    #[test]
    fn a_quotient_over_the_rationals_only_is_refused() {
        let cx = &mut Context::seeded(2);
        let shape = Planter { variables: 3, terms: 2000, degree: 12 };
        let [a, b] = [(); 2].map(|()| shape.over_integers(9, cx.rng()).primitive());
        let product = multiply(&Integers, &a, &b, cx).unwrap();
        assert_eq!(divide(&Integers, &product, &b.scaled(&7.into(), &Integers), cx), Ok(None));
    }
}
