//! Substitutions that leave a polynomial of lower degree, or in fewer variables.

use polycleave_arith::{Context, Result};
use polycleave_modular::{Declined, Outcome};
use polycleave_poly::Powers;
use polycleave_poly::polytope::Line;

use super::{capelli, factor as factor_any};
use crate::tuning::{DEFLATION_DEGREE, DEGREE_PER_RANK, MODERATE_DEGREE};
use crate::{Factors, Polynomial, Tower};

/// The irreducible factors. It declines unless a substitution applies. No variable divides `f`.
pub(super) fn factor(tower: &Tower, f: &Polynomial, cx: &mut Context) -> Outcome<Factors> {
    let (order, mut factors) = (&tower.order, Factors::new());
    if let Some(p) = order.inseparability(f) {
        factors = cx.stage("p-th powers", |cx| in_pth_powers(tower, f, p, cx))?;
    } else if let Some(line) = Line::through(f, order.variables(f)) {
        let g = line.restrict(f, &order.base);
        let k = order.period(&g);
        let (degree, rank) = (g.degree(0) as usize, order.rank());
        let is_high =
            degree > rank.saturating_mul(DEGREE_PER_RANK.get()).min(MODERATE_DEGREE).max(rank);
        let pays = degree >= DEFLATION_DEGREE.get() && (is_high || g.degree(0) == k);
        let deflates = k > 1 && (pays || order.parameters > 0);
        if !deflates && (order.variables(f) == 1 || g.degree(0) == 1) {
            return Err(Declined);
        }
        let k = if deflates { k } else { 1 };
        cx.note(|| format!("a polynomial of degree {} in one monomial", g.degree(0) / k));
        for (outer, multiplicity) in factor_any(tower, &order.deflate(&g, k), cx)? {
            if !order.is_constant(&outer) {
                let parts =
                    cx.stage("inflate a factor", |cx| capelli::factor(tower, &outer, k, cx))?;
                factors.extend(
                    parts.iter().map(|part| (line.restore(part, &order.base), multiplicity)),
                );
            }
        }
    } else {
        return Err(Declined);
    }
    Ok(order.multiplied_back(f, factors, cx)?)
}

/// The factors of `f = g(x^p, y^p, ...)`. If `g` is irreducible, `f` is too, or is a `p`-th power.
fn in_pth_powers(tower: &Tower, f: &Polynomial, p: u32, cx: &mut Context) -> Result<Factors> {
    let order = &tower.order;
    if let Some(root) = order.pth_root(f, p, cx)? {
        let factors = factor_any(tower, &order.monic_associate(root, cx)?, cx)?;
        return Ok(factors.raised(p));
    }
    let mut factors = Factors::new();
    for (g, multiplicity) in factor_any(tower, &order.deflate(f, p), cx)? {
        let g = order.inflate(&g, p);
        factors.push(match order.pth_root(&g, p, cx)? {
            Some(root) => (order.monic_associate(root, cx)?, multiplicity * p),
            None => (g, multiplicity),
        });
    }
    Ok(factors)
}
