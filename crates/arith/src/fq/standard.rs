//! Extensions of prime fields that are quick both to set up and to compute in.

use super::Fq;
use super::quadratic::Quadratic;
use crate::Rng;

/// For each degree from 2 on, the least `t` that makes `x^degree + t` irreducible over GF(2).
const BINARY_TAILS: [u8; 63] = [
    3, 3, 3, 5, 3, 3, 27, 3, 9, 5, 9, 27, 33, 3, 43, 9, 9, 39, 9, 5, 3, 33, 27, 9, 27, 39, 3, 5, 3,
    9, 141, 75, 27, 5, 53, 63, 99, 17, 57, 9, 39, 89, 33, 27, 3, 33, 45, 113, 29, 75, 9, 71, 125,
    71, 149, 17, 99, 123, 3, 39, 105, 3, 27,
];

/// At least one polynomial in a hundred of these sizes is primitive.
const TRIES: usize = 10_000;

impl Fq {
    /// Whether [`Self::standard`] knows GF(p^degree).
    pub(crate) fn has_standard(p: u64, degree: usize) -> bool {
        (p == 2 && (2..=64).contains(&degree)) || (degree > 0 && Quadratic::suits(p, degree))
    }

    /// GF(p^degree), if [`Self::has_standard`].
    pub(crate) fn standard(p: u64, degree: usize, rng: &mut Rng) -> Option<Self> {
        let mut minimal = Self::has_standard(p, degree).then(|| vec![0; degree + 1])?;
        minimal[degree] = 1;
        if p == 2 {
            let tail = u64::from(BINARY_TAILS[degree - 2]);
            (0..degree).for_each(|i| minimal[i] = tail >> i & 1);
            return Self::new(p, &minimal);
        }
        (0..TRIES).find_map(|_| {
            minimal[..degree].iter_mut().step_by(2).for_each(|c| *c = rng.u64(..p));
            Self::quadratic(p, &minimal)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn standard_fields_are_fields() {
        let sizes = [2, 3, 5, 7, 139, 251].into_iter().flat_map(|p| (1..=64).map(move |k| (p, k)));
        for (p, degree) in sizes.filter(|&(p, degree)| Fq::has_standard(p, degree)) {
            let field = Fq::standard(p, degree, &mut Rng::with_seed(1)).unwrap();
            assert!(Fq::if_irreducible(p, &field.minimal()).is_some());
        }
    }
}
