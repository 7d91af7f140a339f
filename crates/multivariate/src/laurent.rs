//! Laurent polynomials and monomial maps (Demin and van der Hoeven, section 2.6).
//!
//! Monomials are units among Laurent polynomials, so gcds and factors are those of the
//! polynomial that remains when the monomial factor is taken out.

use std::borrow::Cow;

use polycleave_arith::integer::gcd_u64;
use polycleave_arith::{Error, Result, Ring};
use polycleave_poly::Sparse;
use polycleave_poly::sparse::{Extent, Layout};

/// A polynomial in which exponents may be negative: `x^shift * body`.
#[derive(Clone, Debug)]
pub struct Laurent<E> {
    /// The least exponent of each variable.
    pub shift: Vec<i64>,
    /// A polynomial with no monomial factor.
    pub body: Sparse<E>,
}

impl<E: Clone> Laurent<E> {
    /// `x^shift * f`.
    pub fn new(shift: &[i64], f: Sparse<E>) -> Self {
        let low = f.extent().low;
        let shift = shift.iter().zip(&low).map(|(shift, &low)| shift + i64::from(low)).collect();
        Self { shift, body: f.over_monomial(&low) }
    }

    /// The monomial map that takes `x^e` to `y^(matrix * e)`; each row gives one new variable.
    ///
    /// It is a ring homomorphism, and an automorphism when the matrix is unimodular.
    pub fn map<R: Ring<Elem = E>>(&self, matrix: &[Vec<i64>], ring: &R) -> Result<Self> {
        let (degrees, variables) = (self.body.degrees(), matrix.len());
        let mut exponents = vec![0; self.body.len() * variables];
        let mut shift = Vec::with_capacity(variables);
        for (variable, row) in matrix.iter().enumerate() {
            let reach = row.iter().zip(&self.shift).zip(&degrees);
            let reach = reach.map(|((&w, &s), &d)| w as f64 * ((s as f64).abs() + f64::from(d)));
            if reach.map(f64::abs).sum::<f64>() > (1u64 << 61) as f64 {
                return Err(Error::limit("a monomial map gives exponents beyond 2^61"));
            }
            let images = self.body.weighted_degrees(row);
            let (low, high) = crate::weight::ends(&images);
            Layout::checked(variables, high.abs_diff(low))?;
            let column = exponents.iter_mut().skip(variable).step_by(variables);
            column.zip(images).for_each(|(exponent, image)| *exponent = (image - low) as u32);
            shift.push(low + row.iter().zip(&self.shift).map(|(w, s)| w * s).sum::<i64>());
        }
        let coefficients = self.body.coefficients().to_vec();
        Ok(Self::new(&shift, Sparse::from_exponents(variables, &exponents, coefficients, ring)))
    }
}

/// `f` without its monomial factor.
pub(crate) fn body<E: Clone>(f: Sparse<E>) -> Sparse<E> {
    let low = f.extent().low;
    f.over_monomial(&low)
}

/// As [`body`], with no copy if there is nothing to remove. `extent` is that of `f`.
pub(crate) fn borrowed_body<'a, E: Clone>(f: &'a Sparse<E>, extent: &Extent) -> Cow<'a, Sparse<E>> {
    match extent.low.iter().all(|&low| low == 0) {
        true => Cow::Borrowed(f),
        false => Cow::Owned(f.clone().over_monomial(&extent.low)),
    }
}

/// The monomial map `x_i -> x_i^strides[i]`, under which gcds and roots are preserved.
pub(crate) struct Strides(pub Vec<u32>);

impl Strides {
    /// The greatest strides from which all the polynomials come, each given with its degrees.
    pub fn of<E>(polynomials: &[(&Sparse<E>, &[u32])]) -> Self {
        let stride = |variable: usize| {
            let mut stride = 0;
            for (f, degrees) in polynomials.iter().filter(|(_, degrees)| degrees[variable] > 0) {
                stride = gcd_u64(stride, degrees[variable].into());
                for exponent in f.column(variable) {
                    if stride == 1 {
                        return 1;
                    }
                    stride = gcd_u64(exponent.into(), stride);
                }
            }
            stride.max(1) as u32
        };
        Self((0..polynomials[0].1.len()).map(stride).collect())
    }

    /// Whether the map changes nothing.
    pub fn are_trivial(&self) -> bool {
        self.0.iter().all(|&stride| stride == 1)
    }

    /// The polynomial that the map takes to `f`.
    pub fn deflate<R: Ring>(&self, f: &Sparse<R::Elem>, ring: &R) -> Sparse<R::Elem> {
        self.rewrite(f, |exponent, stride| exponent / stride, ring)
    }

    /// The image of a divisor of a deflated polynomial.
    pub fn inflate<R: Ring>(&self, f: &Sparse<R::Elem>, ring: &R) -> Sparse<R::Elem> {
        self.rewrite(f, |exponent, stride| exponent * stride, ring)
    }

    fn rewrite<R: Ring>(
        &self,
        f: &Sparse<R::Elem>,
        rule: fn(u32, u32) -> u32,
        ring: &R,
    ) -> Sparse<R::Elem> {
        let degree = f.degrees().iter().zip(&self.0).map(|(&d, &stride)| rule(d, stride)).max();
        f.map_exponents(f.variables(), degree.unwrap_or(0), ring, |old, new| {
            for ((new, &old), &stride) in new.iter_mut().zip(old).zip(&self.0) {
                *new = rule(old, stride);
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use polycleave_arith::{Context, Integers};
    use polycleave_poly::sparse::Planter;

    use super::*;

    #[test]
    fn a_unimodular_map_is_multiplicative_and_undone_by_its_inverse() {
        let cx = &mut Context::seeded(1);
        let matrix = [vec![2, -1, 0], vec![-1, 1, 0], vec![3, 0, 1]];
        let inverse = [vec![1, 1, 0], vec![1, 2, 0], vec![-3, -3, 1]];
        let shape = Planter { variables: 3, terms: 12, degree: 7 };
        let [a, b] = [(); 2].map(|()| shape.over_integers(9, cx.rng()));
        let product = a.mul(&b, &Integers, cx).unwrap();
        let [a, b, product] = [a, b, product].map(|f| Laurent::new(&[-4, 0, 2], f));
        let [x, y, z] = [&a, &b, &product].map(|f| f.map(&matrix, &Integers).unwrap());
        assert_eq!(x.body.mul(&y.body, &Integers, cx), Ok(z.body));
        let back = x.map(&inverse, &Integers).unwrap();
        assert_eq!((back.shift, back.body), (a.shift, a.body));
        assert!(b.map(&[vec![i64::MAX; 3]], &Integers).is_err());
    }
}
