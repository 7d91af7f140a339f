"""Determinants, resultants and discriminants, against FLINT's expansion of them.

FLINT expands over Q. An answer for the text as written must be the answer for that expansion, and
where FLINT has the field its multiplicities must be FLINT's too.
"""

from __future__ import annotations

import shlex
from collections.abc import Callable
from dataclasses import dataclass, replace
from math import prod
from random import Random

from bench.build import determinant, text
from bench.differential.batch import AGREED, Batch
from bench.differential.shapes import OWN_PRIMES
from bench.model import Answer, Field, Poly, Ring

OPERATION = "eliminate"
# python-flint 0.9 can overflow while it sorts factors modulo a larger prime.
FLINT_MODULUS = 2**31


@dataclass
class Written:
    """A text, and its value as a fraction."""

    text: str
    top: Poly
    bottom: Poly

    def expanded(self) -> str:
        return text(self.top) if self.bottom == 1 else f"({text(self.top)})/({text(self.bottom)})"


class Maker:
    """Draws texts whose value in the field is the image of their value over Q."""

    def __init__(self, rng: Random, ring: Ring) -> None:
        self.rng, self.modulus = rng, ring.over.modulus
        self.ring = Ring(ring.variables, replace(ring.over, modulus=0))
        self.one = self.ring("1")

    def reduced(self, f: Poly) -> Poly:
        """Without the terms that vanish in the field, so that it has its true degrees."""
        terms = self.ring.reduce(f).to_dict().items()
        kept = {e: c for e, c in terms if not self.modulus or int(c) % self.modulus}
        return self.ring.ctx.from_dict(kept)

    def polynomial(self, terms: int, degree: int) -> Poly:
        rng, f = self.rng, self.ring("0")
        for _ in range(terms):
            large = [rng.choice(OWN_PRIMES), rng.getrandbits(90)] * (rng.random() < 0.1)
            symbols = rng.choices(self.ring.ctx.gens(), k=rng.randint(0, degree))
            f += rng.choice([1, 1, -1, -1, 2, -3, 5, *large]) * prod(symbols, start=self.one)
        return self.reduced(f)

    def nonzero(self, terms: int, degree: int) -> Poly:
        f = self.polynomial(terms, degree)
        return self.one if f == 0 else f

    def matrix(self) -> list[list[Poly]]:
        rng = self.rng
        n, terms, degree = rng.randint(1, 5), rng.randint(1, 3), rng.randint(1, 2)
        pool = [self.polynomial(terms, degree) for _ in range(n * n)]
        patterns: list[Callable[[int, int], Poly]] = [
            lambda i, j: pool[n * i + j],
            lambda i, j: pool[n * i + j] * (rng.random() < 0.5),
            lambda i, j: pool[n * min(i, j) + max(i, j)],
            lambda i, j: pool[n * min(i, j) + max(i, j)] * ((i > j) - (i < j)),
            lambda i, j: pool[abs(i - j)],
            lambda i, j: pool[(i - j) % n],
            lambda i, j: pool[i] ** j if n < 5 else pool[i + j],
            lambda i, j: pool[n * i + j] * (i // 2 <= j // 2),
            lambda i, j: pool[n * (i % 2) + j % 2] * (i // 2 == j // 2),
            lambda i, j: pool[i] * pool[-j] + (i == j) * rng.choice([0, pool[0]]),
        ]
        entry = rng.choice(patterns)
        rows = [[entry(i, j) for j in range(n)] for i in range(n)]
        for _ in range(rng.choice([0, 0, 2 * n]) * (n > 1)):
            i, j = rng.sample(range(n), 2)
            rows[i] = [f + g for f, g in zip(rows[i], rows[j], strict=True)]
            rows = [list(column) for column in zip(*rows, strict=True)]
        if n > 1 and rng.random() < 0.1:
            rows[0] = [pool[0] * f - g for f, g in zip(rows[1], rows[-1], strict=True)]
        return rng.sample(rows, n) if rng.random() < 0.3 else rows

    def determinant(self) -> Written:
        rows = self.matrix()
        cells, bottom = [[text(f) for f in row] for row in rows], self.one
        for _ in range(self.rng.choice([0, 0, 0, 1, 3])):
            i, j = self.rng.randrange(len(rows)), self.rng.randrange(len(rows))
            divisor = self.nonzero(2, 1)
            cells[i][j], bottom = f"({cells[i][j]})/({text(divisor)})", bottom * divisor
            rows[i] = [f if k == j else f * divisor for k, f in enumerate(rows[i])]
        inside = "[" + ",".join(f"[{','.join(row)}]" for row in cells) + "]"
        braces = inside.replace("[", "{").replace("]", "}")
        spellings = [f"det({inside})", f"Det[{braces}]", f"Matrix({inside}).det()"]
        return Written(self.rng.choice(spellings), determinant(self.ring, rows), bottom)

    def operand(self, x: str, shared: Poly) -> Written:
        """Its leading coefficient is often a polynomial, a multiple of a prime of ours, or zero."""
        rng, variable = self.rng, self.ring(x)
        if rng.random() < 0.1:
            inner = self.determinant()
            if inner.bottom == 1 and inner.top.total_degree() <= 4:
                return Written(f"{inner.text}+{x}", self.reduced(inner.top + variable), self.one)
        lead = rng.choice([self.one, self.polynomial(2, 1), OWN_PRIMES[0] * self.one])
        f = lead * variable ** rng.randint(1, 3) + self.polynomial(4, 2)
        f *= rng.choice([self.one, self.one, shared, self.polynomial(2, 1)])
        vanishing = f"{self.modulus}*{x}^9"
        return Written(f"{vanishing}+({text(f)})", self.reduced(f), self.one)

    def elimination(self) -> Written:
        x = self.rng.choice(self.ring.variables)
        shared = self.polynomial(3, 1)
        f, g = self.operand(x, shared), self.operand(x, shared)
        if self.rng.random() < 0.5:
            value = f.top.resultant(g.top, x) if f.top != 0 and g.top != 0 else self.ring("0")
            return Written(f"resultant({f.text},{g.text},{x})", value, self.one)
        has_x = f.top.degrees()[self.ring.names.index(x)] > 0
        value = f.top.discriminant(x) if has_x else self.ring("0")
        return Written(f"discriminant({f.text},{x})", value, self.one)

    def expression(self) -> Written:
        a = self.rng.choice([self.determinant, self.elimination])()
        f, kind = self.nonzero(3, 2), self.rng.randrange(10 if len(a.top) < 30 else 2)
        if kind == 1:
            return Written(f"({text(f)})*{a.text}", f * a.top, a.bottom)
        if kind == 2:
            top = a.top**2 - (f * a.bottom) ** 2
            return Written(f"{a.text}^2-({text(f)})^2", top, a.bottom**2)
        if kind == 3:
            return Written(f"{a.text}/({text(f)})^2+1", a.top + f**2 * a.bottom, f**2 * a.bottom)
        if kind == 4:
            top = a.top**2 - (f * a.bottom) ** 2
            nested = f"det([[{a.text},{text(f)}],[{text(f)},{a.text}]])"
            return Written(nested, top, a.bottom**2)
        return a


def flint_multiplicities(ring: Ring, written: Written) -> list[int] | None:
    if ring.over != Field(ring.over.modulus) or ring.over.modulus > FLINT_MODULUS:
        return None
    top, bottom = ring(text(written.top)), ring(text(written.bottom))
    if top == 0:
        return []
    common = top.gcd(bottom)
    above, below = ((f / common).factor()[1] for f in (top, bottom))
    return sorted([int(k) for _, k in above] + [-int(k) for _, k in below])


def verdict(ring: Ring, written: Written, answer: Answer, expected: Answer) -> str:
    for found in (answer, expected):
        if "error" in found:
            return f"{found['error']['kind']}: {found['error']['message']}"
    if any(answer.get(key) != expected.get(key) for key in ("unit", "factors", "polynomial")):
        return "not the answer for the expansion"
    if "factors" in answer:
        multiplicities = sorted(factor["multiplicity"] for factor in answer["factors"])
        if flint_multiplicities(ring, written) not in (None, multiplicities):
            return "not FLINT's multiplicities"
    return AGREED


def trials(rng: Random, batch: Batch, size: int) -> list[tuple[str, str]]:
    """For each input its verdict, and the command that shows it."""
    if not all(minimal.startswith("a") for minimal in batch.ring.over.tower):
        batch = replace(batch, ring=Ring(batch.ring.variables))  # FLINT's residues need integers
    operation, *flags = rng.choice(
        [
            ["expand"],
            ["factor"],
            ["factor", "--method", "black-box"],
            ["factor", "--method", "black-box"],
            ["factor", "--method", "black-box", "--certain"],
        ]
    )
    order = ["--vars", ",".join(batch.ring.variables)]
    plain = replace(batch, operation=operation, method="auto", flags=order)
    tested = replace(plain, flags=[*order, *batch.flags, *flags])
    maker = Maker(rng, batch.ring)
    inputs = [maker.expression() for _ in range(size)]
    answers = tested.answers([f"{written.text};\n" for written in inputs])
    expected = plain.answers([f"{written.expanded()};\n" for written in inputs])
    return [
        (verdict(batch.ring, written, *both), shlex.join([*tested.command(), "--", written.text]))
        for written, *both in zip(inputs, answers, expected, strict=True)
    ]
