//! Dense arithmetic against its definitions, at sizes on both sides of each threshold.

use polycleave_arith::crossover::with_lowered;
use polycleave_arith::{BigField, Context, Field, FiniteField, Fq, Integer, Ring, primes};
use polycleave_poly::dense::*;

fn random<F: FiniteField>(field: &F, degree: usize, cx: &mut Context) -> Vec<F::Elem> {
    let mut f: Vec<_> = (0..degree).map(|_| field.random(cx.rng())).collect();
    f.push(field.draw(cx));
    f
}

fn word_fields() -> [Fq; 4] {
    [
        Fq::prime(2),
        Fq::prime(17),
        primes::draw_field(&mut Context::seeded(0)),
        Fq::prime((1 << 61) - 1),
    ]
}

fn check_division<F: FiniteField>(field: &F, n: usize, m: usize, cx: &mut Context) {
    let (quotient, b, rest) =
        (random(field, n, cx), random(field, m, cx), random(field, m - 1, cx));
    let a = add(field, &mul(field, &quotient, &b), &rest);
    assert_eq!(div_rem(field, &a, &b), (quotient.clone(), rest.clone()));
    assert_eq!(div_exact(field, &a, &b), None);
    let modulus = Modulus::new(field, &b);
    assert_eq!(modulus.reduce(a), rest);
    assert_eq!(modulus.mul(&rest, &quotient), rem(field, &mul(field, &rest, &quotient), &b));
    for (base, exponent) in
        [(rest, 3), (vec![field.zero(), field.one()], 3067), (vec![field.one(); 2], 1531)]
    {
        let power = modulus.pow(&base, &Integer::from(exponent), cx).unwrap();
        assert_eq!(power, rem(field, &pow(field, &base, exponent), &b));
    }
    match series_inverse(field, &b, n + 1) {
        Some(inverse) => assert_eq!(mul_low(field, &b, &inverse, n + 1), [field.one()]),
        None => assert!(field.is_zero(&b[0])),
    }
}

#[test]
fn division_recovers_quotient_and_remainder() {
    let cx = &mut Context::seeded(1);
    for (n, m) in [
        (0, 1),
        (5, 2),
        (70, 64),
        (3, 9),
        (40, 33),
        (127, 128),
        (100, 257),
        (900, 200),
        (511, 512),
        (650, 600),
    ] {
        word_fields().iter().for_each(|field| check_division(field, n, m, cx));
        check_division(&BigField::prime(&((Integer::ONE << 127) - 1)), n, m, cx);
        let extension = Fq::prime(3).extension(5, cx).unwrap().unwrap();
        check_division(extension.field(), n, m, cx);
    }
}

#[test]
fn gcds_and_inverses() {
    let cx = &mut Context::seeded(2);
    for field in &word_fields() {
        for (n, m, shared) in [(1, 1, 0), (4, 9, 3), (60, 60, 1), (700, 300, 0), (3500, 3400, 400)]
        {
            let (a, common) = (random(field, n, cx), random(field, shared, cx));
            // `a` and `b` are coprime, since `b` is 1 modulo `a`.
            let b = add(field, &mul(field, &a, &random(field, 1, cx)), &[1]);
            let (a, b) = (add(field, &a, &mul(field, &b, &random(field, m / 50, cx))), b);
            let found = gcd(field, &mul(field, &a, &common), &mul(field, &b, &common), cx);
            assert_eq!(found.unwrap(), monic(field, common.clone()));
            let (a, b) = (mul(field, &random(field, n, cx), &common), random(field, m, cx));
            let found = gcd(field, &a, &mul(field, &b, &common), cx).unwrap();
            assert!(
                div_exact(field, &found, &common).is_some() && rem(field, &a, &found).is_empty()
            );
            match inverse_mod(field, &a, &b, cx).unwrap() {
                Some(inverse) => assert_eq!(rem(field, &mul(field, &a, &inverse), &b), [1]),
                None => assert_eq!(resultant(field, &a, &b, cx), Ok(0)),
            }
        }
    }
    assert_eq!(gcd(&Fq::prime(5), &[], &[], cx), Ok(vec![]));
    assert_eq!(gcd(&Fq::prime(5), &[], &[2, 2], cx), Ok(vec![1, 1]));
}

