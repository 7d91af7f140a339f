//! Evaluation at many points, and shifts of the variable.

use polycleave_arith::{Context, Field, Result, Ring};

use super::{mul, rem, tuning};

/// The monic polynomial with these roots.
pub fn from_roots<R: Ring>(ring: &R, roots: &[R::Elem]) -> Vec<R::Elem> {
    match roots {
        [] => vec![ring.one()],
        [root] => vec![ring.neg(root), ring.one()],
        _ => {
            let (left, right) = roots.split_at(roots.len() / 2);
            ring.poly_mul(&from_roots(ring, left), &from_roots(ring, right))
        }
    }
}

/// The products of `x - point` over a set of points, its halves, their halves and so on.
struct Tree<'a, E> {
    points: &'a [E],
    product: Vec<E>,
    halves: Option<Box<[Self; 2]>>,
}

impl<'a, E: Clone> Tree<'a, E> {
    fn new<F: Field<Elem = E>>(field: &F, points: &'a [E], cx: &Context) -> Result<Self> {
        if points.len() <= tuning::LEAF_POINTS.get() {
            return Ok(Self { points, product: from_roots(field, points), halves: None });
        }
        let (left, right) = points.split_at(points.len() / 2);
        let halves = Box::new([Self::new(field, left, cx)?, Self::new(field, right, cx)?]);
        cx.check()?;
        let product = mul(field, &halves[0].product, &halves[1].product);
        Ok(Self { points, product, halves: Some(halves) })
    }

    fn evaluate<F: Field<Elem = E>>(&self, field: &F, f: &[E], cx: &Context) -> Result<Vec<E>> {
        let f = rem(field, f, &self.product);
        let Some(halves) = &self.halves else { return Ok(horner(field, &f, self.points)) };
        cx.check()?;
        let mut values = halves[0].evaluate(field, &f, cx)?;
        values.extend(halves[1].evaluate(field, &f, cx)?);
        Ok(values)
    }
}

/// The values of `f` at all of `points`, by Horner's rule on all at once.
pub fn horner<R: Ring>(ring: &R, f: &[R::Elem], points: &[R::Elem]) -> Vec<R::Elem> {
    let (mut values, mut spare) = (vec![ring.zero(); points.len()], Vec::new());
    for c in f.iter().rev() {
        spare.clear();
        spare.resize(points.len(), c.clone());
        ring.add_mul_each(&mut spare, &values, points);
        std::mem::swap(&mut values, &mut spare);
    }
    values
}

/// The values of `f` at all of `points`, by remainders down a product tree, in O(M(n) log n).
pub fn evaluate_many<F: Field>(
    field: &F,
    f: &[F::Elem],
    points: &[F::Elem],
    cx: &Context,
) -> Result<Vec<F::Elem>> {
    if f.len().min(points.len()) <= 2 * tuning::LEAF_POINTS.get() {
        return Ok(horner(field, f, points));
    }
    let mut values = Vec::with_capacity(points.len());
    for block in points.chunks(f.len()) {
        values.extend(Tree::new(field, block, cx)?.evaluate(field, f, cx)?);
    }
    Ok(values)
}

/// `f(x + c)`, by halving, in O(M(n) log n) and in any characteristic.
#[inline(never)]
pub fn taylor_shift<R: Ring>(ring: &R, f: &[R::Elem], c: &R::Elem) -> Vec<R::Elem> {
    const BLOCK: usize = 16;
    if ring.is_zero(c) || f.len() < 2 {
        return f.to_vec();
    }
    let mut shifted = f.to_vec();
    for block in shifted.chunks_mut(BLOCK) {
        for start in (0..block.len() - 1).rev() {
            for i in start..block.len() - 1 {
                let (below, above) = block.split_at_mut(i + 1);
                ring.add_mul(&mut below[i], c, &above[0]);
            }
        }
    }
    let (mut power, mut size) = (vec![c.clone(), ring.one()], BLOCK);
    while size < f.len() {
        while power.len() <= size {
            power = ring.poly_mul(&power, &power);
        }
        for block in shifted.chunks_mut(2 * size).filter(|block| block.len() > size) {
            let carried = ring.poly_mul(&block[size..], &power[..size]);
            ring.add_each(block, &carried);
        }
        size *= 2;
    }
    shifted
}
