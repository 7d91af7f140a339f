"""SymPy's functions, each with the shortcuts in place for one call."""

from __future__ import annotations

from typing import Any

import sympy

from polycleave.sympy._install import standing_in


def parsed(f: Any) -> Any:
    """SymPy would take a text for a sequence of characters."""
    return sympy.sympify(f) if isinstance(f, str) else f


def factor(f: Any, *gens: Any, **options: Any) -> Any:
    """`sympy.factor`: f as a product of irreducible factors.

    >>> factor("sin(x)**2 - 2", extension=sympy.sqrt(2))
    (sin(x) - sqrt(2))*(sin(x) + sqrt(2))
    """
    return standing_in(sympy.factor, f, *gens, **options)


def factor_list(f: Any, *gens: Any, **options: Any) -> Any:
    """`sympy.factor_list`: the coefficient, and irreducible factors with multiplicities.

    >>> factor_list("2*x**3 - 2*x")
    (2, [(x - 1, 1), (x, 1), (x + 1, 1)])
    """
    return standing_in(sympy.factor_list, f, *gens, **options)


def sqf(f: Any, *gens: Any, **options: Any) -> Any:
    """`sympy.sqf`: f as a product of powers of square-free parts.

    >>> sqf("2*x**4 - 4*x**2 + 2")
    2*(x**2 - 1)**2
    """
    return standing_in(sympy.sqf, f, *gens, **options)


def sqf_list(f: Any, *gens: Any, **options: Any) -> Any:
    """`sympy.sqf_list`: the coefficient, and square-free parts with multiplicities.

    >>> sqf_list("x**4 - 2*x**2 + 1")
    (1, [(x**2 - 1, 2)])
    """
    return standing_in(sympy.sqf_list, f, *gens, **options)


def gcd(f: Any, g: Any = None, *gens: Any, **options: Any) -> Any:
    """`sympy.gcd`, of two polynomials or of a sequence.

    >>> gcd("2*x**2 - 2", "4*x**3 - 4")
    2*x - 2
    """
    return standing_in(sympy.gcd, parsed(f), g, *gens, **options)


def lcm(f: Any, g: Any = None, *gens: Any, **options: Any) -> Any:
    """`sympy.lcm`, of two polynomials or of a sequence.

    >>> lcm("x**2 - 1", "x**2 + x")
    x**3 - x
    """
    return standing_in(sympy.lcm, parsed(f), g, *gens, **options)


def cofactors(f: Any, g: Any, *gens: Any, **options: Any) -> Any:
    """`sympy.cofactors`: the gcd, and the quotients of f and g by it.

    >>> cofactors("x**2 - 1", "x**2 + x")
    (x + 1, x - 1, x)
    """
    return standing_in(sympy.cofactors, f, g, *gens, **options)


def cancel(f: Any, *gens: Any, **options: Any) -> Any:
    """`sympy.cancel`: a rational function, or a pair, as expanded coprime polynomials.

    >>> cancel("(x**2 - y**2)/(x**3 - y**3)")
    (x + y)/(x**2 + x*y + y**2)
    """
    return standing_in(sympy.cancel, f, *gens, **options)


def apart(f: Any, x: Any = None, full: bool = False, **options: Any) -> Any:
    """`sympy.apart`: partial fractions in x.

    >>> apart("2/(x**2 - 1)")
    -1/(x + 1) + 1/(x - 1)
    """
    return standing_in(sympy.apart, f, x, full, **options)


def resultant(f: Any, g: Any, *gens: Any, **options: Any) -> Any:
    """`sympy.resultant`, in the first generator.

    >>> resultant("x**2 - y", "x**2 - 2*x + 1")
    y**2 - 2*y + 1
    """
    return standing_in(sympy.resultant, f, g, *gens, **options)


def discriminant(f: Any, *gens: Any, **options: Any) -> Any:
    """`sympy.discriminant`, in the first generator.

    >>> discriminant("x**3 + p*x + q")
    -4*p**3 - 27*q**2
    """
    return standing_in(sympy.discriminant, f, *gens, **options)
