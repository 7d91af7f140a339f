//! Factorization in one variable for polycleave.

pub mod finite;
