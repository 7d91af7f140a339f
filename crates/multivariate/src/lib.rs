//! Sparse interpolation, gcds and factorization for polycleave.
//!
//! This is an inner crate with no stable API. Depend on `polycleave` instead.
//!
//! [`factor`], [`gcd`] and [`decompose`] are the operations. The last two share `reduction`, which
//! brings them down to one variable, and `modular`, which takes them to a large finite field and
//! back. [`interpolate`] and [`weight`] serve all three. Section numbers are those of Demin and van
//! der Hoeven, "Factoring sparse polynomials fast".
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
