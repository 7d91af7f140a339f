"""Sparse bivariate, after tables 1 to 3 of Wu, Chen and Feng."""

from __future__ import annotations

from functools import partial
from random import Random

from bench.build import (
    product,
    sparse,
)
from bench.model import GF31, Case, Field, Q, Recipe, Ring


def lacunary(rng: Random, degree: int, sizes: list[int], over: Field = Q) -> Case:
    ring, d = Ring("xy", over), degree // len(sizes)
    parts = []
    for size in sizes:
        a = rng.randint(0, d)
        ends = ring(f"{rng.randint(1, 100)}*x^{a}*y^{d - a}+{rng.randint(1, 100)}")
        parts.append(ends + sparse(rng, ring, size, d, 6))
    return product(ring, parts, irreducible=True)


def recombining(rng: Random, degree: int) -> Case:
    """Two factors whose Newton polynomial x^d - y^d has many more."""
    ring, d = Ring("xy"), degree // 2
    parts = []
    for sign in "+-":
        xs = [rng.randrange(d) for _ in range(12)]
        tail = "+".join(
            f"{rng.randint(1, 99)}*x^{i}*y^{rng.randint(d - i + 1, 2 * d - i)}" for i in xs
        )
        parts.append(ring(f"x^{d}{sign}y^{d}+{tail}"))
    return product(ring, parts, irreducible=True)


CASES: dict[str, Recipe] = {
    "table1-256": partial(recombining, degree=256),
    "table2-400": partial(lacunary, degree=400, sizes=[10, 10]),
    "table2-800": partial(lacunary, degree=800, sizes=[10, 10]),
    "table2-800-4x150": partial(lacunary, degree=800, sizes=[4, 150]),
    "table3-6-factors": partial(lacunary, degree=376, sizes=[3] * 6),
    "degree-8000": partial(lacunary, degree=8000, sizes=[10, 10]),
    "gf31-800": partial(lacunary, degree=800, sizes=[10, 10], over=GF31),
}
