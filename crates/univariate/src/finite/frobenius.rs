//! The Frobenius map `a -> a^q` on the residues of a modulus, and its iterates.

use polycleave_arith::integer::{binary_digits, bits};
use polycleave_arith::{Context, FiniteField, Integer, Result};
use polycleave_poly::dense::{self, Composer, Modulus};

/// Up to this degree the map is always kept as a matrix.
pub const MATRIX_DEGREE: usize = 127;

/// The matrix product of a composition costs one modular product for about this many terms.
const TERMS_PER_PRODUCT: usize = 400;

/// From this many conjugates on, a trace is faster by doubling than one term at a time.
const DOUBLING_TERMS: usize = 100;

/// The map, by powering while that is cheaper, and else by composition with `x^q`.
pub struct Frobenius<E> {
    order: Integer,
    /// The residue of `x^q`.
    image: Vec<E>,
    composer: Option<Composer<E>>,
}

impl<E: Clone + Send + Sync> Frobenius<E> {
    /// The map that sends `x` to `image`.
    pub fn new<F: FiniteField<Elem = E>>(field: &F, image: Vec<E>) -> Self {
        Self { order: field.order(), image, composer: None }
    }

    /// Prepares for about `uses` more applications.
    pub fn reserve<F: FiniteField<Elem = E>>(
        &mut self,
        modulus: &Modulus<F>,
        uses: usize,
        cx: &mut Context,
    ) -> Result<()> {
        let n = modulus.degree();
        let uses = if n <= MATRIX_DEGREE { uses.max(n / 4) } else { uses };
        let powering =
            bits(&self.order) + binary_digits(&self.order).filter(|&digit| digit).count() - 2;
        let composing = (n / uses.max(1)).isqrt() + n / TERMS_PER_PRODUCT;
        match &mut self.composer {
            Some(composer) => composer.reserve(modulus, uses, cx)?,
            None if composing < powering => {
                self.composer = Some(Composer::new(modulus, &self.image, uses, cx)?)
            }
            None => {}
        }
        Ok(())
    }

    /// `a^q`, for a residue `a`.
    pub fn apply<F: FiniteField<Elem = E>>(
        &self,
        modulus: &Modulus<F>,
        a: &[E],
        cx: &mut Context,
    ) -> Result<Vec<E>> {
        match &self.composer {
            Some(composer) => composer.apply(modulus, a, cx),
            None => modulus.pow(a, &self.order, cx),
        }
    }

    /// `a + a^q + ... + a^(q^(terms - 1))`.
    pub fn trace<F: FiniteField<Elem = E>>(
        &mut self,
        modulus: &Modulus<F>,
        a: &[E],
        terms: usize,
        cx: &mut Context,
    ) -> Result<Vec<E>> {
        if terms >= DOUBLING_TERMS && modulus.degree() > MATRIX_DEGREE {
            return Ok(self.iterate(modulus, a, terms, cx)?.1);
        }
        self.reserve(modulus, terms - 1, cx)?;
        let mut sum = a.to_vec();
        for _ in 1..terms {
            cx.check()?;
            sum = dense::add(modulus.field(), a, &self.apply(modulus, &sum, cx)?);
        }
        Ok(sum)
    }

    /// `x^(q^steps)` and the trace of `a` with `steps` terms, at least one, in O(log steps)
    /// compositions (von zur Gathen and Shoup, "Computing Frobenius maps and factoring polynomials").
    pub fn iterate<F: FiniteField<Elem = E>>(
        &mut self,
        modulus: &Modulus<F>,
        a: &[E],
        steps: usize,
        cx: &mut Context,
    ) -> Result<(Vec<E>, Vec<E>)> {
        let (field, per_step) = (modulus.field(), if a.is_empty() { 1 } else { 2 });
        self.reserve(modulus, per_step * steps.count_ones() as usize, cx)?;
        let (mut image, mut sum) = (self.image.clone(), a.to_vec());
        for bit in (0..steps.ilog2()).rev() {
            let composer = Composer::new(modulus, &image, per_step, cx)?;
            sum = dense::add(field, &sum, &composer.apply(modulus, &sum, cx)?);
            image = composer.apply(modulus, &image, cx)?;
            if steps >> bit & 1 == 1 {
                sum = dense::add(field, a, &self.apply(modulus, &sum, cx)?);
                image = self.apply(modulus, &image, cx)?;
            }
        }
        Ok((image, sum))
    }
}
