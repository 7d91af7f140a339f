//! Factorization over the algebraic closure.
//!
//! An irreducible polynomial splits into conjugates over any field that holds a smooth point of
//! its hypersurface, or, if finite, whose degree is a multiple of their number. The coefficients
//! of one monic conjugate generate its smallest field of definition. The cost is that of factoring
//! over both fields.

use polycleave_arith::integer::gcd_u64;
use polycleave_arith::{Context, Error, ErrorKind, Result, Rng};
use polycleave_poly::polytope::is_indecomposable;

use crate::engine::Job;
use crate::lifting::{Anchor, Point};
use crate::modular::{Frame, Tag};
use crate::order::{Order, join, power_of, runs};
use crate::{Fraction, Method, Polynomial, Tower, place};

/// Tries at each random search, every one of which succeeds with a fair probability.
const ATTEMPTS: u32 = 60;

/// Curves on which smooth points are sought over a finite field. Their degrees grow.
const CURVES: u32 = 6;

/// A class of conjugate absolutely irreducible factors.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Class {
    /// One of them, as a monic associate. It has a new generator, placed before the tower's own.
    pub factor: Polynomial,
    /// The minimal polynomial of the new generator, in the same variables as `factor`.
    ///
    /// With one conjugate it is the generator itself, which then does not occur in `factor`.
    pub minimal: Polynomial,
    /// The number of conjugates, which is the degree of `minimal`.
    pub conjugates: u32,
    /// The product of the conjugates: an irreducible factor over the tower, in the input's variables.
    pub norm: Polynomial,
    /// The multiplicity of each conjugate.
    pub multiplicity: u32,
}

/// Factors `f` over the algebraic closure of a tower without parameters.
///
/// `f` is the unit times the product of each class's `norm` to its multiplicity. The generator of
/// each class depends on the class alone, and not on the seed.
pub fn factor(tower: &Tower, f: &Polynomial, cx: &mut Context) -> Result<(Fraction, Vec<Class>)> {
    if tower.parameters() > 0 {
        let message = "absolute factorization is over Q, a number field or a finite field";
        return Err(Error::new(ErrorKind::Usage, message));
    }
    let (unit, factors) = tower.factor(f, Method::Auto, cx)?;
    let mut classes = Vec::new();
    for (norm, multiplicity) in factors {
        let variables = tower.order.variables(&norm);
        let [factor, minimal] =
            cx.stage("split over the closure", |cx| conjugate(tower, &norm, cx))?;
        let (conjugates, minimal) = (minimal.degree(0), tower.order.widen(&minimal, variables));
        classes.push(Class { factor, minimal, conjugates, norm, multiplicity });
    }
    Ok((unit, classes))
}

/// One absolutely irreducible factor of an irreducible `f`, and the minimal polynomial of its field.
fn conjugate(tower: &Tower, f: &Polynomial, cx: &mut Context) -> Result<[Polynomial; 2]> {
    let (order, base) = (&tower.order, &tower.order.base);
    let (degrees, support) = (order.degrees_of(f), order.support(f));
    let variables = degrees.len();
    let whole = [with_generator(order, f), Polynomial::variable(1 + order.symbols(), 0, base)];
    let bound = degrees.iter().fold(support.total_degree(), |gcd, &d| gcd_u64(gcd, d.into()));
    if bound == 1 || is_indecomposable(&support, cx) {
        return Ok(whole);
    }
    if let [only] = (0..variables).filter(|&v| degrees[v] > 0).collect::<Vec<_>>()[..] {
        let kept: Vec<_> = [only].into_iter().chain(variables..f.variables()).collect();
        let minimal = f.select_variables(&kept, base);
        let [x, root] = [only, variables].map(|v| Polynomial::variable(f.variables() + 1, v, base));
        return Ok([x.sub(&root, base), minimal]);
    }
    let Some(large) = splitting_field(tower, f, bound as u32, cx)? else { return Ok(whole) };
    let pieces = factors_over(&large, &whole[0], cx)?;
    // Each piece is a product of conjugates, and at least one is a single one.
    let piece = pieces.into_iter().min_by_key(|g| large.order.leading_degree(g));
    let piece = piece.ok_or_else(|| Error::internal("an irreducible polynomial has no factor"))?;
    let conjugates = order.leading_degree(f) / large.order.leading_degree(&piece);
    if conjugates == 1 {
        return Ok(whole);
    }
    let (choice, minimal) = generator(tower, &large, &piece, conjugates, cx)?;
    let small = tower.adjoin(&minimal, cx)?.modelled(cx)?;
    let root = small.enter(&Polynomial::variable(minimal.variables(), 0, base), cx)?;
    for piece in factors_over(&small, &whole[0], cx)? {
        let ours = combination(&small.order, &piece, choice, cx)?;
        if small.order.leading_degree(&piece) * conjugates == order.leading_degree(f)
            && small.order.mul(&ours.numerator, &root.denominator, cx)?
                == small.order.mul(&root.numerator, &ours.denominator, cx)?
        {
            return Ok([small.leave(piece, cx)?, minimal]);
        }
    }
    Err(Error::internal("a factor was lost in its own field"))
}

