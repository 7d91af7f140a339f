"""Resultants of SymPy's dense polynomials, on which its discriminants and norms are built."""

from __future__ import annotations

from typing import Any

from sympy.polys.polyconfig import query

from polycleave._field import DEFAULT_CALL
from polycleave.sympy._rings import Bridge, Dense, Domain, is_supported


def resultant(f: Dense, g: Dense, level: int, domain: Domain) -> Any:
    """In the first variable, in which both have a positive degree.

    SymPy puts the operand of the higher degree first, and does not make up for it in the sign.
    """
    if not is_supported(domain) or query("USE_COLLINS_RESULTANT"):
        return None
    bridge = Bridge(domain, level + 1)
    first, second = map(bridge.send_dense, (g, f) if len(f) < len(g) else (f, g))
    found = bridge.receive_dense(first.resultant(second, bridge.symbols[0], DEFAULT_CALL))
    return found[0] if found else domain.zero
