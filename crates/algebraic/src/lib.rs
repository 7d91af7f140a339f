//! Factorization over number fields and function fields for polycleave.
