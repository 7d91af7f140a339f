//! Between sparse and dense form, and exchanging the variables.

use polycleave_arith::{Error, Result, Ring};

use super::{Rows, width};
use crate::sparse::Layout;
use crate::{Sparse, dense};

/// The most coefficients that a dense polynomial or series in two variables may have.
const MAX_CELLS: usize = 1 << 25;

/// Refuses a box of coefficients that would exhaust memory.
pub fn check_size(rows: usize, width: usize) -> Result<()> {
    if rows.saturating_mul(width) <= MAX_CELLS {
        return Ok(());
    }
    Err(Error::limit(format!(
        "a dense polynomial of {width} by {rows} coefficients is needed; the limit is {MAX_CELLS}"
    )))
}

/// The rows of a polynomial in two variables, of which number `x` is called x.
pub fn from_sparse<R: Ring>(ring: &R, f: &Sparse<R::Elem>, x: usize) -> Result<Rows<R::Elem>> {
    let degrees = f.degrees();
    check_size(degrees[1 - x] as usize + 1, degrees[x] as usize + 1)?;
    let mut rows = vec![Vec::new(); degrees[1 - x] as usize + 1];
    for ((i, j), c) in f.column(x).zip(f.column(1 - x)).zip(f.coefficients()) {
        let row = &mut rows[j as usize];
        if row.len() <= i as usize {
            row.resize(i as usize + 1, ring.zero());
        }
        row[i as usize] = c.clone();
    }
    Ok(rows)
}

/// The inverse of [`from_sparse`].
pub fn to_sparse<R: Ring>(ring: &R, f: &[Vec<R::Elem>], x: usize) -> Sparse<R::Elem> {
    if x == 0 {
        return to_sparse(ring, &transpose(ring, f), 1);
    }
    let layout = Layout::new(2, f.len().max(width(f)).saturating_sub(1) as u32);
    let mut sparse = Sparse::with_capacity(layout, f.iter().map(Vec::len).sum());
    let mut monomial = vec![0; layout.words()];
    for (j, row) in f.iter().enumerate().rev() {
        for (i, c) in row.iter().enumerate().rev().filter(|(_, c)| !ring.is_zero(c)) {
            layout.pack(&[j as u32, i as u32], &mut monomial);
            sparse.push(&monomial, c.clone());
        }
    }
    sparse
}

/// The coefficient of `x^i`, a dense polynomial in y.
pub fn column<R: Ring>(ring: &R, f: &[Vec<R::Elem>], i: usize) -> Vec<R::Elem> {
    let len = f.iter().rposition(|row| row.len() > i).map_or(0, |top| top + 1);
    let entries = f[..len].iter().map(|row| dense::coefficient(ring, row, i));
    dense::trimmed(ring, entries.collect())
}

/// The leading coefficient in x, a dense polynomial in y.
pub fn leading_column<R: Ring>(ring: &R, f: &[Vec<R::Elem>]) -> Vec<R::Elem> {
    column(ring, f, width(f).saturating_sub(1))
}

/// `f(y, x)`.
pub fn transpose<R: Ring>(ring: &R, f: &[Vec<R::Elem>]) -> Rows<R::Elem> {
    (0..width(f)).map(|i| column(ring, f, i)).collect()
}

/// A polynomial in y alone.
pub fn from_column<R: Ring>(ring: &R, column: &[R::Elem]) -> Rows<R::Elem> {
    column.iter().map(|c| dense::trimmed(ring, vec![c.clone()])).collect()
}
