//! A common factor of two generic sparse products, read off term by term.
//!
//! Let `a = g u` and `b = g v`, and measure each monomial against the leading one. Once the
//! products of the known terms are subtracted, the next term of `g` leads both remainders, while
//! the next term of `u` or `v` leads only one. That fails only if two of `g`, `u` and `v` share a
//! monomial, as dense ones do. It costs what multiplying back costs, and is its own proof.

use std::cmp::Ordering;

use polycleave_arith::{Context, Result, Ring};
use polycleave_poly::Sparse;
use polycleave_poly::sparse::{Residual, Side};

/// With more pairs of terms than this for each term of an input, the products are not generic.
const PAIRS_PER_TERM: usize = 4;

const COMMON: Side = Side::Left;
const COFACTOR: Side = Side::Right;

/// `[g, u, v]` with `a = g u`, `b = g v` and `g` not a constant. `u` and `v` may share a factor.
///
/// The inputs have no monomial factor.
pub(super) fn split<R: Ring>(
    ring: &R,
    [a, b]: [&Sparse<R::Elem>; 2],
    cx: &mut Context,
) -> Result<Option<[Sparse<R::Elem>; 3]>> {
    let layout = a.layout().wider(b.layout());
    let (a, b) = (a.repacked(layout), b.repacked(layout));
    if !share_a_term(ring, &a, &b) {
        return Ok(None);
    }
    let lead = ring.gcd(&a.coefficients()[0], &b.coefficients()[0]);
    let [Some(mut left), Some(mut right)] = [&a, &b].map(|f| Product::new(ring, f, &lead)) else {
        return Ok(None);
    };
    let mut order = Ordering::Equal;
    loop {
        // A remainder that was not touched keeps its leading term.
        if order.is_ge() && !left.look(cx)? || order.is_le() && !right.look(cx)? {
            return Ok(None);
        }
        order = match (&left.coefficient, &right.coefficient) {
            (None, None) => break,
            (Some(_), None) => Ordering::Greater,
            (None, Some(_)) => Ordering::Less,
            _ => relative(&left.monomial, &a).cmp(relative(&right.monomial, &b)),
        };
        let taken = match order {
            Ordering::Greater => left.take_for_cofactor(&mut right),
            Ordering::Less => right.take_for_cofactor(&mut left),
            Ordering::Equal => left.take_in_common(&mut right),
        };
        if taken.is_none() {
            return Ok(None);
        }
    }
    let Some([common, u]) = left.residual.finish(cx)? else { return Ok(None) };
    let Some([_, v]) = right.residual.finish(cx)? else { return Ok(None) };
    Ok((common.len() > 1).then_some([common, u, v]))
}

/// A monomial against the leading one of `f`, in a form that keeps the order.
fn relative<E>(monomial: &[u64], f: &Sparse<E>) -> impl Iterator<Item = i128> {
    monomial.iter().zip(f.monomial(0)).map(|(&word, &top)| i128::from(word) - i128::from(top))
}

/// Whether there is a second monomial in common, and the first such has the same coefficient.
fn share_a_term<R: Ring>(ring: &R, a: &Sparse<R::Elem>, b: &Sparse<R::Elem>) -> bool {
    let (mut i, mut j) = (1, 1);
    while i < a.len() && j < b.len() {
        let order = relative(a.monomial(i), a).cmp(relative(b.monomial(j), b));
        if order.is_eq() {
            let (a, b) = (a.coefficients(), b.coefficients());
            return ring.mul(&a[i], &b[0]) == ring.mul(&b[j], &a[0]);
        }
        i += usize::from(order.is_gt());
        j += usize::from(order.is_lt());
    }
    false
}

/// One input, less the product of the terms found so far.
struct Product<'a, R: Ring> {
    ring: &'a R,
    f: &'a Sparse<R::Elem>,
    residual: Residual<'a, R>,
    /// The leading term of the remainder. It has no coefficient once the factors are complete.
    monomial: Vec<u64>,
    coefficient: Option<R::Elem>,
    /// The inverses of the leading coefficients of the two factors, where they have any.
    inverses: [Option<R::Elem>; 2],
}

impl<'a, R: Ring> Product<'a, R> {
    fn new(ring: &'a R, f: &'a Sparse<R::Elem>, lead: &R::Elem) -> Option<Self> {
        let leads = [lead.clone(), ring.div_exact(f.leading()?, lead)?];
        let inverses = leads.each_ref().map(|lead| ring.div_exact(&ring.one(), lead));
        let residual = Residual::new(f, leads, ring);
        Some(Self { ring, f, residual, monomial: Vec::new(), coefficient: None, inverses })
    }

    /// Finds the leading term of the remainder. False if the product is not generic.
    fn look(&mut self, cx: &Context) -> Result<bool> {
        self.coefficient = None;
        let [common, cofactor] =
            [COMMON, COFACTOR].map(|side| self.residual.coefficients(side).len());
        if common * cofactor > PAIRS_PER_TERM * self.f.len() {
            return Ok(false);
        }
        if self.residual.reaches_the_end() {
            return Ok(true);
        }
        if (common + cofactor) % 256 == 0 {
            cx.check()?;
        }
        let Some((monomial, coefficient)) = self.residual.leading(cx)? else { return Ok(false) };
        monomial.clone_into(&mut self.monomial);
        self.coefficient = Some(coefficient.clone());
        Ok(true)
    }

    /// The coefficient that the leading term of the remainder would give to one factor.
    fn digit(&self, side: Side) -> Option<R::Elem> {
        let coefficient = self.coefficient.as_ref()?;
        match &self.inverses[side.other() as usize] {
            Some(inverse) => Some(self.ring.mul(coefficient, inverse)),
            None => self.ring.div_exact(coefficient, &self.residual.coefficients(side.other())[0]),
        }
    }

    fn take_in_common(&mut self, other: &mut Self) -> Option<()> {
        let digit =
            self.digit(COMMON).filter(|digit| other.digit(COMMON).as_ref() == Some(digit))?;
        let pushed = self.residual.push(COMMON, &self.monomial, digit.clone());
        (pushed && other.residual.push(COMMON, &other.monomial, digit)).then_some(())
    }

    fn take_for_cofactor(&mut self, other: &mut Self) -> Option<()> {
        let digit = self.digit(COFACTOR).or_else(|| {
            // Over Z the common factor began with too large a multiple of its leading coefficient.
            let lead = &self.residual.coefficients(COMMON)[0];
            let excess =
                self.ring.div_exact(lead, &self.ring.gcd(lead, self.coefficient.as_ref()?))?;
            for product in [&mut *self, other] {
                product.inverses = [None, None];
                product.residual.transfer(COMMON, &excess).then_some(())?;
            }
            self.digit(COFACTOR)
        })?;
        self.residual.push(COFACTOR, &self.monomial, digit).then_some(())
    }
}
