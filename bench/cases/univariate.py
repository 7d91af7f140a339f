"""The classical hard cases over Z, and random ones over finite fields."""

from __future__ import annotations

from functools import partial
from math import prod
from pathlib import Path
from random import Random

import flint

from bench.build import (
    known,
    product,
    swinnerton_dyer,
    univariate,
)
from bench.model import GF2, GF61, Case, Field, Q, Recipe, Ring


def published(rng: Random, file: Path, factors: int) -> Case:
    ring = Ring("x")
    words = file.read_text().split()
    return known(ring, univariate(ring, [flint.fmpz(w) for w in words[1:]]), factors)


def swinnerton(rng: Random, orders: list[int]) -> Case:
    ring = Ring("x")
    return known(ring, prod(swinnerton_dyer(ring, n) for n in orders), len(orders))


def random_univariate(rng: Random, degrees: list[int], over: Field) -> Case:
    ring = Ring("x", over)
    bound = over.modulus or 2**64
    parts = [[rng.randrange(bound) for _ in range(d)] + [1] for d in degrees]
    return product(ring, [univariate(ring, p) for p in parts], irreducible=not over.modulus)


# The number of irreducible factors of each.
PUBLISHED = {"P1": 36, "P2": 12, "P3": 16, "P4": 2, "P5": 1, "P6": 6, "P7": 1, "P8": 1}
PUBLISHED |= {"T1": 2, "T2": 2, "T3": 4, "H1": 28, "H2": 6, "C1": 32, "M12_5": 1, "M12_6": 2}


def from_data(folder: Path) -> dict[str, Recipe]:
    """The cases of Zimmermann, van Hoeij and others, in the format that FLINT distributes."""
    files = {name: folder / "univariate" / f"{name}.txt" for name in PUBLISHED}
    return {
        name: partial(published, file=file, factors=PUBLISHED[name])
        for name, file in files.items()
        if file.exists()
    }


CASES: dict[str, Recipe] = {
    "S9": partial(swinnerton, orders=[9]),
    "S7xS8": partial(swinnerton, orders=[7, 8]),
    "z-3x500": partial(random_univariate, degrees=[500] * 3, over=Q),
    "gf2-20000": partial(random_univariate, degrees=[20000], over=GF2),
    "gf17-5000": partial(random_univariate, degrees=[5000], over=Field(17)),
    "gf61-3000": partial(random_univariate, degrees=[3000], over=GF61),
    "gf255bit-400": partial(random_univariate, degrees=[400], over=Field(2**255 - 19)),
}
