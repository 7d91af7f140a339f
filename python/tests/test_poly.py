from fractions import Fraction

import pytest

from polycleave import NoResultError, Poly, UsageError

x, y = Poly("x"), Poly("y")


def test_arithmetic():
    assert (x + y) ** 2 - 2 * x * y == Poly("x^2 + y^2")
    assert 1 - x / 2 + Fraction(1, 3) * -y == Poly("1 - x/2 - y/3")
    assert (x**3 - y**3) / (x - y) == Poly("x^2 + x*y + y^2")
    assert 1 / Poly(3, modulus=7) * Poly("x", modulus=7) + 9 == Poly("5*x + 2", modulus=7)
    assert Poly("sqrt(2)") * Poly("sqrt(3)") - Poly("sqrt(6)") == 0


@pytest.mark.parametrize(
    ("error", "call"),
    [
        (NoResultError, lambda: x / y),
        (UsageError, lambda: x / 0),
        (UsageError, lambda: x**-1),
        (UsageError, lambda: x + Poly("x", modulus=2)),
        (UsageError, lambda: Poly("1/x")),
        (UsageError, lambda: Poly(x, variables="x")),
        (UsageError, lambda: Poly.from_terms({(1, 2): 1}, "x")),
        (UsageError, lambda: Poly.from_terms({(-1,): 1}, "x")),
        (UsageError, lambda: Poly.from_terms({(1, 1): 1}, "x, x")),
        (UsageError, lambda: (x + y).terms("x")),
        (TypeError, lambda: Poly.from_terms({(1,): 0.5}, "x")),
        (UsageError, lambda: (x + y)(1)),
        (UsageError, lambda: (x + y).derivative()),
        (UsageError, lambda: Poly("t*x", params="t").subs(t=1)),
        (UsageError, lambda: Poly([1, 2], variables="x, y")),
        (UsageError, lambda: x % 0),
        (TypeError, lambda: x(0.5)),
        (TypeError, lambda: int(x)),
        (TypeError, lambda: float(Poly("sqrt(2)"))),
        (TypeError, lambda: x < 1),
        (TypeError, lambda: Poly(1, modulus=5) < 2),
        (TypeError, lambda: x + 0.5),
        (TypeError, lambda: x * "y"),
    ],
)
def test_refusals(error, call):
    with pytest.raises(error):
        call()


def test_equality_and_hashing_ignore_unused_variables_and_their_order():
    same = [x + y, Poly("x + y", variables="y, z, x"), y + x + Poly("z") - Poly("z")]
    assert len(set(same)) == 1
    assert x + y != Poly("x + y", modulus=5)
    assert {Poly("1/2"): "half"}[Fraction(1, 2)] == "half"
    assert x != 1 and x != "x"
    assert not x - x


@pytest.mark.parametrize("c", [1, -(2**63), 2**63, -(2**71), 2**200 - 1, Fraction(-1, 3**90)])
def test_coefficients_of_any_size_go_both_ways(c):
    f = Poly.from_terms([((1, 2), c), ((0, 0), 1), ((0, 0), 4)], ["y", "x"])
    assert f == Poly(f"({c})*x^2*y + 5")
    assert f.terms() == {(1, 2): c, (0, 0): 5}
    assert f.terms("x, z, y") == {(2, 0, 1): c, (0, 0, 0): 5}


def test_terms_over_a_tower():
    field = {"params": "t", "ext": "a^2 - t"}
    f = Poly.from_terms({(1, 3, 1): 1}, "t, a, x", **field) / Poly("t + 1", **field)
    assert (f.variables, f.symbols, f.degrees) == (("x",), ("x", "a", "t"), (1,))
    assert (f.terms(), f.denominator) == ({(1, 1, 2): 1}, Poly("t + 1", **field))


def test_repr_reads_back():
    f = Poly("x/t + a", modulus=5, params="t", ext="a^2 - t")
    assert eval(repr(f)) == f
    assert Poly("x^2/2")._repr_latex_() == r"$\frac{1}{2} x^{2}$"


def test_evaluation_and_substitution():
    f = x**2 - y / 2
    assert f(3, 1) == f(y=1, x=3) == Fraction(17, 2)
    assert f(x=y + 1) == f.subs(x, "y + 1") == f.subs({"x": y + 1}) == (y + 1) ** 2 - y / 2
    assert f.subs([(x, y), (y, x)]) == y**2 - x / 2
    assert f.subs("x", 0) == -y / 2
    assert f("sqrt(2)", 4) == 0
    assert Poly("x^2 + a", modulus=2, ext="a^2 + a + 1")("a") == 1


def test_coefficients_degrees_and_derivatives():
    f = x**3 * y**2 + 2 * x - y
    assert f.coefficients(x) == [y**2, 0, 2, -y]
    assert (f.coefficient("y"), f.coefficient("y", 7)) == (-1, 0)
    assert (f.total_degree, f.degree("y"), f.degree("w"), (x**2).degree()) == (5, 2, 0, 2)
    assert (f.derivative(x, 2), f.diff("w"), f.diff(x, 10**30)) == (6 * x * y**2, 0, 0)
    assert (Poly(5).coefficients(), Poly(0).coefficients(), Poly(5).diff()) == ([5], [], 0)
    assert Poly(f.coefficients(x)) == f
    assert Poly([1, "a", 8], variables="t", modulus=7) == Poly("t^2 + a*t + 1", modulus=7)
    assert Poly([]) == 0


def test_division_with_a_remainder():
    assert divmod(x**3 + y, 2 * x - 2) == ((x**2 + x + 1) / 2, y + 1)
    assert ((x**2 + 1) // x, (x**2 + 1) % x, x % 2) == (x, 1, 0)
    assert (divmod(3, x), 3 // x, 3 % x) == ((0, 3), 0, 3)


def test_constants_are_numbers():
    half = Poly("-7/2")
    assert (int(half), float(half), int(Poly(-1, modulus=7))) == (-3, -3.5, 6)
    assert half < -3 < Poly(0) <= 0 and half >= -3.5 and Poly(1) > half
    assert sorted([Poly(2), half, Poly(0)]) == [half, 0, 2]
