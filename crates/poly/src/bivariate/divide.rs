//! Exact quotients, inverses of series, and contents.

use polycleave_arith::{Context, Field, Result};

use super::multiply::flatten;
use super::{Rows, leading_column, mul_corner, transpose, width};
use crate::dense;
use crate::tuning::NEWTON_ROWS;

/// `a / b` for an `a` that is not zero, if the division is exact, by Kronecker's substitution.
pub fn div_exact<F: Field>(
    field: &F,
    a: &[Vec<F::Elem>],
    b: &[Vec<F::Elem>],
) -> Option<Rows<F::Elem>> {
    let stride = width(a).max(1);
    let room = stride.checked_sub(width(b))? + 1;
    let flat = dense::div_exact(field, &flatten(field, a, stride), &flatten(field, b, stride))?;
    let rows: Rows<_> = flat.chunks(stride).map(|r| dense::trimmed(field, r.to_vec())).collect();
    // A wider quotient would carry from one row of the product into the next.
    (width(&rows) <= room).then_some(rows)
}

/// `a / b mod (x^columns, y^rows)`, for a `b` whose first row is 1.
pub fn corner_quotient<F: Field>(
    field: &F,
    a: &[Vec<F::Elem>],
    b: &[Vec<F::Elem>],
    corner @ (columns, rows): (usize, usize),
    cx: &Context,
) -> Result<Rows<F::Elem>> {
    if b.len().min(rows) > NEWTON_ROWS.get() {
        return mul_corner(field, a, &corner_inverse(field, b, corner, cx)?, corner, cx);
    }
    let mut quotient = Rows::with_capacity(rows);
    for j in 0..rows {
        cx.check()?;
        let mut known = vec![field.zero(); columns];
        for (left, right) in b[1..].iter().zip(quotient.iter().rev()) {
            field.add_product(&mut known, left, right, 0);
        }
        let row = a.get(j).map_or(&[][..], |row| &row[..row.len().min(columns)]);
        quotient.push(dense::sub(field, row, &known));
    }
    Ok(quotient)
}

/// `1 / f` on the same terms, by Newton's iteration.
fn corner_inverse<F: Field>(
    field: &F,
    f: &[Vec<F::Elem>],
    (columns, rows): (usize, usize),
    cx: &Context,
) -> Result<Rows<F::Elem>> {
    if rows <= 1 {
        return Ok(vec![vec![field.one()]]);
    }
    let known = rows.div_ceil(2);
    let mut inverse = corner_inverse(field, f, (columns, known), cx)?;
    let product = mul_corner(field, f, &inverse, (columns, rows), cx)?;
    let error = product.get(known..).unwrap_or_default();
    let step = mul_corner(field, error, &inverse, (columns, rows - known), cx)?;
    let minus_one = field.neg(&field.one());
    inverse.resize(known, Vec::new());
    inverse.extend(step.into_iter().map(|row| dense::scaled(field, row, &minus_one)));
    Ok(inverse)
}

/// `f` divided by its greatest monic factor in y alone.
#[inline(never)]
pub fn primitive_part<F: Field>(
    field: &F,
    f: Rows<F::Elem>,
    cx: &Context,
) -> Result<Rows<F::Elem>> {
    let mut content = leading_column(field, &f);
    if content.len() <= 1 {
        return Ok(f);
    }
    let columns = transpose(field, &f);
    // Two columns nearly always give the content, and each further round lowers its degree.
    let mut witness = 0;
    loop {
        content = dense::gcd(field, &content, &columns[witness], cx)?;
        if content.len() == 1 {
            return Ok(f);
        }
        let mut quotients = Vec::with_capacity(columns.len());
        for column in &columns {
            cx.check()?;
            let Some(quotient) = dense::div_exact(field, column, &content) else { break };
            quotients.push(quotient);
        }
        witness = quotients.len();
        if witness == columns.len() {
            return Ok(transpose(field, &quotients));
        }
    }
}
