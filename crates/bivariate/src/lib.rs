//! Factorization in two variables for polycleave.
//!
//! This is an inner crate with no stable API. Depend on `polycleave` instead.

pub mod approximate;
pub mod bifactor;
mod chart;
mod choose;
mod compact;
mod domain;
mod exponents;
pub mod hensel;
mod lecerf;
mod remainders;
mod step;

pub use choose::{Method, factor_finite, factor_integer};
pub use lecerf::recombine;
