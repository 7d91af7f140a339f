"""Many modest inputs in one call; the first three follow polybench's "uniform" shape."""

from __future__ import annotations

from functools import partial
from random import Random

from bench.build import (
    coefficient,
    names,
    planted,
    sparse,
)
from bench.model import Case, Poly, Q, Recipe, Ring


def block(rng: Random, ring: Ring) -> Poly:
    words = [rng.choices(ring.names, k=rng.randint(22, 30)) for _ in range(rng.randint(37, 50))]
    exponents = [tuple(map(word.count, ring.names)) for word in words]
    return ring.ctx.from_dict({e: coefficient(rng, ring, 14) for e in exponents})


def blocks(rng: Random, n: int, reducible: bool) -> Case:
    ring = Ring(names(n))
    triples = [[block(rng, ring) for _ in range(3)] for _ in range(40)]
    parts = [[a, b] if reducible else [a * b + c] for a, b, c in triples]
    return Case("factor", ring.variables, Q, [planted(ring, p) for p in parts])


def denominators(rng: Random) -> Case:
    """Many small factors with multiplicities, as in the denominators of loop integrals."""
    ring = Ring("dstm")
    pool = [sparse(rng, ring, rng.randint(2, 4), rng.randint(1, 3), 3) for _ in range(40)]
    problems = [planted(ring, rng.choices(pool, k=rng.randint(5, 12))) for _ in range(500)]
    return Case("factor", ring.variables, Q, problems)


def tiny(rng: Random) -> Case:
    ring = Ring("xyz")
    problems = [planted(ring, [sparse(rng, ring, 3, 3, 4) for _ in "ab"]) for _ in range(5000)]
    return Case("factor", ring.variables, Q, problems)


CASES: dict[str, Recipe] = {
    "n5-product": partial(blocks, n=5, reducible=True),
    "n8-product": partial(blocks, n=8, reducible=True),
    "n8-irreducible": partial(blocks, n=8, reducible=False),
    "denominators": denominators,
    "tiny": tiny,
}
