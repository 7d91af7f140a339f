//! Sparse evaluation and interpolation along geometric progressions.
//!
//! Demin and van der Hoeven, "Factoring sparse polynomials fast", sections 2.3 and 2.4. At the
//! points `start * ratio^i` each term of a polynomial is a geometric sequence. So a value costs
//! one product for each term, and `s` terms return from `2s` values, or from `s` values when
//! their monomials are known.

mod exponents;
mod grid;
mod logarithm;
mod monomials;
mod progression;
mod samples;
mod transposed;
mod unknown;
mod vandermonde;

pub(crate) use exponents::Encoding;
pub(crate) use grid::Grid;
pub(crate) use monomials::sum_by_cell;
pub use monomials::{monomial_values, term_values};
pub use progression::Progression;
pub(crate) use samples::{Samples, Sequences, check_values};
use unknown::BlackBox;
pub use unknown::unknown_support;
pub(crate) use vandermonde::values_at;
pub use vandermonde::{Vandermonde, known_support};
