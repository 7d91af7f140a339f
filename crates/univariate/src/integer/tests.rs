use polycleave_arith::context::Settings;
use polycleave_arith::crossover::with_lowered;
use polycleave_arith::integer::random_bits;
use polycleave_arith::{Integers, Rational, Ring, Rng};
use polycleave_poly::dense;

use super::arithmetic::div_exact;
use super::composition::scale_variable;
use super::*;
use crate::inflation;
use crate::samples::{poly, swinnerton_dyer};

/// A random primitive polynomial, irreducible by Eisenstein's criterion at 101.
fn irreducible(degree: usize, bits: usize, rng: &mut Rng) -> Poly {
    let mut signed = || random_bits(bits, rng) - random_bits(bits, rng);
    let mut f: Poly = (0..=degree).map(|_| signed() * 101).collect();
    f[0] = (&f[0] + 1) * 101;
    f[degree] += 1;
    primitive(f)
}

fn expand(factors: &[(Poly, u32)]) -> Poly {
    let powers: Vec<_> = factors.iter().map(|(g, e)| dense::pow(&Integers, g, *e)).collect();
    dense::product(&Integers, &powers)
}

fn assert_finds(mut planted: Vec<(Poly, u32)>, seed: u64) {
    let cx = &mut Context::new(Settings {
        seed,
        unlucky_draws: seed as u32 % 4,
        parallel: seed % 2 == 1,
        ..Settings::default()
    });
    let f = dense::scaled(&Integers, expand(&planted), &(-6).into());
    let mut found = factor(&f, cx).unwrap();
    found.sort();
    planted.sort();
    assert_eq!(found, planted);
    assert_eq!(is_irreducible(&f, cx).unwrap(), matches!(planted[..], [(_, 1)]));
    let linear = planted.iter().filter(|(g, _)| g.len() == 2);
    let mut expected: Vec<_> =
        linear.map(|(g, e)| (Rational::from_parts_signed(-&g[0], g[1].clone()), *e)).collect();
    let mut found = roots(&f, cx).unwrap();
    found.sort();
    expected.sort();
    assert_eq!(found, expected);
}

/// The degrees of the factors, once they are seen to multiply back.
fn degrees(f: &[Integer]) -> Vec<usize> {
    let factors = factor(f, &mut Context::seeded(1)).unwrap();
    assert_eq!(expand(&factors), f);
    let mut degrees: Vec<_> = factors.iter().map(|(g, _)| g.len() - 1).collect();
    degrees.sort_unstable();
    degrees
}

fn scaled(f: Poly, by: i32) -> Poly {
    scale_variable(f, &by.into(), &Context::seeded(0)).unwrap()
}

fn inflate(f: &[Integer], k: usize) -> Poly {
    inflation::inflate(&Integers, f, k)
}

fn binomial(n: usize, constant: Integer) -> Poly {
    inflate(&[constant, Integer::ONE], n)
}

#[test]
fn planted_factors_return() {
    for seed in 0..200 {
        let rng = &mut Rng::with_seed(seed);
        let (count, top, bits) =
            (rng.usize(1..7), [2, 4, 12][seed as usize % 3], [2, 9, 40, 150][rng.usize(..4)]);
        let mut planted: Vec<_> =
            (0..count).map(|_| irreducible(rng.usize(1..=top), bits, rng)).collect();
        planted.extend(rng.bool().then(|| poly(&[0, 1])));
        planted.sort();
        planted.dedup();
        assert_finds(
            planted.into_iter().map(|g| (g, rng.u32(1..6).saturating_sub(2).max(1))).collect(),
            seed,
        );
    }
}

#[test]
fn many_factors_and_large_ones_return() {
    let rng = &mut Rng::with_seed(7);
    assert_finds((0..40).map(|i| (irreducible(1 + i % 3, 10, rng), 1)).collect(), 0);
    assert_finds([90, 70, 40].map(|degree| (irreducible(degree, 100, rng), 1)).to_vec(), 1);
    assert_finds([2, 3].map(|degree| (irreducible(degree, 9000, rng), 1)).to_vec(), 2);
}

#[test]
fn swinnerton_dyer_polynomials_are_ordinary() {
    assert_finds(vec![(swinnerton_dyer(6), 1)], 0);
    let shifted = |n, by: i32| dense::taylor_shift(&Integers, &swinnerton_dyer(n), &by.into());
    assert_finds(vec![(shifted(6, 1), 1), (shifted(5, -2), 1), (shifted(3, 0), 2)], 1);
    assert_finds(vec![(scaled(shifted(5, 1), 3), 1)], 2);
}

