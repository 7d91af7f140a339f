//! Lifting two factors, one power of y at a time.

use polycleave_arith::{Context, Field, Result};
use polycleave_poly::bivariate::{Rows, add_product};
use polycleave_poly::dense;

use super::moses_yun::MosesYun;

/// The monic `a` and `b` with these first rows and `a * b = f mod y^f.len()`, if they are coprime.
///
/// The product is kept up to date by van der Hoeven's relaxed multiplication: once `m` rows are
/// known, each power of two that divides `m` contributes two square blocks of that size.
pub(super) fn lift<F: Field>(
    field: &F,
    f: &[Vec<F::Elem>],
    start: [Vec<F::Elem>; 2],
    cx: &Context,
) -> Result<Option<[Rows<F::Elem>; 2]>> {
    let Some([for_a, for_b]) = MosesYun::pair(field, &start[0], &start[1], cx)? else {
        return Ok(None);
    };
    let [mut a, mut b] = start.map(|first| vec![first]);
    // The product of the two without their first rows.
    let mut product = vec![Vec::new(); f.len()];
    for known in 2..=f.len() {
        cx.check()?;
        let error = dense::sub(field, &f[known - 1], &std::mem::take(&mut product[known - 1]));
        a.push(for_a.solve(field, &error));
        b.push(for_b.solve(field, &error));
        let sizes = (0..=known.trailing_zeros()).map(|k| 1 << k);
        for size in sizes.take_while(|size| 2 * size <= known) {
            let (early, late) = (size..2 * size, known - size..known);
            add_product(field, &mut product[known..], &a[early.clone()], &b[late.clone()], cx)?;
            if early != late {
                add_product(field, &mut product[known..], &a[late], &b[early], cx)?;
            }
        }
    }
    Ok(Some([a, b]))
}
