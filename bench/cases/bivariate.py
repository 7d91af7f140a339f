"""Dense bivariate products, the setting of Lecerf."""

from __future__ import annotations

from functools import partial
from random import Random

from bench.build import (
    dense,
    known,
    product,
)
from bench.model import GF2, GF31, GF61, Case, Field, Q, Recipe, Ring


def dense_product(rng: Random, degrees: list[int], over: Field, bits: int = 14) -> Case:
    ring = Ring("xy", over)
    return product(ring, [dense(rng, ring, d, bits) for d in degrees])


def always_splits(rng: Random, roots: int, over: Field) -> Case:
    """The norm of x + sqrt(y+a1) + ... : irreducible, but every fibre mod p splits finely."""
    ring = Ring("rxy", over)
    f = ring("x")
    r, x, y = ring.ctx.gens()
    for a in rng.sample(range(1, 30), roots):
        f = (f.compose(r, x + r, y) * f.compose(r, x - r, y)) % (r**2 - y - a)
    plane = Ring("xy", over)
    return known(plane, plane(str(f)), 1)


CASES: dict[str, Recipe] = {
    "gf31-2x200": partial(dense_product, degrees=[200, 200], over=GF31),
    "gf61-20x15": partial(dense_product, degrees=[15] * 20, over=GF61),
    "gf2-2x200": partial(dense_product, degrees=[200, 200], over=GF2),
    "z-2x80": partial(dense_product, degrees=[80, 80], over=Q),
    "z-8x12-200bits": partial(dense_product, degrees=[12] * 8, over=Q, bits=200),
    "gf31-always-splits": partial(always_splits, roots=8, over=GF31),
}
