//! Kronecker's substitution: exponent vectors as the digits of one number.

use crate::Sparse;

/// A mixed radix in which the last digit is the lowest, so that numbers are ordered as monomials.
#[derive(Clone, Debug)]
pub struct Radix {
    sides: Vec<usize>,
}

impl Radix {
    /// The radix in which each digit goes up to its degree.
    pub fn new(degrees: impl IntoIterator<Item = u32>) -> Self {
        Self { sides: degrees.into_iter().map(|degree| degree as usize + 1).collect() }
    }

    /// How many values each digit takes.
    pub fn sides(&self) -> &[usize] {
        &self.sides
    }

    /// How many numbers there are, or `usize::MAX` if more.
    pub fn volume(&self) -> usize {
        self.sides.iter().copied().fold(1, usize::saturating_mul)
    }

    /// What one unit of each digit is worth. The volume must fit an `i64`.
    pub fn strides(&self) -> Vec<i64> {
        let mut strides = vec![1; self.sides.len()];
        (1..strides.len()).rev().for_each(|v| strides[v - 1] = strides[v] * self.sides[v] as i64);
        strides
    }

    /// The number of each term of `f`. An exponent that is too large for its digit carries.
    pub fn numbers<E>(&self, f: &Sparse<E>) -> Vec<i64> {
        f.weighted_degrees(&self.strides())
    }

    /// The number with these digits.
    #[inline]
    pub fn number(&self, digits: &[u32]) -> usize {
        digits.iter().zip(&self.sides).fold(0, |high, (&digit, side)| high * side + digit as usize)
    }

    /// Writes the digits of `number`, and tells whether it is below the volume.
    #[inline]
    pub fn digits(&self, mut number: usize, digits: &mut [u32]) -> bool {
        for (digit, side) in digits.iter_mut().zip(&self.sides).rev() {
            (*digit, number) = ((number % side) as u32, number / side);
        }
        number == 0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_and_numbers_correspond_in_order() {
        let (radix, mut digits) = (Radix::new([2, 0, 4]), [0; 3]);
        assert_eq!((radix.volume(), radix.strides()), (15, vec![5, 5, 1]));
        for number in 0..15 {
            let before = digits;
            assert!(radix.digits(number, &mut digits) && (number == 0 || before < digits));
            assert_eq!(radix.number(&digits), number);
        }
        assert!(!radix.digits(15, &mut digits));
        assert_eq!(Radix::new([u32::MAX; 3]).volume(), usize::MAX);
    }
}
