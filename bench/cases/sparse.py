"""Random sparse multivariate products, the setting of Demin and van der Hoeven."""

from __future__ import annotations

from functools import partial
from random import Random

from bench.build import (
    names,
    product,
    random_product,
    sparse,
)
from bench.model import GF2, GF61, Case, Recipe, Ring


def with_powers(rng: Random) -> Case:
    ring = Ring(names(6))
    a, b, c = (sparse(rng, ring, 15, 8) + 1 for _ in range(3))
    return product(ring, [a, b, b, c, c, c])


def irreducible(rng: Random) -> Case:
    ring = Ring(names(10))
    a, b, c = (sparse(rng, ring, 400, 20) for _ in range(3))
    return product(ring, [a * b + c + 1])


CASES: dict[str, Recipe] = {
    "n5-2x300": partial(random_product, n=5, sizes=[300, 300], degree=20),
    "n10-2x300": partial(random_product, n=10, sizes=[300, 300], degree=20),
    "n10-2x1000": partial(random_product, n=10, sizes=[1000, 1000], degree=20),
    "n20-2x300": partial(random_product, n=20, sizes=[300, 300], degree=20),
    "n50-2x100": partial(random_product, n=50, sizes=[100, 100], degree=10),
    "n8-3x50": partial(random_product, n=8, sizes=[50, 50, 50], degree=15),
    "n8-6x8": partial(random_product, n=8, sizes=[8] * 6, degree=8),
    "n8-10x10000": partial(random_product, n=8, sizes=[10, 10000], degree=20),
    "n5-degree200": partial(random_product, n=5, sizes=[30, 30], degree=200),
    "n8-300bits": partial(random_product, n=8, sizes=[200, 200], degree=15, bits=300),
    "n10-gf61": partial(random_product, n=10, sizes=[300, 300], degree=20, over=GF61),
    "n8-gf2": partial(random_product, n=8, sizes=[100, 100], degree=15, over=GF2),
    "powers": with_powers,
    "irreducible": irreducible,
}
