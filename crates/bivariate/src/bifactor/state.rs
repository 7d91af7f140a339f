//! The bookkeeping of a sparse lifting: which layer comes next, and what its error is.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use polycleave_arith::{Context, Field, Result};
use polycleave_poly::{Sparse, dense};

use super::edge::{AXES, Edge, dot};
use super::layer::{self, Layer};
use crate::exponents::{Point, from_points, points};

/// One factor so far, with the first term of its initial factor at the origin.
struct Factor<E> {
    layers: Vec<(i64, Layer<E>)>,
    terms: Vec<(Point, E)>,
    /// How far the terms go in each direction of [`AXES`].
    reach: [i64; 4],
}

/// Two factors up to some layer, and the part of `f` and of their product that lies above it.
pub(super) struct State<'a, E> {
    edge: &'a Edge,
    /// The layers, positions and coefficients of the terms of `f` not yet reached, the next last.
    target: Vec<(i64, i64, E)>,
    top_layer: i64,
    reach: [i64; 4],
    factors: [Factor<E>; 2],
    /// Each layer to come, with the indices of two layers of the factors whose product is in it.
    /// Indices of 0 only see to it that the layer is visited.
    pairs: BinaryHeap<Reverse<(i64, u32, u32)>>,
}

impl<'a, E: Clone> State<'a, E> {
    /// Scales everything to start with 1. `None` if `initial` does not divide the edge.
    pub(super) fn new<F: Field<Elem = E>>(
        field: &F,
        f: &Sparse<E>,
        edge: &'a Edge,
        initial: &[E],
    ) -> Option<Self> {
        let newton = edge.polynomial(field, f);
        let scale = field.inv(&newton[0])?;
        let a0 = dense::scaled(field, initial.to_vec(), &field.inv(&initial[0])?);
        let b0 = dense::div_exact(field, &dense::scaled(field, newton, &scale), &a0)?;
        let (mut target, mut reach) = (Vec::with_capacity(f.len()), [0; 4]);
        for (point, c) in points(f).zip(f.coefficients()) {
            widen(&mut reach, (point.0 - edge.start.0, point.1 - edge.start.1));
            let (layer, position) = edge.coordinates(point);
            target.extend((layer > 0).then(|| (layer, position, field.mul(c, &scale))));
        }
        target.sort_unstable_by_key(|term| -term.0);
        let factors =
            [0, 1].map(|_| Factor { layers: Vec::new(), terms: Vec::new(), reach: [0; 4] });
        let top_layer = target.first()?.0;
        let mut state = Self { edge, target, top_layer, reach, factors, pairs: BinaryHeap::new() };
        state
            .extend(0, [a0, b0].map(|g| layer::from_dense(field, 0, g)), usize::MAX)
            .then_some(state)
    }

    /// The initial factors.
    pub(super) fn initial(&self) -> [Layer<E>; 2] {
        [0, 1].map(|side| self.factors[side].layers[0].1.clone())
    }

    /// Has layer `k` visited even if it has no terms.
    pub(super) fn visit(&mut self, k: i64) {
        self.pairs.push(Reverse((k, 0, 0)));
    }

    /// The two factors, monic.
    pub(super) fn finish<F: Field<Elem = E>>(self, field: &F) -> [Sparse<E>; 2] {
        self.factors.map(|factor| from_points(field, factor.terms).monic(field))
    }

    /// The next layer in which `f` or the product has terms, and their difference there.
    pub(super) fn next_error<F: Field<Elem = E>>(
        &mut self,
        field: &F,
        cx: &Context,
    ) -> Result<Option<(i64, Layer<E>)>> {
        let candidates =
            [self.target.last().map(|term| term.0), self.pairs.peek().map(|pair| pair.0.0)];
        let Some(k) = candidates.into_iter().flatten().min() else { return Ok(None) };
        cx.check()?;
        let mut terms = Vec::new();
        while let Some((_, position, c)) = self.target.pop_if(|term| term.0 == k) {
            terms.push((position, c));
        }
        let [a, b] = &self.factors;
        while let Some(&Reverse((_, i, j))) = self.pairs.peek().filter(|pair| pair.0.0 == k) {
            self.pairs.pop();
            if i > 0 {
                let (a, b) = (&a.layers[i as usize].1, &b.layers[j as usize].1);
                layer::push_minus_product(field, &mut terms, a, b);
            }
        }
        Ok(Some((k, layer::collect(field, terms))))
    }

    /// Adds layer `k` to both factors. Returns false if they can no longer be those of `f`.
    pub(super) fn extend(&mut self, k: i64, correction: [Layer<E>; 2], budget: usize) -> bool {
        for (side, layer) in correction.into_iter().enumerate().filter(|(_, l)| !l.is_empty()) {
            let index = self.factors[side].layers.len();
            for (other, (height, _)) in self.factors[1 - side].layers.iter().enumerate().skip(1) {
                if k + height > self.top_layer {
                    return false;
                }
                let (i, j) = if side == 0 { (index, other) } else { (other, index) };
                self.pairs.push(Reverse((k + height, i as u32, j as u32)));
            }
            let factor = &mut self.factors[side];
            for (position, c) in &layer {
                let Some(offset) = self.edge.offset(k, *position) else { return false };
                widen(&mut factor.reach, offset);
                factor.terms.push((offset, c.clone()));
            }
            factor.layers.push((k, layer));
        }
        let [a, b] = &self.factors;
        (0..4).all(|i| a.reach[i] + b.reach[i] <= self.reach[i])
            && a.terms.len().saturating_mul(b.terms.len()) <= budget
    }
}

fn widen(reach: &mut [i64; 4], offset: Point) {
    reach.iter_mut().zip(AXES).for_each(|(reach, axis)| *reach = dot(axis, offset).max(*reach));
}
