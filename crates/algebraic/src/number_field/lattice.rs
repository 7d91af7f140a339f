//! Small elements of an order, from their residues modulo a power of a prime ideal.

use polycleave_arith::integer::{bits, symmetric_mod};
use polycleave_arith::matrix::Matrix;
use polycleave_arith::reconstruct::chinese_remainder;
use polycleave_arith::{Context, Integer, Integers, Result, Ring, lattice, primes};

/// An element is believed only if each of its coordinates in the reduced basis is this many bits
/// below 1.
const MARGIN_BITS: usize = 2;

/// A reduced basis of the coordinate vectors whose residue is 0.
pub(super) struct Kernel {
    modulus: Integer,
    basis: Vec<Vec<Integer>>,
    /// The coordinates of the modulus in that basis.
    dual: Vec<Integer>,
}

impl Kernel {
    /// From the residue of each basis element, the first of which is 1, and its size in bits.
    pub fn new(modulus: &Integer, elements: &[(Integer, usize)], cx: &mut Context) -> Result<Self> {
        let rank = elements.len();
        let mut basis = vec![vec![Integer::ZERO; rank]; rank];
        for (index, (row, (residue, size))) in basis.iter_mut().zip(elements).enumerate() {
            row[index] = Integer::ONE << *size;
            row[0] = if index == 0 { modulus.clone() } else { -residue };
        }
        lattice::reduce(&mut basis, cx)?;
        for row in &mut basis {
            row.iter_mut().zip(elements).for_each(|(entry, (_, size))| *entry >>= *size);
        }
        // The basis has the modulus for its determinant, so the dual is made of minors.
        let (mut dual, mut product) = (vec![Integer::ZERO; rank], Integer::ONE);
        for _ in 0..bits(modulus) {
            let field = primes::draw(cx);
            let transpose = Matrix::from_fn(rank, rank, |i, j| field.integer(&basis[j][i]));
            let mut right = vec![0; rank];
            right[0] = field.integer(modulus);
            if let Some(residues) = transpose.solve(&field, &right, cx)?
                && chinese_remainder(&mut dual, &mut product, &residues, &field) == Some(false)
            {
                break;
            }
        }
        Ok(Self { modulus: modulus.clone(), basis, dual })
    }

    /// The coordinates of a small element with this residue, by rounding, if there seems to be one.
    pub fn recover(&self, residue: &Integer) -> Option<Vec<Integer>> {
        let mut coordinates = vec![Integer::ZERO; self.basis.len()];
        for (row, dual) in self.basis.iter().zip(&self.dual) {
            let product = residue * dual;
            let rest = symmetric_mod(&product, &self.modulus);
            if bits(&rest) + MARGIN_BITS > bits(&self.modulus) {
                return None;
            }
            Integers.axpy(&mut coordinates, &((rest - product) / &self.modulus), row);
        }
        coordinates[0] += residue;
        Some(coordinates)
    }
}
