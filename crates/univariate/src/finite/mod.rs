//! Factorization over finite fields, after Cantor and Zassenhaus.

use polycleave_arith::{Context, Error, FiniteField, Integer, Result};
use polycleave_poly::dense::{self, Modulus, degree};

/// Monic polynomials, each with a number.
type Parts<E, N> = Vec<(Vec<E>, N)>;

/// The monic irreducible factors of `f`, with their multiplicities.
pub fn factor<F: FiniteField>(
    field: &F,
    f: &[F::Elem],
    cx: &mut Context,
) -> Result<Parts<F::Elem, u32>> {
    let mut factors = Vec::new();
    for (part, multiplicity) in squarefree(field, f, cx)? {
        for (product, d) in distinct_degree(field, &part, cx)? {
            factors.extend(
                equal_degree(field, product, d, cx)?.into_iter().map(|g| (g, multiplicity)),
            );
        }
    }
    Ok(factors)
}

/// Monic, square-free and coprime polynomials whose powers multiply to `f`, up to a constant.
pub fn squarefree<F: FiniteField>(
    field: &F,
    f: &[F::Elem],
    cx: &mut Context,
) -> Result<Parts<F::Elem, u32>> {
    let (mut f, mut parts, mut scale) = (dense::monic(field, f.to_vec()), Vec::new(), 1u32);
    while f.len() > 1 {
        let mut rest = dense::gcd(field, &f, &dense::derivative(field, &f), cx)?;
        let (mut radical, mut multiplicity) = (dense::div_rem(field, &f, &rest).0, scale);
        while radical.len() > 1 {
            let next = dense::gcd(field, &rest, &radical, cx)?;
            if next.len() < radical.len() {
                parts.push((dense::div_rem(field, &radical, &next).0, multiplicity));
            }
            (rest, radical, multiplicity) =
                (dense::div_rem(field, &rest, &next).0, next, multiplicity + scale);
        }
        let p = u32::try_from(field.characteristic()).unwrap_or(u32::MAX);
        f = rest.iter().step_by(p as usize).map(|c| field.pth_root(c)).collect();
        scale = scale.saturating_mul(p);
    }
    Ok(parts)
}

/// For a square-free `f`, the product of its monic irreducible factors of each degree.
pub fn distinct_degree<F: FiniteField>(
    field: &F,
    f: &[F::Elem],
    cx: &mut Context,
) -> Result<Parts<F::Elem, usize>> {
    let (mut f, mut parts) = (dense::monic(field, f.to_vec()), Vec::new());
    let x = vec![field.zero(), field.one()];
    let (mut power, mut d) = (x.clone(), 1);
    while 2 * d <= degree(&f) {
        power = Modulus::new(field, &f).pow(&power, &field.order(), cx)?;
        let found = dense::gcd(field, &f, &dense::sub(field, &power, &x), cx)?;
        if found.len() > 1 {
            f = dense::div_rem(field, &f, &found).0;
            parts.push((found, d));
        }
        d += 1;
    }
    let last = degree(&f);
    parts.extend((last > 0).then_some((f, last)));
    Ok(parts)
}

/// The factors of a monic `f` that is a product of distinct irreducibles of degree `d`.
pub fn equal_degree<F: FiniteField>(
    field: &F,
    f: Vec<F::Elem>,
    d: usize,
    cx: &mut Context,
) -> Result<Vec<Vec<F::Elem>>> {
    if degree(&f) == d {
        return Ok(vec![f]);
    }
    let modulus = Modulus::new(field, &f);
    for _ in 0..200 {
        let a = dense::trimmed(field, (1..f.len()).map(|_| field.random(cx.rng())).collect());
        let splitter = if field.characteristic() == Integer::from(2) {
            (1..d * field.degree())
                .fold(a.clone(), |t, _| dense::add(field, &a, &modulus.mul(&t, &t)))
        } else {
            dense::sub(field, &modulus.pow(&a, &(field.order().pow(d) >> 1), cx)?, &[field.one()])
        };
        let g = dense::gcd(field, &f, &splitter, cx)?;
        if 1 < g.len() && g.len() < f.len() {
            let mut factors = equal_degree(field, dense::div_rem(field, &f, &g).0, d, cx)?;
            factors.extend(equal_degree(field, g, d, cx)?);
            return Ok(factors);
        }
    }
    Err(Error::internal("no random element split factors of equal degree"))
}

/// The roots of `f` in the field, with their multiplicities.
pub fn roots<F: FiniteField>(
    field: &F,
    f: &[F::Elem],
    cx: &mut Context,
) -> Result<Vec<(F::Elem, u32)>> {
    let linear = factor(field, f, cx)?.into_iter().filter(|(g, _)| g.len() == 2);
    Ok(linear.map(|(g, multiplicity)| (field.neg(&g[0]), multiplicity)).collect())
}

/// Whether `f` is irreducible; constants are not.
pub fn is_irreducible<F: FiniteField>(field: &F, f: &[F::Elem], cx: &mut Context) -> Result<bool> {
    Ok(matches!(factor(field, f, cx)?[..], [(_, 1)]))
}
