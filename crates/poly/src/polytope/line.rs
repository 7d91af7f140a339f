//! Polynomials whose exponents lie on a line, and so are polynomials in one Laurent monomial.

use polycleave_arith::Ring;
use polycleave_arith::integer::gcd_u64;

use crate::Sparse;

/// A quotient of monomials `u` that is no power, such as `x^2 / y^3`.
///
/// An invertible change of monomials makes it a variable, so irreducible factors correspond.
/// Variables beyond its own belong to the coefficients, and are carried along.
pub struct Line {
    /// The exponents of `u`. The first that is not zero is positive.
    step: Vec<i64>,
    /// The variable of that exponent.
    pivot: usize,
}

impl Line {
    /// The line of the exponents of `f` in its first `variables`, if there are several and they lie on one.
    pub fn through<E>(f: &Sparse<E>, variables: usize) -> Option<Self> {
        let (first, last) = (f.exponents(0), f.exponents(f.len() - 1));
        let offset = |variable: usize, e: u32| i64::from(e) - i64::from(last[variable]);
        let mut step: Vec<_> = (0..variables).map(|v| offset(v, first[v])).collect();
        let pivot = step.iter().position(|&s| s != 0)?;
        let length = step.iter().fold(0, |length, s| gcd_u64(length, s.unsigned_abs())) as i64;
        step.iter_mut().for_each(|s| *s /= length);
        let follows = |v: usize| {
            let mut pairs = f.column(v).zip(f.column(pivot));
            pairs.all(|(e, along)| offset(v, e) * step[pivot] == offset(pivot, along) * step[v])
        };
        (pivot + 1..variables).all(follows).then_some(Self { step, pivot })
    }

    /// Whether `u` is one of the variables.
    pub fn is_an_axis(&self) -> bool {
        self.step.iter().filter(|&&s| s != 0).count() == 1
    }

    /// `f` without its monomial factor, with `u` for its first variable.
    #[inline(never)]
    pub fn restrict<R: Ring>(&self, f: &Sparse<R::Elem>, ring: &R) -> Sparse<R::Elem> {
        let (own, low) = (self.step.len(), f.exponents(f.len() - 1)[self.pivot]);
        f.map_exponents(1 + f.variables() - own, f.layout().capacity(), ring, |old, new| {
            new[0] = (old[self.pivot] - low) / self.step[self.pivot] as u32;
            new[1..].copy_from_slice(&old[own..]);
        })
    }

    /// `g(u)` cleared of its denominator.
    #[inline(never)]
    pub fn restore<R: Ring>(&self, g: &Sparse<R::Elem>, ring: &R) -> Sparse<R::Elem> {
        let (own, degrees) = (self.step.len(), g.degrees());
        let widths = self.step.iter().map(|s| s.unsigned_abs() as u32 * degrees[0]);
        let widest = widths.chain(degrees[1..].iter().copied()).fold(0, u32::max);
        g.map_exponents(own + g.variables() - 1, widest, ring, |old, new| {
            for (new, step) in new.iter_mut().zip(&self.step) {
                *new = (step * i64::from(old[0]) - step.min(&0) * i64::from(degrees[0])) as u32;
            }
            new[own..].copy_from_slice(&old[1..]);
        })
    }
}

#[cfg(test)]
mod tests {
    use polycleave_arith::Zp;

    use super::*;

    #[test]
    fn a_slanted_line_is_found_and_undone_beside_a_further_variable() {
        let field = &Zp::new(7);
        let f = Sparse::from_terms(3, [([4, 0, 1], 1), ([2, 3, 5], 2), ([0, 6, 0], 3)], field);
        assert!(Line::through(&f, 3).is_none());
        let line = Line::through(&f, 2).unwrap();
        let g = Sparse::from_terms(2, [([2, 1], 1), ([1, 5], 2), ([0, 0], 3)], field);
        assert_eq!((line.restrict(&f, field), line.is_an_axis()), (g.clone(), false));
        assert_eq!(line.restore(&g, field), f);
    }
}
