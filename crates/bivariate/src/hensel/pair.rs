//! Lifting two factors, one power of y at a time.

use polycleave_arith::{Context, Field, Result};
use polycleave_poly::bivariate::Rows;
use polycleave_poly::dense;

use super::moses_yun::MosesYun;
use super::online::OnlineProduct;

/// The monic `a` and `b` with these first rows and `a * b = f mod y^f.len()`, if they are coprime.
pub(super) fn lift<F: Field>(
    field: &F,
    f: &[Vec<F::Elem>],
    start: [Vec<F::Elem>; 2],
    cx: &Context,
) -> Result<Option<[Rows<F::Elem>; 2]>> {
    let Some([for_a, for_b]) = MosesYun::pair(field, &start[0], &start[1], cx)? else {
        return Ok(None);
    };
    let mut product =
        OnlineProduct::new(field, start.each_ref().map(|g| dense::degree(g)), f.len());
    let [mut a, mut b] = start.map(|first| vec![first]);
    for row in &f[1..] {
        cx.check()?;
        let error = dense::sub(field, row, &product.next_row(field, &a, &b, cx)?);
        a.push(for_a.solve(field, &error));
        b.push(for_b.solve(field, &error));
    }
    Ok(Some([a, b]))
}
