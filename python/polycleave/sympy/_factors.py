"""Factorization and square-free decomposition of SymPy expressions."""

from __future__ import annotations

from math import prod
from typing import Any

import sympy

import polycleave
from polycleave import _to_sympy
from polycleave._from_sympy import expanded_terms
from polycleave.sympy._rings import Bridge, Element, Options, as_poly, is_supported, read

Powers = list[tuple[Any, Any]]


def split_element(f: Element, squarefree: bool) -> tuple[Any, Powers]:
    """SymPy's coefficient, as an expression, and its factors, as elements of the ring of f."""
    domain = f.ring.domain
    if not is_supported(domain):
        poly = as_poly(f)
        coefficient, found = poly.sqf_list() if squarefree else poly.factor_list()
        return coefficient, [(f.ring.from_dict(g.as_dict(native=True)), k) for g, k in found]
    bridge = Bridge(f.ring)
    if squarefree:
        source = f.primitive()[1] if domain.is_PolynomialRing else f
        found = polycleave.sqfree(bridge.send(source)).factors
    else:
        found = polycleave.factor(bridge.send(f)).factors
    factors = [(bridge.receive_normal(g), k) for g, k in found]
    if domain.is_QQ and not squarefree:
        factors = [(g.clear_denoms()[1], k) for g, k in factors]
    factors = [(g, k) for g, k in factors if not g.is_ground]
    leading = prod((g.LC**k for g, k in factors), start=domain.one)
    return domain.to_sympy(domain.exquo(f.LC, leading)), factors


def is_coefficient(part: Any) -> bool:
    if part.is_Pow:
        return bool(part.base.is_Number and part.exp.is_Number)
    return bool(part.is_Number or sympy.core.evalf.pure_complex(part))


def split_product(
    product: Any, gens: tuple[Any, ...], options: Options, squarefree: bool = False
) -> tuple[Any, Powers]:
    """Splits each part of a product alone. What is no polynomial stays an expression."""
    if isinstance(product, sympy.Poly):
        return split_element(read([product], gens, options)[1][0], squarefree)
    coefficient, powers = sympy.S.One, []
    for part in sympy.Mul.make_args(product):
        if is_coefficient(part):
            coefficient *= part
            continue
        base, exponent = part.args if part.is_Pow else (part, sympy.S.One)
        if base.is_Number:
            powers.append((base, exponent))
            continue
        ring, (f,) = read([base], gens, options)
        if not ring.ngens:
            powers.append((base.expand(), exponent))
            continue
        content, factors = split_element(f, squarefree)
        if exponent.is_Integer:
            coefficient *= content**exponent
        elif content != 1:
            factors.append((content, 1))
        # (a*b)^e is a^e * b^e only for an integer e or a positive a.
        bound = []
        for g, k in factors:
            if exponent.is_integer or g.as_expr().is_positive:
                powers.append((g, k * exponent))
            else:
                bound.append(g.as_expr() ** k)
        if bound:
            powers.append((sympy.Mul(*bound), exponent))
    return coefficient, powers


def factor(f: Any, *gens: Any, deep: bool = False, fraction: bool = True, **options: Any) -> Any:
    """`sympy.factor`: f as a product of irreducible factors.

    >>> factor("sin(x)**2 - 2", extension=sympy.sqrt(2))
    (sin(x) - sqrt(2))*(sin(x) + sqrt(2))
    """
    f = sympy.sympify(f)

    def again(part: Any) -> Any:
        return factor(part, *gens, fraction=fraction, **options)

    def again_if_it_splits(part: Any) -> Any:
        factored = again(part)
        return factored if factored.is_Mul or factored.is_Pow else part

    if deep:
        f = sympy.bottom_up(f, again_if_it_splits)
        # Factoring an outer part may have expanded inner ones.
        inner = ((part, again_if_it_splits(part)) for part in f.atoms(sympy.Add, sympy.Mul))
        return f.xreplace({part: factored for part, factored in inner if factored != part})
    if isinstance(f, list | tuple | set):
        return type(f)(map(again, f))
    if isinstance(f, sympy.Rel):
        return f.func(*map(again, f.args))
    if not isinstance(f, sympy.Expr) or not f.is_commutative or f.has(sympy.Sum, sympy.Integral):
        return sympy.factor(f, *gens, fraction=fraction, **options)
    if gens or options or not expanded_terms(f):
        f = sympy.together(f, fraction=fraction)
    coefficient, powers = split_product(f, gens, options)
    return _to_sympy.product(coefficient, ((g.as_expr(), k) for g, k in powers))


