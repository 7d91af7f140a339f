//! Products, row by row or by Kronecker's substitution.

use polycleave_arith::{Context, Result, Ring};

use super::{Rows, trimmed, width};
use crate::dense;
use crate::tuning::CELLS_AT_ONCE;

/// The cost of a call on two rows, in products of coefficients: without and with vector kernels.
const CALL_PRODUCTS: [usize; 2] = [10, 80];

/// The length from which long products are taken to be quasi-linear, at the latest.
const FAST_LENGTH: [usize; 2] = [160, 256];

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
    add_corner(ring, sum, a, b, usize::MAX, cx)
}

/// [`add_product`], of which only the coefficients below `x^columns` are wanted.
#[inline(never)]
pub(super) fn add_corner<R: Ring>(
    ring: &R,
    sum: &mut [Vec<R::Elem>],
    a: &[Vec<R::Elem>],
    b: &[Vec<R::Elem>],
    columns: usize,
    cx: &Context,
) -> Result<()> {
    let (a, b) = (&a[..a.len().min(sum.len())], &b[..b.len().min(sum.len())]);
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    if width(a) == 0 || width(b) == 0 {
        return Ok(());
    }
    let stride = stride(a, b);
    if long.len() > 1 && (a.len() + b.len()) * stride > CELLS_AT_ONCE.get() {
        let half = long.len() / 2;
        add_corner(ring, sum, short, &long[..half], columns, cx)?;
        return add_corner(ring, &mut sum[half..], short, &long[half..], columns, cx);
    }
    cx.check()?;
    if rows_are_cheaper(ring, short, long, (columns, sum.len())) {
        for (i, left) in short.iter().enumerate().filter(|(_, row)| !row.is_empty()) {
            for (row, right) in sum[i..].iter_mut().zip(long).filter(|(_, row)| !row.is_empty()) {
                let len = columns.min(left.len() + right.len() - 1);
                row.resize(row.len().max(len), ring.zero());
                match (&left[..], &right[..]) {
                    ([c], other) | (other, [c]) => ring.axpy(&mut row[..len], c, other),
                    _ => ring.add_product(&mut row[..len], left, right, 0),
                }
            }
        }
        return Ok(());
    }
    let (a, b) = (flatten(ring, a, stride), flatten(ring, b, stride));
    let product = match sum.len() * stride {
        len if len < a.len().max(b.len()) + a.len().min(b.len()) / 2 => {
            dense::mul_low(ring, &a, &b, len)
        }
        _ => ring.poly_mul(&a, &b),
    };
    for (row, part) in sum.iter_mut().zip(product.chunks(stride)) {
        let part = &part[..part.len().min(columns)];
        let shared = row.len().min(part.len());
        ring.add_each(row, &part[..shared]);
        row.extend_from_slice(&part[shared..]);
    }
    Ok(())
}

/// Kronecker's substitution multiplies its padding too, and what lies outside the corner.
fn rows_are_cheaper<R: Ring>(
    ring: &R,
    short: &[Vec<R::Elem>],
    long: &[Vec<R::Elem>],
    (columns, rows): (usize, usize),
) -> bool {
    let (kind, stride) = (usize::from(ring.is_vectorised()), stride(short, long));
    let fast = ring.transform_threshold().min(FAST_LENGTH[kind]);
    let (left, right) = ((short.len() - 1) * stride + width(short), long.len() * stride);
    let flat = left.saturating_mul(right).min((left + right) * fast / 2);
    let (mut cost, mut terms, mut reached) = (0usize, 0, 0);
    for (i, row) in short.iter().enumerate().rev() {
        let met = long.len().min(rows - i);
        terms += long[reached..met].iter().map(Vec::len).sum::<usize>();
        reached = met;
        let products = row.len() * terms / if columns < stride { 2 } else { 1 };
        cost = cost
            .saturating_add(products + if row.is_empty() { 0 } else { met * CALL_PRODUCTS[kind] });
    }
    cost < flat && !ring.is_binary()
}

/// `a * b mod y^precision`.
pub fn mul_low<R: Ring>(
    ring: &R,
    a: &[Vec<R::Elem>],
    b: &[Vec<R::Elem>],
    precision: usize,
    cx: &Context,
) -> Result<Rows<R::Elem>> {
    mul_corner(ring, a, b, (usize::MAX, precision), cx)
}

/// `a * b mod (x^columns, y^rows)`.
pub fn mul_corner<R: Ring>(
    ring: &R,
    a: &[Vec<R::Elem>],
    b: &[Vec<R::Elem>],
    (columns, rows): (usize, usize),
    cx: &Context,
) -> Result<Rows<R::Elem>> {
    let mut product = vec![Vec::new(); rows.min(a.len() + b.len())];
    add_corner(ring, &mut product, a, b, columns, cx)?;
    product.iter_mut().for_each(|row| dense::trim(ring, row));
    Ok(trimmed(product))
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
