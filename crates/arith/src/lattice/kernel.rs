//! The lattice of the integer relations among some residues.

use crate::integer::bits;
use crate::matrix::Matrix;
use crate::reconstruct::chinese_remainder;
use crate::{Context, Error, Integer, Result, Ring, primes};

/// The vectors whose dot product with some residues, the first of which is 1, is 0.
///
/// Rounding in its basis finds a short vector with a given dot product (Lenstra, "Factoring
/// polynomials over algebraic number fields").
#[derive(Default)]
pub struct Kernel {
    /// A basis that is reduced once its columns are weighted.
    pub basis: Vec<Vec<Integer>>,
    /// The coordinates in that basis of the modulus times the first unit vector.
    pub dual: Vec<Integer>,
}

impl Kernel {
    /// Column `j` is weighted by 2 to the power `shifts[j]`. The cost is that of [`super::reduce`].
    pub fn new(
        modulus: &Integer,
        residues: &[Integer],
        shifts: &[usize],
        cx: &mut Context,
    ) -> Result<Self> {
        let rank = residues.len();
        let mut basis = vec![vec![Integer::ZERO; rank]; rank];
        for (j, row) in basis.iter_mut().enumerate() {
            row[j] = Integer::ONE << shifts[j];
            row[0] = if j == 0 { modulus.clone() } else { -&residues[j] } << shifts[0];
        }
        super::reduce(&mut basis, cx)?;
        for row in &mut basis {
            row.iter_mut().zip(shifts).for_each(|(entry, &shift)| *entry >>= shift);
        }
        // The basis has the modulus for its determinant, so the dual is made of minors.
        let (mut dual, mut product) = (vec![Integer::ZERO; rank], Integer::ONE);
        for _ in 0..bits(modulus) + 1000 {
            let field = primes::draw(cx);
            let transpose = Matrix::from_fn(rank, rank, |i, j| field.integer(&basis[j][i]));
            let mut right = vec![0; rank];
            right[0] = field.integer(modulus);
            let Some(solution) = transpose.solve(&field, &right, cx)? else { continue };
            if chinese_remainder(&mut dual, &mut product, &solution, &field) == Some(false) {
                return Ok(Self { basis, dual });
            }
        }
        Err(Error::internal("the basis of an ideal is singular"))
    }
}
