"""Builds SymPy expressions, term by term."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import sympy

from polycleave import _native


def expression(f: _native.Poly, known: Mapping[str, Any]) -> Any:
    """`known` has the symbols that the input came with, and so their assumptions."""
    radicals = set(f.field.extensions).intersection(f.symbols)
    values = {s: known.get(s, sympy.Symbol(s)) for s in f.symbols if s not in radicals}
    bases = [sympy.sympify(s, locals=values) if s in radicals else values[s] for s in f.symbols]
    terms = (
        sympy.Mul(
            sympy.Rational(c.numerator, c.denominator),
            *(base**e for base, e in zip(bases, exponents, strict=True) if e),
        )
        for exponents, c in f.terms(f.symbols).items()
    )
    top, bottom = sympy.Add(*terms), f.denominator()
    return top if bottom is None else top / expression(bottom, known)


def product(unit: Any, powers: Iterable[tuple[Any, Any]]) -> Any:
    """Multiplies without the distribution that turns 2*(x + 1) into 2*x + 2."""
    rest = sympy.Mul(*(base**exponent for base, exponent in powers))
    if unit.is_Number and rest.is_Add and unit not in (0, 1, -1):
        return sympy.Mul(unit, rest, evaluate=False)
    return unit * rest
