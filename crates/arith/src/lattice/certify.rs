//! Proven lower bounds on Gram-Schmidt lengths, on which proofs of irreducibility rest.

use super::float::Reducer;
use super::real::Real;
use super::rows::{Rows, dot, subtract};
use crate::integer::height;
use crate::{Context, Integer, Integers, Result, Ring, vectorised};

/// Covers the rounding in the few operations on doubles that combine the bounds.
const SLACK: f64 = 1.0 / 1024.0;

/// The leading bits that are kept of a long row. The rest move it by far less than a rounding does.
const LEADING_BITS: usize = 62;

/// Whether every vector but 0 of the lattice is proven to have a squared length above `bound`.
///
/// None is shorter than the shortest Gram-Schmidt vector. So the proof succeeds if the rows are
/// reduced, and the shortest is longer than need be by the factor that LLL may miss.
pub fn has_no_vector_within(rows: &[Vec<Integer>], bound: &Integer, cx: &Context) -> Result<bool> {
    if rows.iter().any(|row| Integers.dot(row, row) <= *bound) {
        return Ok(false);
    }
    let shifts: Vec<_> = rows.iter().map(|row| height(row).saturating_sub(LEADING_BITS)).collect();
    let mut leading = Rows::zero(rows.len(), rows.first().map_or(0, Vec::len));
    for (i, (row, &shift)) in rows.iter().zip(&shifts).enumerate() {
        let words = row.iter().map(|entry| i64::try_from(entry >> shift).expect("62 bits fit"));
        leading.row_mut(i).iter_mut().zip(words).for_each(|(to, word)| *to = word);
    }
    let mut reducer = Reducer::<f64>::new(&mut leading);
    reducer.refresh(cx)?;
    let heights = reducer.least_heights();
    // Short or badly conditioned rows are left to exact arithmetic.
    if heights.iter().any(|&least| least < 1.0 / SLACK) {
        return Ok(exactly(rows, cx)?.iter().all(|square| square > bound));
    }
    let square = |(&least, &shift): (&f64, &usize)| (Integer::from(least as u128) << shift).pow(2);
    Ok(heights.iter().zip(&shifts).map(square).all(|square| square > *bound))
}

/// A lower bound on the length of each row orthogonally to those before it. It may be 0.
///
/// `factor` is any lower triangular matrix, and the bounds are tight if it is close to that of the
/// basis `B`. For `V` near its inverse, the rows of `V B` are nearly orthonormal, and their own
/// lengths are those sought times the diagonal of `V`. None is below the least singular value,
/// which follows from the Gram matrix. The only fact about rounding that this uses is that a sum of
/// `n` products errs by at most `n` roundings of the sum of their sizes. The cost is cubic.
pub(super) fn in_floating_point<R: Real>(basis: &Rows<i64>, factor: &Rows<R>) -> Vec<f64> {
    let (count, width) = (basis.count(), basis.width());
    let (mut inverse, mut rows) = (Rows::<R>::zero(count, count), Rows::<R>::zero(count, width));
    let mut product = Rows::<R>::zero(count, width);
    let (mut lengths, mut rounding, mut skew) = (Vec::with_capacity(count), 0.0, 0.0);
    vectorised(
        #[inline(always)]
        || {
            for i in 0..count {
                rows.row_mut(i)
                    .iter_mut()
                    .zip(basis.row(i))
                    .for_each(|(to, &x)| *to = R::from_word(x));
                lengths.push(dot(rows.row(i), rows.row(i)).to_f64().sqrt());
                let reciprocal = factor.row(i)[i].recip();
                inverse.row_mut(i)[i] = reciprocal;
                for (j, &entry) in factor.row(i)[..i].iter().enumerate() {
                    let (to, from) = inverse.pair(i, j, j + 1);
                    subtract(to, entry * reciprocal, from);
                }
                let mut size = 0.0;
                for (j, &entry) in inverse.row(i)[..=i].iter().enumerate() {
                    subtract(product.row_mut(i), -entry, rows.row(j));
                    size += entry.to_f64().abs() * lengths[j];
                }
                rounding += (size * (i + 3) as f64 * R::EPSILON).powi(2);
                for j in 0..=i {
                    let entry = dot(product.row(i), product.row(j)).to_f64();
                    skew += if i == j { (entry - 1.0).powi(2) } else { 2.0 * entry * entry };
                }
            }
        },
    );
    // If the root exists, no row of the product is longer than the square root of 2.
    let gram_rounding = 2.0 * (count * (width + 1)) as f64 * f64::EPSILON;
    let singular = (1.0 - skew.sqrt() - gram_rounding - SLACK).sqrt() - rounding.sqrt() - SLACK;
    // `max` also turns the result of an overflow into 0.
    (0..count).map(|i| (singular / inverse.row(i)[i].to_f64().abs()).max(0.0)).collect()
}

