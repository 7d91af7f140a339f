//! Where the coefficients lie, and how large an answer may be.

use polycleave_arith::{Error, Fq, Integer, Integers, Result, Zp};
use polycleave_poly::Sparse;

/// The ring in which the answer is wanted. Polynomials over either are written over Z.
#[derive(Clone, Copy, Debug)]
pub enum Ground {
    /// Z. An identity over it holds in every field.
    Integers,
    /// GF(p). The answer is right only modulo p.
    Prime(Zp),
}

/// The polynomial over Z whose coefficients are the residues nearest to 0.
pub(crate) fn lifted(f: &Sparse<u64>, field: &Fq) -> Sparse<Integer> {
    f.map_coefficients(&Integers, |&c| field.prime_field().symmetric(c).into())
}

/// Past these a computation fails.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// The memory of the answer, and of any one stage on the way to it.
    pub bytes: u64,
    /// The bits of a coefficient.
    pub coefficient_bits: u64,
    /// The degree in one variable.
    pub degree: u32,
}

impl Limits {
    pub(crate) fn check_bytes(&self, bytes: f64) -> Result<()> {
        within(bytes, self.bytes, "the expanded size", "bytes")
    }

    /// For terms with short coefficients.
    pub(crate) fn check_terms(&self, terms: usize, variables: usize) -> Result<()> {
        self.check_bytes(terms as f64 * term_bytes(variables))
    }

    pub(crate) fn check_bits(&self, bits: u64) -> Result<()> {
        within(bits as f64, self.coefficient_bits, "the size of a coefficient", "bits")
    }

    pub(crate) fn check_degree(&self, degree: u64) -> Result<()> {
        within(degree as f64, self.degree.into(), "the degree", "in one variable")
    }
}

/// The memory of a term with a short coefficient and low exponents.
pub(crate) fn term_bytes(variables: usize) -> f64 {
    (size_of::<Integer>() + 8 * variables.div_ceil(32)) as f64
}

fn within(size: f64, limit: u64, what: &str, unit: &str) -> Result<()> {
    if size > limit as f64 {
        return Err(Error::limit(format!("{what} is above the limit of {limit} {unit}")));
    }
    Ok(())
}
