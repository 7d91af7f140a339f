"""The stand-ins give exactly what SymPy gives."""

from random import Random

import pytest
import sympy
from sympy import I, Rational, cos, exp, pi, sin, sqrt
from sympy.abc import a, x, y, z

import polycleave.sympy as ours

# SymPy 1.14 warns of its own sorting.
pytestmark = pytest.mark.filterwarnings("ignore:(?s).*comparisons with modular integers")

POSITIVE = sympy.Symbol("p", positive=True)
LONG = sympy.expand(-6 * x * y**2 * (x - y + z + 1) ** 3 * (y - 2 * x + z**2 + 3) * (y * z - x))

POLYNOMIALS = [
    (0, {}),
    (Rational(-3, 4), {}),
    (x, {}),
    (2 * x + 2, {}),
    (1 - x, {}),
    (-6 * x**5 * y + 6 * x * y**5, {}),
    (x**2 / 4 - y**2 / 9, {}),
    (a**2 - z**2, {}),
    ((x**2 - 1) ** 3 * (x**3 - 1), {}),
    (sympy.expand((x + y) ** 3 * (2 * x - 3) ** 2 * (y + 1)), {}),
    (LONG, {}),
    (sin(x) ** 2 - cos(x) ** 2, {}),
    (exp(2 * x) - y**2, {}),
    (pi**2 * x**2 - 1, {}),
    (x**2 + 2 * sqrt(2) * x + 2, {}),
    (x**2 + 2 * sqrt(2) * x + 2, {"extension": True}),
    (3 * x**4 - 12 * y**4, {"extension": sqrt(2)}),
    (x**4 - 10 * x**2 + 1, {"extension": [sqrt(2), sqrt(3)]}),
    (2 * x**3 - 1, {"extension": 2 ** Rational(1, 3)}),
    (4 * x**4 - y**4 / 4, {"gaussian": True}),
    (sympy.expand((2 * x + I) ** 2 * (x - 3 * I * y)), {}),
    (3 * x**6 - 3, {"modulus": 7}),
    (x**8 + x**4 + x**2, {"modulus": 2}),
    ((x**2 - x) ** 2 * (x**2 + 1), {"modulus": 2}),
    (4 * x**2 - 1, {"domain": "QQ"}),
    (1.0 * x**2 - 0.25, {}),
    (sympy.Poly(2 * x**3 * y - 2 * x * y**3, y, x), {}),
    (sympy.Poly(x**4 + 1, modulus=5), {}),
]


def same(name, *arguments, **options):
    expected = getattr(sympy, name)(*arguments, **options)
    assert getattr(ours, name)(*arguments, **options) == expected


@pytest.mark.parametrize("name", ["factor", "factor_list", "sqf", "sqf_list"])
@pytest.mark.parametrize(("f", "options"), POLYNOMIALS, ids=lambda value: str(value)[:40])
def test_polynomials(name, f, options):
    same(name, f, **options)


@pytest.mark.parametrize("name", ["factor", "factor_list", "sqf_list"])
@pytest.mark.parametrize("gens", [(x,), (y,), (y, x)])
def test_given_generators(name, gens):
    same(name, sympy.expand((2 * y + 2) * (x - y) ** 2 * (x * y - 3)), *gens)


@pytest.mark.parametrize(
    "f",
    [
        (x**2 - 1) / (x**2 + 2 * x + 1),
        1 / x - 1 / y,
        sqrt(4 * x**2 - 4),
        sqrt(POSITIVE**2 * x - POSITIVE**2 * y),
        (1 - x**2) ** y,
        (x + I * x) ** 2 * (x**2 - 1),
        2**x * (x**2 - 1),
        x - 2 * sqrt(x) + 1,
        sympy.Eq(x**2 - 1, y**2 + y),
        [x**2 - 1, x**2 + x],
        sympy.Integral(x**2 - 1, x),
    ],
    ids=str,
)
def test_expressions(f):
    same("factor", f)


def test_flags():
    same("factor", sin(x**2 - 1) * 2 ** (x**2 + 2 * x + 1), deep=True)
    same("factor", x**2 + x + 1 / y, fraction=False)
    same("factor_list", (x**2 - 1) / (2 * y**2 + 2 * y), frac=True)
    same("factor_list", x**2 - y**2, polys=True)
    same("factor_list", 2**y * (x**2 - 1), x)
    same("factor_list", sympy.expand((2 * x + I) * (x - 1 - I) * (3 - I * x)))
    with pytest.raises(sympy.PolynomialError):
        ours.factor_list(1 / x + 1)
    with pytest.raises(sympy.FlagError):
        ours.factor(x**2 - 1, polys=True)


def test_elimination_and_partial_fractions():
    f, g = x**3 * y - z * x + 2, x**5 - y * x**2 + sin(z)
    for gens in ((), (x,), (y, x)):
        same("resultant", f, g, *gens)
        same("resultant", g, f, *gens)
        same("discriminant", g, *gens)
    same("apart", sin(z) * x**3 / ((x - y) ** 2 * (x + 1)), x)
    same("apart", 1 / (x**3 - x), full=True)


PAIRS = [
    (4 * x**2 - 4, -6 * x**3 + 6, {}),
    (x**2 / 2 - y**2 / 2, x / 3 + y / 3, {}),
    (y - x, 0, {}),
    (12, 18, {}),
    (6 * x, 4, {}),
    (sin(x) ** 2 - 1, 2 - 2 * sin(x), {}),
    (x**2 - 2, 3 * x - 3 * sqrt(2), {"extension": True}),
    (x**2 + y**2, 2 * x + 2 * I * y, {"gaussian": True}),
    (2 * x**2 + 2, 4 * x + 4 * I, {}),
    (x**2 + 1, x**2 + 3 * x + 2, {"modulus": 5}),
    (x**2 - 1.0, x - 1, {}),
]


@pytest.mark.parametrize(("f", "g", "options"), PAIRS, ids=str)
def test_pairs(f, g, options):
    for name in ("gcd", "lcm", "cofactors"):
        same(name, f, g, **options)
    same("cancel", sympy.S(g) / f, **options)
    same("cancel", (g, f), **options)


def test_other_forms_of_gcd():
    same("gcd", [x**3 - 1, x**2 - 1, x**2 - 3 * x + 2])
    same("gcd", sympy.Poly(x**2 - y**2), sympy.Poly(x**2 + x * y))
    same("gcd", 2 * y * (x**2 - 1), 4 * y**2 * (x - 1), x)


@pytest.mark.parametrize("seed", range(25))
def test_random_products(seed):
    rng = Random(seed)
    gens = rng.sample([x, y, z, a, sin(x)], 3)

    def part():
        terms = (rng.choice([-3, -1, 1, 2, Rational(1, 2)]) for _ in range(3))
        return sum(c * sympy.Mul(*rng.choices(gens, k=k)) for k, c in enumerate(terms))

    shared = part()
    f, g = (sympy.expand(shared ** rng.randint(1, 2) * part()) for _ in "fg")
    for name in ("factor", "factor_list", "sqf_list"):
        same(name, f)
    same("gcd", f, g)
    same("cancel", f / g)


def test_several_variables_over_a_finite_field_which_sympy_refuses():
    assert ours.factor(x**2 + y**2, modulus=5) == (x - 2 * y) * (x + 2 * y)
    assert ours.sqf_list(x**2 + y**2, modulus=2) == (1, [(x + y, 2)])
