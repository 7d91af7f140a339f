//! The coefficient rings of the multivariate algorithms.

use polycleave_arith::integer::{bits, content, exact_root};
use polycleave_arith::{BigField, Context, FiniteField, Fq, Integer, Integers, Result, Ring, Zp};
use polycleave_poly::{Sparse, dense};
use polycleave_univariate::{finite, integer};

use crate::modular::{self, Attempt, Task};

/// Dense polynomials with their multiplicities.
type DenseParts<E> = Vec<(Vec<E>, u32)>;

/// The integers or a finite field.
pub trait Coefficients: Ring {
    /// The normal associate: monic over a field, primitive with a positive lead over Z.
    fn normalize(&self, f: Sparse<Self::Elem>) -> Sparse<Self::Elem>;

    /// The normal greatest common divisor of all the coefficients of `a` and `b`.
    fn common_scalar(&self, a: &Sparse<Self::Elem>, b: &Sparse<Self::Elem>) -> Self::Elem;

    /// The whole bits in the size of the field that images are taken in, before any extension.
    fn field_bits(&self) -> u32;

    /// The leading coefficient of a normal polynomial whose power has the leading coefficient `lead`.
    fn normal_root(&self, lead: &Self::Elem, index: u32) -> Option<Self::Elem>;

    /// In characteristic `p`, the element whose `p`-th power is `a`.
    fn frobenius_root(&self, a: &Self::Elem) -> Self::Elem;

    /// A gcd in one variable, up to a constant.
    fn dense_gcd(
        &self,
        a: &[Self::Elem],
        b: &[Self::Elem],
        cx: &mut Context,
    ) -> Result<Vec<Self::Elem>>;

    /// The square-free parts in one variable, up to constants.
    fn dense_squarefree(
        &self,
        f: &[Self::Elem],
        cx: &mut Context,
    ) -> Result<DenseParts<Self::Elem>>;

    /// Solves `task` in large finite fields, and brings the solution back for `accept` to check.
    ///
    /// `None` means bad luck: another attempt may succeed.
    fn lift<T: Task, A>(
        &self,
        task: &mut T,
        inputs: &[&Sparse<Self::Elem>],
        attempt: Attempt,
        accept: impl FnMut(&T, Vec<Sparse<Self::Elem>>, &mut Context) -> Result<Option<A>>,
        cx: &mut Context,
    ) -> Result<Option<A>>;

    /// The product or the quotient of `inputs`, from a `task` that finds it over finite fields.
    ///
    /// `Some(None)` means that the division is not exact, and `None` that nothing was decided.
    fn exactly(
        &self,
        task: &mut impl Task,
        inputs: [&Sparse<Self::Elem>; 2],
        dividing: bool,
        cx: &mut Context,
    ) -> Result<Option<Option<Sparse<Self::Elem>>>>;
}

/// The characteristic, or 0 if it is above every exponent.
pub(crate) fn small_characteristic<R: Ring>(ring: &R) -> u32 {
    u32::try_from(ring.characteristic()).unwrap_or(0)
}

impl Coefficients for Integers {
    fn normalize(&self, f: Sparse<Integer>) -> Sparse<Integer> {
        f.primitive()
    }

    fn common_scalar(&self, a: &Sparse<Integer>, b: &Sparse<Integer>) -> Integer {
        content(a.leading().into_iter().chain(b.coefficients()).chain(a.coefficients()))
    }

    fn field_bits(&self) -> u32 {
        modular::SMOOTH_PRIME.ilog2()
    }

    fn normal_root(&self, lead: &Integer, index: u32) -> Option<Integer> {
        exact_root(lead, index as usize)
    }

    fn frobenius_root(&self, a: &Integer) -> Integer {
        a.clone()
    }

    fn dense_gcd(&self, a: &[Integer], b: &[Integer], cx: &mut Context) -> Result<Vec<Integer>> {
        integer::gcd(a, b, cx)
    }

    fn dense_squarefree(&self, f: &[Integer], cx: &mut Context) -> Result<DenseParts<Integer>> {
        integer::squarefree(f, cx)
    }

    fn lift<T: Task, A>(
        &self,
        task: &mut T,
        inputs: &[&Sparse<Integer>],
        attempt: Attempt,
        accept: impl FnMut(&T, Vec<Sparse<Integer>>, &mut Context) -> Result<Option<A>>,
        cx: &mut Context,
    ) -> Result<Option<A>> {
        modular::over_integers(task, inputs, attempt, accept, cx)
    }

    fn exactly(
        &self,
        task: &mut impl Task,
        inputs: [&Sparse<Integer>; 2],
        dividing: bool,
        cx: &mut Context,
    ) -> Result<Option<Option<Sparse<Integer>>>> {
        modular::up_to_the_bound(task, inputs, dividing, cx)
    }
}

/// A blanket impl would overlap that of `Integers`, as far as the compiler can tell.
macro_rules! finite_coefficients {
    ($($field:ty),*) => {$(
        impl Coefficients for $field {
            fn normalize(&self, f: Sparse<Self::Elem>) -> Sparse<Self::Elem> {
                f.monic(self)
            }

            fn common_scalar(&self, _: &Sparse<Self::Elem>, _: &Sparse<Self::Elem>) -> Self::Elem {
                self.one()
            }

            fn field_bits(&self) -> u32 {
                bits(&self.order()) as u32 - 1
            }

            fn normal_root(&self, lead: &Self::Elem, _: u32) -> Option<Self::Elem> {
                Some(lead.clone())
            }

            fn frobenius_root(&self, a: &Self::Elem) -> Self::Elem {
                self.pth_root(a)
            }

            fn dense_gcd(
                &self,
                a: &[Self::Elem],
                b: &[Self::Elem],
                cx: &mut Context,
            ) -> Result<Vec<Self::Elem>> {
                dense::gcd(self, a, b, cx)
            }

            fn dense_squarefree(
                &self,
                f: &[Self::Elem],
                cx: &mut Context,
            ) -> Result<DenseParts<Self::Elem>> {
                finite::squarefree(self, f, cx)
            }

            fn lift<T: Task, A>(
                &self,
                task: &mut T,
                inputs: &[&Sparse<Self::Elem>],
                attempt: Attempt,
                mut accept: impl FnMut(&T, Vec<Sparse<Self::Elem>>, &mut Context) -> Result<Option<A>>,
                cx: &mut Context,
            ) -> Result<Option<A>> {
                match modular::over_field(self, task, inputs, attempt, cx)? {
                    Some(solution) => accept(task, solution, cx),
                    None => Ok(None),
                }
            }

            fn exactly(
                &self,
                task: &mut impl Task,
                inputs: [&Sparse<Self::Elem>; 2],
                _: bool,
                cx: &mut Context,
            ) -> Result<Option<Option<Sparse<Self::Elem>>>> {
                for attempt in Attempt::first(2) {
                    if let Some(mut solution) = modular::over_field(self, task, &inputs, attempt, cx)? {
                        return Ok(Some(solution.pop()));
                    }
                }
                Ok(None)
            }
        }
    )*};
}

finite_coefficients!(Zp, Fq, BigField);
