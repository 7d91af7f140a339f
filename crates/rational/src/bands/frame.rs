//! Kronecker's substitution: the monomials of a box, numbered in their order.

use smallvec::SmallVec;

use crate::packing::{Monomial, Packing};
use crate::poly::Poly;

#[derive(Clone, Copy)]
struct Axis {
    variable: usize,
    stride: u32,
    /// What one step along it adds to a monomial, in a word that wraps.
    step: u64,
}

pub struct Frame {
    packing: Packing,
    /// The most significant first.
    axes: SmallVec<[Axis; 8]>,
    /// The monomial of the cell 0.
    origin: Monomial,
}

impl Frame {
    /// The frame of the divisors of `degrees`, for a product or quotient of `operands` whose
    /// cells include the monomial `lead`; or `None` if it is too large to number.
    ///
    /// Dimensional analysis makes much real input homogeneous in all variables but perhaps one.
    /// The last of those variables then needs no axis, which is looked for above `cheap` cells.
    pub fn new(
        degrees: Monomial,
        lead: Monomial,
        operands: [&Poly; 2],
        cheap: usize,
        packing: Packing,
    ) -> Option<Self> {
        let occurring = (0..packing.variables).filter(|&v| packing.exponent(degrees, v) > 0);
        let occurring: SmallVec<[usize; 16]> = occurring.collect();
        let graded = match occurring.len() > 1 && packing.divisors(degrees) > cheap as f64 {
            true => homogeneous_variables(&occurring, operands, packing),
            false => SmallVec::new(),
        };
        let implied = graded.last().map_or(0, |&last| packing.unit(last));
        let total: u32 = graded.iter().map(|&v| packing.exponent(lead, v)).sum();
        let (mut axes, mut stride) = (SmallVec::<[Axis; 8]>::new(), 1u32);
        for &variable in occurring.iter().rev().filter(|&v| Some(v) != graded.last()) {
            let taken = if graded.contains(&variable) { implied } else { 0 };
            axes.push(Axis { variable, stride, step: packing.unit(variable).wrapping_sub(taken) });
            stride = stride.checked_mul(packing.exponent(degrees, variable) + 1)?;
        }
        axes.reverse();
        let origin = implied.wrapping_mul(total.into());
        (stride < 1 << 31).then_some(Self { packing, axes, origin })
    }

    #[inline]
    pub fn cell(&self, monomial: Monomial) -> u32 {
        let offset = |axis: &Axis| self.packing.exponent(monomial, axis.variable) * axis.stride;
        self.axes.iter().map(offset).sum()
    }

    /// The cells from the first term of `f` to its last.
    pub fn span(&self, f: &Poly) -> u32 {
        self.cell(f.terms[0].monomial) - self.cell(f.terms[f.len() - 1].monomial)
    }

    /// The inverse of [`Self::cell`], for cells that descend: it divides only at each new row.
    pub fn monomials(&self) -> impl FnMut(u32) -> Monomial {
        let (last, outer) = self.axes.split_last().map_or((0, &[][..]), |(l, o)| (l.step, o));
        let (mut row, mut first) = (u32::MAX, 0);
        move |cell| {
            if cell < row {
                let mut rest = cell;
                first = self.origin;
                for axis in outer {
                    first = first.wrapping_add(axis.step.wrapping_mul((rest / axis.stride).into()));
                    rest %= axis.stride;
                }
                row = cell - rest;
            }
            first.wrapping_add(last.wrapping_mul((cell - row).into()))
        }
    }
}

/// All of `variables`, or all but one, if both operands are homogeneous in those; or else none.
fn homogeneous_variables(
    variables: &[usize],
    operands: [&Poly; 2],
    packing: Packing,
) -> SmallVec<[usize; 16]> {
    let without = |left_out: Option<usize>| -> SmallVec<[usize; 16]> {
        variables.iter().copied().filter(|&v| Some(v) != left_out).collect()
    };
    let is_homogeneous = |f: &Poly, graded: &[usize]| {
        let degree = |m| graded.iter().map(|&v| packing.exponent(m, v)).sum::<u32>();
        let last = degree(f.terms[f.len() - 1].monomial);
        f.terms.iter().all(|term| degree(term.monomial) == last)
    };
    let mut choices = std::iter::once(None).chain(variables.iter().copied().map(Some)).map(without);
    choices.find(|graded| operands.iter().all(|f| is_homogeneous(f, graded))).unwrap_or_default()
}
