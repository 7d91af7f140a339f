//! The examples of the papers, and inputs that defeat a generic assumption.

use polycleave_arith::Route::{self, Approximate, Auto, Bifactor, Lecerf, LecerfProbabilistic};
use polycleave_arith::{Context, ErrorKind, Fq, Integer, Integers};
use polycleave_bivariate::{approximate, bifactor, factor};
use polycleave_poly::Sparse;

use crate::plant::{polynomial, product, sorted};

type Terms<'a> = &'a [(i64, u32, u32)];

const EXACT: [Route; 4] = [Auto, Lecerf, LecerfProbabilistic, Bifactor];

fn planted(factors: &[Terms]) -> Vec<Sparse<Integer>> {
    sorted(factors.iter().map(|terms| polynomial(terms).primitive()).collect())
}

fn check(factors: &[Terms], methods: &[Route]) {
    let planted = planted(factors);
    for (seed, &method) in (0..).zip(methods) {
        let found =
            factor(&Integers, &product(&Integers, &planted), method, &mut Context::seeded(seed));
        assert_eq!(found.map(sorted).as_ref(), Ok(&planted), "{method:?}");
    }
}

fn check_numerically(factors: &[Terms]) {
    let planted = planted(factors);
    for seed in 0..4 {
        let f = product(&Integers, &planted);
        let found = bifactor::factor_numerically(&f, &mut Context::seeded(seed));
        assert_eq!(found.map(sorted).as_ref(), Ok(&planted));
    }
}

fn check_modulo(p: u64, factors: &[Terms], methods: &[Route]) {
    let field = Fq::prime(p);
    let planted = sorted(planted(factors).iter().map(|f| f.reduce(&field).monic(&field)).collect());
    for (seed, &method) in (0..).zip(methods) {
        let found = factor(&field, &product(&field, &planted), method, &mut Context::seeded(seed));
        assert_eq!(found.map(sorted).as_ref(), Ok(&planted), "{method:?} modulo {p}");
    }
}

#[test]
fn example_4_3_of_wu_chen_and_feng() {
    let factors: [Terms; 2] =
        [&[(1, 4, 0), (1, 0, 2), (2, 0, 3)], &[(1, 4, 0), (-4, 0, 2), (5, 0, 5)]];
    check(&factors, &EXACT);
    check(&factors, &[Approximate]);
    check_numerically(&factors);
}

#[test]
fn the_numerical_combination_groups_many_factors() {
    let plus: Terms = &[(1, 12, 0), (1, 0, 12), (5, 3, 11), (7, 8, 9)];
    check_numerically(&[plus, &[(1, 12, 0), (-1, 0, 12), (3, 1, 14), (9, 6, 13)]]);
    // Not monic, and then with a factor that goes beyond the Newton line.
    check_numerically(&[plus, &[(2, 12, 0), (-2, 0, 12), (3, 12, 4), (9, 6, 13)]]);
    check_numerically(&[plus, &[(1, 5, 0), (-1, 1, 4), (3, 0, 40), (1, 2, 30)]]);
}

#[test]
fn the_counterexample_of_wu_chen_and_feng() {
    let first: Terms = &[(1, 1, 1), (1, 3, 0), (1, 2, 5), (1, 0, 4)];
    check(&[first, &[(1, 1, 1), (1, 4, 0), (1, 2, 6), (1, 0, 3)]], &EXACT);
}

#[test]
fn equal_boundaries_are_translated_or_refused_by_name() {
    let shell = |d, c| [(1, 0, 0), (1, d, 0), (2, 0, d), (c, 1, 2)];
    check(&[&shell(5, 3), &shell(5, 4)], &EXACT);
    let large = product(&Integers, &planted(&[&shell(300, 3), &shell(300, 4)]));
    let error = factor(&Integers, &large, Bifactor, &mut Context::seeded(0)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NotApplicable);
    assert!(error.message().contains("(Hc)"));
}

#[test]
fn products_of_binomials() {
    let (a, b): (Terms, Terms) = (&[(1, 101, 0), (1, 0, 3)], &[(1, 2, 0), (1, 0, 103)]);
    check(&[a, b], &[Auto, Bifactor]);
    let cube: [Terms; 2] = [&[(1, 2, 38), (1, 0, 0)], &[(1, 4, 76), (-1, 2, 38), (1, 0, 0)]];
    check(&[cube[0], cube[1], &[(1, 156, 7), (1, 0, 0)]][..], &[Auto, Bifactor]);
}

