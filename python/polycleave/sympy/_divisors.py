"""Greatest common divisors of SymPy expressions, and quotients in lowest terms."""

from __future__ import annotations

from functools import reduce
from typing import Any

import sympy

import polycleave
from polycleave.sympy._rings import Bridge, Element, as_poly, is_supported, read


def is_ours(ring: Any) -> bool:
    return bool(ring.ngens) and is_supported(ring.domain)


def gcd_of_elements(ring: Any, elements: list[Element]) -> Element:
    """Monic over a field; otherwise with the gcd of the contents."""
    if not any(elements):
        return ring.zero
    bridge, domain = Bridge(ring), ring.domain
    common = bridge.receive_normal(polycleave.gcd(*map(bridge.send, elements)))
    if domain.is_Field:
        return common
    content = reduce(domain.gcd, (f.content() for f in elements), domain.zero)
    common = common.primitive()[1].mul_ground(content)
    return common.mul_ground(domain.canonical_unit(common.LC))


def gcd(f: Any, g: Any = None, *gens: Any, **options: Any) -> Any:
    """`sympy.gcd`, of two polynomials or of a sequence.

    >>> gcd("2*x**2 - 2", "4*x**3 - 4")
    2*x - 2
    """
    if hasattr(f, "__iter__") and not isinstance(f, str):
        operands, gens = list(f), gens if g is None else (g, *gens)
        theirs = [operands]
    elif g is None:
        raise TypeError("gcd() needs two polynomials, or a sequence of them")
    else:
        operands = theirs = [sympy.sympify(f), sympy.sympify(g)]
    operands = sympy.sympify(operands)
    if len(operands) > 1 and any(p.free_symbols for p in operands):
        keep_polys = options.get("polys", any(isinstance(p, sympy.Poly) for p in operands))
        ring, elements = read(operands, gens, options)
        if is_ours(ring):
            common = gcd_of_elements(ring, elements)
            return as_poly(common) if keep_polys else common.as_expr()
    return sympy.gcd(*theirs, *gens, **options)


def lowest_terms(top: Element, bottom: Element) -> tuple[Element, Element]:
    """With integer coefficients where the domain has integers, and a positive denominator."""
    ring, domain = top.ring, top.ring.domain
    if not top:
        return top, ring.one
    if domain.is_QQ or domain.is_GaussianField:
        scale = domain.convert(top.clear_denoms()[0] * bottom.clear_denoms()[0])
        integral = ring.clone(domain=domain.get_ring())
        top, bottom = (f.mul_ground(scale).set_ring(integral) for f in (top, bottom))
    bridge = Bridge(top.ring)
    common = bridge.send(gcd_of_elements(top.ring, [top, bottom]))
    top, bottom = (
        bridge.receive(polycleave.divide(bridge.send(f), common)).set_ring(ring)
        for f in (top, bottom)
    )
    unit = bottom.canonical_unit()
    return top.mul_ground(unit), bottom.mul_ground(unit)


def cancel(f: Any, *gens: Any, **options: Any) -> Any:
    """`sympy.cancel`: a rational function, or a pair, as expanded coprime polynomials.

    >>> cancel("(x**2 - y**2)/(x**3 - y**3)")
    (x + y)/(x**2 + x*y + y**2)
    """
    f = sympy.sympify(f)
    is_pair = isinstance(f, sympy.Tuple) and len(f) == 2
    if is_pair and not options.get("polys") and not f.has(sympy.Poly):
        halves = list(f)
    elif isinstance(f, sympy.Expr) and f.is_commutative and not f.has(sympy.Piecewise):
        halves = list(sympy.factor_terms(sympy.signsimp(f), radical=True).as_numer_denom())
    else:
        return sympy.cancel(f, *gens, **options)
    ring, (top, bottom) = read(halves, gens, options)
    if not (is_ours(ring) and bottom):
        return sympy.cancel(f, *gens, **options)
    top, bottom = (part.as_expr() for part in lowest_terms(top, bottom))
    return (1, top, bottom) if is_pair else top / bottom