#[test]
fn points_shifts_and_resultants() {
    let cx = &mut Context::seeded(3);
    let field = &primes::draw_field(cx);
    for n in [0, 1, 6, 17, 130, 701] {
        let (f, points, c) = (random(field, n, cx), random(field, n, cx), field.draw(cx));
        let values: Vec<u64> = points.iter().map(|x| evaluate(field, &f, x)).collect();
        assert_eq!(evaluate_many(field, &f, &points, cx).unwrap(), values);
        assert_eq!(
            evaluate(field, &taylor_shift(field, &f, &c), &field.sub(&points[0], &c)),
            values[0]
        );
        let product = values.iter().fold(1, |product, value| field.mul(&product, value));
        assert_eq!(resultant(field, &from_roots(field, &points, cx).unwrap(), &f, cx), Ok(product));
    }
    assert_eq!(resultant(field, &[1, 1], &[0, 0, 0, 2], cx), Ok(field.small(-2)));
}

#[test]
fn recurrences_are_found() {
    let cx = &mut Context::seeded(4);
    let field = &primes::draw_field(cx);
    for (terms, spare) in [(1, 0), (5, 3), (100, 0), (3100, 0), (3100, 1), (20, 7000)] {
        let (mut weights, mut ratios) =
            (random(field, terms - 1, cx), random(field, terms - 1, cx));
        ratios[0] = 0;
        let mut values = vec![0; 2 * terms + spare];
        field.power_sums(&mut weights, &ratios, &mut values);
        assert_eq!(
            minimal_recurrence(field, &values, cx).unwrap(),
            from_roots(field, &ratios, cx).unwrap()
        );
    }
    for len in [0, 7, 7000] {
        let mut values = vec![0; len];
        assert_eq!(minimal_recurrence(field, &values, cx).unwrap(), [1]);
        values.push(field.inv(&3).unwrap());
        assert_eq!(degree(&minimal_recurrence(field, &values, cx).unwrap()), len + 1);
    }
}

#[test]
fn composition_agrees_with_horners_rule() {
    let cx = &mut Context::seeded(5);
    for (field, n) in word_fields().iter().zip([9, 70, 3000, 300]) {
        let modulus = Modulus::new(field, &random(field, n, cx));
        let (a, inner) = (random(field, n - 1, cx), random(field, n - 1, cx));
        let multiplier = modulus.multiplier(&inner);
        let expected =
            a.iter().rfold(vec![], |sum, c| add(field, &modulus.mul_by(&sum, &multiplier), &[*c]));
        let mut composer = Composer::new(&modulus, &inner, 1, cx).unwrap();
        assert_eq!(composer.apply(&modulus, &a, cx).unwrap(), expected);
        composer.reserve(&modulus, 40, cx).unwrap();
        assert_eq!(composer.apply(&modulus, &a, cx).unwrap(), expected);
    }
}

#[test]
fn packed_gcds_agree_with_plain_remainders() {
    let (field, cx) = (&Fq::prime(2), &mut Context::seeded(6));
    for (n, m) in [(0, 0), (30, 63), (64, 64), (95, 127), (1000, 5), (9000, 8999)] {
        let common = random(field, n / 3, cx);
        let [a, b] = [n, m].map(|degree| mul(field, &random(field, degree, cx), &common));
        let (mut above, mut below) = (a.clone(), b.clone());
        while !below.is_empty() {
            (below, above) = (rem(field, &above, &below), below);
        }
        assert_eq!(gcd(field, &a, &b, cx).unwrap(), above);
    }
}

#[test]
fn a_modulus_with_a_short_tail_gives_the_plain_remainder() {
    let cx = &mut Context::seeded(7);
    for field in &word_fields() {
        for (n, tail) in [(70, 0), (70, 3), (900, 31)] {
            let mut f = random(field, tail, cx);
            f.resize(n, 0);
            f.push(1);
            let a = random(field, 3 * n + 5, cx);
            assert_eq!(Modulus::new(field, &f).reduce(a.clone()), rem(field, &a, &f));
        }
    }
}

#[test]
fn small_input_takes_the_paths_for_large_input() {
    with_lowered(|| {
        points_shifts_and_resultants();
        recurrences_are_found();
        composition_agrees_with_horners_rule();
        packed_gcds_agree_with_plain_remainders();
    });
}