/// The squares of those lengths, rounded down, for independent rows. They are the quotients of the
/// leading minors of the Gram matrix, which Bareiss's elimination gives exactly.
pub(super) fn exactly(rows: &[Vec<Integer>], cx: &Context) -> Result<Vec<Integer>> {
    let (mut minors, mut scaled) = (vec![Integer::ONE], Vec::<Vec<Integer>>::new());
    for (k, row) in rows.iter().enumerate() {
        scaled.push(Vec::new());
        for j in 0..=k {
            cx.check()?;
            let step = |value, i: usize| {
                (&minors[i + 1] * value - &scaled[k][i] * &scaled[j][i]) / &minors[i]
            };
            let value = (0..j).fold(Integers.dot(row, &rows[j]), step);
            scaled[k].push(value);
        }
        minors.push(scaled[k][k].clone());
    }
    Ok(minors.windows(2).map(|pair| &pair[1] / &pair[0]).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::integer::random_bits;

    #[test]
    fn a_lattice_has_no_vector_below_its_least_gram_schmidt_length() {
        let cx = &mut Context::seeded(2);
        for (count, size) in [(1, 5), (4, 6), (6, 70), (12, 300)] {
            let mut row = |_| (0..count + 1).map(|_| -random_bits(size, cx.rng())).collect();
            let mut rows: Vec<Vec<Integer>> = (0..count).map(&mut row).collect();
            super::super::reduce(&mut rows, cx).unwrap();
            let least = exactly(&rows, cx).unwrap().into_iter().min().unwrap();
            assert_eq!(has_no_vector_within(&rows, &(&least * 9 / 10), cx), Ok(true));
            assert_eq!(has_no_vector_within(&rows, &(least + 1), cx), Ok(false));
        }
    }

    #[test]
    fn bounds_are_tight_for_the_true_factor_and_hold_for_any_other() {
        let cx = &mut Context::seeded(1);
        for count in 1..20 {
            let mut basis = Rows::zero(count, count + 2);
            (0..count).for_each(|i| {
                basis.row_mut(i)[..count + 2].fill_with(|| cx.rng().i64(-1 << 30..1 << 30))
            });
            let mut reducer = Reducer::<f64>::new(&mut basis);
            assert!(reducer.reduce(0.99, cx).unwrap());
            let (tight, mut factor) = (reducer.least_heights(), reducer.factor.resized(0, count));
            let row = |i| basis.row(i).iter().map(|&x| x.into()).collect();
            let exact = exactly(&(0..count).map(row).collect::<Vec<_>>(), cx).unwrap();
            let exact: Vec<f64> =
                exact.iter().map(|square| square.to_f64().value().sqrt()).collect();
            assert!(
                tight
                    .iter()
                    .zip(&exact)
                    .all(|(bound, exact)| (0.99 * exact..*exact).contains(bound))
            );
            for _ in 0..30 {
                let i = cx.rng().usize(..count);
                factor.row_mut(i)[cx.rng().usize(..=i)] *= 1.0 + cx.rng().f64() / 4.0;
                assert!(in_floating_point(&basis, &factor).iter().zip(&exact).all(|(a, b)| a <= b));
            }
        }
    }
}
