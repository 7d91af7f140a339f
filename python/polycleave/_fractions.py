"""Lowest terms, partial fractions, and common multiples."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import reduce
from math import prod
from typing import Any, TypeAlias

from polycleave import _native
from polycleave._names import labels, name_of, relabelled
from polycleave._operations import operands
from polycleave._pickles import fields_of
from polycleave._poly import LATEX_TERMS, Poly, Source, wrap
from polycleave._rational_function import RationalFunction, to_function
from polycleave._settings import Options, Unpack, settings

Term: TypeAlias = tuple[Poly, list[tuple[Poly, int]]]

PICKLE_VERSION = 1


@dataclass(repr=False)
class PartialFractions:
    """What `apart` returns: a sum of `terms`, over which it iterates.

    Each is a numerator, and the irreducible factors of its denominator with their multiplicities.

    >>> apart("1/(x^2 + x)").terms
    [(Poly('1'), [(Poly('x'), 1)]), (Poly('-1'), [(Poly('x + 1'), 1)])]
    """

    terms: list[Term]
    _text: str = field(compare=False)
    _latex: str = field(compare=False)

    def fractions(self) -> list[RationalFunction]:
        """The terms, each multiplied out."""
        return [RationalFunction(top, prod(f**k for f, k in below)) for top, below in self]

    def to_sympy(self) -> Any:
        """The sum as a SymPy expression, in the very symbols that the input had."""
        from sympy import Add, Mul

        def term(top: Poly, below: list[tuple[Poly, int]]) -> Any:
            return Mul(top.to_sympy(), *(f.to_sympy() ** -k for f, k in below))

        return Add(*(term(top, below) for top, below in self))

    _sympy_ = to_sympy

    def __iter__(self) -> Iterator[Term]:
        return iter(self.terms)

    def __len__(self) -> int:
        return len(self.terms)

    def __repr__(self) -> str:
        return self._text

    def _repr_latex_(self) -> str | None:
        if sum(len(top) + sum(len(f) for f, _ in below) for top, below in self) > LATEX_TERMS:
            return None
        if any(labels(top._origins) for top, _ in self):
            return self.to_sympy()._repr_latex_()  # type: ignore[no-any-return]
        return f"${self._latex}$"

    def __getstate__(self) -> tuple[Any, ...]:
        return PICKLE_VERSION, self.terms, self._text, self._latex

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self.terms, self._text, self._latex = fields_of(state, PICKLE_VERSION)


def cancel(f: Source, **options: Unpack[Options]) -> RationalFunction:
    """f in lowest terms. The options are those of `factor`.

    The factors of the denominators in one text are remembered for the next, in bounded memory.

    >>> cancel("(x^2 - 1)/(2*x + 2)")
    RationalFunction('(x - 1)/2')
    """
    return RationalFunction(f, **options)


def apart(f: Source, variable: object = None, **options: Unpack[Options]) -> PartialFractions:
    """The partial fractions in `variable`, or else in all at once. Options as for `factor`.

    >>> apart("1/(x^2 - a^2)", "x")
    -1/(2*a*(a - x)) - 1/(2*a*(a + x))
    >>> apart("1/(x*(x*y + 1))")
    1/x - y/(x*y + 1)
    """
    spec, call = settings(**options)
    # A forced method is meant for the denominator, and not for reading.
    _, reading = settings(**(options | {"method": "auto", "progress": None}))
    raw, origins = to_function(f, spec, reading)
    found, text, latex = raw.apart(None if variable is None else name_of(variable, origins), call)
    call.finish()
    terms = [
        (wrap(top, origins), [(wrap(g, origins), k) for g, k in below]) for top, below in found
    ]
    return PartialFractions(terms, relabelled(text, origins), latex)


def lcm(f: Source, g: Source, *more: Source, **options: Unpack[Options]) -> Poly:
    """The least common multiple. The options are those of `factor`.

    >>> lcm("2*x^2 - 2", "3*x + 3")
    Poly('6*x^2 - 6')
    """
    raws, origins, call = operands((f, g, *more), options)
    return wrap(reduce(lambda a, b: _native.lcm(a, b, call), raws), origins)


def cofactors(f: Source, g: Source, **options: Unpack[Options]) -> tuple[Poly, Poly, Poly]:
    """The gcd, then f over it, then g over it. The options are those of `factor`.

    >>> cofactors("x^2 - 1", "x^2 + x")
    (Poly('x + 1'), Poly('x - 1'), Poly('x'))
    """
    (a, b), origins, call = operands((f, g), options)
    common, left, right = _native.cofactors(a, b, call)
    return wrap(common, origins), wrap(left, origins), wrap(right, origins)
