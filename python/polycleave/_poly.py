"""The polynomial type."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from numbers import Rational
from typing import Any, TypeAlias

from polycleave import _native
from polycleave._errors import LimitError, UsageError
from polycleave._field import DEFAULT_CALL, UNSAID, FieldSpec, Texts, names
from polycleave._pickles import fields_of
from polycleave._sources import NO_ORIGINS, Holder, Origins, merge, to_polynomial

# Also SymPy's and python-flint's types, which cannot be named without depending on them.
Source: TypeAlias = "Poly | str | int | Fraction | Any"
Number: TypeAlias = int | Fraction
Terms: TypeAlias = dict[tuple[int, ...], Number]
Operation: TypeAlias = Callable[[_native.Poly, _native.Poly, _native.Call], _native.Poly]

LATEX_TERMS = 500  # a notebook stalls on much more
PICKLE_VERSION = 1


class Poly(Holder):
    """An expanded polynomial in named variables over a field. It is immutable.

    `source` is a text, a number, another `Poly`, a SymPy expression or `Poly`, or a
    python-flint polynomial. `modulus`, `ext` and `params` give the field, as for `factor`.
    For a text, `variables` fixes the names and their order.

    >>> x, y = Poly("x"), Poly("y")
    >>> (x + y) * (x - y) == Poly("x^2 - y^2")
    True
    >>> Poly("3x2y + 1/2", modulus=7, variables="x, y")
    Poly('3*x^2*y + 4', modulus=7)
    """

    __slots__ = ()

    def __init__(
        self,
        source: Source,
        *,
        modulus: int | None = None,
        ext: Texts = (),
        params: Texts = (),
        variables: Texts | None = None,
    ) -> None:
        if not (variables is None or isinstance(source, str)):
            raise UsageError("variables apply only to a text")
        spec = FieldSpec.given(modulus, ext, params)
        order = None if variables is None else names(variables)
        self._raw, self._origins = to_polynomial(source, spec, DEFAULT_CALL, order)

    @staticmethod
    def from_terms(
        terms: Mapping[tuple[int, ...], Number] | Iterable[tuple[Sequence[int], Number]],
        symbols: Texts,
        *,
        modulus: int | None = None,
        ext: Texts = (),
        params: Texts = (),
    ) -> Poly:
        """The sum of terms, each with one exponent for every one of `symbols`.

        Symbols that are not generators or parameters of the field are the variables.

        >>> Poly.from_terms({(2, 0): 1, (0, 1): Fraction(-1, 2)}, "x, y")
        Poly('x^2 - 1/2*y')
        """
        pairs = terms.items() if isinstance(terms, Mapping) else terms
        spec = FieldSpec.given(modulus, ext, params)
        return wrap(spec.from_terms(UNSAID, pairs, names(symbols), DEFAULT_CALL), NO_ORIGINS)

    def terms(self, symbols: Texts | None = None) -> Terms:
        """The coefficient of each monomial, the leading one first.

        Exponents refer to `symbols`, by default `self.symbols`. In characteristic p the
        coefficients are least residues. With parameters, divide by `self.denominator`.

        >>> Poly("x^2 - y/2").terms()
        {(2, 0): 1, (0, 1): Fraction(-1, 2)}
        """
        return self._raw.terms(self._raw.symbols if symbols is None else names(symbols))

    @property
    def variables(self) -> tuple[str, ...]:
        """The variables, the most significant first. Not all of them need occur."""
        return tuple(self._raw.variables)

    @property
    def symbols(self) -> tuple[str, ...]:
        """The variables, then the field's generators from last to first, then its parameters."""
        return tuple(self._raw.symbols)

    @property
    def degrees(self) -> tuple[int, ...]:
        """The degree in each of `variables`."""
        return tuple(self._raw.degrees())

    @property
    def denominator(self) -> Poly | None:
        """The common denominator of the coefficients, if a parameter occurs in it."""
        bottom = self._raw.denominator()
        return None if bottom is None else wrap(bottom, self._origins)

    @property
    def modulus(self) -> int | None:
        """The characteristic of the field, unless it is zero."""
        return self._raw.field.characteristic or None

    @property
    def ext(self) -> tuple[str, ...]:
        """The field's radicals and minimal polynomials, in the order of adjoining."""
        return tuple(self._raw.field.extensions)

    @property
    def params(self) -> tuple[str, ...]:
        """The field's transcendental parameters."""
        return tuple(self._raw.field.parameters)

    def to_sympy(self) -> Any:
        """A SymPy expression, in the very symbols that the input had."""
        from polycleave import _to_sympy

        return _to_sympy.expression(self._raw, self._origins)

    def _combine(self, other: object, operation: Operation, swap: bool = False) -> Poly:
        if not isinstance(other, Poly | Rational):
            return NotImplemented  # type: ignore[no-any-return]
        spec = UNSAID if isinstance(other, Poly) else FieldSpec.of(self._raw)
        raw, origins = to_polynomial(other, spec, DEFAULT_CALL)
        left, right = (raw, self._raw) if swap else (self._raw, raw)
        return wrap(operation(left, right, DEFAULT_CALL), merge(self._origins, origins))

    def __add__(self, other: Poly | Number) -> Poly:
        return self._combine(other, _native.Poly.add)

    def __sub__(self, other: Poly | Number) -> Poly:
        return self._combine(other, _native.Poly.sub)

    def __rsub__(self, other: Number) -> Poly:
        return self._combine(other, _native.Poly.sub, swap=True)

    def __mul__(self, other: Poly | Number) -> Poly:
        return self._combine(other, _native.Poly.mul)

    def __truediv__(self, other: Poly | Number) -> Poly:
        """The exact quotient, or else `NoResultError`."""
        return self._combine(other, _native.Poly.divide)

    def __rtruediv__(self, other: Number) -> Poly:
        return self._combine(other, _native.Poly.divide, swap=True)

    __radd__ = __add__
    __rmul__ = __mul__

    def __pow__(self, exponent: int) -> Poly:
        if exponent < 0:
            raise UsageError("a polynomial has no negative powers")
        if exponent >= 2**64:
            raise LimitError("the exponent is above the limit of 2^64 - 1")
        return wrap(self._raw.pow(exponent, DEFAULT_CALL), self._origins)

    def __neg__(self) -> Poly:
        return wrap(-self._raw, self._origins)

    def __pos__(self) -> Poly:
        return self

    def __len__(self) -> int:
        """The number of terms, so zero is false."""
        return len(self._raw)

    def _number(self) -> Number | None:
        """The value, if it is a rational number or a residue."""
        if len(self) > 1 or self._raw.denominator():
            return None
        exponents, coefficient = next(iter(self.terms().items()), ((), 0))
        return None if any(exponents) else coefficient

    def __eq__(self, other: object) -> bool:
        """The same field and terms, whatever the order of the variables; or the same number."""
        if isinstance(other, Poly):
            return self._raw == other._raw
        return self._number() == other if isinstance(other, Rational) else NotImplemented

    def __hash__(self) -> int:
        number = self._number()
        return hash(self._raw if number is None else number)

    def __str__(self) -> str:
        return self._raw.write(False)

    def __repr__(self) -> str:
        field = {"modulus": self.modulus, "ext": self.ext, "params": self.params}
        return f"Poly({str(self)!r}{''.join(f', {k}={v!r}' for k, v in field.items() if v)})"

    def _repr_latex_(self) -> str | None:
        return f"${self._raw.write(True)}$" if len(self) <= LATEX_TERMS else None

    def __getstate__(self) -> tuple[Any, ...]:
        bottom = self.denominator
        origins = {name: s for name, s in self._origins.items() if not is_plain(name, s)}
        field = tuple(FieldSpec.of(self._raw))
        state = field, self.symbols, self.terms(), bottom and bottom.terms(self.symbols), origins
        return PICKLE_VERSION, *state

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        field, symbols, top, bottom, self._origins = fields_of(state, PICKLE_VERSION)
        built = FieldSpec(*field).build(DEFAULT_CALL)
        self._raw = _native.from_terms(top.items(), symbols, built, DEFAULT_CALL)
        if bottom:
            divisor = _native.from_terms(bottom.items(), symbols, built, DEFAULT_CALL)
            self._raw = self._raw.divide(divisor, DEFAULT_CALL)


def wrap(raw: _native.Poly, origins: Origins) -> Poly:
    f = object.__new__(Poly)
    f._raw, f._origins = raw, origins
    return f


def is_plain(name: str, symbol: Any) -> bool:
    """Whether the name alone gives the symbol back, so that a pickle need not load SymPy."""
    return bool(symbol == sys.modules["sympy"].Symbol(name))
