"""Products in which most terms come from many pairs, as in nearly all real input."""

from __future__ import annotations

from functools import partial
from random import Random

from bench.build import common_factor, dense, determinant, known, names, product, sparse
from bench.cases.gcd import gcds
from bench.cases.structured import matrix
from bench.model import GF31, GF61, Case, Field, Q, Recipe, Ring

FIELDS = {"3": Field(3), "101": Field(101), "31": GF31, "61": GF61, "255": Field(2**255 - 19)}


def colliding(
    rng: Random, n: int, sizes: list[int], degree: int, over: Field = Q, bits: int = 14
) -> Case:
    ring = Ring(names(n), over)
    ends = ring(f"x1^{degree}+x{n}^{degree}+1")
    parts = [sparse(rng, ring, size, degree, bits) + ends for size in sizes]
    return product(ring, parts, irreducible=True)


def full(rng: Random, n: int, degrees: list[int], over: Field = Q, bits: int = 14) -> Case:
    ring = Ring(names(n), over)
    return product(ring, [dense(rng, ring, d, bits) for d in degrees], irreducible=min(degrees) > 3)


def sheared(rng: Random, n: int, terms: int, degree: int) -> Case:
    """Sparse factors, seen in other affine coordinates."""
    ring = Ring(names(n))
    v = ring.ctx.gens()
    images = [v[i] + rng.randint(1, 5) * v[(i + 1) % n] + i % 2 for i in range(n)]
    return product(ring, [(sparse(rng, ring, terms, degree) + 1).compose(*images) for _ in "ab"])


def alternant(rng: Random, exponents: list[int]) -> Case:
    """A Schur polynomial times the Vandermonde determinant."""
    n = len(exponents)
    ring = Ring(names(n))
    rows = [[ring(f"{x}^{e}") for e in exponents] for x in ring.variables]
    return known(ring, determinant(ring, rows), n * (n - 1) // 2 + 1)


def repeated(rng: Random, n: int, powers: list[int], over: Field = Q) -> Case:
    ring = Ring(names(n), over)
    parts = [sparse(rng, ring, 4, 2, 2) + 1 for _ in powers]
    return product(ring, [f for f, power in zip(parts, powers, strict=True) for _ in range(power)])


def dense_gcds(rng: Random, n: int, degree: int, bits: int, count: int, over: Field = Q) -> Case:
    ring = Ring(names(n), over)
    triples = [[dense(rng, ring, degree, bits) for _ in range(3)] for _ in range(count)]
    return Case("gcd", ring.variables, over, [common_factor(ring, *t) for t in triples])


CASES: dict[str, Recipe] = {
    "n4-2x1500": partial(colliding, n=4, sizes=[1500] * 2, degree=14),
    "n8-2x1000": partial(colliding, n=8, sizes=[1000] * 2, degree=6),
    "n12-2x600": partial(colliding, n=12, sizes=[600] * 2, degree=4),
    "n6-4x60": partial(colliding, n=6, sizes=[60] * 4, degree=4),
    "n5-1000bits": partial(colliding, n=5, sizes=[400] * 2, degree=9, bits=1000),
    **{
        f"n6-gf{label}": partial(colliding, n=6, sizes=[500] * 2, degree=8, over=over)
        for label, over in FIELDS.items()
    },
    "dense-n3": partial(full, n=3, degrees=[40, 40]),
    "dense-n7": partial(full, n=7, degrees=[5, 5]),
    "dense-n3-gf3": partial(full, n=3, degrees=[15] * 3, over=Field(3)),
    "dense-n3-10000bits": partial(full, n=3, degrees=[8, 8], bits=10000),
    "linear-n3": partial(full, n=3, degrees=[1] * 60, bits=4),
    "linear-n4-gf7": partial(full, n=4, degrees=[1] * 24, over=Field(7)),
    "sheared": partial(sheared, n=6, terms=15, degree=8),
    "alternant": partial(alternant, exponents=[12, 8, 6, 3, 1, 0]),
    "repeated": partial(repeated, n=4, powers=[14, 9, 5, 1]),
    "vandermonde-9": partial(matrix, n=9, entry=lambda i, j: f"x{i + 1}^{j}", factors=36),
    "circulant-12": partial(matrix, n=12, entry=lambda i, j: f"x{(i - j) % 12 + 1}", factors=6),
    "gcd-n6": partial(gcds, n=6, sizes=[1000] * 3, degree=8, over=Q, count=1),
    "gcd-n6-gf3": partial(gcds, n=6, sizes=[500] * 3, degree=8, over=Field(3), count=1),
    "gcd-n2-many": partial(gcds, n=2, sizes=[30, 40, 40], degree=10, over=Q, count=1000),
    "gcd-n1-many": partial(dense_gcds, n=1, degree=20, bits=60, count=2000),
    "gcd-n1-long": partial(dense_gcds, n=1, degree=1000, bits=1000, count=1),
}
