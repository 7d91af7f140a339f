"""Factorization of SymPy's dense polynomials, in its normal form and order."""

from __future__ import annotations

from contextvars import ContextVar
from typing import Any, TypeAlias

from sympy import multiplicity
from sympy.polys.polyutils import _sort_factors

from polycleave import _native
from polycleave._field import DEFAULT_CALL
from polycleave.sympy._rings import Bridge, Dense, Domain, is_supported, leading, monic, to_sparse

Factors: TypeAlias = tuple[Any, list[tuple[Dense, int]]]

# Whether a stand-in is running. Those also answer over finite fields where SymPy fails.
STANDING_IN = ContextVar("standing_in", default=False)


def over_integers(f: Dense, level: int, domain: Domain) -> Factors:
    bridge = Bridge(domain, level + 1)
    unit, factors = _native.factor((bridge.send_dense(f), None), False, DEFAULT_CALL)
    return domain(unit.number()), _sort_factors([(bridge.receive_dense(g), k) for g, k in factors])


def monic_powers(f: Dense, level: int, field: Domain, squarefree: bool) -> Factors | None:
    terms = to_sparse(f, level)
    if not (terms and is_supported(field)):
        return None
    if level and field.is_FiniteField and not STANDING_IN.get():
        return None
    bridge = Bridge(field, level + 1)
    _, factors = _native.factor((bridge.send(terms), None), squarefree, DEFAULT_CALL)
    return leading(terms), [(bridge.dense(monic(bridge.receive(g), field)), k) for g, k in factors]


def over_field(f: Dense, level: int, field: Domain) -> Factors | None:
    """Over a number field or a prime field."""
    found = monic_powers(f, level, field, squarefree=False)
    return found and (found[0], _sort_factors(found[1]))


def squarefree_over_prime_field(f: Dense, level: int, field: Domain) -> Factors | None:
    """SymPy finds the multiplicities that the characteristic divides after the others."""
    found = monic_powers(f, level, field, squarefree=True)
    if found:
        found[1].sort(key=lambda power: (multiplicity(field.mod, power[1]), power[1]))
    return found


def as_integers(residues: Any) -> Any:
    return [as_integers(c) if isinstance(c, list) else int(c) for c in residues]


def sorted_over_prime_field(powers: list[tuple[Any, Any]], method: str) -> Any:
    """SymPy's order of `Poly`s, which it cannot apply to python-flint's residues."""
    if not (STANDING_IN.get() and all(g.domain.is_FiniteField for g, _ in powers)):
        return None

    def rank(power: tuple[Any, Any]) -> Any:
        g, k = power
        size, dense = (g.degree(), len(g.gens)), as_integers(g.rep.to_list())
        return (k, size, dense) if method == "sqf" else (size, k, dense)

    return sorted(powers, key=rank)