/// An extension over which `f` has an absolutely irreducible factor; `None` if `f` is one.
///
/// The number of conjugates divides `bound`.
fn splitting_field(
    tower: &Tower,
    f: &Polynomial,
    bound: u32,
    cx: &mut Context,
) -> Result<Option<Tower>> {
    let (order, base) = (&tower.order, &tower.order.base);
    let inner = tower.enter(f, cx)?.numerator;
    if base.is_finite() {
        let bound = with_point_degrees(tower, f, bound, cx)?;
        if bound == 1 {
            return Ok(None);
        }
        for _ in 0..ATTEMPTS.saturating_mul(bound) {
            let mut terms = vec![(vec![bound], vec![1.into()])];
            let random = |e| (vec![e], (0..order.rank()).map(|_| base.random(0, cx)).collect());
            terms.extend((0..bound).rev().map(random));
            let minimal = order.assemble(1, terms);
            if tower.is_irreducible(&minimal, cx)? {
                return tower.adjoin(&minimal, cx)?.modelled(cx).map(Some);
            }
        }
    } else {
        if place::proves_absolutely_irreducible(order, &inner, cx)? {
            return Ok(None);
        }
        let tag = Tag::new(order, &inner, cx)?;
        let (tagged, frame) = (tag.apply(&inner)?, Frame::new(order, tag.variables())?);
        for attempt in 0..ATTEMPTS {
            let point = Point::draw(&frame, 1 + attempt, cx);
            let Some(anchor) = Anchor::over_number_field(tower, &tagged, &point, cx)? else {
                continue;
            };
            // The root 0 is no point of the hypersurface, as the tag divides by it.
            let on_torus = anchor.factors.into_iter().filter(|g| g.extent().low[0] == 0);
            let Some(least) = on_torus.min_by_key(|g| g.degree(0)) else { continue };
            let minimal = tower.leave(point.evaluate(order, &least), cx)?;
            return tower.adjoin(&minimal, cx)?.modelled(cx).map(Some);
        }
    }
    Err(Error::internal("no field was found over which the polynomial splits"))
}

/// The gcd of `bound` and the degrees of some smooth points of `f`, over a finite field.
///
/// A smooth point lies on one conjugate alone, so their number divides its degree. The points are
/// simple zeros on random curves, as a tiny field has too few lines.
fn with_point_degrees(
    tower: &Tower,
    f: &Polynomial,
    mut bound: u32,
    cx: &mut Context,
) -> Result<u32> {
    let (order, variables) = (&tower.order, tower.order.variables(f));
    let Some(main) = order.degrees_of(f).iter().position(|&degree| degree > 0) else {
        return Ok(bound);
    };
    for curve in 0..CURVES {
        let mut section = f.clone();
        for variable in main + 1..variables {
            let mut terms = Vec::new();
            for exponent in 0..=curve / 2 {
                let c = order.widen(&order.random_element(0, cx)?, variables);
                terms.push((power_of(f.variables(), main, exponent), c));
            }
            let value = join(f.variables(), terms, &order.base);
            section = order.substitute(&section, variable, [&value, &order.one(f)], cx)?;
        }
        for (factor, _) in
            tower.solve(Job::FACTOR, &[&section], cx)?.iter().filter(|(_, e)| *e == 1)
        {
            bound = gcd_u64(bound.into(), factor.degree(main).into()) as u32;
        }
        if bound == 1 {
            break;
        }
    }
    Ok(bound)
}

/// The first [`combination`] that generates the field of `piece`, and its minimal polynomial.
fn generator(
    tower: &Tower,
    large: &Tower,
    piece: &Polynomial,
    conjugates: u64,
    cx: &mut Context,
) -> Result<(usize, Polynomial)> {
    let (order, base) = (&large.order, &large.order.base);
    let unknown = Polynomial::variable(1 + order.symbols(), 0, base);
    for choice in 0..order.support(piece).len() * ATTEMPTS as usize {
        let element = combination(order, piece, choice, cx)?;
        let linear = unknown.mul(&order.widen(&element.denominator, 1), base, cx)?;
        let linear = linear.sub(&order.widen(&element.numerator, 1), base);
        let power = order.conjugates(&linear, 0, cx)?.norm;
        let kept: Vec<_> = (0..power.variables()).filter(|&v| v != 1).collect();
        let parts = tower.solve(Job::Squarefree, &[&power.select_variables(&kept, base)], cx)?;
        if let Some((minimal, _)) =
            parts.into_iter().find(|(m, _)| u64::from(m.degree(0)) == conjugates)
        {
            return Ok((choice, tower.leave(minimal, cx)?));
        }
    }
    Err(Error::internal("the coefficients of a factor do not generate its field"))
}

/// A fixed sequence of elements of the field that the monic form of `g` is defined over: minus
/// each coefficient, then ever longer sums of them, with products too in a finite field.
fn combination(order: &Order, g: &Polynomial, choice: usize, cx: &mut Context) -> Result<Fraction> {
    let (base, variables) = (&order.base, order.variables(g));
    let coefficients: Vec<_> =
        runs(g, variables).map(|(_, c)| order.narrow(&c, variables)).collect();
    let mut numerator = coefficients[choice % coefficients.len()].clone();
    let mut rng = Rng::with_seed(choice as u64);
    let mut pick = || &coefficients[rng.usize(..coefficients.len())];
    for _ in coefficients.len()..=choice {
        if base.is_finite() {
            numerator = order.mul(&numerator, pick(), cx)?;
        }
        numerator = numerator.add(pick(), base);
    }
    Ok(Fraction { numerator: numerator.neg(base), denominator: coefficients[0].clone() })
}

/// The monic associates of the factors of `f` over `field`, in its scaled generators.
fn factors_over(field: &Tower, f: &Polynomial, cx: &mut Context) -> Result<Vec<Polynomial>> {
    let factors = field.solve(Job::FACTOR, &[&field.enter(f, cx)?.numerator], cx)?;
    factors.into_iter().map(|(g, _)| field.order.monic_associate(g, cx)).collect()
}

/// `f` with room for one more generator.
fn with_generator(order: &Order, f: &Polynomial) -> Polynomial {
    let places: Vec<_> = (0..=f.variables()).filter(|&v| v != order.variables(f)).collect();
    f.place_variables(f.variables() + 1, &places, &order.base)
}
