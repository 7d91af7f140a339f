//! Division with remainder.

use polycleave_arith::Field;

use super::trimmed;

/// The quotient and remainder of `a` by `b`. Dividing by zero leaves `a` as the remainder.
pub fn div_rem<F: Field>(field: &F, a: &[F::Elem], b: &[F::Elem]) -> (Vec<F::Elem>, Vec<F::Elem>) {
    let inverse = b.last().filter(|_| a.len() >= b.len()).and_then(|lead| field.inv(lead));
    let Some(inverse) = inverse else { return (Vec::new(), a.to_vec()) };
    let (mut rest, top) = (a.to_vec(), b.len() - 1);
    for i in (0..a.len() - top).rev() {
        let digit = field.mul(&rest[i + top], &inverse);
        field.axpy(&mut rest[i..], &field.neg(&digit), &b[..top]);
        rest[i + top] = digit;
    }
    let quotient = rest.split_off(top);
    (quotient, trimmed(field, rest))
}

/// `a mod b`.
pub fn rem<F: Field>(field: &F, a: &[F::Elem], b: &[F::Elem]) -> Vec<F::Elem> {
    div_rem(field, a, b).1
}

/// `a / b`, if the division is exact.
pub fn div_exact<F: Field>(field: &F, a: &[F::Elem], b: &[F::Elem]) -> Option<Vec<F::Elem>> {
    let (quotient, rest) = div_rem(field, a, b);
    (rest.is_empty() && !b.is_empty()).then_some(quotient)
}
