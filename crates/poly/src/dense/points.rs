//! Evaluation and interpolation at many points, and shifts of the variable.

use polycleave_arith::{Context, Field, Result, Ring};

use super::{add, derivative, mul, rem, trimmed};

/// Up to this many points, quadratic methods that run on whole slices beat the product tree.
const LEAF_POINTS: usize = 64;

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
        if points.len() <= LEAF_POINTS {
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

    /// The sum of `weights[i] * product / (x - points[i])`.
    fn combine<F: Field<Elem = E>>(
        &self,
        field: &F,
        weights: &[E],
        cx: &Context,
    ) -> Result<Vec<E>> {
        let Some([left, right]) = self.halves.as_deref() else {
            // All the synthetic divisions advance together, from the top.
            let (mut digits, mut spare) = (vec![field.zero(); self.points.len()], Vec::new());
            let mut sum = Vec::with_capacity(digits.len());
            for c in self.product[1..].iter().rev() {
                horner_step(field, &mut digits, &mut spare, self.points, c);
                sum.push(field.dot(&digits, weights));
            }
            sum.reverse();
            return Ok(trimmed(field, sum));
        };
        cx.check()?;
        let (first, second) = weights.split_at(left.points.len());
        let first = mul(field, &left.combine(field, first, cx)?, &right.product);
        Ok(add(field, &first, &mul(field, &right.combine(field, second, cx)?, &left.product)))
    }
}

/// `values[i] = values[i] * points[i] + c`, with `spare` as room.
fn horner_step<R: Ring>(
    ring: &R,
    values: &mut Vec<R::Elem>,
    spare: &mut Vec<R::Elem>,
    points: &[R::Elem],
    c: &R::Elem,
) {
    spare.clear();
    spare.resize(points.len(), c.clone());
    ring.add_mul_each(spare, values, points);
    std::mem::swap(values, spare);
}

/// The values of `f` at all of `points`, by Horner's rule on all at once.
pub fn horner<R: Ring>(ring: &R, f: &[R::Elem], points: &[R::Elem]) -> Vec<R::Elem> {
    let (mut values, mut spare) = (vec![ring.zero(); points.len()], Vec::new());
    f.iter().rev().for_each(|c| horner_step(ring, &mut values, &mut spare, points, c));
    values
}

/// The values of `f` at all of `points`, in O(M(n) log n).
pub fn evaluate_many<F: Field>(
    field: &F,
    f: &[F::Elem],
    points: &[F::Elem],
    cx: &Context,
) -> Result<Vec<F::Elem>> {
    if f.len().min(points.len()) <= 2 * LEAF_POINTS {
        return Ok(horner(field, f, points));
    }
    let mut values = Vec::with_capacity(points.len());
    for block in points.chunks(f.len()) {
        values.extend(Tree::new(field, block, cx)?.evaluate(field, f, cx)?);
    }
    Ok(values)
}

/// The polynomial of least degree with these values, or `None` if two points coincide.
pub fn interpolate<F: Field>(
    field: &F,
    points: &[F::Elem],
    values: &[F::Elem],
    cx: &Context,
) -> Result<Option<Vec<F::Elem>>> {
    let tree = Tree::new(field, points, cx)?;
    let slopes = tree.evaluate(field, &derivative(field, &tree.product), cx)?;
    let Some(mut weights) = field.inv_each(&slopes) else { return Ok(None) };
    field.mul_each(&mut weights, values);
    tree.combine(field, &weights, cx).map(Some)
}

/// `f(x + c)`, by halving, in O(M(n) log n) and in any characteristic.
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
