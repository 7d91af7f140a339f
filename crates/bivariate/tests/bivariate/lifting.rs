//! Hensel lifting and recombination from a given fibre.

use polycleave_arith::{Context, FiniteField, Fq};
use polycleave_bivariate::{hensel, recombine};
use polycleave_poly::bivariate::{self, Rows};
use polycleave_poly::dense;

/// A polynomial that is irreducible for being linear in y, with the given fibre at `y = 0`.
fn linear_in_y(field: &Fq, fibre: Vec<u64>, monic: bool, cx: &mut Context) -> Rows<u64> {
    let len = fibre.len() - usize::from(monic);
    loop {
        let slope = dense::trimmed(field, (0..len).map(|_| field.random(cx.rng())).collect());
        if dense::gcd(field, &fibre, &slope, cx).unwrap() == [1] {
            return vec![fibre, slope];
        }
    }
}

fn product(field: &Fq, factors: &[Rows<u64>], precision: usize, cx: &Context) -> Rows<u64> {
    let parts: Vec<_> = factors.iter().map(Vec::as_slice).collect();
    bivariate::product_low(field, &parts, precision, cx).unwrap()
}

#[test]
fn lifted_factors_multiply_back() {
    let (field, mut cx) = (Fq::prime(1_000_003), Context::seeded(1));
    for (degrees, precision) in
        [(&[1, 1][..], 1), (&[3, 1, 7, 2], 37), (&[300, 270], 9), (&[11, 14], 150)]
    {
        let mut row = |len: usize| (0..len).map(|_| field.draw(&mut cx)).collect::<Vec<_>>();
        let planted: Vec<Rows<u64>> = (degrees.iter())
            .map(|&d| (0..precision).map(|j| [row(d), vec![1; (j == 0).into()]].concat()).collect())
            .collect();
        let fibres: Vec<_> = planted.iter().map(|g| g[0].clone()).collect();
        let lead = vec![vec![5], vec![], vec![7]];
        let f = product(&field, &[planted.clone(), vec![lead]].concat(), precision + 2, &cx);
        assert_eq!(hensel::lift(&field, &f, &fibres, precision, &mut cx), Ok(Some(planted)));
    }
}

#[test]
fn factors_with_a_common_root_are_refused() {
    let f = [vec![1, 2, 1], vec![1]];
    let lifted =
        hensel::lift(&Fq::prime(7), &f, &[vec![1, 1], vec![1, 1]], 3, &mut Context::seeded(0));
    assert_eq!(lifted, Ok(None));
}

#[test]
fn split_fibres_are_grouped_as_planted() {
    for seed in 0..300 {
        let (field, mut cx) =
            (Fq::prime([13, 17, 1_000_003][seed % 3]), Context::seeded(seed as u64));
        let (mut roots, mut groups, mut planted) = (Vec::new(), Vec::new(), Vec::new());
        for _ in 0..cx.rng().usize(1..=4) {
            let group: Vec<_> = (roots.len()..roots.len() + cx.rng().usize(1..=3)).collect();
            roots.extend(group.iter().map(|&i| vec![i as u64, 1]));
            let fibre = dense::product(&field, &roots[group[0]..]);
            planted.push(linear_in_y(&field, fibre, seed % 2 == 0, &mut cx));
            groups.push(group);
        }
        let f = product(&field, &planted, usize::MAX, &cx);
        assert_eq!(recombine(&field, &f, &roots, &mut cx), Ok(groups), "seed {seed}");
    }
}
