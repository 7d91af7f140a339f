//! The exact coefficients of two factors, one after another.

use std::collections::hash_map::Entry;

use polycleave_arith::{Context, Result};
use rustc_hash::FxHashMap;

use super::guess::Guess;
use super::plan::{Equation, Pair, Step};
use crate::Polynomial;
use crate::order::{Conjugates, Order};

/// Coefficients of two polynomials whose product is to be `scale * f`.
pub(super) struct Solver<'a> {
    order: &'a Order,
    /// The coefficients of `f`, by the keys of their monomials.
    products: FxHashMap<u64, Polynomial>,
    pub sides: [Vec<Polynomial>; 2],
    pub scale: Polynomial,
    /// The elements of `D` that each side was multiplied by, since it had the lead of `f`.
    multipliers: [Polynomial; 2],
    inverses: FxHashMap<Divisor, Conjugates>,
}

/// What a step divides by.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Divisor {
    Coefficient { side: usize, term: usize },
    Determinant([Pair; 2]),
}

impl<'a> Solver<'a> {
    pub fn new(
        order: &'a Order,
        f: &Polynomial,
        products: FxHashMap<u64, Polynomial>,
        lengths: [usize; 2],
    ) -> Self {
        let (lead, zero) = (order.leading(f), Polynomial::zero(f.variables()));
        let sides = lengths.map(|len| [vec![lead.clone()], vec![zero.clone(); len - 1]].concat());
        let multipliers = [order.one(f), order.one(f)];
        Self { order, products, sides, scale: lead, multipliers, inverses: FxHashMap::default() }
    }

    /// Takes a guess for true.
    pub fn assume(&mut self, side: usize, guess: Guess, cx: &mut Context) -> Result<()> {
        let (order, lead) = (self.order, &self.sides[side][0]);
        let top = order.mul(lead, &order.widen(&guess.numerator, order.variables(lead)), cx)?;
        let bottom = Polynomial::constant(lead.variables(), guess.denominator, &order.base);
        self.set(side, guess.term, order.pseudo_quotient(&top, &bottom, cx)?, cx)
    }

    /// Finds one coefficient.
    pub fn take(&mut self, step: &Step, cx: &mut Context) -> Result<()> {
        match *step {
            Step::Divide { side, term, pivot: 0, ref equation } if equation.pairs.is_empty() => {
                if let Some(product) = self.products.get(&equation.key) {
                    self.sides[side][term] =
                        self.order.base.product(product, &self.multipliers[side], cx)?;
                }
                Ok(())
            }
            Step::Divide { side, term, pivot, ref equation } => {
                let divisor = Divisor::Coefficient { side: 1 - side, term: pivot };
                self.divide(side, term, &self.rest(equation, cx)?, divisor, cx)
            }
            Step::Eliminate { term, pivots, equations: [ref first, ref second] } => {
                let rests = [&self.rest(first, cx)?, &self.rest(second, cx)?];
                let top =
                    minor(self.order, rests, pivots.map(|[left, _]| &self.sides[0][left]), cx)?;
                self.divide(0, term, &top, Divisor::Determinant(pivots), cx)
            }
        }
    }

    /// What the unknowns of an equation must add up to.
    fn rest(&self, equation: &Equation, cx: &mut Context) -> Result<Polynomial> {
        let base = &self.order.base;
        let mut rest = match self.products.get(&equation.key) {
            Some(product) => base.product(&self.scale, product, cx)?,
            None => Polynomial::zero(self.scale.variables()),
        };
        for &[i, j] in &equation.pairs {
            rest = rest.sub(&base.product(&self.sides[0][i], &self.sides[1][j], cx)?, base);
        }
        self.order.reduce(rest, cx)
    }

    /// Gives a coefficient the value `top / divisor`.
    fn divide(
        &mut self,
        side: usize,
        term: usize,
        top: &Polynomial,
        divisor: Divisor,
        cx: &mut Context,
    ) -> Result<()> {
        let (order, sides) = (self.order, &self.sides);
        let Conjugates { norm, others } = match (self.inverses.entry(divisor), divisor) {
            (Entry::Occupied(entry), _) => entry.into_mut(),
            (Entry::Vacant(entry), Divisor::Coefficient { side, term }) => {
                entry.insert(order.invert(&sides[side][term], cx)?)
            }
            (Entry::Vacant(entry), Divisor::Determinant(pivots)) => {
                let column = |side: usize| pivots.map(|pair| &sides[side][pair[side]]);
                entry.insert(order.invert(&minor(order, column(1), column(0), cx)?, cx)?)
            }
        };
        if norm.is_zero() {
            // The supports are not those of true factors, as the final check will show.
            return Ok(());
        }
        let quotient = order.pseudo_quotient(&order.mul(top, others, cx)?, norm, cx)?;
        self.set(side, term, quotient, cx)
    }

    /// Gives a coefficient the value `value / missing`, and clears that denominator.
    fn set(
        &mut self,
        side: usize,
        term: usize,
        [value, missing]: [Polynomial; 2],
        cx: &mut Context,
    ) -> Result<()> {
        if missing != self.order.one(&missing) {
            for c in
                self.sides[side].iter_mut().chain([&mut self.scale, &mut self.multipliers[side]])
            {
                *c = self.order.base.product(c, &missing, cx)?;
            }
            self.inverses.retain(|divisor, _| match *divisor {
                Divisor::Coefficient { side: owner, .. } => owner != side,
                _ => false,
            });
        }
        self.sides[side][term] = value;
        Ok(())
    }
}

/// The determinant of two columns.
fn minor(
    order: &Order,
    a: [&Polynomial; 2],
    b: [&Polynomial; 2],
    cx: &mut Context,
) -> Result<Polynomial> {
    let base = &order.base;
    order.reduce(base.product(a[0], b[1], cx)?.sub(&base.product(a[1], b[0], cx)?, base), cx)
}
