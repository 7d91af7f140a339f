//! Factorization in one variable for polycleave.

mod cyclotomic;
pub mod finite;
mod hensel;
pub mod inflation;
pub mod integer;
mod narrow;
pub mod number_field;
mod recombine;
#[cfg(test)]
mod samples;
