//! Random polynomials that are known to be irreducible without the code under test.

use polycleave_arith::{Context, FiniteField, Fq, Integer, Integers, Ring};
use polycleave_poly::sparse::Planter;
use polycleave_poly::{Sparse, bivariate, dense, polytope};
use polycleave_univariate::finite;

/// Whether `f` is primitive in both variables, and has an irreducible fibre of full degree.
fn has_witness<F: FiniteField>(field: &F, f: &Sparse<F::Elem>, cx: &mut Context) -> bool {
    let rows = [0, 1].map(|x| bivariate::from_sparse(field, f, x).unwrap());
    let is_primitive = |g: &Vec<_>| bivariate::primitive_part(field, g.clone(), cx).unwrap() == *g;
    if f.degrees().contains(&0) || !rows.iter().all(is_primitive) {
        return false;
    }
    (0..30).any(|attempt| {
        let (columns, point) = (&rows[attempt % 2], field.random(cx.rng()));
        let fibre: Vec<_> = columns.iter().map(|c| dense::evaluate(field, c, &point)).collect();
        !field.is_zero(&fibre[fibre.len() - 1])
            && finite::is_irreducible(field, &fibre, cx).unwrap()
    })
}

fn is_known_irreducible<F: FiniteField>(field: &F, f: &Sparse<F::Elem>, cx: &mut Context) -> bool {
    let is_proper = f.len() > 1 && f.extent().low == [0, 0] && !f.degrees().contains(&0);
    is_proper
        && (polytope::is_indecomposable(f, cx)
            || f.total_degree() < 50 && has_witness(field, f, cx))
}

fn distinct<E: Ord>(count: usize, mut draw: impl FnMut() -> Option<Sparse<E>>) -> Vec<Sparse<E>> {
    let mut all: Vec<_> = std::iter::repeat_with(&mut draw).flatten().take(count).collect();
    all.sort();
    all.dedup();
    all
}

fn without_monomial<E>(f: Sparse<E>) -> Sparse<E> {
    let low = f.extent().low;
    f.over_monomial(&low)
}

/// Up to `count` distinct monic irreducible polynomials, in order.
pub fn over_field<F: FiniteField>(
    field: &F,
    count: usize,
    (terms, degree): (usize, u32),
    cx: &mut Context,
) -> Vec<Sparse<F::Elem>> {
    distinct(count, || {
        let f =
            without_monomial(Planter { variables: 2, terms, degree }.over_field(field, cx.rng()));
        is_known_irreducible(field, &f, cx).then(|| f.monic(field))
    })
}

/// Up to `count` distinct normalised irreducible polynomials, in order.
pub fn over_integers(
    count: usize,
    (terms, degree): (usize, u32),
    bits: usize,
    cx: &mut Context,
) -> Vec<Sparse<Integer>> {
    let field = Fq::prime(1_000_003);
    distinct(count, || {
        let f =
            without_monomial(Planter { variables: 2, terms, degree }.over_integers(bits, cx.rng()));
        let image = f.reduce(&field);
        (image.len() == f.len() && is_known_irreducible(&field, &image, cx)).then(|| f.primitive())
    })
}

pub fn product<R: Ring>(ring: &R, factors: &[Sparse<R::Elem>]) -> Sparse<R::Elem> {
    Sparse::product(2, factors.iter().map(|f| (f, 1)), ring, &mut Context::seeded(0)).unwrap()
}

/// The sum of `c x^i y^j` over the given `(c, i, j)`.
pub fn polynomial(terms: &[(i64, u32, u32)]) -> Sparse<Integer> {
    Sparse::from_terms(2, terms.iter().map(|&(c, i, j)| ([i, j], c.into())), &Integers)
}

pub fn sorted<T: Ord>(mut all: Vec<T>) -> Vec<T> {
    all.sort();
    all
}
