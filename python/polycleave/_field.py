"""From the arguments `modulus`, `ext` and `params` to a field."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, TypeAlias

from polycleave import _native

# One text or SymPy object, or several.
Texts: TypeAlias = str | Iterable[object] | Any

DEFAULT_CALL = _native.Call("auto", None, None)

# Checking a field can take longer than factoring over it.
KEPT_FIELDS = 64
_built: dict[FieldSpec, _native.Field] = {}


def texts(given: Texts) -> tuple[str, ...]:
    """Takes one, several or none."""
    if given is None:
        return ()
    is_one = isinstance(given, str) or not isinstance(given, Iterable)
    return (str(given),) if is_one else tuple(map(str, given))


def names(given: Texts) -> tuple[str, ...]:
    """Takes `"s, t"` as well as `["s", "t"]`."""
    return texts(given.replace(",", " ").split() if isinstance(given, str) else given)


class FieldSpec(NamedTuple):
    """What is said of a field. Where nothing is, the input's own field shows through."""

    modulus: int | None = None
    params: tuple[str, ...] = ()
    ext: tuple[str, ...] = ()

    @staticmethod
    def given(modulus: int | None, ext: Texts, params: Texts) -> FieldSpec:
        if modulus is None and ext == () and params == ():
            return UNSAID
        modulus = None if modulus is None else operator.index(modulus)
        return FieldSpec(modulus, names(params), texts(ext))

    @staticmethod
    def of(f: _native.Poly) -> FieldSpec:
        field = f.field
        return FieldSpec(field.characteristic, tuple(field.parameters), tuple(field.extensions))

    def over(self, own: FieldSpec) -> FieldSpec:
        modulus = own.modulus if self.modulus is None else self.modulus
        return FieldSpec(modulus, self.params or own.params, self.ext or own.ext)

    def build(self, call: _native.Call) -> _native.Field:
        field = _built.get(self)
        if field is None:
            if len(_built) >= KEPT_FIELDS:
                _built.clear()
            field = _built[self] = _native.Field(self.modulus or 0, self.params, self.ext, call)
        return field

    def move(self, f: _native.Poly, call: _native.Call) -> _native.Poly:
        return f if self == UNSAID else f.over(self.over(FieldSpec.of(f)).build(call), call)

    def from_terms(
        self, own: FieldSpec, terms: Iterable[Any], symbols: Sequence[str], call: _native.Call
    ) -> _native.Poly:
        """The sum of terms that lie in the field `own`, moved to this one."""
        if own == UNSAID:
            return _native.from_terms(terms, symbols, self.build(call), call)
        return self.move(_native.from_terms(terms, symbols, own.build(call), call), call)


UNSAID = FieldSpec()
