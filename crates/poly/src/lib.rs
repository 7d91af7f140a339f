//! Dense and sparse polynomial arithmetic for polycleave.
//!
//! This is an inner crate with no stable API. Depend on `polycleave` instead.

pub mod bivariate;
pub mod dense;
pub mod polytope;
mod radix;
pub mod sparse;

pub use radix::Radix;
pub use sparse::Sparse;
