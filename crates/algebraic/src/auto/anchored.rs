//! Factoring by lifting one exact univariate image.
//!
//! After a regularizing change of variables there is no leading coefficient to distribute: each
//! factor gets that of the whole polynomial. The result is integral by Gauss's lemma, so its
//! product with the different has polynomial coordinates, and no denominator has to be guessed.
//!
//! The change of variables is that of Demin and van der Hoeven, section 2.7. The tower must be
//! separable. The cost is that of factoring the image, and of one [`Lifting`] for each prime.

use polycleave_arith::{Context, FiniteField, Result};

use crate::lifting::{Anchor, Lifting, Point};
use crate::modular::{self, Frame, Image, Tag, Task};
use crate::order::Order;
use crate::{Factors, Polynomial, Tower};

/// Anchors tried in characteristic 0, each from a range twice as wide as the last.
const ATTEMPTS: u32 = 40;

/// Anchors tried in characteristic p, where each costs a norm.
const FUNCTION_FIELD_ATTEMPTS: u32 = 10;

/// Tags tried in characteristic p, where some make a factor a polynomial in a p-th power.
const TAGS: i64 = 12;

/// The irreducible factors of a square-free `f`; `None` if no good anchor was found.
pub(crate) fn factor(
    tower: &Tower,
    f: &Polynomial,
    cx: &mut Context,
) -> Result<Option<Vec<Polynomial>>> {
    let order = &tower.order;
    let Some(tag) = separating_tag(order, f, cx)? else { return Ok(None) };
    let tagged = tag.apply(f)?;
    let univariate = order.degrees_of(&tagged)[1..].iter().all(|&degree| degree == 0);
    let frame = Frame::new(order, tag.variables())?;
    let attempts = match order.base.is_finite() {
        true if univariate => 0,
        true => FUNCTION_FIELD_ATTEMPTS,
        false => ATTEMPTS,
    };
    for attempt in 0..attempts {
        let anchor = match order.base.is_finite() {
            true => Anchor::over_function_field(tower, &tagged, 1 + attempt / 2, cx)?,
            false => Anchor::over_number_field(
                tower,
                &tagged,
                &Point::draw(&frame, 2 + attempt, cx),
                cx,
            )?,
        };
        let Some(anchor) = anchor else { continue };
        if anchor.factors.len() == 1 {
            return Ok(Some(irreducible(vec![f.clone()], cx)));
        }
        if let Some(factors) =
            cx.stage("lift the image", |cx| lift(&frame, &tag, [f, &tagged], &anchor, cx))?
        {
            return Ok(Some(irreducible(factors, cx)));
        }
    }
    cx.note(|| "no univariate image serves, so norms take over".into());
    Ok(None)
}

/// A tag under which `f` is separable in the first variable, as any is in characteristic 0.
fn separating_tag<'a>(
    order: &'a Order,
    f: &Polynomial,
    cx: &mut Context,
) -> Result<Option<Tag<'a>>> {
    let mut tag = Some(Tag::new(order, f, cx)?);
    for attempt in 0..TAGS {
        if let Some(tag) = tag
            && (!order.base.is_finite() || modular::is_separable(order, &tag.apply(f)?, cx)?)
        {
            return Ok(Some(tag));
        }
        tag = Tag::random(order, f, 1 + attempt / 4, cx);
    }
    Ok(None)
}

fn irreducible(factors: Vec<Polynomial>, cx: &Context) -> Vec<Polynomial> {
    cx.note(|| {
        format!("{} irreducible: each has an irreducible image of full degree", factors.len())
    });
    factors
}

/// Lifts without the different first: it is seldom needed, and makes the factors denser.
fn lift(
    frame: &Frame<'_>,
    tag: &Tag<'_>,
    [original, f]: [&Polynomial; 2],
    anchor: &Anchor,
    cx: &mut Context,
) -> Result<Option<Vec<Polynomial>>> {
    let order = frame.order;
    let lead = f.coefficients_in(0).swap_remove(0).1;
    for with_different in [false, true] {
        let extra = match with_different {
            false => order.one(f),
            true if order.parameters == 0 => break,
            true => order.widen(&order.different(cx)?, frame.variables),
        };
        let imposed = order.mul(&lead, &extra, cx)?;
        let leads = vec![&imposed; anchor.factors.len()];
        let lifting = Lifting { frame, f, anchor, leads, bounds: order.factor_degrees(f) };
        let max_bits = 2 * modular::expected_bits(f, &order.minimal);
        if let Some(factors) =
            modular::recover(&order.base, &Checked { lifting, tag, original, extra }, max_bits, cx)?
        {
            return Ok(Some(factors.into_iter().map(|(g, _)| g).collect()));
        }
    }
    Ok(None)
}

/// A lifting whose result is checked by an exact product.
struct Checked<'a> {
    lifting: Lifting<'a>,
    tag: &'a Tag<'a>,
    /// The polynomial before the change of variables.
    original: &'a Polynomial,
    /// The imposed leading coefficient over that of the polynomial.
    extra: Polynomial,
}

impl Task for Checked<'_> {
    fn image<F: FiniteField>(&self, field: &F, cx: &mut Context) -> Result<Image<F::Elem>> {
        self.lifting.run(field, cx)
    }

    fn accept(&self, candidate: Factors, cx: &mut Context) -> Result<Option<Factors>> {
        let (Lifting { frame, anchor, leads, .. }, f) = (&self.lifting, self.original);
        let (order, mut factors) = (frame.order, Factors::new());
        for ((g, _), image) in candidate.into_iter().zip(&anchor.factors) {
            if g.degree(0) != image.degree(0) {
                return Ok(None);
            }
            factors.push((self.tag.undo(&g)?, 1));
        }
        if factors.len() > 2 {
            // The product would carry a high power of the imposed coefficient.
            let monic = factors.into_iter().map(|(g, e)| Ok((order.monic_associate(g, cx)?, e)));
            let factors = monic.collect::<Result<_>>()?;
            return order.checked_factors(f, factors, cx);
        }
        let surplus = order.primitive(order.mul(&order.leading(leads[0]), &self.extra, cx)?, cx)?;
        let surplus = order.widen(&order.narrow(&surplus, frame.variables), order.variables(f));
        let target = order.mul(f, &surplus, cx)?;
        order.checked_factors(&target, factors, cx)
    }
}
