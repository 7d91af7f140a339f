//! Dense and sparse polynomial arithmetic for polycleave.
//!
//! This is an inner crate with no stable API. Depend on `polycleave` instead.

pub mod bivariate;
pub mod dense;
pub mod polytope;
pub mod sparse;

pub use sparse::Sparse;
