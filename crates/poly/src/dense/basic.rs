//! Sums, products and evaluation.

use polycleave_arith::{Field, Ring};

/// Drops the zeros at the top.
pub fn trim<R: Ring>(ring: &R, f: &mut Vec<R::Elem>) {
    f.truncate(f.iter().rposition(|c| !ring.is_zero(c)).map_or(0, |top| top + 1));
}

/// `f` without the zeros at the top.
pub fn trimmed<R: Ring>(ring: &R, mut f: Vec<R::Elem>) -> Vec<R::Elem> {
    trim(ring, &mut f);
    f
}

/// The degree, taken to be 0 for the zero polynomial.
pub fn degree<E>(f: &[E]) -> usize {
    f.len().saturating_sub(1)
}

/// `a + b`.
pub fn add<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Vec<R::Elem> {
    let mut sum = a.to_vec();
    sum.resize(a.len().max(b.len()), ring.zero());
    ring.add_each(&mut sum, b);
    trimmed(ring, sum)
}

/// `a - b`.
pub fn sub<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Vec<R::Elem> {
    let mut difference = a.to_vec();
    difference.resize(a.len().max(b.len()), ring.zero());
    ring.sub_each(&mut difference, b);
    trimmed(ring, difference)
}

/// `-f`.
pub(super) fn neg<R: Ring>(ring: &R, f: &[R::Elem]) -> Vec<R::Elem> {
    f.iter().map(|c| ring.neg(c)).collect()
}

/// `a * b`.
pub fn mul<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Vec<R::Elem> {
    trimmed(ring, ring.poly_mul(a, b))
}

/// `a * b mod x^len`.
pub fn mul_low<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem], len: usize) -> Vec<R::Elem> {
    let mut product = vec![ring.zero(); len.min(a.len() + b.len())];
    ring.add_product(&mut product, a, b, 0);
    trimmed(ring, product)
}

/// The quotient by `x^shift`.
pub(super) fn high<E>(f: &[E], shift: usize) -> &[E] {
    &f[shift.min(f.len())..]
}

/// The coefficients in the opposite order.
pub fn reversed<E: Clone>(f: &[E]) -> Vec<E> {
    f.iter().rev().cloned().collect()
}

/// `f^exponent`.
pub fn pow<R: Ring>(ring: &R, f: &[R::Elem], exponent: u32) -> Vec<R::Elem> {
    match exponent {
        0 => vec![ring.one()],
        1 => f.to_vec(),
        _ => {
            let half = pow(ring, f, exponent / 2);
            let square = mul(ring, &half, &half);
            if exponent % 2 == 1 { mul(ring, &square, f) } else { square }
        }
    }
}

/// The product of all of `factors`, by a balanced tree.
pub fn product<R: Ring>(
    ring: &R,
    factors: impl IntoIterator<Item: AsRef<[R::Elem]>>,
) -> Vec<R::Elem> {
    #[inline(never)]
    fn tree<R: Ring>(ring: &R, factors: &[&[R::Elem]]) -> Vec<R::Elem> {
        match factors.split_at(factors.len() / 2) {
            ([], []) => vec![ring.one()],
            ([], [only]) => only.to_vec(),
            ([a], [b]) => mul(ring, a, b),
            (left, right) => mul(ring, &tree(ring, left), &tree(ring, right)),
        }
    }
    let factors = Vec::from_iter(factors);
    tree(ring, &Vec::from_iter(factors.iter().map(AsRef::as_ref)))
}

/// The coefficient of `x^i`.
#[inline]
pub fn coefficient<R: Ring>(ring: &R, f: &[R::Elem], i: usize) -> R::Elem {
    f.get(i).cloned().unwrap_or_else(|| ring.zero())
}

/// `c * f`.
pub fn scaled<R: Ring>(ring: &R, mut f: Vec<R::Elem>, c: &R::Elem) -> Vec<R::Elem> {
    ring.scale(&mut f, c);
    trimmed(ring, f)
}

/// `f` divided by its leading coefficient; zero stays zero.
pub fn monic<F: Field>(field: &F, f: Vec<F::Elem>) -> Vec<F::Elem> {
    match f.last().filter(|lead| !field.is_one(lead)).and_then(|lead| field.inv(lead)) {
        Some(inverse) => scaled(field, f, &inverse),
        None => f,
    }
}

/// The derivative.
pub fn derivative<R: Ring>(ring: &R, f: &[R::Elem]) -> Vec<R::Elem> {
    let (one, mut count) = (ring.one(), ring.zero());
    let counts = (1..f.len()).map(|_| {
        ring.add_assign(&mut count, &one);
        count.clone()
    });
    let mut derivative: Vec<_> = counts.collect();
    ring.mul_each(&mut derivative, high(f, 1));
    trimmed(ring, derivative)
}

/// `f(x)`.
pub fn evaluate<R: Ring>(ring: &R, f: &[R::Elem], x: &R::Elem) -> R::Elem {
    f.iter().rev().fold(ring.zero(), |value, c| ring.add(&ring.mul(&value, x), c))
}
