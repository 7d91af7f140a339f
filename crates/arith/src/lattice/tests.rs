use super::*;
use crate::integer::ops::Abs;
use crate::integer::random_bits;
use crate::{Integers, Ring};

/// Checks in exact arithmetic that `rows` is reduced, and returns its Gram determinant.
fn checked_determinant(rows: &[Vec<Integer>], must_be_reduced: bool) -> Integer {
    let (mut minors, mut scaled) = (vec![Integer::ONE], Vec::<Vec<Integer>>::new());
    for (k, row) in rows.iter().enumerate() {
        scaled.push(Vec::new());
        for j in 0..=k {
            let mut value = Integers.dot(row, &rows[j]);
            for i in 0..j {
                value = (&minors[i + 1] * value - &scaled[k][i] * &scaled[j][i]) / &minors[i];
            }
            assert!(!must_be_reduced || j == k || (&value).abs() * 100 <= &minors[j + 1] * 51);
            scaled[k].push(value);
        }
        minors.push(scaled[k][k].clone());
        if must_be_reduced && k > 0 {
            let moved = &minors[k + 1] * &minors[k - 1] + scaled[k][k - 1].pow(2);
            assert!(moved * 100 >= minors[k].pow(2) * 98);
        }
    }
    minors.pop().unwrap()
}

fn assert_reduces(mut rows: Vec<Vec<Integer>>, cx: &mut Context) -> Vec<Vec<Integer>> {
    let determinant = checked_determinant(&rows, false);
    reduce(&mut rows, cx).unwrap();
    assert_eq!(checked_determinant(&rows, true), determinant);
    rows
}

fn with_identity(data: Vec<Vec<Integer>>) -> Vec<Vec<Integer>> {
    let count = data.len();
    let unit = |i| (0..count).map(move |j| Integer::from(u8::from(i == j)));
    data.into_iter().enumerate().map(|(i, tail)| unit(i).chain(tail).collect()).collect()
}

#[test]
fn bases_of_every_shape_become_reduced() {
    let cx = &mut Context::seeded(1);
    for (count, long, size) in [(1, 1, 9), (2, 1, 900), (5, 2, 30), (12, 1, 700), (20, 3, 150)] {
        let data = (0..count).map(|_| (0..long).map(|_| -random_bits(size, cx.rng())).collect());
        assert_reduces(with_identity(data.collect()), cx);
    }
    for size in [3, 60, 400] {
        let graded = |i: usize| (0..7).map(|_| random_bits(size * (7 - i), cx.rng())).collect();
        assert_reduces((0..6).map(graded).collect(), cx);
    }
}

#[test]
fn a_planted_relation_comes_first() {
    let cx = &mut Context::seeded(2);
    let mut relation: Vec<_> = (0..9).map(|_| random_bits(40, cx.rng())).collect();
    let mut values: Vec<_> = (0..9).map(|_| random_bits(2000, cx.rng())).collect();
    values.push(-Integers.dot(&relation, &values));
    relation.extend([Integer::ONE, Integer::ZERO]);
    let rows = assert_reduces(with_identity(values.into_iter().map(|v| vec![v]).collect()), cx);
    assert_eq!(rows[0].iter().map(|x| x.abs()).collect::<Vec<_>>(), relation);
}

#[test]
fn dependent_rows_vanish() {
    let rows = [[6, 0], [0, 0], [10, 0], [15, 7], [0, 7]];
    let mut rows = rows.map(|row| row.map(|x| Integer::from(x) << 100).to_vec()).to_vec();
    reduce(&mut rows, &mut Context::seeded(0)).unwrap();
    assert_eq!(checked_determinant(&rows, true), Integer::from(49) << 400);
}

#[test]
fn a_knapsack_finds_planted_subsets_at_every_precision() {
    let cx = &mut Context::seeded(3);
    for (mut knapsack, items) in
        [(0, 70), (1, 40), (2, 14)].map(|(skipped, n)| (Knapsack::skipping(skipped, n), n))
    {
        for size in [45, 200, 90, 400] {
            let modulus = random_bits(size, cx.rng()) + (Integer::ONE << size);
            let mut values: Vec<_> = (0..items).map(|_| random_bits(size, cx.rng())).collect();
            for class in 0..3 {
                let others: Integer = values.iter().skip(class + 3).step_by(3).sum();
                values[class] = (random_bits(20, cx.rng()) - others) % &modulus;
            }
            knapsack.constrain(&values, &modulus, 22, cx).unwrap();
        }
        assert_eq!(knapsack.rank(), 3);
        let labels = knapsack.labels();
        assert!((0..items).all(|i| (0..3).all(|j| (labels[i] == labels[j]) == (i % 3 == j))));
    }
}
