//! Lifting two factors, one power of y at a time.

use polycleave_arith::{Context, Field, Result};
use polycleave_poly::bivariate::{Rows, width};
use polycleave_poly::dense;

use super::moses_yun::MosesYun;
use super::online::OnlineProduct;

/// The series `a` and `b` with these first rows and `a * b = f mod y^f.len()`, if they are coprime.
///
/// `a` is monic in x. So is `b` if `f` is; otherwise its later rows may be the longer.
#[inline(never)]
pub fn lift<F: Field>(
    field: &F,
    f: &[Vec<F::Elem>],
    start: [Vec<F::Elem>; 2],
    cx: &Context,
) -> Result<Option<[Rows<F::Elem>; 2]>> {
    let [a0, b0] = &start;
    let Some(u) = dense::inverse_mod(field, b0, a0, cx)? else { return Ok(None) };
    let (degree, n) = (dense::degree(a0), dense::degree(&f[0]).max(width(&f[1..])));
    let for_a = MosesYun::new(field, a0, &u, n);
    let for_b = (n == dense::degree(&f[0]) && b0.last() == a0.last()).then(|| {
        let rest = dense::sub(field, &[field.one()], &dense::mul(field, &u, b0));
        MosesYun::new(field, b0, &dense::quotient(field, &rest, a0), n)
    });
    let mut product = OnlineProduct::new(field, [degree, n - degree], f.len());
    let [mut a, mut b] = start.map(|first| vec![first]);
    for row in &f[1..] {
        cx.check()?;
        let error = dense::sub(field, row, &product.next_row(field, &a, &b, cx)?);
        a.push(for_a.solve(field, &error));
        b.push(match &for_b {
            Some(for_b) => for_b.solve(field, &error),
            None => {
                let rest = dense::sub(field, &error, &dense::mul(field, &a[a.len() - 1], &b[0]));
                dense::quotient(field, &rest, &a[0])
            }
        });
    }
    Ok(Some([a, b]))
}
