"""The type of rational functions."""

from __future__ import annotations

import operator
from collections.abc import Callable
from numbers import Rational
from typing import Any, TypeAlias

from polycleave import _native
from polycleave._field import DEFAULT_CALL, UNSAID, FieldSpec
from polycleave._names import NO_ORIGINS, Origins, QuotientHolder, labels, relabelled
from polycleave._pickles import fields_of
from polycleave._poly import LATEX_TERMS, Number, Poly, Source, wrap
from polycleave._settings import Options, Unpack, settings
from polycleave._sources import merge, text_captures, to_quotient, warn

Raw: TypeAlias = _native.RationalFunction
Operation: TypeAlias = Callable[[Raw, Raw, _native.Call], Raw]

PICKLE_VERSION = 1


class RationalFunction(QuotientHolder):
    """A quotient of polynomials over a field, always in lowest terms. It is immutable.

    `source` and `denominator` are anything that `factor` takes, and so are the options. The
    operators also take a `Poly` or a number. Dividing by zero raises `UsageError`.

    >>> f = RationalFunction("1/(x - 1)")
    >>> f - 1 / RationalFunction("x + 1")
    RationalFunction('2/(x^2 - 1)')
    >>> RationalFunction("x^2 + 1", "x + 1", modulus=2)
    RationalFunction('x + 1', modulus=2)
    """

    __slots__ = ()

    def __init__(self, source: Source, denominator: Source = None, **options: Unpack[Options]):
        spec, call = settings(**options)
        self._raw, self._origins = to_function(source, spec, call)
        if denominator is not None:
            if isinstance(denominator, str | Rational):
                spec = self._field()
            bottom, origins = to_function(denominator, spec, call)
            self._raw, self._origins = self._raw.div(bottom, call), merge(self._origins, origins)

    @property
    def numerator(self) -> Poly:
        """With `denominator` it has no fractions in it, and over Q coprime integer coefficients."""
        return wrap(self._raw.cleared()[0], self._origins)

    @property
    def denominator(self) -> Poly:
        """That of a polynomial is a constant."""
        return wrap(self._raw.cleared()[1], self._origins)

    def to_sympy(self) -> Any:
        """A SymPy expression, in the very symbols that the input had."""
        return self.numerator.to_sympy() / self.denominator.to_sympy()

    _sympy_ = to_sympy

    def _field(self) -> FieldSpec:
        return FieldSpec.of(self._raw.quotient()[0])

    def _polynomial(self) -> Poly | None:
        top, bottom = self._raw.quotient()
        return wrap(top, self._origins) if bottom is None else None

    def _combine(self, other: object, operation: Operation, swap: bool = False) -> RationalFunction:
        if not isinstance(other, RationalFunction | Poly | Rational):
            return NotImplemented  # type: ignore[no-any-return]
        spec = self._field() if isinstance(other, Rational) else UNSAID
        raw, origins = to_function(other, spec, DEFAULT_CALL)
        left, right = (raw, self._raw) if swap else (self._raw, raw)
        return wrap_function(operation(left, right, DEFAULT_CALL), merge(self._origins, origins))

    def __add__(self, other: RationalFunction | Poly | Number) -> RationalFunction:
        return self._combine(other, Raw.add)

    def __sub__(self, other: RationalFunction | Poly | Number) -> RationalFunction:
        return self._combine(other, Raw.sub)

    def __rsub__(self, other: Poly | Number) -> RationalFunction:
        return self._combine(other, Raw.sub, swap=True)

    def __mul__(self, other: RationalFunction | Poly | Number) -> RationalFunction:
        return self._combine(other, Raw.mul)

    def __truediv__(self, other: RationalFunction | Poly | Number) -> RationalFunction:
        return self._combine(other, Raw.div)

    def __rtruediv__(self, other: Poly | Number) -> RationalFunction:
        return self._combine(other, Raw.div, swap=True)

    __radd__ = __add__
    __rmul__ = __mul__

    def __pow__(self, exponent: int) -> RationalFunction:
        return wrap_function(self._raw.pow(operator.index(exponent), DEFAULT_CALL), self._origins)

    def __neg__(self) -> RationalFunction:
        return wrap_function(-self._raw, self._origins)

    def __pos__(self) -> RationalFunction:
        return self

    def __bool__(self) -> bool:
        return bool(self._raw.quotient()[0])

    def __eq__(self, other: object) -> bool:
        """The same field and value. One without a denominator equals its `Poly`."""
        if isinstance(other, RationalFunction):
            return self._raw == other._raw
        return self._polynomial() == other if isinstance(other, Poly | Rational) else NotImplemented

    def __hash__(self) -> int:
        polynomial = self._polynomial()
        return hash(self._raw if polynomial is None else polynomial)

    def __str__(self) -> str:
        return relabelled(self._raw.write(False), self._origins)

    def __repr__(self) -> str:
        top = wrap(self._raw.quotient()[0], self._origins)
        field = {"modulus": top.modulus, "ext": top.ext, "params": top.params}
        keywords = "".join(f", {key}={value!r}" for key, value in field.items() if value)
        return f"RationalFunction({str(self)!r}{keywords})"

    def _repr_latex_(self) -> str | None:
        if sum(len(f or ()) for f in self._raw.quotient()) > LATEX_TERMS:
            return None
        if labels(self._origins):
            return self.to_sympy()._repr_latex_()  # type: ignore[no-any-return]
        return f"${self._raw.write(True)}$"

    def __getstate__(self) -> tuple[Any, ...]:
        return PICKLE_VERSION, self.numerator, self.denominator

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        top, bottom = fields_of(state, PICKLE_VERSION)
        self._raw, self._origins = Raw((top._raw, bottom._raw), DEFAULT_CALL), top._origins


def wrap_function(raw: Raw, origins: Origins) -> RationalFunction:
    f = object.__new__(RationalFunction)
    f._raw, f._origins = raw, origins
    return f


def to_function(source: Source, spec: FieldSpec, call: _native.Call) -> tuple[Raw, Origins]:
    if isinstance(source, RationalFunction) and spec == UNSAID and call.variables is None:
        return source._raw, source._origins
    if isinstance(source, str):
        raw, messages = Raw.read(source, spec.build(call), call)
        warn(messages + text_captures(raw.quotient()[0], source) if spec.ext else messages)
        return raw, NO_ORIGINS
    top, bottom, origins = to_quotient(source, spec, call)
    return Raw((top, bottom), call), origins
