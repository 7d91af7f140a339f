"""Compares polycleave with FLINT and Singular on small, awkward, random input."""
