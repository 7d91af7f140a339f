//! The coefficient rings of the multivariate algorithms.

use polycleave_arith::{Integer, Integers, Ring, Zp};
use polycleave_poly::Sparse;

/// The integers or a finite field.
pub trait Coefficients: Ring {
    /// The normal associate: monic over a field, primitive with a positive lead over Z.
    fn normalize(&self, f: Sparse<Self::Elem>) -> Sparse<Self::Elem>;
}

impl Coefficients for Integers {
    fn normalize(&self, f: Sparse<Integer>) -> Sparse<Integer> {
        f.primitive()
    }
}

impl Coefficients for Zp {
    fn normalize(&self, f: Sparse<u64>) -> Sparse<u64> {
        f.monic(self)
    }
}
