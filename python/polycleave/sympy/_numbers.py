"""Elements of number fields from expressions, without a minimal polynomial for each."""

from __future__ import annotations

import operator
from functools import reduce
from typing import Any

import sympy
from sympy.polys.polyerrors import CoercionFailed, IsomorphismFailed, NotAlgebraic

from polycleave._sympy_generators import is_plain


@sympy.cacheit  # type: ignore[untyped-decorator]
def from_radical(field: Any, radical: Any) -> Any:
    """None if it is not in the field."""
    try:
        return field(sympy.to_number_field(radical, field.ext).native_coeffs())
    except (NotAlgebraic, IsomorphismFailed):
        return None


def from_radicals(field: Any, number: Any) -> Any:
    """None unless the field holds each radical of the sum or product."""
    if number.is_Rational:
        return field([field.dom.from_sympy(number)])
    if number.is_Add or number.is_Mul:
        parts = [from_radicals(field, part) for part in number.args]
        if any(part is None for part in parts):
            return None
        return reduce(operator.add if number.is_Add else operator.mul, parts)
    is_root = number.is_Pow and number.base.is_Rational and number.exp.is_Rational
    return from_radical(field, number) if is_root or number is sympy.I else None


def in_number_field(field: Any, f: Any) -> Any:
    """SymPy also asks this of each power of a variable, to learn that it is no coefficient."""
    base = f.base if f.is_Pow and f.exp.is_Integer and f.exp else f
    if base.is_Symbol and is_plain(base):
        raise CoercionFailed(f"{f} is not a valid algebraic number in {field}")
    return from_radicals(field, f)
