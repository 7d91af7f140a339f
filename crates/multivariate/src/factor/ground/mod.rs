//! What factoring needs from the coefficients: Z, or a finite field.

mod attempt;
mod finite;
mod image;
mod integers;

use polycleave_arith::{BigField, Context, Fq, Integer, Integers, Result, Zp};
use polycleave_bivariate as bivariate;
use polycleave_poly::Sparse;
use polycleave_poly::sparse::Factors;

use super::{Method, choose};
use crate::Coefficients;

/// What lifting makes of a polynomial.
pub enum Outcome<E> {
    /// Its irreducible factors.
    Irreducibles(Factors<E>),
    /// Smaller polynomials that multiply to it, and are still to be factored.
    Pieces(Factors<E>),
}

/// A ring over which polynomials can be factored. Callers use [`super::factor`].
///
/// The methods are not generic, so that each ring's code is compiled once, here.
pub trait Factorable: Coefficients {
    /// The irreducible factors that are not monomials, possibly repeated.
    fn irreducibles(
        &self,
        f: &Sparse<Self::Elem>,
        method: Method,
        cx: &mut Context,
    ) -> Result<Factors<Self::Elem>>;

    /// The normalised irreducible factors of a dense polynomial.
    fn factor_univariate(
        &self,
        f: &[Self::Elem],
        cx: &mut Context,
    ) -> Result<Vec<(Vec<Self::Elem>, u32)>>;

    /// Whether a dense polynomial is irreducible.
    fn is_irreducible_univariate(&self, f: &[Self::Elem], cx: &mut Context) -> Result<bool>;

    /// The factors of a square-free polynomial in two variables that is primitive in both.
    fn factor_bivariate(
        &self,
        f: &Sparse<Self::Elem>,
        method: bivariate::Method,
        cx: &mut Context,
    ) -> Result<Vec<Sparse<Self::Elem>>>;

    /// Factors by lifting a polynomial that has all its variables and no monomial factor.
    fn by_lifting(
        &self,
        f: &Sparse<Self::Elem>,
        method: Method,
        cx: &mut Context,
    ) -> Result<Outcome<Self::Elem>>;
}

macro_rules! factorable {
    ($ring:ty, $element:ty, $own:ident) => {
        impl Factorable for $ring {
            fn irreducibles(
                &self,
                f: &Sparse<$element>,
                method: Method,
                cx: &mut Context,
            ) -> Result<Factors<$element>> {
                choose::irreducibles(self, f, method, cx)
            }

            fn factor_univariate(
                &self,
                f: &[$element],
                cx: &mut Context,
            ) -> Result<Vec<(Vec<$element>, u32)>> {
                $own::factor_univariate(self, f, cx)
            }

            fn is_irreducible_univariate(&self, f: &[$element], cx: &mut Context) -> Result<bool> {
                $own::is_irreducible_univariate(self, f, cx)
            }

            fn factor_bivariate(
                &self,
                f: &Sparse<$element>,
                method: bivariate::Method,
                cx: &mut Context,
            ) -> Result<Vec<Sparse<$element>>> {
                $own::factor_bivariate(self, f, method, cx)
            }

            fn by_lifting(
                &self,
                f: &Sparse<$element>,
                method: Method,
                cx: &mut Context,
            ) -> Result<Outcome<$element>> {
                attempt::until_lucky(self, f, method, cx, &$own::attempt)
            }
        }
    };
}

factorable!(Integers, Integer, integers);
factorable!(Zp, u64, finite);
factorable!(Fq, u64, finite);
factorable!(BigField, <BigField as polycleave_arith::Ring>::Elem, finite);
