//! From factors modulo a prime to factors over Z (Demin and van der Hoeven, section 6.3).

use polycleave_arith::integer::{inverse_mod, symmetric_mod};
use polycleave_arith::{Context, Field, FiniteField, Integer, Integers, Result, Ring, Zp};
use polycleave_poly::sparse::Factors;
use polycleave_poly::{Sparse, dense};

use super::{Remainders, Tagging};
use crate::interpolate::{Progression, Vandermonde, monomial_values, term_values};

/// The factors of `f` that reduce to those of `modular`, checked exactly.
///
/// Each step gains one digit on the known support: the error is evaluated along a progression,
/// shared among the univariate images of the factors, and interpolated. A step costs one product
/// of the factors. `None` means that they are not the images of factors over Z.
pub(crate) fn lift_coefficients(
    f: &Sparse<Integer>,
    modular: &Sparse<u64>,
    tagging: &Tagging,
    factors: Factors<u64>,
    field: &Zp,
    cx: &mut Context,
) -> Result<Option<Factors<Integer>>> {
    let Some(solver) = Solver::new(modular, tagging, factors, field, cx)? else { return Ok(None) };
    let digits = solver.shares.iter().map(|share| (Some(share.factor.clone()), share.multiplicity));
    let mut known = Remainders::new(&digits.collect(), field);
    while !known.are_enough(f, 0) {
        let Some(error) = error(f, tagging, &known, field, cx)? else { return Ok(None) };
        let Some(corrections) = solver.solve(&error, cx)? else { return Ok(None) };
        for (g, digits) in known.factors.iter_mut().flat_map(|(g, _)| g).zip(corrections) {
            let sum = |(c, digit)| c + &known.modulus * field.symmetric(digit);
            *g = g.with_coefficients(
                g.coefficients().iter().zip(digits).map(sum).collect(),
                &Integers,
            );
        }
        known.modulus *= field.modulus();
        if let Some(found) = known.reconstruct(f, cx)? {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// The next digit of `f` over its top coefficient less the product of the factors.
fn error(
    f: &Sparse<Integer>,
    tagging: &Tagging,
    Remainders { factors, modulus }: &Remainders,
    field: &Zp,
    cx: &mut Context,
) -> Result<Option<Sparse<u64>>> {
    let next = modulus * field.modulus();
    let Some(scale) = inverse_mod(&f.coefficients()[tagging.top], &next) else { return Ok(None) };
    let mut product = Sparse::constant(f.variables(), Integer::ONE, &Integers);
    for (index, (g, multiplicity)) in
        factors.iter().filter_map(|(g, m)| g.as_ref().zip(Some(m))).enumerate()
    {
        if index > 1 {
            product = product.map_coefficients(&Integers, |c| symmetric_mod(c, &next));
        }
        product = product.mul(&g.pow(*multiplicity, &Integers, cx)?, &Integers, cx)?;
    }
    let difference = f.clone().scaled(&scale, &Integers).sub(&product, &Integers);
    Ok(Some(difference.map_coefficients(field, |c| field.integer(&(c / modulus)))))
}

/// Solves `error = sum of m_j * correction_j * product / factor_j` on the factors' supports.
struct Solver<'a> {
    field: &'a Zp,
    tagging: &'a Tagging,
    /// The least weighted degree of the product.
    valuation: i64,
    start: Vec<u64>,
    ratio: Vec<u64>,
    /// At each point, the product of the repeated part, by which every error is divisible.
    repeated: Vec<Vec<u64>>,
    shares: Vec<Share>,
}

/// What the solver knows of one factor.
struct Share {
    /// The factor, with top coefficient 1.
    factor: Sparse<u64>,
    multiplicity: u32,
    /// For each power of `t` below the top, its terms and the solver for their coefficients.
    rows: Vec<(Vec<usize>, Vandermonde<Zp>)>,
    /// The inverse of each monomial at the start.
    unscale: Vec<u64>,
    /// At each point, the image, and the inverse modulo it of what multiplies its correction.
    images: Vec<Vec<u64>>,
    inverses: Vec<Vec<u64>>,
}

impl<'a> Solver<'a> {
    fn new(
        f: &Sparse<u64>,
        tagging: &'a Tagging,
        factors: Factors<u64>,
        field: &'a Zp,
        cx: &mut Context,
    ) -> Result<Option<Self>> {
        let [start, ratio] =
            [(); 2].map(|()| (0..f.variables()).map(|_| field.draw(cx)).collect::<Vec<_>>());
        let mut shares = Vec::new();
        let mut progressions = Vec::new();
        for (factor, multiplicity) in factors {
            let Some(own) = Tagging::new(&factor, tagging.weight.clone())? else { return Ok(None) };
            let Some(scale) = field.inv(&factor.coefficients()[own.top]) else { return Ok(None) };
            let factor = factor.scaled(&scale, field);
            let ratios = monomial_values(field, &factor, &ratio);
            let mut members = vec![Vec::new(); own.degree + 1];
            own.rows.iter().enumerate().for_each(|(term, &row)| members[row as usize].push(term));
            let mut rows = Vec::new();
            for terms in members.into_iter().take(own.degree) {
                let nodes: Vec<u64> = terms.iter().map(|&term| ratios[term]).collect();
                let Some(solver) = Vandermonde::new(field, &nodes, cx)? else { return Ok(None) };
                rows.push((terms, solver));
            }
            let Some(unscale) = field.inv_each(&monomial_values(field, &factor, &start)) else {
                return Ok(None);
            };
            progressions.push(Progression::new(
                field,
                term_values(field, &factor, &start),
                ratios,
                &own.rows,
                own.degree + 1,
            ));
            shares.push(Share {
                factor,
                multiplicity,
                rows,
                unscale,
                images: Vec::new(),
                inverses: Vec::new(),
            });
        }
        let points = shares
            .iter()
            .flat_map(|share| &share.rows)
            .map(|(terms, _)| terms.len())
            .max()
            .unwrap_or(0);
        for (share, mut progression) in shares.iter_mut().zip(progressions) {
            share.images = progression.next(points, cx)?;
        }
        let mut repeated = Vec::with_capacity(points);
        for point in 0..points {
            cx.check()?;
            let extra: Vec<_> = shares
                .iter()
                .map(|s| dense::pow(field, &s.images[point], s.multiplicity - 1))
                .collect();
            repeated.push(dense::product(field, &extra));
            let radical =
                dense::product(field, &shares.iter().map(|s| &s.images[point]).collect::<Vec<_>>());
            for share in &mut shares {
                let cofactor = dense::div_rem(field, &radical, &share.images[point]).0;
                let cofactor =
                    dense::scaled(field, cofactor, &field.small(share.multiplicity.into()));
                let Some(inverse) = dense::inverse_mod(field, &cofactor, &share.images[point], cx)?
                else {
                    return Ok(None);
                };
                share.inverses.push(inverse);
            }
        }
        let valuation = f.weighted_degrees(&tagging.weight).into_iter().min().unwrap_or(0);
        Ok(Some(Self { field, tagging, valuation, start, ratio, repeated, shares }))
    }

    /// One digit for every term of every factor.
    fn solve(&self, error: &Sparse<u64>, cx: &mut Context) -> Result<Option<Vec<Vec<u64>>>> {
        let (field, degree) = (self.field, self.tagging.degree);
        let row = |weighted: i64| {
            u32::try_from(weighted - self.valuation).ok().filter(|&row| (row as usize) < degree)
        };
        let rows = error.weighted_degrees(&self.tagging.weight).into_iter().map(row);
        let Some(rows) = rows.collect::<Option<Vec<u32>>>() else { return Ok(None) };
        let (terms, ratios) =
            (term_values(field, error, &self.start), monomial_values(field, error, &self.ratio));
        let images =
            Progression::new(field, terms, ratios, &rows, degree).next(self.repeated.len(), cx)?;
        let reduce = |(image, repeated): (Vec<u64>, &Vec<u64>)| {
            dense::div_exact(field, &dense::trimmed(field, image), repeated)
        };
        let Some(errors) =
            images.into_iter().zip(&self.repeated).map(reduce).collect::<Option<Vec<_>>>()
        else {
            return Ok(None);
        };
        let digits = self.shares.iter().map(|share| share.digits(&errors, field, cx));
        Ok(digits.collect::<Result<Vec<_>>>()?.into_iter().collect())
    }
}

impl Share {
    /// The correction to each term. `None` if the spare points contradict the support.
    fn digits(
        &self,
        errors: &[Vec<u64>],
        field: &Zp,
        cx: &mut Context,
    ) -> Result<Option<Vec<u64>>> {
        let correction = |((error, image), inverse): ((&Vec<u64>, &Vec<u64>), &Vec<u64>)| {
            cx.check()?;
            let product = dense::mul(field, &dense::rem(field, error, image), inverse);
            Ok(dense::rem(field, &product, image))
        };
        let corrections: Vec<_> = errors
            .iter()
            .zip(&self.images)
            .zip(&self.inverses)
            .map(correction)
            .collect::<Result<_>>()?;
        let mut digits = vec![0; self.factor.len()];
        for (row, (terms, solver)) in self.rows.iter().enumerate() {
            let values =
                corrections.iter().take(terms.len() + 1).map(|c| c.get(row).copied().unwrap_or(0));
            let Some(solved) = solver.solve(&values.collect::<Vec<_>>(), cx)? else {
                return Ok(None);
            };
            for (&term, value) in terms.iter().zip(solved) {
                digits[term] = field.mul(&value, &self.unscale[term]);
            }
        }
        Ok(Some(digits))
    }
}
