//! Sparse interpolation, gcds and factorization for polycleave.
//!
//! The large generic functions are `#[inline(never)]`, which lets the crates above reuse the
//! instances that are compiled here.

mod arithmetic;
mod coefficients;
pub mod decompose;
pub mod factor;
pub mod gcd;
pub mod interpolate;
mod laurent;
mod modular;
mod reduction;
mod shadow;
mod threads;
pub mod weight;

pub use arithmetic::{divide, multiply};
pub use coefficients::Coefficients;
pub use laurent::Laurent;
