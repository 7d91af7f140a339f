//! Rational functions with factored denominators for polycleave.
//!
//! This is an inner crate with no stable API. Depend on `polycleave` instead.
//!
//! The fractions of one long computation have denominators that are products of the same few
//! irreducible polynomials. An [`Engine`] remembers those, so that a least common denominator is a
//! maximum of exponents, and a gcd is a few trial divisions, most of which one image rules out.
//!
//! The engine works over Q, on monomials that fit one word. Whatever does not suit it, errors in the
//! input included, it declines with [`ErrorKind::NotApplicable`](polycleave_arith::ErrorKind), and
//! the caller then takes gcds.

mod bands;
mod engine;
mod fraction;
mod image;
mod memory;
mod multiplier;
mod number;
mod packing;
mod plain;
mod poly;
mod sum;
mod tuning;

pub use engine::{Engine, Lowest};
pub use fraction::Fraction;
pub use plain::Spacing;

#[cold]
fn declined(why: &str) -> polycleave_arith::Error {
    polycleave_arith::Error::not_applicable(why)
}
