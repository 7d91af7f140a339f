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


@pytest.mark.parametrize("f", [sympy.sin(x), x**y, 0.5 * x, sympy.pi * x, sqrt(x)], ids=str)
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
