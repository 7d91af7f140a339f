use polycleave_arith::context::Settings;
use polycleave_arith::crossover::with_lowered;
use polycleave_arith::{BigField, Fq, Integer, Ring, primes};
use polycleave_poly::dense::{self, Modulus};

use super::factor::factor_by_degrees;
use super::*;

type Poly<F> = Vec<<F as Ring>::Elem>;

fn random<F: FiniteField>(field: &F, degree: usize, cx: &mut Context) -> Poly<F> {
    (0..degree).map(|_| field.random(cx.rng())).chain([field.one()]).collect()
}

/// Ben-Or's test by plain powering, which shares no search with the code under test.
fn is_plainly_irreducible<F: FiniteField>(field: &F, f: &[F::Elem], cx: &Context) -> bool {
    let (modulus, mut power) = (Modulus::new(field, f), variable(field));
    (0..dense::degree(f) / 2).all(|_| {
        power = modulus.pow(&power, &field.order(), cx).unwrap();
        dense::gcd(field, f, &dense::sub(field, &power, &variable(field)), cx).unwrap().len() == 1
    })
}

fn irreducible<F: FiniteField>(field: &F, degree: usize, cx: &mut Context) -> Poly<F> {
    loop {
        let f = random(field, degree, cx);
        if is_irreducible(field, &f, cx).unwrap() {
            assert!(is_plainly_irreducible(field, &f, cx));
            return f;
        }
    }
}

fn expand<F: FiniteField>(field: &F, factors: &Parts<F::Elem, u32>) -> Poly<F> {
    dense::product(
        field,
        &factors.iter().map(|(g, times)| dense::pow(field, g, *times)).collect::<Vec<_>>(),
    )
}

/// Plants irreducibles with these degrees and multiplicities, and gets them back.
fn recover<F: FiniteField>(field: &F, shape: &[(usize, u32)], cx: &mut Context) {
    let mut planted = std::collections::BTreeMap::new();
    for &(degree, times) in shape {
        *planted.entry(irreducible(field, degree, cx)).or_insert(0) += times;
    }
    let planted: Vec<_> = planted.into_iter().collect();
    let f = dense::scaled(field, expand(field, &planted), &field.draw(cx));
    let mut found = factor(field, &f, cx).unwrap();
    found.sort();
    assert_eq!(found, planted, "{field:?}");
    assert_eq!(is_irreducible(field, &f, cx), Ok(matches!(planted[..], [(_, 1)])));
    let mut linear: Vec<_> = roots(field, &f, cx).unwrap();
    linear.sort_by_key(|(root, _)| field.neg(root));
    let expected =
        planted.iter().filter(|(g, _)| g.len() == 2).map(|(g, times)| (field.neg(&g[0]), *times));
    assert_eq!(linear, expected.collect::<Vec<_>>());
    let parts = squarefree(field, &f, cx).unwrap();
    assert!(parts.is_sorted_by(|a, b| a.1 < b.1));
    assert_eq!(expand(field, &parts), dense::monic(field, f));
}

fn recover_small_shapes<F: FiniteField>(field: &F, rounds: usize, cx: &mut Context) {
    recover(field, &[], cx);
    recover(field, &[(1, 1); 12], cx);
    recover(field, &[(3, 1); 5], cx);
    for _ in 0..rounds {
        let rng = cx.rng();
        let shape: Vec<_> = (0..rng.usize(1..7))
            .map(|_| (rng.usize(1..9), rng.u32(1..14).saturating_sub(6).max(1)))
            .collect();
        recover(field, &shape, cx);
    }
}

/// Factors `f`, and checks the answer without knowing it.
fn check<F: FiniteField>(field: &F, f: &[F::Elem], cx: &mut Context) -> usize {
    let found = factor(field, f, cx).unwrap();
    assert_eq!(expand(field, &found), f);
    assert!(found.iter().all(|(g, _)| is_irreducible(field, g, cx).unwrap()));
    let linear = found.iter().filter(|(g, _)| g.len() == 2);
    let mut expected: Vec<_> = linear.map(|(g, times)| (field.neg(&g[0]), *times)).collect();
    let mut roots = roots(field, f, cx).unwrap();
    expected.sort();
    roots.sort();
    assert_eq!(roots, expected);
    found.len()
}

