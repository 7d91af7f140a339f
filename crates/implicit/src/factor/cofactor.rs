//! The input over the lifted factors: the largest factor with the unit, or the unit alone.

use polycleave_arith::{Context, Fq, Integer, Ring};
use polycleave_modular::primes::Remainders;
use polycleave_modular::source::Evaluable;
use polycleave_modular::{Outcome, Unlucky, require};
use polycleave_poly::Sparse;

use super::recover::{Sought, Valuation};
use super::{Powers, Problem, product};
use crate::Circuit;
use crate::evaluate::negate_and_invert;
use crate::region::Region;

/// Over Z the lifted factors are primitive, so by Gauss's lemma it has integer coefficients.
pub(super) struct Cofactor<'a> {
    source: &'a dyn Evaluable,
    divisor: Circuit,
    region: Region,
}

impl<'a> Cofactor<'a> {
    pub fn new(problem: &Problem<'a>, lifted: &Powers) -> Outcome<Self> {
        let (source, mut region) = (problem.source, problem.region.clone());
        for (factor, multiplicity) in lifted {
            let less =
                |bound: u64, degree: u64| bound.checked_sub(multiplicity * degree).ok_or(Unlucky);
            region.total = less(region.total, factor.total_degree())?;
            for (side, degree) in region.sides.iter_mut().zip(factor.degrees()) {
                *side = less(*side, degree.into())?;
            }
        }
        Ok(Self {
            source,
            divisor: product(source.variables(), lifted),
            region: region.up_to(region.total),
        })
    }

    /// The total degree.
    pub fn degree(&self) -> u64 {
        self.region.total
    }
}

impl Sought for Cofactor<'_> {
    fn region(&self) -> Region {
        self.region.clone()
    }

    fn over_integers(&self, known: &Remainders, index: usize) -> Option<Sparse<Integer>> {
        known.as_integers(index, &Integer::ONE)
    }

    fn value_cost(&self) -> f64 {
        self.source.cost() + self.divisor.cost()
    }

    fn valuation(&self, field: &Fq, _: &mut Context) -> Outcome<Valuation<'_>> {
        let (field, top, bottom) =
            (field.clone(), self.source.modulo(field), self.divisor.modulo(field));
        Ok(Box::new(move |points, cx| {
            let (mut values, mut weights) = (top.at(points, cx)?, bottom.at(points, cx)?);
            require(negate_and_invert(field.prime_field(), &mut weights, 0))?;
            field.mul_each(&mut values, &weights);
            field.scale(&mut values, &field.small(-1));
            Ok(vec![values])
        }))
    }

    fn dense_size(&self) -> [f64; 2] {
        [self.region.cells(), self.region.cost(self.value_cost())]
    }

    fn densely(&self, field: &Fq, cx: &mut Context) -> Outcome<Vec<Sparse<u64>>> {
        let valuation = self.valuation(field, cx)?;
        Ok(vec![self.region.interpolate(
            field,
            &|points, cx| Ok(valuation(points, cx)?.concat()),
            cx,
        )?])
    }
}