def is_in_lowest_terms(f: Any) -> bool:
    """Whether the slow `together` would find neither a denominator nor a common symbol."""
    terms = expanded_terms(f)
    if not terms or any(coefficient.denominator != 1 for coefficient, _ in terms):
        return False
    return not set.intersection(*({symbol for symbol, _ in powers} for _, powers in terms))


def as_integers(residues: Any) -> Any:
    """Nested lists of residues, made sortable: python-flint's have no order."""
    return [as_integers(c) if isinstance(c, list) else int(c) for c in residues]


def listed(powers: Powers, squarefree: bool) -> list[tuple[Any, int]]:
    """The powers as `Poly`s, with equal bases (or equal exponents) joined, in SymPy's order."""
    polys = [(sympy.Poly(g) if isinstance(g, sympy.Expr) else as_poly(g), k) for g, k in powers]
    if squarefree:
        polys = [(prod(g for g, j in polys if j == k), k) for k in {k for _, k in polys}]
    # Equal `Poly`s over a finite field may hash differently, so their expressions are the keys.
    joined: dict[Any, tuple[Any, Any]] = {}
    for g, k in polys:
        key = g.as_expr(), g.gens, str(g.domain)
        total = sympy.S(k) + joined.get(key, (g, 0))[1]
        joined[key] = g, int(total) if total.is_Integer else total

    def rank(power: tuple[Any, Any]) -> Any:
        g, k = power
        if squarefree:
            return k
        dense = as_integers(g.rep.to_list()) if g.domain.is_FiniteField else g.rep.to_list()
        return g.degree(), len(g.gens), k, str(g.domain), dense

    return sorted(joined.values(), key=rank)


def split_to_lists(f: Any, gens: tuple[Any, ...], options: Options, squarefree: bool) -> Any:
    f, frac = sympy.sympify(f), options.pop("frac", False)
    keep_polys = options.pop("polys", isinstance(f, sympy.Poly))
    if isinstance(f, sympy.Poly) or (not gens and not options and is_in_lowest_terms(f)):
        halves = f, sympy.S.One
    elif isinstance(f, sympy.Expr):
        halves = sympy.together(f).as_numer_denom()
    else:
        raise sympy.PolynomialError(f"{f} is not a polynomial")

    def split(half: Any) -> tuple[Any, Powers]:
        coefficient, powers = split_product(half, gens, options, squarefree)
        constant = [(g, k) for g, k in powers if isinstance(g, sympy.Expr) and (g**k).is_number]
        rest = [(g, k) for g, k in powers if not any(g is c for c, _ in constant)]
        return coefficient * prod(g**k for g, k in constant), rest

    (top, above), (bottom, below) = map(split, halves)
    if below and not frac:
        raise sympy.PolynomialError(f"{f} is not a polynomial; pass frac=True for a quotient")
    lists = [
        [(g if keep_polys else g.as_expr(), k) for g, k in listed(powers, squarefree)]
        for powers in ([above, below] if frac else [above])
    ]
    return top / bottom, *lists


def factor_list(f: Any, *gens: Any, **options: Any) -> Any:
    """`sympy.factor_list`: the coefficient, and irreducible factors with multiplicities.

    >>> factor_list("2*x**3 - 2*x")
    (2, [(x - 1, 1), (x, 1), (x + 1, 1)])
    """
    return split_to_lists(f, gens, options, squarefree=False)


def sqf_list(f: Any, *gens: Any, **options: Any) -> Any:
    """`sympy.sqf_list`: the coefficient, and square-free parts with multiplicities.

    >>> sqf_list("x**4 - 2*x**2 + 1")
    (1, [(x**2 - 1, 2)])
    """
    return split_to_lists(f, gens, options, squarefree=True)