#[test]
fn planted_factors_return_over_every_kind_of_field() {
    let cx = &mut Context::seeded(1);
    for p in
        [2, 3, 5, 17, 257, 32003, primes::draw_field(cx).modulus(), (1 << 61) - 1, u64::MAX - 58]
    {
        recover_small_shapes(&Fq::prime(p), 25, cx);
        with_lowered(|| recover_small_shapes(&Fq::prime(p), 10, cx));
    }
    for (p, bits) in [(2, 2), (2, 32), (3, 3), (3, 20), (101, 20)] {
        recover_small_shapes(Fq::prime(p).extension(bits, cx).unwrap().unwrap().field(), 5, cx);
    }
    recover_small_shapes(&BigField::prime(&((Integer::ONE << 89) - 1)), 2, cx);
    recover_small_shapes(&BigField::new(&2.into(), &[1.into(), 1.into(), 1.into()]), 3, cx);
}

#[test]
fn large_factors_return_on_several_threads_and_with_bad_luck() {
    let cx =
        &mut Context::new(Settings { parallel: true, unlucky_draws: 40, ..Settings::default() });
    for p in [2, 3, 1009] {
        let field = &Fq::prime(p);
        recover(field, &[(105, 1), (105, 1)], cx);
        recover(
            field,
            &[40, 41, 41, 47, 2, 90, 64, 65, 66, 130, 120, 121, 7].map(|degree| (degree, 1)),
            cx,
        );
    }
    for (p, degree) in [(2, 4500), (17, 900), ((1 << 61) - 1, 800)] {
        let field = &Fq::prime(p);
        check(field, &random(field, degree, cx), cx);
    }
    recover(&primes::draw_field(cx), &[(1, 1); 500], cx);
}

#[test]
fn structured_input_agrees_with_the_general_method() {
    let cx = &mut Context::seeded(3);
    for field in [2, 3, 7, 97, 7681].map(Fq::prime) {
        for (n, constant) in
            [(63, -1), (64, 1), (105, -1), (105, 1), (96, 5), (81, 2), (256, 3), (360, -1)]
        {
            let mut f = vec![0; n + 1];
            (f[0], f[n]) = (field.small(constant), 1);
            let parts = squarefree(&field, &f, cx).unwrap();
            let general =
                parts.iter().map(|(part, _)| factor_by_degrees(&field, part, cx).unwrap().len());
            let expected: usize = general.sum();
            assert_eq!(check(&field, &f, cx), expected);
            f[n / 3] = 1;
            check(&field, &f, cx);
        }
    }
}

#[test]
fn known_trinomials_over_gf2() {
    let cx = &mut Context::seeded(4);
    for (n, k, expected) in [(127, 1, true), (521, 32, true), (1279, 216, true), (1279, 217, false)]
    {
        let f: Vec<u64> = (0..=n).map(|i| [0, k, n].contains(&i).into()).collect();
        assert_eq!(is_irreducible(&Fq::prime(2), &f, cx), Ok(expected));
        assert_eq!(check(&Fq::prime(2), &f, cx) == 1, expected);
    }
}

/// GF(p^k), by a random irreducible polynomial.
fn extension(p: &Integer, k: usize, cx: &mut Context) -> BigField {
    let prime = &BigField::prime(p);
    let minimal = irreducible(prime, k, cx);
    BigField::new(p, &minimal.iter().flat_map(|c| prime.coordinates(c)).collect::<Vec<_>>())
}

fn large_extensions(cx: &mut Context) -> [BigField; 4] {
    [(2.into(), 72), (3.into(), 42), (401.into(), 12), ((Integer::ONE << 89) - 1, 4)]
        .map(|(p, k): (Integer, _)| extension(&p, k, cx))
}

#[test]
fn planted_factors_return_over_large_extensions() {
    let cx = &mut Context::seeded(5);
    for field in large_extensions(cx) {
        recover(&field, &[(1, 1); 7], cx);
        with_lowered(|| recover(&field, &[(1, 1), (1, 1), (6, 1), (7, 1)], cx));
        recover(&field, &[(2, 1), (2, 1), (1, 2), (3, 1), (1, 3)], cx);
    }
}

