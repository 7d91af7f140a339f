use polycleave_arith::Integers;
use polycleave_arith::context::Settings;
use polycleave_arith::integer::random_bits;
use polycleave_poly::dense;

use super::*;
use crate::samples::{poly, swinnerton_dyer};

/// The degrees of the factors of a polynomial over Z, once they are seen to multiply back.
fn degrees(minimal: &[Integer], f: &[Integer]) -> Vec<usize> {
    let (field, cx) = (NumberField { minimal }, &mut Context::seeded(0));
    let f = Scaled::whole(f.iter().map(|c| dense::trimmed(&Integers, vec![c.clone()])).collect());
    let factors = factor(minimal, &f.clone().into_rationals(), cx).unwrap();
    let factors: Vec<_> = factors.iter().map(|g| Scaled::from_rationals(g)).collect();
    assert_eq!(field.product(&factors, cx).unwrap(), field.monic(f, cx).unwrap());
    let mut degrees: Vec<_> = factors.iter().map(|g| degree(&g.numerators)).collect();
    degrees.sort_unstable();
    degrees
}

#[test]
fn rational_polynomials_split_as_galois_theory_says() {
    assert_eq!(degrees(&poly(&[1, 0, 1]), &poly(&[0, 1, 0, 0, 0, 1])), [1, 2, 2]);
    assert_eq!(degrees(&poly(&[-2, 0, 0, 3]), &poly(&[-18, 0, 0, 1])), [1, 2]);
    assert_eq!(degrees(&poly(&[-2, 0, 0, 1]), &poly(&[-3, 0, 0, 1])), [3]);
    assert_eq!(degrees(&poly(&[-2, 3]), &poly(&[-1, 0, 0, 1])), [1, 2]);
    let generic = poly(&[6, -14, 2, 0, 100, 8, -2, 5]);
    assert_eq!(degrees(&generic, &generic), [1, 6]);
    assert_eq!(degrees(&swinnerton_dyer(4), &swinnerton_dyer(4)), [1; 16]);
    assert_eq!(degrees(&swinnerton_dyer(2), &swinnerton_dyer(6)), [16; 4]);
    assert_eq!(degrees(&poly(&[-19, 0, 1]), &swinnerton_dyer(5)), [32]);
}

#[test]
fn planted_factors_return() {
    let fields = [
        poly(&[1, 0, 1]),
        poly(&[2, 4, 0, 15]),
        swinnerton_dyer(2),
        poly(&[-3, 0, 9, 0, 0, 0, 1000]),
    ];
    for seed in 0..60 {
        let cx = &mut Context::new(Settings {
            seed,
            unlucky_draws: seed as u32 % 3,
            ..Settings::default()
        });
        let minimal = &fields[seed as usize % 4];
        let (field, size) = (NumberField { minimal }, [12, 30, 200][seed as usize % 3]);
        let mut random = |n: usize| {
            let mut element =
                || (1..minimal.len()).map(|_| (random_bits(size, cx.rng()) << 1) - 4095).collect();
            Scaled::whole((0..=n).map(|_| element()).collect())
        };
        let parts: Vec<_> =
            (0..=seed as usize % 5).map(|i| random(1 + (i + seed as usize) % 3)).collect();
        let f = field.product(&parts, cx).unwrap().into_rationals();
        let mut planted: Vec<_> =
            parts.into_iter().map(|g| field.monic(g, cx).unwrap().into_rationals()).collect();
        let mut found = factor(minimal, &f, cx).unwrap();
        planted.sort();
        found.sort();
        assert_eq!(found, planted);
    }
}
