//! The exponents of a polynomial, as points of the plane.

use polycleave_arith::Ring;
use polycleave_poly::Sparse;

pub(crate) type Point = (i64, i64);

/// The exponents of every term, in order.
pub(crate) fn points<E>(f: &Sparse<E>) -> impl Iterator<Item = Point> {
    f.column(0).zip(f.column(1)).map(|(i, j)| (i.into(), j.into()))
}

/// The polynomial with these terms, moved so that no monomial divides it.
pub(crate) fn from_points<R: Ring>(ring: &R, terms: Vec<(Point, R::Elem)>) -> Sparse<R::Elem> {
    let low =
        terms.iter().fold((i64::MAX, i64::MAX), |low, (p, _)| (low.0.min(p.0), low.1.min(p.1)));
    let moved = terms.into_iter().map(|(p, c)| ([(p.0 - low.0) as u32, (p.1 - low.1) as u32], c));
    Sparse::from_terms(2, moved, ring)
}

/// The positive greatest common divisor, and `s` and `t` such that it is `s a + t b`.
pub(crate) fn extended_gcd(a: i64, b: i64) -> (i64, i64, i64) {
    if b == 0 {
        return (a.abs(), a.signum(), 0);
    }
    let (common, s, t) = extended_gcd(b, a % b);
    (common, t, s - a / b * t)
}
