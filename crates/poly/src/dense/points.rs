//! Evaluation at many points, and shifts of the variable.

use polycleave_arith::{Context, Field, Result, Ring};

use super::{mul, rem};
use crate::tuning;
use crate::tuning::LEAF_ROOTS;

/// The monic polynomial with these roots.
#[inline(never)]
pub fn from_roots<R: Ring>(ring: &R, roots: &[R::Elem], cx: &Context) -> Result<Vec<R::Elem>> {
    if roots.len() > LEAF_ROOTS.get() {
        cx.check()?;
        let (left, right) = roots.split_at(roots.len() / 2);
        return Ok(ring.poly_mul(&from_roots(ring, left, cx)?, &from_roots(ring, right, cx)?));
    }
    // The product grows downwards from the top, so multiplying by `x` moves nothing.
    let mut product = vec![ring.zero(); roots.len()];
    product.push(ring.one());
    let mut previous = Vec::with_capacity(roots.len());
    for (low, root) in roots.iter().enumerate().rev() {
        product[low + 1..].clone_into(&mut previous);
        ring.axpy(&mut product[low..], &ring.neg(root), &previous);
    }
    Ok(product)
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
            return Ok(Self { points, product: from_roots(field, points, cx)?, halves: None });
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
fn horner<R: Ring>(ring: &R, f: &[R::Elem], points: &[R::Elem]) -> Vec<R::Elem> {
    let (mut values, mut spare) = (vec![ring.zero(); points.len()], Vec::new());
    for c in f.iter().rev() {
        spare.clear();
        spare.resize(points.len(), c.clone());
        ring.add_mul_each(&mut spare, &values, points);
        std::mem::swap(&mut values, &mut spare);
    }
    values
}

/// The values of `f` at all of `points`: for many, by remainders down a product tree, in O(M(n) log n).
#[inline(never)]
pub fn evaluate_many<F: Field>(
    field: &F,
    f: &[F::Elem],
    points: &[F::Elem],
    cx: &Context,
) -> Result<Vec<F::Elem>> {
    /// Points whose values stay in the first-level cache.
    const BLOCK: usize = 512;
    let (is_long, mut values) =
        (f.len().min(points.len()) >= tuning::TREE_POINTS.get(), Vec::new());
    for block in points.chunks(if is_long { f.len() } else { BLOCK }) {
        cx.check()?;
        values.append(&mut match is_long {
            true => Tree::new(field, block, cx)?.evaluate(field, f, cx)?,
            false => horner(field, f, block),
        });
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
