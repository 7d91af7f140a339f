//! The tagging map `x_i -> x_i t^(w_i)` (Demin and van der Hoeven, section 2.7).

use polycleave_arith::{Error, Result};
use polycleave_poly::Sparse;

use crate::modular::MIN_FIELD_BITS;
use crate::weight::ends;

/// A dense polynomial has at least one in this many of the monomials of its simplex.
const MAX_SPARSITY: f64 = 4.0;

/// The greatest degree of a dense univariate image.
const MAX_IMAGE_DEGREE: u64 = 1 << 24;

/// Refuses an image that would not fit in memory.
pub(crate) fn check_image_degree(degree: u64) -> Result<()> {
    if degree > MAX_IMAGE_DEGREE {
        return Err(Error::limit(format!(
            "a dense image would have degree {degree}, above the limit of {MAX_IMAGE_DEGREE}"
        )));
    }
    Ok(())
}

/// Whether so many terms come near to filling a simplex with these degrees.
pub(crate) fn is_dense(terms: usize, degrees: &[u32]) -> bool {
    let used = (1..).zip(degrees.iter().filter(|&&degree| degree > 0));
    let simplex: f64 = used.map(|(i, &degree)| f64::from(degree) / f64::from(i) + 1.0).product();
    simplex <= MAX_SPARSITY * terms as f64
}

/// The power of `t` on each term of a polynomial, counted from the lowest.
#[derive(Clone)]
pub(super) struct Tags {
    pub cells: Vec<u32>,
    /// The number of coefficients of an image.
    pub count: usize,
    /// The weighted degree of cell 0.
    pub bottom: i64,
}

impl Tags {
    /// From the weighted degrees of the terms.
    pub fn new(degrees: &[i64]) -> Result<Self> {
        let (bottom, top) = ends(degrees);
        check_image_degree(top.abs_diff(bottom))?;
        let cells = degrees.iter().map(|degree| (degree - bottom) as u32).collect();
        Ok(Self { cells, count: (top - bottom) as usize + 1, bottom })
    }

    pub fn of<E>(f: &Sparse<E>, weight: &[i64]) -> Result<Self> {
        Self::new(&f.weighted_degrees(weight))
    }

    /// The weighted degrees of the cells.
    pub fn degrees(&self) -> std::ops::Range<i64> {
        self.bottom..self.bottom + self.count as i64
    }

    /// How many terms each cell has.
    pub fn sizes(&self) -> Vec<usize> {
        let mut sizes = vec![0; self.count];
        self.cells.iter().for_each(|&cell| sizes[cell as usize] += 1);
        sizes
    }

    /// The bits of a field that suffices for `f` if it is dense, and `u32::MAX` if it is not.
    ///
    /// Whether two terms of a cell take the same value depends on the difference of their
    /// exponents only, and a dense cell has far fewer differences than pairs.
    pub fn dense_bits<E>(&self, f: &Sparse<E>) -> u32 {
        let degrees: Vec<u32> = f.degrees().into_iter().filter(|&degree| degree > 0).collect();
        if !is_dense(f.len(), &degrees) {
            return u32::MAX;
        }
        let fullest = self.sizes().into_iter().max().unwrap_or(1);
        (fullest.ilog2() + degrees.len() as u32 + 1).max(MIN_FIELD_BITS)
    }

    /// The terms of each of the top `count` cells, the lowest cell first.
    pub fn members(&self, count: usize) -> Vec<Vec<u32>> {
        let mut members = vec![Vec::new(); count];
        for (term, &cell) in (0..).zip(&self.cells) {
            if let Some(place) = (cell as usize).checked_sub(self.count - count) {
                members[place].push(term);
            }
        }
        members
    }
}