#[test]
fn factors_over_a_subfield_split_as_their_degrees_say() {
    fn run<F: FiniteField>(field: &F, cx: &mut Context) {
        let k = field.degree();
        for s in [1, 2] {
            // A norm lies in the subfield of degree `s`.
            let small = field.characteristic().pow(s);
            let to_norm = (field.order() - Integer::ONE) / (small - Integer::ONE);
            for n in [2, 3, 4, 6, 8, 12] {
                let coefficient = |_| {
                    field.add(
                        &field.pow_big(&field.random(cx.rng()), &to_norm),
                        &field.small(cx.rng().i64(0..2)),
                    )
                };
                let f: Vec<_> = (0..n).map(coefficient).chain([field.one()]).collect();
                check(field, &f, cx);
            }
        }
        // The minimal polynomial of the generator has all its roots in the field.
        let mut conjugates = vec![field.element(&[Integer::ZERO, Integer::ONE]); k];
        (1..k).for_each(|i| field.frobenius(&mut conjugates[i..=i], i));
        assert_eq!(check(field, &dense::from_roots(field, &conjugates, cx).unwrap(), cx), k);
    }
    let cx = &mut Context::seeded(6);
    with_lowered(|| {
        large_extensions(cx).iter().for_each(|field| run(field, cx));
        run(&Fq::new(2, &[1, 1, 0, 0, 0, 0, 1]).unwrap(), cx);
        run(&Fq::new(5, &[2, 0, 0, 0, 1]).unwrap(), cx);
    });
}

#[test]
fn binomials_have_the_factors_and_roots_of_the_general_method() {
    fn run<F: FiniteField>(field: &F, degrees: impl Iterator<Item = usize>, cx: &mut Context) {
        for n in degrees {
            let a = field.draw(cx);
            for c in [field.one(), field.pow(&a, 6), field.pow(&a, n as u64), a] {
                let mut f = vec![field.zero(); n + 1];
                (f[0], f[n]) = (field.neg(&c), field.one());
                check(field, &f, cx);
            }
        }
    }
    let cx = &mut Context::seeded(7);
    for p in [3, 7, 31, 97, 163, 7681, 65537] {
        with_lowered(|| run(&Fq::prime(p), (1..40).chain([64, 81, 96, 200]), cx));
    }
    run(&Fq::new(2, &[1, 1, 0, 0, 0, 0, 1]).unwrap(), 1..30, cx);
    with_lowered(|| run(&extension(&401.into(), 8, cx), [4, 5, 7, 12].into_iter(), cx));
}

#[test]
fn a_binomial_of_high_degree_modulo_a_large_prime_has_its_roots() {
    let (field, cx) = (&BigField::prime(&((Integer::ONE << 255) - 19)), &mut Context::seeded(8));
    // The first exponent is prime to the order of the group, and the second divides it.
    for (n, count) in [(65537, 1), (65147, 65147)] {
        let mut f = vec![field.zero(); n + 1];
        (f[0], f[n]) = (field.neg(&field.pow(&field.small(5), n as u64)), field.one());
        let found: std::collections::BTreeSet<_> =
            roots(field, &f, cx).unwrap().into_iter().collect();
        assert!(found.len() == count && found.contains(&(field.small(5), 1)));
    }
}

#[test]
fn cyclotomic_polynomials_are_recognised() {
    let cx = &mut Context::seeded(9);
    for field in [2, 3, 13].map(Fq::prime) {
        for m in (3..130).filter(|m| m % field.modulus() as usize != 0) {
            let f = field.integers(&crate::cyclotomic::cyclotomic_polynomial(m));
            assert_eq!(cyclotomic::orders(&field, &f), Some(vec![m]));
            with_lowered(|| check(&field, &f, cx));
        }
        assert_eq!(cyclotomic::orders(&field, &[1, 1, 0, 1, 1, 1, 0, 1, 1, 1, 0, 1, 1]), None);
    }
}

#[test]
fn irreducibles_over_a_tiny_prime_field_split_in_its_extension() {
    let cx = &mut Context::seeded(10);
    let fields = [Fq::new(2, &[1, 1, 0, 1, 1, 0, 0, 0, 1]), Fq::new(3, &[2, 1, 0, 0, 1])];
    for field in fields.map(Option::unwrap) {
        let prime = Fq::prime(u64::try_from(field.characteristic()).unwrap());
        for (degree, count) in [(10, 2), (12, 4), (14, 2), (20, 4), (22, 2)] {
            let f = Vec::from_iter(
                irreducible(&prime, degree, cx).iter().map(|&c| field.small(c as i64)),
            );
            assert_eq!(factor(&field, &f, cx).unwrap().len(), count);
        }
    }
}
