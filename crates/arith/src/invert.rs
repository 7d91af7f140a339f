//! Inversion in an extension field, shared by [`crate::Fq`] and [`crate::BigField`].

use crate::Field;

/// The inverse of the `k` digits `a` modulo `x^k - tail`, or `None` if they are not coprime.
///
/// Euclid's algorithm with one term cancelled at a time, in O(k^2) operations of `base`.
pub fn invert_digits<F: Field>(base: &F, tail: &[F::Elem], a: &[F::Elem]) -> Option<Vec<F::Elem>> {
    let k = a.len();
    // Each row is a remainder and, after it, its cofactor.
    let [mut above, mut below] = [(); 2].map(|()| vec![base.zero(); 2 * k + 1]);
    base.sub_each(&mut above, tail);
    below[..k].clone_from_slice(a);
    (above[k], below[k + 1]) = (base.one(), base.one());
    let mut last = k;
    loop {
        let top = below[..last].iter().rposition(|c| !base.is_zero(c))?;
        let inverse = base.inv(&below[top])?;
        if top == 0 {
            base.scale(&mut below[k + 1..], &inverse);
            return Some(below.split_off(k + 1));
        }
        for shift in (0..=last - top).rev() {
            let weight = base.neg(&base.mul(&above[shift + top], &inverse));
            base.axpy(&mut above[shift..], &weight, &below);
        }
        (above, below, last) = (below, above, top);
    }
}
