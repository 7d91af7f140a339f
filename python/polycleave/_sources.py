"""Converts every kind of input to native polynomials."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Mapping, Sequence
from numbers import Rational
from typing import Any, TypeAlias

from polycleave import _from_flint, _native
from polycleave._errors import ReadingWarning, UsageError
from polycleave._field import UNSAID, FieldSpec

# The SymPy symbol that each name came from. Never changed once it is made.
Origins: TypeAlias = Mapping[str, Any]
NO_ORIGINS: Origins = {}


class Holder:
    """The data of a `Poly`."""

    __slots__ = ("_origins", "_raw")
    _raw: _native.Poly
    _origins: Origins


def merge(first: Origins, second: Origins) -> Origins:
    if not (first and second):
        return first or second
    for name in first.keys() & second.keys():
        if first[name] != second[name]:
            raise UsageError(f"two different symbols are named {name}")
    return {**first, **second}


def warn(messages: list[str]) -> None:
    """Blames the first caller outside this package."""
    for message in messages:
        level, frame = 1, sys._getframe()
        while frame.f_back and frame.f_globals.get("__package__") == __package__:
            level, frame = level + 1, frame.f_back
        warnings.warn(message, ReadingWarning, stacklevel=level)


def to_quotient(
    source: object, spec: FieldSpec, call: _native.Call, variables: Sequence[str] | None = None
) -> tuple[_native.Poly, _native.Poly | None, Origins]:
    """The numerator, any denominator, and where their symbols came from."""
    if isinstance(source, Holder):
        return spec.move(source._raw, call), None, source._origins
    if isinstance(source, str):
        (top, bottom), messages = _native.read(source, spec.build(call), variables, call)
        warn(messages)
        return top, bottom, NO_ORIGINS
    if isinstance(source, Rational):
        return spec.from_terms(UNSAID, [((), source)], (), call), None, NO_ORIGINS
    if _from_flint.is_flint(source):
        return _from_flint.convert(source, spec, call), None, NO_ORIGINS
    if "sympy" in sys.modules and isinstance(source, sys.modules["sympy"].Basic):
        from polycleave import _from_sympy

        return _from_sympy.convert(source, spec, call)
    raise TypeError(f"expected a polynomial or its text, not {type(source).__name__}")


def to_polynomial(
    source: object, spec: FieldSpec, call: _native.Call, variables: Sequence[str] | None = None
) -> tuple[_native.Poly, Origins]:
    top, bottom, origins = to_quotient(source, spec, call, variables)
    if bottom is not None:
        raise UsageError("expected a polynomial, but a variable is in a denominator")
    return top, origins
