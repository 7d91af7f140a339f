"""Inputs whose symmetry or density defeats a generic assumption."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from random import Random

from bench.build import (
    determinant,
    known,
    names,
    product,
    sparse,
)
from bench.model import Case, Recipe, Ring


def matrix(rng: Random, n: int, entry: Callable[[int, int], str], factors: int) -> Case:
    ring = Ring(names(n))
    rows = [[ring(entry(i, j)) for j in range(n)] for i in range(n)]
    return known(ring, determinant(ring, rows), factors)


def fateman(rng: Random) -> Case:
    ring = Ring("xyzt")
    f = ring("(1+x+y+z+t)^15")
    return product(ring, [f + 1, f + 2])


def same_polytope(rng: Random) -> Case:
    """Factors that differ only in one interior term: no face tells them apart."""
    ring = Ring(names(4))
    shell = ring("1+x1^7+2*x2^7+3*x3^7+5*x4^7") + sparse(rng, ring, 25, 7)
    return product(ring, [shell + k * ring("x1*x2*x3*x4") for k in rng.sample(range(1, 999), 4)])


def cyclotomic_swell(rng: Random) -> Case:
    """Few terms and small factors, but partial products are large."""
    ring = Ring(names(8))
    return product(ring, [ring(f"x{i}^12-x{i + 1}^12") for i in range(1, 8)])


CASES: dict[str, Recipe] = {
    "toeplitz-11": partial(matrix, n=11, entry=lambda i, j: f"x{abs(i - j) + 1}", factors=2),
    "circulant-10": partial(matrix, n=10, entry=lambda i, j: f"x{(i - j) % 10 + 1}", factors=4),
    "vandermonde-8": partial(matrix, n=8, entry=lambda i, j: f"x{i + 1}^{j}", factors=28),
    "fateman-15": fateman,
    "same-polytope": same_polytope,
    "swell": cyclotomic_swell,
}
