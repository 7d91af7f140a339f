//! Which input is so small that no step of an algorithm on it is long.

use polycleave_arith::Integer;
use polycleave_arith::integer::bits;
use polycleave_poly::Sparse;

use crate::value::{Domain, Value};
use crate::{Field, Limits, Poly};

pub(crate) const SMALL_TERMS: usize = 1024;
pub(super) const TEXT_BYTES: usize = 1 << 15;
const BITS: usize = 512;
/// For all symbols together.
const DEGREE: u32 = 512;
const SYMBOLS: usize = 64;
const FIELD_DEGREE: usize = 8;

/// Limits that refuse any result that is not small.
pub(super) fn tightened(mut limits: Limits) -> Limits {
    limits.degree = limits.degree.min(DEGREE);
    limits.variables = limits.variables.min(SYMBOLS);
    limits.coefficient_bits = limits.coefficient_bits.min(BITS as u64);
    limits.expanded_bytes = limits.expanded_bytes.min(64 * SMALL_TERMS as u64);
    limits.field_degree = limits.field_degree.min(FIELD_DEGREE as u64);
    limits
}

pub(crate) fn is_small_integer(n: &Integer) -> bool {
    bits(n) <= BITS
}

fn has_small_shape<E>(f: &Sparse<E>) -> bool {
    f.len() <= SMALL_TERMS
        && f.variables() <= SYMBOLS
        && f.degrees().into_iter().fold(0, u32::saturating_add) <= DEGREE
}

fn is_small_over_z(f: &Sparse<Integer>) -> bool {
    has_small_shape(f) && f.coefficients().iter().all(is_small_integer)
}

fn is_small(value: &Value) -> bool {
    match value {
        Value::Rational(top, bottom) => is_small_over_z(top) && is_small_integer(bottom),
        Value::Word(_, f) => has_small_shape(f),
        Value::Tower(_, f) => is_small_over_z(&f.numerator) && is_small_over_z(&f.denominator),
    }
}

impl Poly {
    pub(crate) fn is_small(&self) -> bool {
        is_small(self.value()) && self.field().is_small()
    }
}

impl Field {
    pub(crate) fn is_small(&self) -> bool {
        let Domain::Tower(algebra) = self.domain() else { return true };
        algebra.tower.degree() <= FIELD_DEGREE
            && is_small_integer(&algebra.characteristic)
            && self.minimal_polynomials().all(|minimal| is_small(minimal.value()))
    }
}
