//! The generalized Hensel lifting of two initial factors (Theorem 2.7), which skips empty layers.

use std::collections::BTreeMap;

use polycleave_arith::{Context, Field, Result};
use polycleave_poly::{Sparse, dense};

use super::correction::{MosesYun, sparsest};
use super::edge::{AXES, Edge, NewtonLine, Point, dot, from_points, points};
use super::layer::{self, Layer};

/// A leading coefficient of higher degree is not imposed on the factors: removing it from them
/// again takes dense polynomials of that degree.
const MAX_LEAD_DEGREE: u32 = 1 << 16;

/// The edge to lift from, and with it the solution that each layer takes.
#[derive(Clone, Copy, Debug)]
pub(super) enum Rule {
    /// The first factor stays within the degrees of its initial factor, as in the paper.
    Degrees(NewtonLine),
    /// The solution with the fewest terms.
    Sparsest(Edge),
}

impl Rule {
    pub(super) fn edge(&self) -> &Edge {
        match self {
            Self::Degrees(NewtonLine { edge, .. }) | Self::Sparsest(edge) => edge,
        }
    }
}

/// Two monic factors of `f`, of which the first has `initial` on the edge, if the rule finds them.
///
/// It gives up at `budget` pairs of terms, or when the two outgrow the degrees of `f`. The cost
/// is one product and a share of a sort for each pair of terms.
pub(super) fn split<F: Field>(
    field: &F,
    f: &Sparse<F::Elem>,
    rule: &Rule,
    initial: &[F::Elem],
    budget: usize,
    cx: &mut Context,
) -> Result<Option<[Sparse<F::Elem>; 2]>> {
    let lead = match rule {
        Rule::Degrees(line) => {
            Some((line, leading_terms(f, line))).filter(|(_, lead)| lead.len() > 1)
        }
        Rule::Sparsest(_) => None,
    };
    let Some((line, lead)) = lead else { return lift(field, f, rule, initial, &[], budget, cx) };
    // Both factors of `lead * f` are given `lead` as their leading coefficient.
    let (y, end) = (1 - line.variable(), line.edge.end());
    let (terms, scale) = (lead.len(), lead.iter().find(|term| term.0 == end).map(|term| &term.1));
    let Some(scale) = scale.and_then(|c| field.inv(c)) else { return Ok(None) };
    let coordinates = |(point, c): &(Point, F::Elem)| {
        let (layer, position) = line.edge.coordinates(*point);
        (layer, position - line.edge.length as i64, field.mul(c, &scale))
    };
    let imposed: Vec<_> = lead.iter().map(coordinates).filter(|term| term.0 > 0).collect();
    let lead = from_points(field, lead);
    if lead.degree(y) > MAX_LEAD_DEGREE {
        return Ok(None);
    }
    // The edge moves by the exponent of the term of `lead` that lies on it.
    let mut line = *line;
    let is_reversed = imposed.iter().any(|&(layer, position, _)| {
        line.edge.offset(layer, position).is_some_and(|offset| offset.0 + offset.1 < 0)
    });
    if is_reversed {
        line.edge.start.0 += i64::from(lead.degree(0));
        line.edge.start.1 += i64::from(lead.degree(1));
    }
    let (product, budget) = (f.mul(&lead, field, cx)?, budget.saturating_mul(terms));
    let found = lift(field, &product, &Rule::Degrees(line), initial, &imposed, budget, cx)?;
    let Some([a, _]) = found else { return Ok(None) };
    let mut content = lead.to_dense(y, field);
    for (_, coefficient) in a.coefficients_in(1 - y) {
        if content.len() > 1 {
            content = dense::gcd(field, &content, &coefficient.to_dense(y, field), cx)?;
        }
    }
    let Some(a) = a.div_exact(&Sparse::from_dense(2, y, &content, field), field, cx)? else {
        return Ok(None);
    };
    Ok(f.div_exact(&a, field, cx)?.filter(|b| !b.is_constant()).map(|b| [a, b.monic(field)]))
}

/// The terms of greatest degree across a Newton line.
fn leading_terms<E: Clone>(f: &Sparse<E>, line: &NewtonLine) -> Vec<(Point, E)> {
    let top = dot(line.across, line.edge.end());
    let terms =
        points(f).zip(f.coefficients()).filter(|(point, _)| dot(line.across, *point) == top);
    terms.map(|(point, c)| (point, c.clone())).collect()
}

