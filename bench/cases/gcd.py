"""Greatest common divisors of sparse and dense products."""

from __future__ import annotations

from functools import partial
from random import Random

from bench.build import (
    common_factor,
    names,
    sparse,
)
from bench.model import GF61, Case, Field, Q, Recipe, Ring


def gcds(rng: Random, n: int, sizes: list[int], degree: int, over: Field, count: int) -> Case:
    ring = Ring(names(n), over)
    triples = [[sparse(rng, ring, size, degree) + 1 for size in sizes] for _ in range(count)]
    return Case("gcd", ring.variables, over, [common_factor(ring, *t) for t in triples])


CASES: dict[str, Recipe] = {
    "n5-batch": partial(gcds, n=5, sizes=[45, 45, 45], degree=30, over=Q, count=40),
    "n9-1000x300": partial(gcds, n=9, sizes=[1000, 300, 300], degree=30, over=Q, count=1),
    "n20-300x300": partial(gcds, n=20, sizes=[300, 300, 300], degree=20, over=Q, count=1),
    "n4-dense": partial(gcds, n=4, sizes=[3000, 3000, 3000], degree=15, over=Q, count=1),
    "n9-gf61": partial(gcds, n=9, sizes=[500, 500, 500], degree=20, over=GF61, count=1),
}
