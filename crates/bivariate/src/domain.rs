//! What the algorithms need of their coefficients, which are integers or a finite field.

use polycleave_arith::{Context, FiniteField, Integer, Integers, Result, Ring, Zp, primes};
use polycleave_poly::{Sparse, dense};
use polycleave_univariate::{finite, integer};

/// A coefficient.
pub(crate) type Elem<D> = <<D as Domain>::Ring as Ring>::Elem;
/// The image of a coefficient in a finite field.
pub(crate) type Residue<D> = <<D as Domain>::Field as Ring>::Elem;
/// Dense polynomials in one variable, with multiplicities.
pub(crate) type Powers<E> = Vec<(Vec<E>, u32)>;

pub(crate) trait Domain {
    type Ring: Ring;
    /// Where modular work is done.
    type Field: FiniteField;

    fn ring(&self) -> &Self::Ring;
    /// The field itself, or a random prime field of word size.
    fn residue_field(&self, cx: &mut Context) -> Self::Field;
    /// As [`Self::residue_field`], with a prime that makes factoring cheap.
    fn small_residue_field(&self, cx: &mut Context) -> Self::Field;
    fn residue(field: &Self::Field, c: &Elem<Self>) -> Residue<Self>;
    /// A value for a variable. Later attempts draw from a wider range.
    fn draw(&self, attempt: usize, cx: &mut Context) -> Elem<Self>;
    /// The monic associate, or the primitive one with a positive leading coefficient.
    fn normalize(&self, f: Sparse<Elem<Self>>) -> Sparse<Elem<Self>>;
    fn factor_univariate(&self, f: &[Elem<Self>], cx: &mut Context) -> Result<Powers<Elem<Self>>>;
    fn gcd_univariate(
        &self,
        a: &[Elem<Self>],
        b: &[Elem<Self>],
        cx: &mut Context,
    ) -> Result<Vec<Elem<Self>>>;

    /// The normalised gcd of the coefficients of `f` in `x`, through dense polynomials.
    fn content(
        &self,
        f: &Sparse<Elem<Self>>,
        x: usize,
        cx: &mut Context,
    ) -> Result<Sparse<Elem<Self>>> {
        let mut content = Vec::new();
        for (_, coefficient) in f.coefficients_in(x) {
            let coefficient = coefficient.to_dense(1 - x, self.ring());
            content = match content.len() {
                0 => coefficient,
                1 => break,
                _ => self.gcd_univariate(&content, &coefficient, cx)?,
            };
        }
        Ok(self.normalize(Sparse::from_dense(2, 1 - x, &content, self.ring())))
    }

    /// The image of a dense polynomial, with any zeros at the top.
    fn residues(field: &Self::Field, f: &[Elem<Self>]) -> Vec<Residue<Self>> {
        f.iter().map(|c| Self::residue(field, c)).collect()
    }
}

/// Whether `f`, which may have zeros at the top, has none and is coprime to its derivative.
pub(crate) fn is_separable<F: FiniteField>(field: &F, f: &[F::Elem], cx: &Context) -> Result<bool> {
    if f.last().is_none_or(|lead| field.is_zero(lead)) {
        return Ok(false);
    }
    Ok(dense::gcd(field, f, &dense::derivative(field, f), cx)?.len() == 1)
}

/// A finite field as a [`Domain`].
pub(crate) struct Finite<'a, F>(pub(crate) &'a F);

impl<F: FiniteField> Domain for Finite<'_, F> {
    type Ring = F;
    type Field = F;

    fn ring(&self) -> &F {
        self.0
    }
    fn residue_field(&self, _: &mut Context) -> F {
        self.0.clone()
    }
    fn small_residue_field(&self, _: &mut Context) -> F {
        self.0.clone()
    }
    fn residue(_: &F, c: &F::Elem) -> F::Elem {
        c.clone()
    }
    fn draw(&self, _: usize, cx: &mut Context) -> F::Elem {
        if cx.unlucky() { self.0.one() } else { self.0.random(cx.rng()) }
    }
    fn normalize(&self, f: Sparse<F::Elem>) -> Sparse<F::Elem> {
        f.monic(self.0)
    }
    fn factor_univariate(&self, f: &[F::Elem], cx: &mut Context) -> Result<Powers<F::Elem>> {
        finite::factor(self.0, f, cx)
    }
    fn gcd_univariate(
        &self,
        a: &[F::Elem],
        b: &[F::Elem],
        cx: &mut Context,
    ) -> Result<Vec<F::Elem>> {
        dense::gcd(self.0, a, b, cx)
    }
}

impl Domain for Integers {
    type Ring = Self;
    type Field = Zp;

    fn ring(&self) -> &Self {
        self
    }
    fn residue_field(&self, cx: &mut Context) -> Zp {
        primes::draw(cx)
    }
    fn small_residue_field(&self, cx: &mut Context) -> Zp {
        let start = if cx.unlucky() { 2 } else { cx.rng().u64(100..1000) };
        Zp::new((start..).find(|&p| primes::is_prime(p)).unwrap_or(2))
    }
    fn residue(field: &Zp, c: &Integer) -> u64 {
        field.integer(c)
    }
    fn draw(&self, attempt: usize, cx: &mut Context) -> Integer {
        // Small values keep the coefficients of a fibre short.
        let size = cx.rng().i64(1..=(attempt * attempt).max(1) as i64);
        Integer::from(if cx.unlucky() {
            1
        } else if cx.rng().bool() {
            size
        } else {
            -size
        })
    }
    fn normalize(&self, f: Sparse<Integer>) -> Sparse<Integer> {
        f.primitive()
    }
    fn factor_univariate(&self, f: &[Integer], cx: &mut Context) -> Result<Powers<Integer>> {
        integer::factor(f, cx)
    }
    fn gcd_univariate(
        &self,
        a: &[Integer],
        b: &[Integer],
        cx: &mut Context,
    ) -> Result<Vec<Integer>> {
        integer::gcd(a, b, cx)
    }
}
