"""Rational functions, partial fractions and common multiples."""

import pickle
from fractions import Fraction

import pytest
import sympy

from polycleave import (
    LimitError,
    Poly,
    RationalFunction,
    ReadingWarning,
    UsageError,
    apart,
    cancel,
    cofactors,
    factor,
    lcm,
)

FIELDS = [{}, {"modulus": 7}, {"ext": "sqrt(2)"}, {"params": "t"}]


@pytest.mark.parametrize("field", FIELDS, ids=str)
def test_arithmetic_stays_in_lowest_terms(field):
    x, y = RationalFunction("x", **field), Poly("y", **field)
    f = (x**2 - y**2) / (y + x) / 2 + Fraction(1, 3) * x**-1 - 1
    assert f == cancel("(x - y)/2 + 1/(3*x) - 1", **field)
    assert (y - f) + (f - y) == 0
    assert not f - f
    assert y / f * f == y
    assert RationalFunction(f.numerator, f.denominator) == f == pickle.loads(pickle.dumps(f))
    assert eval(repr(f)) == f


def test_equal_values_hash_alike():
    values = {
        cancel("1/(x - y)"),
        cancel("-1/(y - x)", variables="y, x"),
        Poly("x"),
        Fraction(1, 2),
    }
    assert len(values) == 3
    assert {cancel("x^2/x"), cancel("x/(2*x)")} <= values


def test_other_operations_take_a_rational_function():
    f = cancel("x - 1/x")
    assert str(factor(f)) == "(x - 1)*(x + 1)/x"
    assert str(factor(f, modulus=2)) == "(x + 1)^2/x"
    assert Poly(f * Poly("x")) == Poly("x^2 - 1")
    with pytest.raises(UsageError, match="denominator"):
        Poly(f)


def test_failures():
    f = cancel("1/x")
    for bad in (lambda: f / 0, lambda: (f - f) ** -1, lambda: f + cancel("x", modulus=3)):
        with pytest.raises(UsageError):
            bad()
    with pytest.raises(LimitError):
        f ** (2**70)
    with pytest.raises(TypeError):
        f + "x"
    with pytest.warns(ReadingWarning):
        cancel("xy/x")


@pytest.mark.parametrize("field", FIELDS, ids=str)
@pytest.mark.parametrize("variable", ["x", "y", None])
def test_partial_fractions_add_up(field, variable):
    f = cancel("(x^4 + y)/(x*(x - y)^2*(x*y + 1))", **field)
    parts = apart(f, variable)
    assert len(parts) > 2
    assert sum(parts.fractions()) == f == cancel(str(parts), **field)
    assert pickle.loads(pickle.dumps(parts)) == parts


def test_sympy_symbols_come_back():
    x, a = sympy.Symbol("x", positive=True), sympy.Symbol("a")
    f = (x + sympy.sin(a)) / (x**2 - 1)
    assert sympy.cancel(cancel(f * x / (2 * x)).to_sympy() - f / 2) == 0
    assert sympy.expand(apart(f, x).to_sympy() - sympy.apart(f, x)).together().cancel() == 0
    assert "sin(a)" in str(apart(f, x))


def test_multiples_and_cofactors():
    assert lcm("4*x", "6*y", "x^2") == Poly("12*x^2*y")
    found = cofactors(Poly("x^2 + 1", modulus=2), "x + 1")
    assert found == tuple(Poly(text, modulus=2) for text in ("x + 1", "x + 1", "1"))
