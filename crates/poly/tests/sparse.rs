//! Sparse arithmetic against term-by-term twins.

use polycleave_arith::context::Settings;
use polycleave_arith::crossover::with_lowered;
use polycleave_arith::{Context, ErrorKind, Fq, Integers, Ring, Rng};
use polycleave_poly::Sparse;
use polycleave_poly::sparse::{MAX_DEGREE, Planter};

fn naive_product<R: Ring>(a: &Sparse<R::Elem>, b: &Sparse<R::Elem>, ring: &R) -> Sparse<R::Elem> {
    let mut terms = Vec::new();
    a.for_each_term(|e, c| {
        b.for_each_term(|f, d| {
            terms.push((e.iter().zip(f).map(|(e, f)| e + f).collect::<Vec<_>>(), ring.mul(c, d)));
        });
    });
    Sparse::from_terms(a.variables(), terms, ring)
}

fn random_shape(rng: &mut Rng, variables: usize, most_terms: usize) -> Planter {
    let degree = [1, 2, 3, 7, 20, 300, 5_000_000][rng.usize(..7)];
    Planter { variables, terms: rng.usize(..=most_terms), degree }
}

fn check_arithmetic<R: Ring>([a, b, c]: [Sparse<R::Elem>; 3], ring: &R, cx: &mut Context) {
    let product = a.mul(&b, ring, cx).unwrap();
    assert_eq!(product, naive_product(&a, &b, ring));
    assert!(product.is_product_of(&a, &b, ring, cx).unwrap());
    assert_eq!(product.div_exact(&a, ring, cx).unwrap(), (!a.is_zero()).then(|| b.clone()));
    let spoiled = product.add(&c, ring);
    assert_eq!(spoiled.sub(&c, ring), product);
    assert_eq!(spoiled.is_product_of(&a, &b, ring, cx).unwrap(), c.is_zero());
    // An inexact division can take as many steps as there are monomials in the box.
    let cells: f64 = spoiled.degrees().iter().map(|&d| f64::from(d + 1)).product();
    if cells < 1e4
        && let Some(quotient) = spoiled.div_exact(&a, ring, cx).unwrap()
    {
        assert_eq!(naive_product(&quotient, &a, ring), spoiled);
    }
    let degrees: Vec<_> = (0..a.variables()).map(|v| product.degree(v)).collect();
    let lows: Vec<_> = (0..a.variables()).map(|v| product.column(v).min().unwrap_or(0)).collect();
    assert_eq!((product.extent().low, product.degrees()), (lows, degrees));
}

#[test]
fn products_and_quotients_agree_with_naive_ones() {
    for seed in 0..1500 {
        let mut cx =
            Context::new(Settings { seed, parallel: seed % 100 == 0, ..Settings::default() });
        let rng = &mut Rng::with_seed(seed);
        let variables = [0, 1, 2, 2, 3, 5, 9, 40][rng.usize(..8)];
        let most_terms = if seed % 50 == 0 { 400 } else { 20 };
        let shapes = [most_terms, most_terms, 1].map(|most| random_shape(rng, variables, most));
        let (field, bits) =
            (Fq::prime([2, 3, u64::MAX - 58][rng.usize(..3)]), [0, 31, 70][rng.usize(..3)]);
        check_arithmetic(shapes.map(|shape| shape.over_field(&field, rng)), &field, &mut cx);
        check_arithmetic(shapes.map(|shape| shape.over_integers(bits, rng)), &Integers, &mut cx);
    }
}

#[test]
fn a_quotient_may_have_far_more_terms_than_the_dividend() {
    let binomial = |e| Sparse::from_terms(1, [([e], 1.into()), ([0], (-1).into())], &Integers);
    let quotient = binomial(20_000).div_exact(&binomial(1), &Integers, &mut Context::seeded(0));
    assert_eq!(quotient.unwrap().unwrap().len(), 20_000);
}

#[test]
fn powers_are_repeated_products_and_stop_at_the_degree_limit() {
    let (mut cx, field) = (Context::seeded(0), Fq::prime(7));
    for variables in 1..5 {
        let f = Planter { variables, terms: 4, degree: 3 }.over_field(&field, cx.rng());
        let mut power = Sparse::constant(variables, 1, &field);
        for exponent in 0..20 {
            assert_eq!(f.pow(exponent, &field, &mut cx).unwrap(), power);
            power = naive_product(&power, &f, &field);
        }
    }
    let high = Sparse::from_terms(1, [([MAX_DEGREE], 1)], &field);
    assert_eq!(high.pow(2, &field, &mut cx).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn a_result_that_swells_reaches_a_limit() {
    let field = Fq::prime(101);
    let binomials = |e: u32| {
        Sparse::from_terms(2, [([e, e], 1), ([e, 0], 100), ([0, e], 100), ([0, 0], 1)], &field)
    };
    let cx = &mut Context::new(Settings { most_terms: Some(1000), ..Settings::default() });
    assert_eq!(binomials(30).div_exact(&binomials(1), &field, cx).unwrap().unwrap().len(), 900);
    let refusal = binomials(1 << 20).div_exact(&binomials(1), &field, cx).unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::Limit);
    let line =
        |step: [u32; 2]| Sparse::from_terms(2, (0..300).map(|i| (step.map(|e| e * i), 1)), &field);
    assert_eq!(line([9, 0]).mul(&line([0, 9]), &field, cx).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn small_input_takes_the_paths_for_large_input() {
    with_lowered(|| {
        products_and_quotients_agree_with_naive_ones();
    });
}