/// As [`split`]. `imposed` has the layer, position and coefficient of terms that the first
/// factor must have, all relative to the last term of its initial factor.
fn lift<F: Field>(
    field: &F,
    f: &Sparse<F::Elem>,
    rule: &Rule,
    initial: &[F::Elem],
    imposed: &[(i64, i64, F::Elem)],
    budget: usize,
    cx: &Context,
) -> Result<Option<[Sparse<F::Elem>; 2]>> {
    let Some(mut state) = State::new(field, f, rule.edge(), initial) else { return Ok(None) };
    let [a0, b0] = [0, 1].map(|side| state.factors[side].layers[0].1.clone());
    let mut moses_yun = None;
    if let Rule::Degrees(line) = rule {
        let dense = [&a0, &b0].map(|layer| layer::to_dense(field, 0, layer));
        let Some(solver) = MosesYun::new(field, &dense, cx)? else { return Ok(None) };
        moses_yun = Some((line, solver));
    }
    let (top, leader) = &a0[a0.len() - 1];
    let imposed = imposed.iter().map(|(k, u, c)| (*k, (top + u, field.mul(c, leader))));
    let mut imposed: BTreeMap<_, _> = imposed.collect();
    state.pairs.extend(imposed.keys().map(|&k| (k, Vec::new())));
    while let Some((k, error)) = state.next_error(field, cx)? {
        let correction = match &mut moses_yun {
            None if error.is_empty() => continue,
            None => sparsest(field, &error, [&a0, &b0]),
            Some((line, solver)) => {
                let less = |da: &[(i64, F::Elem)]| {
                    let mut terms = error.clone();
                    layer::push_minus_product(field, &mut terms, da, &b0);
                    layer::collect(field, terms)
                };
                let fixed = imposed.remove(&k);
                let mut da = solver.solve(field, &less(fixed.as_slice()), window(line, k));
                da.extend(fixed);
                layer::divide(field, &less(&da), &a0, budget).map(|db| [da, db])
            }
        };
        if !correction.is_some_and(|correction| state.extend(k, correction, budget)) {
            return Ok(None);
        }
    }
    let factors = state.factors.map(|factor| from_points(field, factor.terms).monic(field));
    Ok(factors.iter().all(|factor| !factor.is_constant()).then_some(factors))
}

/// The first position in layer `k` whose degree is not below that of the start of the edge.
fn window(line: &NewtonLine, k: i64) -> i64 {
    let drift = i128::from(dot(line.across, line.edge.up)) * i128::from(k);
    -(drift.div_euclid(line.stride() as i128) as i64)
}

/// One factor so far, with the first term of its initial factor at the origin.
struct Factor<E> {
    layers: Vec<(i64, Layer<E>)>,
    terms: Vec<(Point, E)>,
    /// How far the terms go in each direction of [`AXES`].
    reach: [i64; 4],
}

struct State<'a, E> {
    edge: &'a Edge,
    /// The layers, positions and coefficients of the terms of `f` not yet reached, the next last.
    target: Vec<(i64, i64, E)>,
    top_layer: i64,
    reach: [i64; 4],
    factors: [Factor<E>; 2],
    /// For each layer to come, the pairs of layers of the factors whose product falls in it.
    pairs: BTreeMap<i64, Vec<(usize, usize)>>,
}

impl<'a, E: Clone> State<'a, E> {
    /// Scales everything to start with 1. `None` if `initial` does not divide the edge.
    fn new<F: Field<Elem = E>>(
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
        let mut state = Self { edge, target, top_layer, reach, factors, pairs: BTreeMap::new() };
        state
            .extend(0, [a0, b0].map(|g| layer::from_dense(field, 0, g)), usize::MAX)
            .then_some(state)
    }

    /// The next layer in which `f` or the product has terms, and their difference there.
    fn next_error<F: Field<Elem = E>>(
        &mut self,
        field: &F,
        cx: &Context,
    ) -> Result<Option<(i64, Layer<E>)>> {
        let candidates = [self.target.last().map(|term| term.0), self.pairs.keys().next().copied()];
        let Some(k) = candidates.into_iter().flatten().min() else { return Ok(None) };
        cx.check()?;
        let mut terms = Vec::new();
        while let Some((_, position, c)) = self.target.pop_if(|term| term.0 == k) {
            terms.push((position, c));
        }
        let [a, b] = &self.factors;
        for (i, j) in self.pairs.remove(&k).unwrap_or_default() {
            layer::push_minus_product(field, &mut terms, &a.layers[i].1, &b.layers[j].1);
        }
        Ok(Some((k, layer::collect(field, terms))))
    }

    /// Adds layer `k` to both factors. Returns false if they can no longer be those of `f`.
    fn extend(&mut self, k: i64, correction: [Layer<E>; 2], budget: usize) -> bool {
        for (side, layer) in correction.into_iter().enumerate().filter(|(_, l)| !l.is_empty()) {
            let index = self.factors[side].layers.len();
            for (other, (height, _)) in self.factors[1 - side].layers.iter().enumerate().skip(1) {
                if k + height > self.top_layer {
                    return false;
                }
                let pair = if side == 0 { (index, other) } else { (other, index) };
                self.pairs.entry(k + height).or_default().push(pair);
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
