//! Sparse interpolation, gcds and factorization for polycleave.

mod coefficients;
pub mod interpolate;
pub mod weight;

pub use coefficients::Coefficients;
