//! How large an input may be.

use polycleave_poly::sparse::MAX_DEGREE;

use crate::{Error, ErrorKind, Result};

/// The memory of a term with a small coefficient and one word of exponents.
const TERM_BYTES: u64 = 32;

/// Bounds on what is read and expanded. Past one, a call fails with [`ErrorKind::Limit`].
///
/// ```
/// use polycleave::{ErrorKind, Limits, Options, Reader};
///
/// let mut limits = Limits::default();
/// limits.degree = 100;
/// let refused = Reader::new().read("x^101 - 1", &Options::new().limits(limits));
/// assert_eq!(refused.unwrap_err().kind(), ErrorKind::Limit);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// How deeply brackets and exponents may nest.
    pub nesting: usize,
    /// The degree in any one variable. It cannot be raised above 2^31 - 1.
    pub degree: u32,
    /// The number of variables.
    pub variables: usize,
    /// The bits of one coefficient.
    pub coefficient_bits: u64,
    /// The bytes of an expanded polynomial, estimated before it is expanded.
    pub expanded_bytes: u64,
    /// The degree of a tower of extensions over its base.
    pub field_degree: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            nesting: 10_000,
            degree: 1 << 24,
            variables: 10_000,
            coefficient_bits: 1 << 22,
            expanded_bytes: 1 << 30,
            field_degree: 4096,
        }
    }
}

impl Limits {
    /// The terms of any polynomial that a method forms. A low limit on the input does not lower it.
    pub(crate) fn most_terms(&self) -> usize {
        let bytes = self.expanded_bytes.max(Self::default().expanded_bytes);
        usize::try_from(bytes / TERM_BYTES).unwrap_or(usize::MAX)
    }

    pub(crate) fn check_nesting(&self, depth: usize) -> Result<()> {
        within(depth as f64, self.nesting as u64, "the nesting", "levels")
    }

    pub(crate) fn check_degree(&self, degree: f64) -> Result<()> {
        within(degree, self.degree.min(MAX_DEGREE).into(), "the degree", "in one variable")
    }

    pub(crate) fn check_variables(&self, count: usize) -> Result<()> {
        within(count as f64, self.variables as u64, "the number of variables", "names")
    }

    pub(crate) fn check_bits(&self, bits: f64) -> Result<()> {
        within(bits, self.coefficient_bits, "the size of a coefficient", "bits")
    }

    pub(crate) fn check_bytes(&self, bytes: f64) -> Result<()> {
        within(bytes, self.expanded_bytes, "the expanded size", "bytes")
    }

    pub(crate) fn check_field_degree(&self, degree: f64) -> Result<()> {
        within(degree, self.field_degree, "the degree of the field", "over its base")
    }
}

fn within(size: f64, limit: u64, what: &str, unit: &str) -> Result<()> {
    if size <= limit as f64 {
        return Ok(());
    }
    Err(Error::new(ErrorKind::Limit, format!("{what} is above the limit of {limit} {unit}")))
}