#[test]
fn a_norm_that_splits_modulo_every_prime_stays_whole() {
    // The norm of x + (sqrt 2 + sqrt 3) y + 1.
    let norm: Terms = &[
        (1, 4, 0),
        (4, 3, 0),
        (6, 2, 0),
        (4, 1, 0),
        (1, 0, 0),
        (-10, 2, 2),
        (-20, 1, 2),
        (-10, 0, 2),
        (1, 0, 4),
    ];
    check(&[norm], &[Auto, Lecerf, LecerfProbabilistic, Bifactor, Approximate]);
    check(&[norm, &[(1, 1, 1), (3, 0, 0), (1, 1, 0)]], &EXACT);
}

#[test]
fn factors_that_are_inseparable_in_either_variable() {
    for p in [2, 3, 7] {
        let factors: [Terms; 2] = [&[(1, p, 0), (1, 0, 1)], &[(1, 0, p), (1, 1, 0), (1, 0, 0)]];
        check_modulo(p.into(), &factors, &[Auto, Lecerf, LecerfProbabilistic]);
    }
}

#[test]
fn conjugate_factors_over_an_extension_are_joined() {
    // Each rational line through two of the points of the plane over GF(2), and a norm from GF(4).
    let lines: [Terms; 2] = [&[(1, 1, 0), (1, 0, 1)], &[(1, 1, 0), (1, 0, 1), (1, 0, 0)]];
    let norm: Terms = &[(1, 2, 0), (1, 1, 1), (1, 0, 2)];
    let moved: Terms = &[(1, 2, 0), (1, 1, 1), (1, 0, 2), (1, 1, 0), (1, 0, 0)];
    check_modulo(2, &[lines[0], lines[1], norm, moved], &[Auto, Lecerf, LecerfProbabilistic]);
}

#[test]
fn the_examples_of_chen_feng_qin_and_zhang() {
    let factors: [Terms; 2] = [&[(2, 1, 0), (1, 0, 1)], &[(1, 1, 0), (1, 0, 1), (1, 0, 0)]];
    check(&factors, &[Approximate]);
    let f = product(&Integers, &planted(&factors));
    let outcome = approximate::factor(&f, &mut Context::seeded(0)).unwrap();
    assert!((1..approximate::proven_precision(&f)).contains(&outcome.precision_to_find));
    // Both roots are large, so x is inverted.
    check(
        &[&[(1, 1, 0), (900, 0, 1), (7, 0, 0)], &[(1, 1, 0), (-800, 0, 2), (1, 0, 0)]],
        &[Approximate],
    );
}

#[test]
fn approximate_refuses_high_degrees_and_finite_fields() {
    let (mut cx, field) = (Context::seeded(0), Fq::prime(7));
    let high = polynomial(&[(1, approximate::MAX_DEGREE + 1, 0), (1, 0, 2), (1, 0, 0)]);
    let refusals = [
        factor(&Integers, &high, Approximate, &mut cx).unwrap_err(),
        factor(&field, &high.reduce(&field), Approximate, &mut cx).unwrap_err(),
    ];
    assert!(refusals.iter().all(|error| error.kind() == ErrorKind::NotApplicable));
}

#[test]
fn fermat_curves_are_irreducible_without_a_dense_image() {
    let fermat: Terms = &[(1, 60_000, 0), (1, 0, 60_000), (1, 0, 0)];
    check(&[fermat], &[Auto, Bifactor]);
    check_modulo(7, &[fermat], &[Auto, Bifactor]);
}

#[test]
fn small_characteristic_needs_more_than_linear_precision() {
    // The roots differ by constants, which hides the factors until far above precision 2d.
    for (p, q) in [(2, 16), (3, 27), (5, 25)] {
        let factors: [Terms; 2] = [
            &[(1, q, 0), (-1, 1, 0), (1, 0, q - 1)],
            &[(1, q, 0), (-1, 1, 0), (1, 0, q - 1), (1, 0, 0)],
        ];
        check_modulo(p, &factors, &[Auto, Lecerf, LecerfProbabilistic]);
    }
}

#[test]
fn a_translation_passes_over_fibres_without_a_constant_term() {
    let factor = |sign| [(1, 7, 0), (sign, 4, 0), (1, 3, 2), (sign, 0, 1)];
    check(&[&factor(1), &factor(-1)], &[Bifactor; 4]);
}