#[test]
fn binomials_split_into_cyclotomic_polynomials() {
    for n in (1..130).chain([30030, 99991, 100_000]) {
        let divisors = |m: usize| (1..=m).filter(|&d| m.is_multiple_of(d)).count();
        let cx = &mut Context::seeded(0);
        assert_eq!(factor(&binomial(n, Integer::NEG_ONE), cx).unwrap().len(), divisors(n));
        assert_eq!(
            factor(&binomial(n, Integer::ONE), cx).unwrap().len(),
            divisors(2 * n) - divisors(n)
        );
    }
    assert_eq!(degrees(&binomial(105, Integer::NEG_ONE)), [1, 2, 4, 6, 8, 12, 24, 48]);
    assert_eq!(degrees(&vec![Integer::ONE; 1001]), [6, 10, 12, 60, 72, 120, 720]);
    let mixed = [
        (binomial(35, Integer::ONE), 1),
        (binomial(9, Integer::NEG_ONE), 1),
        (poly(&[5, 1, 0, 2]), 1),
    ];
    assert_eq!(degrees(&expand(&mixed)), [1, 1, 2, 3, 4, 6, 6, 24]);
}

#[test]
fn compositions_split_exactly_when_capelli_says() {
    assert_eq!(degrees(&binomial(100_000, (-2).into())), [100_000]);
    assert_eq!(degrees(&binomial(24, 4.into())), [12, 12]);
    assert_eq!(degrees(&binomial(24, 9.into())), [24]);
    assert_eq!(degrees(&binomial(60, (-64).into())), [10, 10, 20, 20]);
    assert_eq!(degrees(&binomial(18, 27.into())), [6, 6, 6]);
    assert_eq!(degrees(&binomial(1009, -Integer::from(3).pow(1009))), [1, 1008]);
    assert_eq!(degrees(&scaled(binomial(12, Integer::from(-4096)), 5)), [1, 1, 2, 2, 2, 4]);
    let g = irreducible(20, 8, &mut Rng::with_seed(3));
    let mirrored = scaled(g.clone(), -1);
    let reversed = primitive(g.iter().rev().cloned().collect());
    assert_finds(vec![(g.clone(), 1), (mirrored.clone(), 1)], 0);
    assert_finds(vec![(g.clone(), 1), (reversed.clone(), 1), (poly(&[-1, 1]), 1)], 1);
    assert_finds(
        vec![(inflate(&g, 3), 1), (inflate(&mirrored, 3), 1), (inflate(&reversed, 3), 2)],
        2,
    );
}

#[test]
fn gcds_keep_contents_and_survive_bad_primes() {
    let cx = &mut Context::new(Settings { unlucky_draws: 2, ..Settings::default() });
    let bad = Integer::from(polycleave_arith::primes::draw(cx).modulus())
        * polycleave_arith::primes::nth_or_draw(1, cx).modulus()
        * ((7 << 24) + 1);
    let common = irreducible(30, 200, cx.rng());
    let [a, b] = [(Integer::ONE, -4), (bad + 1, 6)].map(|(constant, unit)| {
        dense::scaled(
            &Integers,
            Integers.poly_mul(&common, &[constant, Integer::ONE]),
            &unit.into(),
        )
    });
    assert_eq!(gcd(&a, &b, cx).unwrap(), dense::scaled(&Integers, common, &2.into()));
    assert_eq!(gcd(&[], &poly(&[4, -2]), cx).unwrap(), poly(&[-4, 2]));
    assert_eq!(gcd(&[], &[], cx).unwrap(), []);
    assert_eq!(div_exact(&a, &b, cx).unwrap(), None);
}

#[test]
fn roots_of_a_high_degree_need_no_factoring() {
    let mut f = binomial(200_000, Integer::ONE);
    f[1] = Integer::ONE;
    let f = Integers.poly_mul(&f, &poly(&[3, 7]));
    let expected = Rational::from_parts_signed((-3).into(), 7.into());
    assert_eq!(roots(&f, &mut Context::seeded(0)).unwrap(), [(expected, 1)]);
}

#[test]
fn every_way_to_a_gcd_gives_the_planted_one_and_exact_cofactors() {
    let cx = &mut Context::seeded(9);
    for round in 0..300 {
        let (n, size) = [(1, 2), (3, 2), (4, 30), (20, 8), (30, 150)][round % 5];
        let [common, a] = [n, n + 1].map(|n| irreducible(n, size, cx.rng()));
        let b = dense::scaled(&Integers, irreducible(n + 2, size, cx.rng()), &(-6).into());
        let [f, mut g] = [&a, &b].map(|h| Integers.poly_mul(h, &common));
        let run = |cx: &mut Context| gcd_with_cofactors(&f, &g, cx).unwrap();
        let found = if round % 2 == 0 { run(cx) } else { with_lowered(|| run(cx)) };
        assert_eq!(found, Some([common.clone(), a.clone(), b.clone()]));
        assert_eq!(gcd_with_cofactors(&a, &b, cx), Ok(None));
        g[round % n] += 1;
        assert_eq!(div_exact(&g, &b, cx), Ok(None));
        // This quotient exists modulo every odd prime.
        assert_eq!(div_exact(&f, &dense::scaled(&Integers, a, &2.into()), cx), Ok(None));
    }
}

#[test]
fn small_input_takes_the_paths_of_large_input() {
    with_lowered(planted_factors_return);
    with_lowered(|| assert_finds(vec![(swinnerton_dyer(4), 1), (swinnerton_dyer(3), 2)], 0));
}
