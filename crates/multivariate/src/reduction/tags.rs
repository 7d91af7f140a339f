//! The tagging map `x_i -> x_i t^(w_i)` (Demin and van der Hoeven, section 2.7).

use polycleave_arith::{Error, Result};
use polycleave_poly::Sparse;

use crate::weight::ends;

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

/// The power of `t` on each term of a polynomial, counted from the lowest.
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

    /// How many terms each cell has.
    pub fn sizes(&self) -> Vec<usize> {
        let mut sizes = vec![0; self.count];
        self.cells.iter().for_each(|&cell| sizes[cell as usize] += 1);
        sizes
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
