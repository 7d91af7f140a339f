"""The results of factoring."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from polycleave import _native
from polycleave._field import DEFAULT_CALL
from polycleave._pickles import fields_of
from polycleave._poly import LATEX_TERMS, Poly, wrap
from polycleave._sources import Origins

PICKLE_VERSION = 1


class Factorization:
    """A constant `unit` times `factors`, which are pairs of a `Poly` and its multiplicity.

    Multiplicities are negative for the factors of a denominator.

    >>> Factorization(Poly(2), [(Poly("x + 1"), 2)]).expand()
    Poly('2*x^2 + 4*x + 2')
    """

    __slots__ = ("factors", "unit")

    def __init__(self, unit: Poly, factors: Iterable[tuple[Poly, int]]) -> None:
        self.unit, self.factors = unit, list(factors)

    def _raw(self) -> _native._Product:
        return self.unit._raw, [(f._raw, multiplicity) for f, multiplicity in self.factors]

    def expand(self) -> Poly:
        """The product, multiplied out. It must be a polynomial."""
        return wrap(_native.expand(self._raw(), DEFAULT_CALL), self.unit._origins)

    def to_sympy(self) -> Any:
        """The product as a SymPy expression, in the very symbols that the input had."""
        from polycleave import _to_sympy

        return _to_sympy.product(self.unit.to_sympy(), ((f.to_sympy(), k) for f, k in self.factors))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Factorization):
            return NotImplemented
        return (self.unit, self.factors) == (other.unit, other.factors)

    def __repr__(self) -> str:
        return _native.write_product(self._raw(), False)

    def _repr_latex_(self) -> str | None:
        short = sum(len(f) for f, _ in self.factors) <= LATEX_TERMS
        return f"${_native.write_product(self._raw(), True)}$" if short else None

    def __getstate__(self) -> tuple[Any, ...]:
        return PICKLE_VERSION, self.unit, self.factors

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self.unit, self.factors = fields_of(state, PICKLE_VERSION)


def wrap_product(product: _native._Product, origins: Origins) -> Factorization:
    unit, factors = product
    return Factorization(wrap(unit, origins), [(wrap(f, origins), k) for f, k in factors])


@dataclass
class AbsoluteFactor:
    """A class of conjugate factors that stay irreducible over every extension."""

    factor: Poly
    """One of them, over the least extension that holds it."""
    minimal_polynomial: Poly | None
    """That of the extension's new generator, if there is one."""
    conjugates: int
    """How many there are."""
    multiplicity: int
    """The multiplicity of each."""
    norm: Poly
    """Their product up to a constant: an irreducible factor over the original field."""

    def __getstate__(self) -> tuple[Any, ...]:
        return PICKLE_VERSION, vars(self)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        vars(self).update(*fields_of(state, PICKLE_VERSION))
