"""Short polynomials over large fields, where the field's arithmetic is the whole cost."""

from __future__ import annotations

from functools import partial
from random import Random

import flint

from bench.build import known, univariate
from bench.model import Case, Field, Recipe, Ring


def over_large_field(rng: Random, p: int, k: int, degree: int, in_prime_field: bool) -> Case:
    minimal = flint.fq_default_ctx(p, k, "a").modulus()
    field = flint.fq_default_ctx(modulus=minimal, var="a")
    ring = Ring("x", Field(p, (), (str(univariate(Ring("a"), minimal.coeffs())).replace(" ", ""),)))
    rows = [[rng.randrange(p) for _ in range(1 if in_prime_field else k)] for _ in range(degree)]
    elements = [field(flint.fmpz_poly(row)) for row in [*rows, [1]]]
    f = flint.fq_default_poly_ctx(field)(elements)  # type: ignore[arg-type]  # the stubs lack lists
    terms = {(j, i): c for i, row in enumerate([*rows, [1]]) for j, c in enumerate(row) if c}
    case = known(ring, ring.ctx.from_dict(terms), 0)
    case.problems[0].multiplicities = sorted(int(k) for _, k in f.factor()[1])
    return case


def over_tower(rng: Random, text: str, tower: list[str], factors: int) -> Case:
    ring = Ring("x", Field(0, (), tuple(tower)))
    return known(ring, ring.reduce(ring(text)), factors)


QUINTIC = [
    "a^5-a-1",
    "b^4+a*b^3+a^2*b^2+a^3*b+a^4-1",
    "c^3+(b+a)*c^2+(b^2+a*b+a^2)*c+b^3+a*b^2+a^2*b+a^3",
    "d^2+(c+b+a)*d+c^2+(b+a)*c+b^2+a*b+a^2",
]
KUMMER = ["w^2+w+1", "r^7-13", "z^6+z^5+z^4+z^3+z^2+z+1"]
SIX_ROOTS = [f"r{p}^2-{p}" for p in (3, 5, 7, 11, 13, 17)]

CASES: dict[str, Recipe] = {
    "gf401^156": partial(over_large_field, p=401, k=156, degree=5, in_prime_field=False),
    "gf3^120-subfield": partial(over_large_field, p=3, k=120, degree=24, in_prime_field=True),
    "gf2^571": partial(over_large_field, p=2, k=571, degree=12, in_prime_field=False),
    "gf127bit^24": partial(over_large_field, p=2**127 - 1, k=24, degree=12, in_prime_field=False),
    "kummer-84": partial(over_tower, text="x^8+6*x^4+1", tower=KUMMER, factors=1),
    "six-roots-64": partial(over_tower, text="x^4+1", tower=SIX_ROOTS, factors=1),
    "splitting-120-quintic": partial(over_tower, text="x^5-x-1", tower=QUINTIC, factors=5),
    "splitting-120-quadratic": partial(over_tower, text="x^2-2869", tower=QUINTIC, factors=2),
}
