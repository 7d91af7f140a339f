//! Dense polynomials in one variable.
//!
//! A polynomial is a slice of coefficients from the constant up, with no zero at the top.
//! Zero is the empty slice.

mod basic;
mod division;
mod euclid;

pub use basic::*;
pub use division::*;
pub use euclid::*;
