//! Factorization in two variables for polycleave.
