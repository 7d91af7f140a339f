"""Takes SymPy's expressions and `Poly`s. Expanded ones go term by term, the others as text."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Any

import sympy

from polycleave import _native
from polycleave._errors import ParseError, UsageError
from polycleave._field import DEFAULT_CALL, UNSAID, FieldSpec

Term = tuple[Any, list[tuple[Any, int]]]  # a coefficient, and powers of symbols


def expanded_terms(f: Any) -> list[Term] | None:
    """The terms, if f is a sum of rational multiples of monomials."""
    terms = []
    for term in f.args if f.is_Add else (f,):
        coefficient, powers = 1, []
        for part in term.args if term.is_Mul else (term,):
            if part.is_Symbol and part.is_commutative:
                powers.append((part, 1))
            elif part.is_Rational:
                coefficient = part if coefficient == 1 else coefficient * part
            elif part.is_Pow and is_natural_power(*part.args):
                powers.append((part.args[0], part.args[1].p))
            else:
                return None
        terms.append((coefficient, powers))
    return terms


def is_natural_power(base: Any, exponent: Any) -> bool:
    return bool(base.is_Symbol and exponent.is_Integer and exponent.p > 0 and base.is_commutative)


@lru_cache(maxsize=4096)
def name_of(symbol: Any) -> str:
    """Our spelling of its name. What we could not read is spelt by character codes."""
    name = f"{symbol.name}_{symbol.dummy_index}" if symbol.is_Dummy else symbol.name
    try:
        return _native.from_terms((), [name], UNSAID.build(DEFAULT_CALL), DEFAULT_CALL).variables[0]
    except UsageError:
        return "v" + re.sub("[^A-Za-z0-9]", lambda match: f"u{ord(match[0]):x}", name)


def natural_order(symbol: Any) -> list[Any]:
    """x2 comes before x10, as when a text is read."""
    return [int(run) if run.isdecimal() else run for run in re.split(r"(\d+)", name_of(symbol))]


def write(f: Any) -> str:
    """SymPy's own printer is slow, and writes names and floats in ways of its own."""
    if f.is_Symbol and f.is_commutative:
        return name_of(f)
    if f.is_Rational:
        return f"({f.p}/{f.q})"
    if f is sympy.I:
        return "sqrt(-1)"
    if f.is_Add or f.is_Mul:
        return "(" + ("+" if f.is_Add else "*").join(map(write, f.args)) + ")"
    if f.is_Pow and f.exp.is_Rational:
        return f"({write(f.base)}^{write(f.exp)})"
    advice = "use a Rational" if f.is_Float else "polycleave.sympy takes it as a generator"
    raise ParseError(f"{f} cannot be part of an exact polynomial; {advice}")


def field_of(domain: Any) -> FieldSpec:
    if domain.is_Composite:
        return field_of(domain.domain)._replace(params=tuple(map(name_of, domain.symbols)))
    if domain.is_AlgebraicField:
        return FieldSpec(ext=tuple(write(radical.as_expr()) for radical in domain.orig_ext))
    if domain.is_GaussianRing or domain.is_GaussianField:
        return FieldSpec(ext=("sqrt(-1)",))
    return FieldSpec(int(domain.mod)) if domain.is_FiniteField else UNSAID


def convert(
    f: Any, spec: FieldSpec, call: _native.Call
) -> tuple[_native.Poly, _native.Poly | None, dict[str, Any]]:
    """The numerator, any denominator, and the symbol behind each name."""
    own, terms = UNSAID, None
    if isinstance(f, sympy.Poly) and all(g.is_Symbol for g in f.gens):
        own, symbols = field_of(f.domain), [*f.gens, *f.free_symbols_in_domain]
        if f.domain.is_ZZ or f.domain.is_QQ or f.domain.is_FiniteField:
            terms = list(f.as_dict().items())
    elif isinstance(f, sympy.Expr) and (found := expanded_terms(f)) is not None:
        symbols = sorted({s for _, powers in found for s, _ in powers}, key=natural_order)
        places, terms = {s: i for i, s in enumerate(symbols)}, []
        for coefficient, powers in found:
            exponents = [0] * len(symbols)
            for symbol, exponent in powers:
                exponents[places[symbol]] += exponent
            terms.append((exponents, coefficient))
    elif isinstance(f, sympy.Expr | sympy.Poly):
        symbols = sorted(f.free_symbols, key=natural_order)
    else:
        raise TypeError(f"{f} is not an expression")
    named = {name_of(symbol): symbol for symbol in symbols}
    if len(named) < len(symbols):
        raise UsageError(f"two different symbols among {symbols} have the same name")
    if terms is not None:
        return spec.from_terms(own, terms, list(named), call), None, named
    field = spec.over(own).build(call)
    variables = _native.from_terms((), list(named), field, call).variables
    return *_native.read(write(f.as_expr()), field, variables, call)[0], named
