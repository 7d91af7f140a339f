import pickle
from itertools import permutations

import flint
import pytest
import sympy
from sympy import I, sqrt
from sympy.abc import t, x, y

import polycleave
from polycleave import Poly, factor


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (x**2 / 3 - 2**70 * y + 1, Poly("x^2/3 - 2^70*y + 1")),
        ((x + y) ** 2 * (x - 1), Poly("(x + y)^2*(x - 1)")),
        (sqrt(2) * x + I, Poly("sqrt(2)*x + I")),
        (sympy.Rational(2, 3), Poly("2/3")),
        (sympy.S.Zero, Poly(0)),
        (sympy.Poly(x**2 - y / 2, y, x), Poly("x^2 - y/2")),
        (sympy.Poly(x**2 - 1, modulus=7), Poly("x^2 - 1", modulus=7)),
        (sympy.Poly(x**2 - 2, extension=sqrt(2)), Poly("x^2 - 2", ext="sqrt(2)")),
        (sympy.Poly(x**2 + 1, gaussian=True), Poly("x^2 + 1", ext="I")),
        (sympy.Poly(x**2 / t + 1, x), Poly("x^2/t + 1", params="t")),
    ],
    ids=str,
)
def test_sympy_both_ways(source, expected):
    f = Poly(source)
    assert f == expected
    assert Poly(f.to_sympy(), modulus=f.modulus, ext=f.ext, params=f.params) == f


def test_sympy_gets_its_own_symbols_back():
    symbols = [sympy.Symbol("p", positive=True), sympy.Dummy("d"), sympy.Dummy("d")]
    symbols += map(sympy.Symbol, ["I", "f'(0)", "x_{1}", "\N{GREEK SMALL LETTER ALPHA}", "lambda"])
    product = (sympy.Add(*symbols) + 1) * (x + 2)
    assert factor(product).to_sympy() == factor(product.expand()).to_sympy() == product
    assert polycleave.content(symbols[1] * x + x, symbols[1])[0].to_sympy() == x


def test_a_sympy_expression_gives_what_its_text_gives():
    f = sympy.sympify("x10**2 - x2**2")
    assert factor(f) == factor(str(f))
    assert factor(2 * x + 2).to_sympy() == sympy.factor(2 * x + 2)
    assert factor(x - 1 / x).to_sympy() == (x - 1) * (x + 1) / x
    assert factor(x**2 - 2, ext=sqrt(2)).to_sympy() == (x - sqrt(2)) * (x + sqrt(2))
    assert factor(x**2 - t, params=t, ext=sqrt(t)).to_sympy() == (x - sqrt(t)) * (x + sqrt(t))


@pytest.mark.parametrize(
    "g", [sympy.sin(x), x**y, sympy.pi, sympy.exp(x), sympy.Function("f")(t).diff(t)], ids=str
)
def test_any_generator_stands_for_a_variable(g):
    found = factor(g**2 - y**2 / 4 + (x + 1) ** 2 - x * (x + 2) - 1)
    assert len(found) == 2
    assert sympy.expand(found.to_sympy()) == g**2 - y**2 / 4
    assert pickle.loads(pickle.dumps(found)).to_sympy() == found.to_sympy()


def test_placeholders_print_as_what_they_stand_for():
    prime = sympy.Symbol("x'")
    f = Poly(prime**2 - sympy.sin(x) ** 2 * x**y)
    assert (str(f), f.variables) == ("-(x**y)*sin(x)^2 + x'^2", ("(x**y)", "sin(x)", "x'"))
    assert str(factor(prime**2 - 1)) == "(x' - 1)*(x' + 1)"
    assert f.derivative("x'") == f.derivative(prime) == Poly(2 * prime)
    assert Poly.from_terms(f.terms(), f.symbols).to_sympy() == f.to_sympy()
    assert "sin" in f._repr_latex_()


def test_a_symbol_called_i_is_not_the_imaginary_unit():
    current = sympy.Symbol("I")
    for source in (current**2 + 1, Poly(current**2 + 1)):
        found = factor(source, ext=I)
        assert found.to_sympy() == (current - I) * (current + I)
        assert str(found) == "(I_ - I)*(I_ + I)"
    assert Poly(current * I + 1).to_sympy() == current * I + 1


def test_no_generator_is_zero():
    assert factor("x^2 + 1", ext=1j) == factor("x^2 + 1", ext="I")
    for ext in ("i", "j", "2*a", t, 2j):
        with pytest.raises(polycleave.FieldError):
            factor("x^2 + 1", ext=ext)


@pytest.mark.parametrize(
    ("source", "ext"),
    [
        (x**2 - 2, x**2 - 2),
        (x**2 - t, t**2 - 2),
        (Poly("x^2 - t"), "t^2 - 2"),
        (flint.fmpz_poly([-2, 0, 1]), "x^2 - 2"),
        ("x^2 - 2*y^2", "x^2 - 2"),
        ("t^2 - 2", "t^2 - 2"),
    ],
    ids=str,
)
def test_a_generator_that_takes_a_variable_warns(source, ext):
    with pytest.warns(polycleave.ReadingWarning, match="is a variable of the input"):
        factor(source, ext=ext)


@pytest.mark.filterwarnings("error")
def test_a_text_may_mention_its_generator():
    assert len(factor("x^2 - 2*a*x + 2", ext="a^2 - 2")) == 1
    assert factor(Poly("x - a", ext="a^2 - 2"), ext="a^2 - 2").expand().ext == ("a^2 - 2",)


