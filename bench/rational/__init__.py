"""Rational functions from real integral reductions."""
