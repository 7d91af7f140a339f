//! Affine coordinates in which the fibre `y = 0` is separable and of full degree.

use polycleave_arith::{Context, Result, Ring};
use polycleave_modular::{Domain, is_separable};
use polycleave_poly::bivariate::{self, Rows};
use polycleave_poly::{Sparse, dense};

/// The fibre at the origin is tried first if the terms fill this part of the box, one in so many.
const DENSE_PART: usize = 8;

/// The substitution of `y + shift + shear * x` for y, where x is one of the two variables.
#[derive(Clone)]
pub(crate) struct Chart<E> {
    pub(crate) x: usize,
    pub(crate) shift: E,
    pub(crate) shear: E,
}

/// What a chart must achieve, and how long to look for one.
#[derive(Clone, Copy)]
pub(crate) struct Search {
    /// Whether the degree in x must be the total degree: part (i) of Lecerf's Hypothesis (H).
    pub(crate) total_degree: bool,
    /// Whether to pass over fibres of more than twice the least degree.
    pub(crate) thrifty: bool,
    /// Whether the fibre must have a constant term.
    pub(crate) constant: bool,
    pub(crate) attempts: usize,
}

/// A good chart, with what was computed to find it.
pub(crate) struct Fibre<D: Domain> {
    pub(crate) chart: Chart<D::Elem>,
    /// The polynomial before the substitution.
    pub(crate) rows: Rows<D::Elem>,
    /// The first row after it.
    pub(crate) polynomial: Vec<D::Elem>,
    /// A field in which that row stays separable and of full degree.
    pub(crate) field: D::Residues,
}

/// Tries parallels to the axes, the lower degree first, and then lines in any direction.
///
/// Those are needed where no partial derivative will do, as for `(x^p - y)(y^p - x)`.
pub(crate) fn find<D: Domain>(
    domain: &D,
    f: &Sparse<D::Elem>,
    search: Search,
    cx: &mut Context,
) -> Result<Option<Fibre<D>>> {
    let (ring, total) = (domain, f.total_degree() as usize);
    let degrees = [f.degree(0) as usize, f.degree(1) as usize];
    let first = usize::from(degrees[1] < degrees[0]);
    let is_dense = f.len() * DENSE_PART >= degrees[0] * degrees[1];
    let mut rows = [None, None];
    for attempt in usize::from(!is_dense)..search.attempts {
        cx.check()?;
        let x = if (3..6).contains(&attempt) { 1 - first } else { first };
        let shear = if attempt < 6 { ring.zero() } else { domain.draw_value(attempt - 6, cx) };
        let degree = if ring.is_zero(&shear) { degrees[x] } else { total };
        let wanted = if search.total_degree { total } else { degrees[first] };
        if degree < wanted || search.thrifty && degree > 2 * wanted {
            continue;
        }
        let at_origin = is_dense && [0, 3, 6].contains(&attempt);
        let shift = if at_origin { ring.zero() } else { domain.draw_value(attempt, cx) };
        let chart = Chart { x, shift, shear };
        let dense = match rows[x].take() {
            Some(dense) => dense,
            None => bivariate::from_sparse(ring, f, x)?,
        };
        let (polynomial, field) = (chart.fibre(ring, &dense, cx)?, domain.residue_field(cx));
        if polynomial.len() == degree + 1
            && !(search.constant && ring.is_zero(&polynomial[0]))
            && is_separable(&field, &D::residues(&field, &polynomial), cx)?
        {
            return Ok(Some(Fibre { chart, rows: dense, polynomial, field }));
        }
        rows[x] = Some(dense);
    }
    Ok(None)
}

impl<E: Clone> Chart<E> {
    /// The first row of [`Self::apply`].
    fn fibre<R: Ring<Elem = E>>(&self, ring: &R, f: &[Vec<E>], cx: &Context) -> Result<Vec<E>> {
        let line = dense::trimmed(ring, vec![self.shift.clone(), self.shear.clone()]);
        if line.is_empty() {
            return Ok(f[0].clone());
        }
        f.iter().rev().try_fold(Vec::new(), |value, row| {
            cx.check()?;
            Ok(dense::add(ring, &dense::mul(ring, &value, &line), row))
        })
    }

    /// `f` after the substitution.
    #[inline(never)]
    pub(crate) fn apply<R: Ring<Elem = E>>(
        &self,
        ring: &R,
        f: Rows<E>,
        cx: &Context,
    ) -> Result<Rows<E>> {
        shear(ring, shift(ring, f, &self.shift, cx)?, &self.shear, cx)
    }

    /// The polynomial in the original variables that [`Self::apply`] turns into `g`.
    #[inline(never)]
    pub(crate) fn undo<R: Ring<Elem = E>>(
        &self,
        ring: &R,
        g: Rows<E>,
        cx: &Context,
    ) -> Result<Sparse<E>> {
        let g = shear(ring, g, &ring.neg(&self.shear), cx)?;
        Ok(bivariate::to_sparse(ring, &shift(ring, g, &ring.neg(&self.shift), cx)?, self.x))
    }
}

/// `f(x, y + a)`.
fn shift<R: Ring>(ring: &R, f: Rows<R::Elem>, a: &R::Elem, cx: &Context) -> Result<Rows<R::Elem>> {
    if ring.is_zero(a) {
        return Ok(f);
    }
    let mut columns = bivariate::transpose(ring, &f);
    for column in &mut columns {
        cx.check()?;
        *column = dense::taylor_shift(ring, column, a);
    }
    Ok(bivariate::transpose(ring, &columns))
}

/// `f(x, y + a x)`: a shift of `f(x, x y)`.
fn shear<R: Ring>(
    ring: &R,
    mut f: Rows<R::Elem>,
    a: &R::Elem,
    cx: &Context,
) -> Result<Rows<R::Elem>> {
    if ring.is_zero(a) {
        return Ok(f);
    }
    bivariate::check_size(f.len(), bivariate::total_degree(&f) + 1)?;
    for (j, row) in f.iter_mut().enumerate().filter(|(_, row)| !row.is_empty()) {
        row.splice(..0, std::iter::repeat_n(ring.zero(), j));
    }
    let mut f = shift(ring, f, a, cx)?;
    f.iter_mut().enumerate().for_each(|(j, row)| drop(row.drain(..j.min(row.len()))));
    Ok(f)
}
