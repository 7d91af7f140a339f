//! The product of two series in y, row by row, while their rows are still being found.

use polycleave_arith::ntt::{Spectrum, Transform};
use polycleave_arith::{Context, Result, Ring};
use polycleave_poly::bivariate::{Rows, add_product};

/// Dot products are fastest while the square of the degree times the precision is below this.
const DOT_WORK: usize = 1 << 16;

/// Transformed rows pay from this degree, and up to this precision and this many cells.
const SPECTRAL_DEGREE: usize = 40;
const SPECTRAL_PRECISION: usize = 700;
const SPECTRAL_CELLS: usize = 1 << 21;

/// The rows of `(a - a[0]) (b - b[0])`, where the degrees of `a` and `b` in x add up to `n`.
pub(super) enum OnlineProduct<E> {
    /// Both series as polynomials in x, with `x^stride` for y, and the second one backwards.
    Dots { stride: usize, forwards: Vec<E>, backwards: Vec<E> },
    /// Each row is transformed once, and the sums of products are taken point by point.
    Spectral { len: usize, transform: Box<dyn Transform<E>>, rows: Vec<[Option<Spectrum>; 2]> },
    /// Van der Hoeven's relaxed product, in quasi-linear time: once `m` rows are known, each
    /// power of two that divides `m` contributes two square blocks of that size to later rows.
    Relaxed { sums: Rows<E> },
}

impl<E: Clone> OnlineProduct<E> {
    pub(super) fn new<R: Ring<Elem = E>>(ring: &R, n: usize, precision: usize) -> Self {
        if (n * n).saturating_mul(precision) <= DOT_WORK {
            let zeros = vec![ring.zero(); n * precision];
            return Self::Dots { stride: n, forwards: zeros.clone(), backwards: zeros };
        }
        let suits = n >= SPECTRAL_DEGREE && precision <= SPECTRAL_PRECISION;
        if suits
            && n * precision <= SPECTRAL_CELLS
            && let Some(transform) = ring.transform(n, n * precision)
        {
            return Self::Spectral { len: n, transform, rows: Vec::new() };
        }
        Self::Relaxed { sums: vec![Vec::new(); precision] }
    }

    /// The row after the last of `a` and `b`, perhaps with zeros at the top.
    ///
    /// It is called once for each length of the two, from 1 up.
    pub(super) fn next_row<R: Ring<Elem = E>>(
        &mut self,
        ring: &R,
        a: &[Vec<E>],
        b: &[Vec<E>],
        cx: &Context,
    ) -> Result<Vec<E>> {
        let known = a.len();
        if known == 1 {
            return Ok(Vec::new());
        }
        let newest = [&a[known - 1], &b[known - 1]];
        match self {
            Self::Dots { stride, forwards, backwards } => {
                let (start, end) = ((known - 2) * *stride, backwards.len());
                forwards[start..][..newest[0].len()].clone_from_slice(newest[0]);
                let places = backwards[..end - start].iter_mut().rev();
                places.zip(newest[1]).for_each(|(place, c)| *place = c.clone());
                let coefficient = |i| ring.dot(forwards, &backwards[end - i..]);
                Ok((start + 1..start + *stride).map(coefficient).collect())
            }
            Self::Spectral { len, transform, rows } => {
                rows.push(newest.map(|row| (!row.is_empty()).then(|| transform.forward(row))));
                let mut sum = transform.plan().zero();
                for (early, late) in rows.iter().zip(rows.iter().rev()) {
                    if let (Some(early), Some(late)) = (&early[0], &late[1]) {
                        transform.plan().add_mul(&mut sum, early, late);
                    }
                }
                Ok(transform.inverse(sum, 0..*len))
            }
            Self::Relaxed { sums } => {
                let sizes = (0..=known.trailing_zeros()).map(|k| 1 << k);
                for size in sizes.take_while(|size| 2 * size <= known) {
                    let (early, late) = (size..2 * size, known - size..known);
                    add_product(ring, &mut sums[known..], &a[early.clone()], &b[late.clone()], cx)?;
                    if early != late {
                        add_product(ring, &mut sums[known..], &a[late], &b[early], cx)?;
                    }
                }
                Ok(std::mem::take(&mut sums[known]))
            }
        }
    }
}
