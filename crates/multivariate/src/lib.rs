//! Sparse interpolation, gcds and factorization for polycleave.
