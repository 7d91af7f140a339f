"""Our names for SymPy's symbols and other generators, and texts for its radicals."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Any

import sympy

from polycleave import _native
from polycleave._errors import ParseError, UsageError
from polycleave._field import DEFAULT_CALL, UNSAID


def spelling(g: Any) -> str | None:
    """Our spelling of a symbol's name, if we could read that as a variable."""
    if not isinstance(g, sympy.Symbol) or (g.name == "I" and not g.is_Dummy):
        return None
    try:
        field = UNSAID.build(DEFAULT_CALL)
        return _native.from_terms((), [own_name(g)], field, DEFAULT_CALL).variables[0]
    except UsageError:
        return None


def own_name(g: Any) -> str:
    """Dummies that print alike are told apart."""
    text = g.name if isinstance(g, sympy.Symbol) else str(g)
    return text + "".join(sorted(f"_{dummy.dummy_index}" for dummy in g.atoms(sympy.Dummy)))


@lru_cache(maxsize=4096)
def name_of(g: Any) -> str:
    """What we cannot spell gets a placeholder, made of character codes."""
    coded = "v" + re.sub("[^A-Za-z0-9]|^I$", lambda match: f"u{ord(match[0]):x}", own_name(g))
    return spelling(g) or coded


@lru_cache(maxsize=4096)
def label_of(g: Any) -> str | None:
    """What is printed for the placeholder of g, if it has one."""
    if spelling(g):
        return None
    text = str(g)
    return f"({text})" if g.is_Add or g.is_Mul or (g.is_Pow and "sqrt(" not in text[:5]) else text


def natural_order(g: Any) -> list[Any]:
    """x2 comes before x10, as when a text is read."""
    runs = re.split(r"(\d+)", label_of(g) or name_of(g))
    return [int(run) if run.isdecimal() else run for run in runs]


def digits(n: int) -> str:
    """Python refuses to print a long integer."""
    constant = _native.from_terms([((), n)], (), UNSAID.build(DEFAULT_CALL), DEFAULT_CALL)
    return constant.write(False)


def write(f: Any) -> str:
    """The text of a radical or a minimal polynomial. SymPy's printer spells in ways of its own."""
    if isinstance(f, sympy.Poly | sympy.AlgebraicNumber):
        return write(f.as_expr())
    if isinstance(f, sympy.Symbol) and f.is_commutative:
        return name_of(f)
    if f.is_Rational:
        return f"({digits(f.p)}/{digits(f.q)})"
    if f is sympy.I:
        return "sqrt(-1)"
    if f.is_Add or f.is_Mul:
        return "(" + ("+" if f.is_Add else "*").join(map(write, f.args)) + ")"
    if f.is_Pow and f.exp.is_Rational:
        return f"({write(f.base)}^{write(f.exp)})"
    if isinstance(f, sympy.exp) and (turn := f.exp / (sympy.pi * sympy.I)).is_Rational:
        return f"((-1)^{write(turn % 2)})"
    if isinstance(f, sympy.CRootOf):
        return f"CRootOf({write(f.poly)}, {f.index})"
    if f.is_Float:
        raise ParseError(f"{f} cannot be part of an exact polynomial; use a Rational")
    raise ParseError(f"{f} is neither a radical nor a polynomial")
