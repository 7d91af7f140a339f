//! Integers, finite fields, vector kernels and lattices for polycleave.
//!
//! This is an inner crate with no stable API. Depend on `polycleave` instead.

pub mod context;
pub mod error;
pub mod integer;
pub mod lattice;
pub mod primes;
pub mod reconstruct;
pub mod ring;
pub mod zp;

pub use context::{Context, Rng};
pub use error::{Error, ErrorKind, Result};
pub use integer::{Integer, Integers, Rational, Rationals};
pub use ring::{Field, FiniteField, Ring};
pub use zp::Zp;
