//! Factorization in two variables for polycleave.
//!
//! This is an inner crate with no stable API. Depend on `polycleave` instead.

pub mod hensel;
mod lecerf;

pub use lecerf::recombine;
