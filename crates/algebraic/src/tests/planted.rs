//! Random towers, with factors planted in polynomials over them.

use polycleave_arith::context::Settings;
use polycleave_arith::crossover::with_lowered;
use polycleave_arith::{Context, Integer, Integers, Rng, Route};
use polycleave_poly::sparse::Planter;

use super::assert_product;
use crate::{Factors, Polynomial, Tower};

fn random(variables: usize, terms: usize, degree: u32, rng: &mut Rng) -> Polynomial {
    Planter { variables, terms, degree }.over_integers(3, rng)
}

/// A tower of these degrees, whose minimal polynomials need not be monic.
fn random_tower(
    characteristic: u32,
    parameters: usize,
    degrees: &[u32],
    cx: &mut Context,
) -> Tower {
    let mut tower = Tower::new(&Integer::from(characteristic), parameters, &[], cx).unwrap();
    for &degree in degrees {
        let symbols = tower.order.symbols();
        let mut candidates = std::iter::repeat_with(|| {
            let mut minimal = Polynomial::zero(1 + symbols);
            for exponent in 0..=degree {
                let size = if exponent == degree { cx.rng().u32(0..=1) } else { 2 };
                let c = tower.order.widen(&random(symbols, 2, size, cx.rng()), 1);
                let power = crate::order::power_of(1 + symbols, 0, exponent);
                minimal = minimal.add(&c.times_monomial(&power).unwrap(), &Integers);
            }
            tower.extend(&minimal, cx).ok()
        });
        let wanted = |next: &Tower| next.order.degrees[0] == degree && next.order.is_separable();
        tower = candidates.by_ref().take(1000).flatten().find(wanted).unwrap();
    }
    tower
}

/// Checks every operation on a random product, with the factors of its parts as the oracle.
fn check_product(tower: &Tower, variables: usize, cx: &mut Context) {
    let all = variables + tower.order.symbols();
    let mut part = || loop {
        let part = random(all, 3 + cx.rng().usize(..3), 3, cx.rng());
        if !tower.order.is_constant(&tower.reduce(&part, cx).unwrap().numerator) {
            return part;
        }
    };
    let [a, b, c] = [part(), part(), part()];
    let powers = [(&a, 1), (&b, 1 + cx.rng().u32(..2)), (&c, cx.rng().u32(..2))];
    let f = Polynomial::product(all, powers, &Integers, cx).unwrap();

    let mut expected = std::collections::BTreeMap::new();
    for (part, power) in powers.into_iter().filter(|(_, power)| *power > 0) {
        for (factor, multiplicity) in tower.factor(part, Route::Trager, cx).unwrap().1 {
            *expected.entry(factor).or_insert(0) += multiplicity * power;
        }
    }
    let expected: Factors = expected.into_iter().collect();
    let methods = [Route::Auto, Route::Efactor];
    for &method in &methods[..if tower.order.base.is_finite() { 1 } else { 2 }] {
        let answer = tower
            .factor(&f, method, cx)
            .unwrap_or_else(|e| panic!("{e} {method:?} {tower:?} {f:?}"));
        assert_eq!(answer.1, expected, "{method:?} over {tower:?}");
        assert_product(tower, &f, &answer);
    }

    let product = |factors: &mut dyn Iterator<Item = &(Polynomial, u32)>, cx: &mut Context| {
        let product =
            Polynomial::product(all, factors.map(|(g, _)| (g, 1)), &Integers, cx).unwrap();
        tower.monic_associate(&product, cx).unwrap()
    };
    let parts = tower.squarefree(&f, cx).unwrap();
    assert_product(tower, &f, &parts);
    for (part, multiplicity) in parts.1 {
        assert_eq!(part, product(&mut expected.iter().filter(|(_, e)| *e == multiplicity), cx));
    }

    // A failure of the lifting would otherwise be hidden by the norms that take over.
    if !tower.order.base.is_finite() {
        let others = &mut expected.iter().filter(|(g, _)| g.len() > 1);
        let radical = tower.enter(&product(&mut others.clone(), cx), cx).unwrap().numerator;
        if !tower.order.is_constant(&radical) {
            let lifted = crate::auto::anchored::factor(tower, &radical, cx).unwrap();
            assert_eq!(lifted.len(), others.count());
        }
    }

    let one = tower.order.one(&a);
    let multiples = [b.clone(), b.mul(&c, &Integers, cx).unwrap().add(&one, &Integers)];
    let [left, right] = multiples.map(|g| g.mul(&a, &Integers, cx).unwrap());
    assert_eq!(tower.gcd_with(&left, &right, Route::Auto, cx), tower.monic_associate(&a, cx));
    let quotient = tower.div_exact(&left, &a, cx).unwrap().unwrap();
    assert_eq!(quotient, tower.reduce(&b, cx).unwrap());
}