@pytest.mark.parametrize("root", [sympy.exp(2 * sympy.pi * I / 5), sympy.CRootOf(x**3 - x - 1, 0)])
def test_an_algebraic_number_is_no_variable(root):
    f = (sympy.minimal_polynomial(root, x) + root) * (y + 1) - root * y - root
    assert [g.total_degree for g, _ in factor(f)].count(1) > 1


def test_long_integers_in_a_tree():
    n = 10**5000 + 1
    assert factor((x + n) * (x - 1) + y * (x + n)).to_sympy() == (x + n) * (x + y - 1)


@pytest.mark.parametrize(
    "s", [sympy.Symbol("lambda"), sympy.Symbol("t[1]"), sympy.Symbol("t'"), sympy.Dummy("t")]
)
def test_parameters_of_any_name(s):
    assert factor(s * x**2 - s, params=[s]).unit.to_sympy() == s
    assert factor(x**2 - s, params=s, ext=sqrt(s)).to_sympy() == (x - sqrt(s)) * (x + sqrt(s))


def test_radicals_of_awkward_names_from_a_text():
    found = factor("x^2 - lambda", params="lambda", ext="sqrt(lambda)").to_sympy()
    assert sympy.expand(found) == x**2 - sympy.Symbol("lambda")
    assert Poly("sqrt(t[1])", params=["t[1]"]).to_sympy().is_Pow


def test_elements_of_rings_and_fields():
    _, v, u = sympy.ring("v, u", sympy.QQ)
    assert Poly(u**2 / 2 - v).variables == ("v", "u")
    assert Poly(u**2 / 2 - v) == Poly("u^2/2 - v")
    assert Poly(sympy.ring("u", sympy.GF(7))[1] - 1) == Poly("u - 1", modulus=7)
    assert Poly(sympy.ring("u", sympy.ZZ[t])[1] * t) == Poly("u*t", params="t")
    assert factor(1 - 1 / sympy.field("u", sympy.ZZ)[1]) == factor("1 - 1/u")


def test_sympify():
    assert sympy.sympify(Poly("x^2 - 1/2")) == x**2 - sympy.S.Half
    assert sympy.sympify(factor("x^2 - 1")) == (x - 1) * (x + 1)
    assert sympy.sin(Poly("x")) + Poly("y") == sympy.sin(x) + y


def test_an_unexpanded_cauchy_determinant():
    a, b = sympy.symbols("a:3"), sympy.symbols("b:3")
    determinant = sum(
        sympy.LeviCivita(*columns) / sympy.prod(a[i] + b[j] for i, j in enumerate(columns))
        for columns in permutations(range(3))
    )
    assert sorted(k for _, k in factor(determinant)) == [-1] * 9 + [1] * 6


def test_a_hidden_zero_in_a_denominator():
    with pytest.raises(polycleave.UsageError):
        factor(1 / (1 / ((x + 1) ** 2 - x**2 - 2 * x - 1) + y))


@pytest.mark.parametrize(
    "f", [0.5 * x, x + sympy.oo, sympy.Symbol("A", commutative=False) * x], ids=str
)
def test_what_is_no_polynomial_is_refused(f):
    with pytest.raises(polycleave.ParseError):
        factor(f)


def test_symbols_that_share_a_name_are_not_confused():
    other = sympy.Symbol("x", real=True)
    with pytest.raises(polycleave.UsageError):
        factor(x**2 - other**2)
    with pytest.raises(polycleave.UsageError):
        Poly(x) - Poly(other)


BIG = 2**89 - 1
TERMS = {(2, 0): 3, (0, 1): -(2**70)}
TEXT = "3*u^2 - 2^70*v"
NAMES = ("u", "v")
GF9 = flint.fq_default_ctx(3, 2, "b", modulus=flint.fmpz_mod_poly_ctx(3)([1, 0, 1]))


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (flint.fmpz_poly([-(2**70), 0, 3]), Poly("3*x^2 - 2^70")),
        (flint.fmpq_poly([1, 2], 3), Poly("(2*x + 1)/3")),
        (flint.nmod_poly([1, 6], 7), Poly("1 - x", modulus=7)),
        (flint.fmpz_mod_poly_ctx(BIG)([1, -1]), Poly("1 - x", modulus=BIG)),
        (flint.fq_default_poly_ctx(GF9)([GF9.gen(), 2]), Poly("b - x", modulus=3, ext="b^2 + 1")),
        (flint.fmpz_mpoly_ctx.get(NAMES).from_dict(TERMS), Poly(TEXT)),
        (flint.fmpq_mpoly_ctx.get(NAMES).from_dict(TERMS) / 5, Poly(TEXT) / 5),
        (flint.nmod_mpoly_ctx.get(NAMES, modulus=7).from_dict(TERMS), Poly(TEXT, modulus=7)),
        (
            flint.fmpz_mod_mpoly_ctx.get(NAMES, modulus=BIG).from_dict(TERMS),
            Poly(TEXT, modulus=BIG),
        ),
    ],
    ids=lambda value: type(value).__name__,
)
def test_flint(source, expected):
    assert Poly(source) == expected


def test_residues_are_not_silently_read_in_another_characteristic():
    with pytest.raises(polycleave.UsageError):
        factor(flint.nmod_poly([1, 6], 7), modulus=5)


def test_a_flint_generator_called_x_is_renamed():
    f = flint.fq_default_poly_ctx(3, 2, var="x")([1, 2])
    assert Poly(f) == Poly("2*x + 1", modulus=3, ext="a^2 + 2*a + 2")
