//! Products of dense polynomials in several variables, as products in one.

use polycleave_arith::{Context, Result, Ring};

use super::{Extent, Layout, Sparse};

/// Pairs of terms that cost as much as one cell of a dense product.
const PAIRS_PER_CELL: f64 = 4.0;

/// Above this the dense product would take too much memory.
const MAX_CELLS: f64 = (1 << 23) as f64;

/// Whether a dense product beats this many products of terms.
pub(super) fn pays(pairs: usize, a: &Extent, b: &Extent) -> bool {
    let cells: f64 = sides(a, b).map(|side| side as f64).product();
    pairs >= 256 && cells <= MAX_CELLS && cells * PAIRS_PER_CELL <= pairs as f64
}

fn sides(a: &Extent, b: &Extent) -> impl DoubleEndedIterator<Item = usize> {
    let side = |v: usize| (a.high[v] - a.low[v]) as usize + (b.high[v] - b.low[v]) as usize + 1;
    (0..a.low.len()).map(side)
}

/// The product by Kronecker's substitution, in a layout that holds it.
pub(super) fn multiply<R: Ring>(
    a: (&Sparse<R::Elem>, &Extent),
    b: (&Sparse<R::Elem>, &Extent),
    layout: Layout,
    ring: &R,
    cx: &Context,
) -> Result<Sparse<R::Elem>> {
    let sides: Vec<usize> = sides(a.1, b.1).collect();
    let flatten = |(f, extent): (&Sparse<R::Elem>, &Extent)| {
        let mut cells = Vec::new();
        f.for_each_term(|exponents, coefficient| {
            let digits = exponents.iter().zip(&extent.low).zip(&sides);
            let cell = digits.fold(0, |high, ((e, low), side)| high * side + (e - low) as usize);
            cells.resize(cells.len().max(cell + 1), ring.zero());
            cells[cell] = coefficient.clone();
        });
        cells
    };
    let cells = ring.poly_mul(&flatten(a), &flatten(b));
    cx.check()?;
    let mut product = Sparse::with_capacity(layout, 0);
    let (mut exponents, mut monomial) = (vec![0; sides.len()], vec![0; layout.words()]);
    for (mut cell, value) in cells.into_iter().enumerate().rev().filter(|(_, c)| !ring.is_zero(c)) {
        for (variable, side) in sides.iter().enumerate().rev() {
            exponents[variable] = (cell % side) as u32 + a.1.low[variable] + b.1.low[variable];
            cell /= side;
        }
        layout.pack(&exponents, &mut monomial);
        product.push(&monomial, value);
    }
    Ok(product)
}