/// Checks that all methods split a norm alike, and find the polynomial that it came from.
fn check_conjugates(tower: &Tower, variables: usize, cx: &mut Context) {
    let g = random(variables + tower.order.symbols(), 4, 2, cx.rng());
    let norm = tower.order.norm(&tower.enter(&g, cx).unwrap().numerator, cx).unwrap();
    let answer = tower.factor(&norm, Route::Auto, cx).unwrap();
    assert_product(tower, &norm, &answer);
    for (factor, _) in tower.factor(&g, Route::Trager, cx).unwrap().1 {
        assert!(answer.1.iter().any(|(found, _)| *found == factor));
    }
    if !tower.order.base.is_finite() {
        assert_eq!(tower.factor(&norm, Route::Efactor, cx), Ok(answer));
    }
}

fn check_towers(characteristic: u32, parameters: usize, seeds: u64) {
    let shapes: [&[u32]; 4] = [&[2], &[3], &[2, 2], &[]];
    for seed in 0..seeds {
        let cx = &mut Context::seeded(seed);
        let tower = random_tower(characteristic, parameters, shapes[seed as usize % 4], cx);
        check_product(&tower, 1 + seed as usize % 3, cx);
        if tower.degree() + parameters <= 3 {
            check_conjugates(&tower, 1 + seed as usize / 4 % 2, cx);
        }
    }
}

#[test]
fn small_input_takes_the_paths_of_large_input() {
    with_lowered(|| {
        check_towers(0, 0, 12);
        check_towers(0, 1, 4);
        check_towers(3, 1, 4);
    });
}

#[test]
fn number_fields() {
    check_towers(0, 0, 36);
}

#[test]
fn function_fields() {
    check_towers(0, 1, 12);
    check_towers(0, 2, 2);
}

#[test]
fn characteristic_2() {
    check_towers(2, 0, 24);
    check_towers(2, 1, 12);
    check_towers(2, 2, 2);
}

#[test]
fn characteristic_5() {
    check_towers(5, 0, 24);
    check_towers(5, 1, 12);
    check_towers(5, 2, 2);
}

#[test]
fn sparse_factors_of_high_degree() {
    for (seed, parameters, degrees) in
        [(1, 0, &[3][..]), (2, 0, &[2, 2]), (3, 1, &[2]), (4, 0, &[2])]
    {
        let cx = &mut Context::seeded(seed);
        let tower = random_tower(0, parameters, degrees, cx);
        let (order, symbols) = (&tower.order, tower.order.symbols());
        let degree = if seed == 4 { 4 } else { 300 };
        let mut part = |_| {
            let support =
                random(4, 12, degree, cx.rng()).add(&order.base.constant(4, 9), &Integers);
            let monomials =
                (0..support.len()).map(|term| [support.exponents(term), vec![0; symbols]].concat());
            let terms = monomials
                .map(|monomial| (monomial, order.widen(&random(symbols, 2, 1, cx.rng()), 4)));
            crate::order::join(4 + symbols, terms, &order.base)
        };
        let parts: Vec<_> = (0..2 + seed % 2).map(&mut part).collect();
        let f =
            Polynomial::product(4 + symbols, parts.iter().map(|g| (g, 1)), &Integers, cx).unwrap();
        let mut expected: Factors =
            parts.iter().map(|g| (tower.monic_associate(g, cx).unwrap(), 1)).collect();
        expected.sort();
        assert_eq!(tower.factor(&f, Route::Auto, cx).unwrap().1, expected);
    }
}

#[test]
fn sparse_factors_of_high_degree_in_characteristic_p() {
    for p in [2, 5, (1 << 61) - 1] {
        let ring = super::Ring::new("xyw", p, "t", &["z: z^3 + t^2z + t^5 + 1"]);
        let factors =
            ["x^90y^7 + zx^31w^44 + (t + z^2)y^60w + 1", "x^12w^80 + tzy^71 + xy^9w^3 + z"];
        let f = ring.parse(&factors.map(|g| format!("({g})")).concat());
        let mut expected = factors.map(|g| (ring.normal(g), 1));
        expected.sort();
        assert_eq!(
            ring.tower.factor(&f, Route::Auto, &mut Context::seeded(1)).unwrap().1,
            expected
        );
    }
}

#[test]
fn unlucky_points_and_primes_change_nothing() {
    for (p, parameters, minimal) in
        [(0, "", "z: z^3 - 2"), (0, "t", "z: z^2 - t^3"), (5, "t", "z: z^2 - t^3")]
    {
        let ring = super::Ring::new("xy", p, parameters, &[minimal]);
        let f = ring.parse("(x^2 - y)(xy - x + z)^2(x + zy + 2^70)");
        for &method in ring.methods() {
            let expected = ring.tower.factor(&f, method, &mut Context::seeded(0)).unwrap();
            for unlucky_draws in [1, 2, 5, 9, 20] {
                let cx = &mut Context::new(Settings { unlucky_draws, ..Settings::default() });
                assert_eq!(ring.tower.factor(&f, method, cx).as_ref(), Ok(&expected));
            }
        }
    }
}
