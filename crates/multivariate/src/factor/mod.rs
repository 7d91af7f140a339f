//! Factorization in any number of variables.
//!
//! `choose` picks the method. `peel` and `reduce` make the problem smaller. `ground` holds
//! what depends on the coefficients, and `lifting` is sections 6 and 7 of Demin and van der
//! Hoeven, "Factoring sparse polynomials fast".

mod choose;
mod ground;
mod lifting;
mod peel;
mod reduce;

use polycleave_arith::{Context, Error, ErrorKind, Result};
use polycleave_poly::Sparse;
use polycleave_poly::polytope::is_indecomposable;
use polycleave_poly::sparse::Factors;

pub use ground::Factorable;
use peel::peel;

/// A way to factor.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    /// Chosen from the shape of the input.
    #[default]
    Auto,
    /// Lecerf's deterministic recombination, on a bivariate image if there are more variables.
    Lecerf,
    /// Lecerf's probabilistic recombination, likewise.
    LecerfProbabilistic,
    /// The sparse lifting of Wu, Chen and Feng, likewise.
    Bifactor,
    /// The approximate algebraic numbers of Chen, Feng, Qin and Zhang, likewise.
    Approximate,
    /// Lifting one variable at a time.
    Iterated,
    /// Lifting from faces of the Newton polytope.
    Projective,
    /// Carrying the factors from each evaluation point to the next.
    Homotopy,
}

impl Method {
    /// The name that users know it by.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Lecerf => "lecerf",
            Self::LecerfProbabilistic => "lecerf-probabilistic",
            Self::Bifactor => "bifactor",
            Self::Approximate => "approximate",
            Self::Iterated => "iterated",
            Self::Projective => "projective",
            Self::Homotopy => "homotopy",
        }
    }

    /// The bivariate method that this one forces, if any.
    fn bivariate(self) -> Option<polycleave_bivariate::Method> {
        use polycleave_bivariate::Method as Bivariate;
        match self {
            Self::Lecerf => Some(Bivariate::Lecerf),
            Self::LecerfProbabilistic => Some(Bivariate::LecerfProbabilistic),
            Self::Bifactor => Some(Bivariate::Bifactor),
            Self::Approximate => Some(Bivariate::Approximate),
            Self::Auto | Self::Iterated | Self::Projective | Self::Homotopy => None,
        }
    }
}

/// The distinct irreducible factors of `f`, normalised and sorted, without the unit.
///
/// Every split is checked exactly and every factor is proven irreducible. In one variable all
/// methods are univariate factorization, which is their base case.
pub fn factor<R: Factorable>(
    ring: &R,
    f: &Sparse<R::Elem>,
    method: Method,
    cx: &mut Context,
) -> Result<Factors<R::Elem>> {
    if f.is_zero() {
        return Err(Error::new(ErrorKind::Usage, "zero has no factorization into irreducibles"));
    }
    let mut factors = ring.irreducibles(f, method, cx)?;
    // What the leading term lacks is the monomial factor, so finding it costs no pass over `f`.
    let mut monomial = f.exponents(0);
    for (factor, multiplicity) in &factors {
        monomial
            .iter_mut()
            .zip(factor.exponents(0))
            .for_each(|(rest, e)| *rest -= e * multiplicity);
    }
    for (variable, &exponent) in monomial.iter().enumerate().filter(|(_, e)| **e > 0) {
        factors.push((Sparse::variable(f.variables(), variable, ring), exponent));
    }
    factors.sort_unstable();
    factors.dedup_by(|later, kept| {
        let same = later.0 == kept.0;
        kept.1 += if same { later.1 } else { 0 };
        same
    });
    Ok(factors)
}

/// Whether `f` is irreducible over the field of fractions. Constants are not.
///
/// It stops at a polytope proof or a peeled split, and otherwise costs what [`factor`] does.
pub fn is_irreducible<R: Factorable>(
    ring: &R,
    f: &Sparse<R::Elem>,
    cx: &mut Context,
) -> Result<bool> {
    let extent = f.extent();
    if f.len() <= 1 || extent.low.iter().any(|&low| low > 0) {
        return Ok(f.len() == 1 && f.total_degree() == 1);
    }
    if is_indecomposable(f, cx) {
        cx.take_route("polytope");
        return Ok(true);
    }
    if let Some(line) = reduce::Line::through(f) {
        cx.take_route("univariate");
        return ring.is_irreducible_univariate(&line.restrict(f, ring)?, cx);
    }
    if peel(ring, f, cx)?.is_some() {
        cx.take_route("peel");
        return Ok(false);
    }
    Ok(matches!(ring.irreducibles(f, Method::Auto, cx)?[..], [(_, 1)]))
}
