//! Factorization in one variable for polycleave.
