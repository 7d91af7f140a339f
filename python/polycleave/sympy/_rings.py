"""Carries elements of SymPy's sparse polynomial rings to polycleave and back, term by term."""

from __future__ import annotations

from collections import defaultdict
from fractions import Fraction
from functools import reduce
from typing import Any

import sympy
from sympy.polys.rings import PolyRing, sring

from polycleave import Poly
from polycleave._from_sympy import expanded_terms

Element = Any  # a PolyElement; SymPy has no types to check against
Options = dict[str, Any]

GENERATOR = "a"


def read(
    expressions: list[Any], gens: tuple[Any, ...], options: Options
) -> tuple[Any, list[Element]]:
    """The ring that SymPy chooses for the expressions or `Poly`s, and each as its element."""
    if all(isinstance(f, sympy.Poly) for f in expressions):
        polys = [sympy.Poly(f, *gens, **options) for f in expressions]
        widest = reduce(lambda f, g: f.unify(g)[0], polys)
        ring = PolyRing(widest.gens, widest.domain)
        return ring, [ring.from_dict(widest.unify(f)[1].as_dict(native=True)) for f in polys]
    expressions = [f.as_expr() for f in expressions]
    # SymPy's expansion is slow even when there is nothing to expand.
    shortcut = {"expand": False} if all(map(expanded_terms, expressions)) else {}
    ring, elements = sring(expressions, *gens, **(options | shortcut))
    return ring, elements


def as_poly(f: Element) -> Any:
    return sympy.Poly.from_dict(dict(f), *f.ring.symbols, domain=f.ring.domain)


def is_gaussian(domain: Any) -> bool:
    return bool(domain.is_GaussianRing or domain.is_GaussianField)


def is_supported(domain: Any) -> bool:
    if domain.is_PolynomialRing:
        return bool(domain.domain.is_ZZ or domain.domain.is_QQ)
    if domain.is_FiniteField:
        return bool(domain.is_Field)
    return bool(domain.is_ZZ or domain.is_QQ or domain.is_AlgebraicField or is_gaussian(domain))


def fraction(c: Any) -> int | Fraction:
    top, bottom = int(c.numerator), int(c.denominator)
    return top if bottom == 1 else Fraction(top, bottom)


class Bridge:
    """Between one ring with a supported domain and polycleave.

    A coefficient is itself a polynomial: in no symbol, in the generator of a number field, or
    in the symbols of a domain such as ZZ[y], which polycleave takes as further variables.
    """

    def __init__(self, ring: Any) -> None:
        self.ring, self.domain = ring, ring.domain
        self.symbols = [f"x{i}" for i in range(ring.ngens)]
        self.modulus = int(self.domain.mod) if self.domain.is_FiniteField else None
        self.ext = []
        if self.domain.is_PolynomialRing:
            self.symbols += [f"y{i}" for i in range(self.domain.ngens)]
        elif self.domain.is_AlgebraicField or is_gaussian(self.domain):
            minimal = [1, 0, 1] if is_gaussian(self.domain) else self.domain.mod.to_list()
            powers = enumerate(reversed(minimal))
            self.ext.append("+".join(f"({fraction(c)})*{GENERATOR}^{k}" for k, c in powers))
            self.symbols.append(GENERATOR)

    def _split(self, c: Any) -> list[tuple[tuple[int, ...], Any]]:
        if self.domain.is_PolynomialRing:
            return list(c.items())
        if self.ext:
            powers = [c.x, c.y] if is_gaussian(self.domain) else c.to_list()[::-1]
            return [((k,), part) for k, part in enumerate(powers) if part]
        return [((), int(c) if self.modulus else c)]

    def _join(self, parts: dict[tuple[int, ...], int | Fraction]) -> Any:
        if not (self.ext or self.domain.is_PolynomialRing):
            c = parts[()]
            return self.domain(c) if isinstance(c, int) else self.domain(*c.as_integer_ratio())
        rationals = {e: sympy.QQ(c.numerator, c.denominator) for e, c in parts.items()}
        if self.domain.is_PolynomialRing:
            return self.domain.ring.from_dict(rationals, sympy.QQ)
        powers = [rationals.get((k,), sympy.QQ.zero) for k in range(max(parts)[0] + 1)]
        return self.domain(*powers) if is_gaussian(self.domain) else self.domain(powers[::-1])

    def send(self, f: Element) -> Poly:
        terms = {e + k: fraction(part) for e, c in f.items() for k, part in self._split(c)}
        return Poly.from_terms(terms, self.symbols, modulus=self.modulus, ext=self.ext)

    def receive(self, f: Poly) -> Element:
        grouped: dict[tuple[int, ...], dict[tuple[int, ...], int | Fraction]] = defaultdict(dict)
        for e, c in f.terms(self.symbols).items():
            grouped[e[: self.ring.ngens]][e[self.ring.ngens :]] = c
        return self.ring.from_dict({e: self._join(parts) for e, parts in grouped.items()})

    def receive_normal(self, f: Poly) -> Element:
        """The associate that SymPy prefers: monic over a field, else primitive and positive."""
        g = self.receive(f)
        if self.domain.is_Field:
            return g.monic()
        if self.domain.is_GaussianRing:
            g = g.primitive()[1]
        return g.mul_ground(self.domain.canonical_unit(g.LC))
