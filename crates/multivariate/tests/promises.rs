//! What must hold for every input and every seed.

use std::sync::{Arc, Mutex};

use polycleave_arith::context::{Event, Settings};
use polycleave_arith::{Context, FiniteField, Fq, Integer, Integers, Ring, Route, primes};
use polycleave_modular::primes::SMOOTH_PRIME;
use polycleave_multivariate::decompose::squarefree;
use polycleave_multivariate::factor::factor;
use polycleave_multivariate::gcd::gcd;
use polycleave_poly::Sparse;

fn ones<R: Ring, const N: usize>(ring: &R, exponents: &[[u32; N]]) -> Sparse<R::Elem> {
    Sparse::from_terms(N, exponents.iter().map(|e| (e, ring.one())), ring)
}

/// The stages that factoring goes through.
fn stages(f: &Sparse<Integer>, route: Route, factors: usize) -> String {
    let stages = Arc::new(Mutex::new(String::new()));
    let sink = stages.clone();
    let observer = Arc::new(move |event: Event<'_>| {
        if let Event::Enter { stage, .. } = event {
            sink.lock().unwrap().push_str(&format!("{stage}\n"));
        }
    });
    let cx = &mut Context::new(Settings { observer: Some(observer), ..Settings::default() });
    assert_eq!(factor(&Integers, f, route, cx).unwrap().len(), factors);
    stages.lock().unwrap().clone()
}

#[test]
fn a_power_of_the_characteristic_is_seen_before_deflating() {
    let fermat = |e: u32| [[e, 0, 0], [0, e, 0], [0, 0, e], [0, 0, 0]];
    for (p, power) in [(1009, 1009), (32003, 32003), (1009, 1009 * 1009)] {
        let (field, cx) = (Fq::prime(p), &mut Context::seeded(0));
        let (f, expected) =
            (ones(&field, &fermat(power)), Ok(vec![(ones(&field, &fermat(1)), power)]));
        assert_eq!(squarefree(&field, &f, cx), expected);
        for route in [Route::Auto, Route::Iterated, Route::Lecerf] {
            assert_eq!(factor(&field, &f, route, cx), expected);
        }
    }
    let field = Fq::new(1019, &[1, 0, 1]).unwrap();
    let i = field.element(&[0.into(), 1.into()]);
    let with = |e, c| ones(&field, &fermat(e)).with_coefficients(vec![1, c, 1, c], &field);
    let found = factor(&field, &with(1019, field.neg(&i)), Route::Auto, &mut Context::seeded(0));
    assert_eq!(found, Ok(vec![(with(1, i), 1019)]));
}

#[test]
fn a_coefficient_that_all_the_first_primes_divide_is_no_bad_luck() {
    let mut foreseen = Context::seeded(0);
    let n: Integer = (0..300).map(|_| primes::draw(&mut foreseen).characteristic()).product();
    let linear = ones(&Integers, &[[1, 0, 0], [0, 1, 0], [0, 0, 1], [0, 0, 0]]);
    let plus = |c| linear.with_coefficients(vec![1.into(), 1.into(), 1.into(), c], &Integers);
    let (a, cx) = (plus(n * SMOOTH_PRIME), || Context::seeded(0));
    let times = |f: &Sparse<Integer>, g: &Sparse<Integer>| f.mul(g, &Integers, &mut cx()).unwrap();
    let f = times(&a, &linear);
    assert_eq!(
        factor(&Integers, &f, Route::Auto, &mut cx()),
        Ok(vec![(linear.clone(), 1), (a.clone(), 1)])
    );
    let square = times(&f, &linear);
    assert_eq!(
        squarefree(&Integers, &square, &mut cx()),
        Ok(vec![(a.clone(), 1), (linear.clone(), 2)])
    );
    for route in [Route::Auto, Route::Iterated, Route::Weighted] {
        assert_eq!(
            gcd(&Integers, &f, &times(&a, &plus(2.into())), route, &mut cx()),
            Ok(a.clone())
        );
    }
}

#[test]
fn whether_a_forced_method_applies_does_not_depend_on_the_seed() {
    let field = Fq::prime(2);
    let f = ones(&field, &[[4, 4], [4, 2], [3, 2], [3, 1], [2, 4], [2, 1]]);
    let expected = factor(&field, &f, Route::Auto, &mut Context::seeded(0));
    for (seed, route) in (0..20).zip([Route::Projective, Route::Bifactor].into_iter().cycle()) {
        assert_eq!(factor(&field, &f, route, &mut Context::seeded(seed)), expected, "{route}");
    }
}

#[test]
fn a_forced_method_runs_its_paper() {
    let cx = &mut Context::seeded(0);
    let a = ones(&Integers, &[[9, 0], [4, 7], [1, 11], [0, 0]]);
    let b = ones(&Integers, &[[8, 0], [3, 0], [2, 9], [0, 12], [0, 0]]);
    assert!(
        stages(&a.mul(&b, &Integers, cx).unwrap(), Route::Bifactor, 2)
            .contains("combine numerically")
    );
    let a = ones(&Integers, &[[70, 0, 0], [0, 61, 1], [7, 0, 80], [0, 0, 0]]);
    let b = ones(&Integers, &[[71, 0, 0], [9, 75, 0], [0, 0, 59], [0, 0, 0]]);
    for route in [Route::Iterated, Route::Homotopy] {
        let stages = stages(&a.mul(&b, &Integers, cx).unwrap(), route, 2);
        assert!(stages.contains(route.name()) && !stages.contains("peel"), "{stages}");
    }
}
