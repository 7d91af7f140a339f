"""Large products and exact quotients. Each shortcut returns None to leave the work to SymPy."""

from __future__ import annotations

from operator import ge
from typing import Any

from sympy.polys.densebasic import dmp_zero
from sympy.polys.rings import PolyElement

from polycleave._field import DEFAULT_CALL
from polycleave.sympy._rings import Bridge, Dense, Domain, is_supported


def sparse_bridge(f: Any, g: Any) -> Bridge | None:
    ring = f.ring
    if isinstance(g, PolyElement) and g.ring == ring and is_supported(ring.domain):
        return Bridge(ring.domain, ring.ngens)
    return None


def sparse_product(f: Any, g: Any) -> Any:
    if not (bridge := sparse_bridge(f, g)):
        return None
    return f.new(bridge.receive(bridge.send(f).mul(bridge.send(g), DEFAULT_CALL)))


def sparse_quotient(f: Any, g: Any) -> Any:
    if not (bridge := sparse_bridge(f, g)):
        return None
    return f.new(bridge.receive(bridge.send(f).divide(bridge.send(g), DEFAULT_CALL)))


def sparse_division(f: Any, g: Any) -> Any:
    """The quotient and the remainder, if that is zero. The end terms rule out most other cases."""
    if not (isinstance(g, PolyElement) and 1 < len(g) <= 2 * len(f)):
        return None
    if not all(all(map(ge, end(f), end(g))) for end in (max, min)):
        return None
    quotient = sparse_quotient(f, g)
    return None if quotient is None else (quotient, f.ring.zero)


def dense_product(f: Dense, g: Dense, level: int, domain: Domain) -> Dense:
    if not is_supported(domain):
        return None
    bridge = Bridge(domain, level + 1)
    return bridge.receive_dense(bridge.send_dense(f).mul(bridge.send_dense(g), DEFAULT_CALL))


def dense_division(f: Dense, g: Dense, level: int, domain: Domain) -> tuple[Dense, Dense] | None:
    """The quotient and the remainder: in one variable over a field, or else if that is zero."""
    if not is_supported(domain):
        return None
    bridge = Bridge(domain, level + 1)
    top, bottom = bridge.send_dense(f), bridge.send_dense(g)
    if level or not domain.is_Field:
        return bridge.receive_dense(top.divide(bottom, DEFAULT_CALL)), dmp_zero(level)
    quotient, remainder = top.div_rem(bottom, DEFAULT_CALL)
    return bridge.receive_dense(quotient), bridge.receive_dense(remainder)
