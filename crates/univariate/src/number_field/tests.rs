use polycleave_arith::context::Settings;
use polycleave_arith::crossover::with_lowered;
use polycleave_arith::integer::random_bits;
use polycleave_arith::{Integer, Integers};
use polycleave_poly::dense;

use super::*;
use crate::samples::{poly, swinnerton_dyer};

fn rational(f: &[Integer]) -> Vec<Element> {
    f.iter().map(|c| dense::trimmed(&Integers, vec![c.clone()])).collect()
}

/// Q with two roots of `x^4 - x - 1`, and then a square root of 5.
fn tower() -> NumberField {
    let second = vec![poly(&[-1, 0, 0, 1]), poly(&[0, 0, 1]), poly(&[0, 1]), poly(&[1])];
    NumberField::new([rational(&poly(&[-1, -1, 0, 0, 1])), second, rational(&poly(&[-5, 0, 1]))])
}

/// The degrees of the factors, once both methods give them and they are seen to multiply back.
fn degrees(field: &NumberField, f: &[Element], cx: &mut Context) -> Vec<usize> {
    let run = |cx: &mut Context| {
        let undecided = Undecided::new(field, f.to_vec(), cx).unwrap();
        let factors = undecided.map_or_else(|| vec![f.to_vec()], |f| f.factor(cx).unwrap());
        assert!(field.is_product(f, &factors, cx).unwrap());
        let mut degrees: Vec<_> = factors.iter().map(|g| degree(g)).collect();
        degrees.sort_unstable();
        degrees
    };
    let (mut patterns, degrees) = (Patterns::new(), with_lowered(|| run(cx)));
    patterns.search(field, f, [1, usize::MAX], cx).unwrap();
    let image = patterns.survey.unwrap().best;
    if image.count() > 1 {
        let factors = belabas::factor(field, f, image, &patterns.roots, cx).unwrap();
        assert_eq!(factors.len(), degrees.len());
    }
    degrees
}

#[test]
fn rational_polynomials_split_as_galois_theory_says() {
    let cx = &mut Context::seeded(0);
    let mut over = |minimal: &[Integer], f: &[Integer]| {
        degrees(&NumberField::new([rational(minimal)]), &rational(f), cx)
    };
    assert_eq!(over(&poly(&[1, 0, 1]), &poly(&[1, 0, 0, 0, 1])), [2, 2]);
    assert_eq!(over(&poly(&[-18, 0, 0, 1]), &poly(&[-2, 0, 0, 3])), [1, 2]);
    assert_eq!(over(&poly(&[-2, 0, 0, 1]), &poly(&[-3, 0, 0, 1])), [3]);
    let generic = poly(&[6, -14, 2, 0, 100, 8, -2, 1]);
    assert_eq!(over(&generic, &generic), [1, 6]);
    assert_eq!(over(&swinnerton_dyer(3), &swinnerton_dyer(3)), [1; 8]);
    assert_eq!(over(&swinnerton_dyer(2), &swinnerton_dyer(5)), [8; 4]);
    assert_eq!(over(&poly(&[-19, 0, 1]), &swinnerton_dyer(5)), [32]);
    let mut over_tower = |f: &[i64]| degrees(&tower(), &rational(&poly(f)), cx);
    assert_eq!(over_tower(&[-1, -1, 0, 0, 1]), [1, 1, 2]);
    assert_eq!(over_tower(&[1, 1, 1, 1, 1]), [2, 2]);
    assert_eq!(over_tower(&[1, 0, 0, 0, 1]), [4]);
}

#[test]
fn planted_factors_return() {
    let simple = [poly(&[1, 0, 1]), poly(&[450, 60, 0, 1]), swinnerton_dyer(2)];
    let fields: Vec<_> =
        simple.iter().map(|m| NumberField::new([rational(m)])).chain([tower()]).collect();
    for seed in 0..28 {
        let unlucky_draws = seed as u32 % 3;
        let cx = &mut Context::new(Settings { seed, unlucky_draws, ..Settings::default() });
        let (field, size) = (&fields[seed as usize % 4], [12, 30, 100][seed as usize % 3]);
        let mut random = |&n: &usize| {
            let mut coordinate = |_| (random_bits(size, cx.rng()) << 1) - 4095;
            (0..=n).map(|_| (0..field.degree()).map(&mut coordinate).collect()).collect()
        };
        let mut planted: Vec<_> =
            (0..=seed as usize % 3).map(|i| 2 + i * seed as usize % 2).collect();
        planted.sort_unstable();
        let parts: Vec<_> = planted.iter().map(&mut random).collect();
        assert_eq!(degrees(field, &field.product(&parts, cx).unwrap(), cx), planted);
    }
}

#[test]
fn coordinates_keep_within_their_bounds() {
    // The golden ratio times the different 2 sqrt(5) is 5 + sqrt(5), and its size is below 1 bit.
    let field = NumberField::new([rational(&poly(&[-5, 0, 1]))]);
    assert_eq!(field.coordinate_bits(), [3, 2]);
    assert!((field.size(&poly(&[1, 1])) - (1.0 + 5f64.sqrt()).log2()).abs() < 0.05);
}
