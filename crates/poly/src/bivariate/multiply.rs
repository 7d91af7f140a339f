//! Products, by Kronecker's substitution.

use polycleave_arith::{Context, Result, Ring};

use super::{Rows, trimmed, width};
use crate::dense;

/// A product with more coefficients is done in parts, so that it can be interrupted.
const CELLS_AT_ONCE: usize = 1 << 21;

/// The rows one after another, `stride` apart: `f(x, x^stride)`.
pub(super) fn flatten<R: Ring>(ring: &R, f: &[Vec<R::Elem>], stride: usize) -> Vec<R::Elem> {
    let mut flat = Vec::with_capacity(f.len() * stride);
    for (j, row) in f.iter().enumerate().filter(|(_, row)| !row.is_empty()) {
        flat.resize(j * stride, ring.zero());
        flat.extend_from_slice(row);
    }
    flat
}

/// The least stride at which the rows of `a * b` do not overlap.
fn stride<E>(a: &[Vec<E>], b: &[Vec<E>]) -> usize {
    (width(a) + width(b)).saturating_sub(1)
}

/// `sum += a * b mod y^sum.len()`. The rows of `sum` may be left with zeros at the top.
pub fn add_product<R: Ring>(
    ring: &R,
    sum: &mut [Vec<R::Elem>],
    a: &[Vec<R::Elem>],
    b: &[Vec<R::Elem>],
    cx: &Context,
) -> Result<()> {
    let (a, b) = (&a[..a.len().min(sum.len())], &b[..b.len().min(sum.len())]);
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    if width(a) == 0 || width(b) == 0 {
        return Ok(());
    }
    let stride = stride(a, b);
    if long.len() > 1 && (a.len() + b.len()) * stride > CELLS_AT_ONCE {
        let half = long.len() / 2;
        add_product(ring, sum, short, &long[..half], cx)?;
        return add_product(ring, &mut sum[half..], short, &long[half..], cx);
    }
    cx.check()?;
    let product = ring.poly_mul(&flatten(ring, a, stride), &flatten(ring, b, stride));
    for (row, part) in sum.iter_mut().zip(product.chunks(stride)) {
        let shared = row.len().min(part.len());
        ring.add_each(row, &part[..shared]);
        row.extend_from_slice(&part[shared..]);
    }
    Ok(())
}

/// `a * b mod y^precision`.
pub fn mul_low<R: Ring>(
    ring: &R,
    a: &[Vec<R::Elem>],
    b: &[Vec<R::Elem>],
    precision: usize,
    cx: &Context,
) -> Result<Rows<R::Elem>> {
    let mut product = vec![Vec::new(); precision.min(a.len() + b.len())];
    add_product(ring, &mut product, a, b, cx)?;
    product.iter_mut().for_each(|row| dense::trim(ring, row));
    Ok(trimmed(product))
}

/// `a * b mod (x^columns, y^rows)`.
pub fn mul_corner<R: Ring>(
    ring: &R,
    a: &[Vec<R::Elem>],
    b: &[Vec<R::Elem>],
    (columns, rows): (usize, usize),
    cx: &Context,
) -> Result<Rows<R::Elem>> {
    let mut product = mul_low(ring, a, b, rows, cx)?;
    for row in &mut product {
        row.truncate(columns);
        dense::trim(ring, row);
    }
    Ok(product)
}

/// The product of all of `factors` modulo `y^precision`, by a balanced tree.
pub fn product_low<R: Ring>(
    ring: &R,
    factors: &[&[Vec<R::Elem>]],
    precision: usize,
    cx: &Context,
) -> Result<Rows<R::Elem>> {
    match factors {
        [] => Ok(vec![vec![ring.one()]]),
        [only] => Ok(trimmed(only[..only.len().min(precision)].to_vec())),
        _ => {
            let (left, right) = factors.split_at(factors.len() / 2);
            let left = product_low(ring, left, precision, cx)?;
            mul_low(ring, &left, &product_low(ring, right, precision, cx)?, precision, cx)
        }
    }
}
