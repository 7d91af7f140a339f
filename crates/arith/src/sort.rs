//! Stable sorts for short lists, which share one compiled copy of the algorithm.
//!
//! The standard library compiles its sort again for each comparison and each ring, at about 7 kB.
//! Use that one for the terms of a polynomial, and these for factors, variables and the like.

use std::cmp::Ordering;

/// Sorts `items` by `compare`.
pub fn by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    let partners = swaps(items.len(), &|i, j| compare(&items[i], &items[j]));
    for (index, &partner) in partners.iter().enumerate() {
        items.swap(index, partner);
    }
}

/// Sorts `items` by a `key` that is cheap to compute.
pub fn by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    by(items, |a, b| key(a).cmp(&key(b)));
}

/// For each position in turn, the one to exchange it with so that the list ends in order.
fn swaps(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    if len < 2 {
        return Vec::new();
    }
    let mut partners: Vec<usize> = (0..len).collect();
    partners.sort_by(|&i, &j| compare(i, j));
    for index in 0..len {
        // An item from an earlier position has since been exchanged with that position's partner.
        while partners[index] < index {
            partners[index] = partners[partners[index]];
        }
    }
    partners
}

#[cfg(test)]
mod tests {
    use crate::Rng;

    #[test]
    fn it_agrees_with_the_standard_stable_sort() {
        let mut rng = Rng::with_seed(1);
        for len in 0..200 {
            let mut ours: Vec<_> = (0..len).map(|index| (rng.u8(..20), index)).collect();
            let mut expected = ours.clone();
            super::by_key(&mut ours, |item| item.0);
            expected.sort_by_key(|item| item.0);
            assert_eq!(ours, expected);
        }
    }
}
