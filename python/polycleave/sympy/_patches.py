"""Which of SymPy's functions get which shortcut, and when."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from polycleave.sympy import (
    _arithmetic,
    _divisors,
    _elimination,
    _expressions,
    _factors,
    _fractions,
    _numbers,
    _terms,
)
from polycleave.sympy import _tuning as tuning


class Patch(NamedTuple):
    target: str
    """A module of SymPy, and a function in it."""
    guard: str
    """When to try the shortcut. Like `arguments`, it is Python in the names of the target."""
    shortcut: Callable[..., Any]
    arguments: str
    imitates: tuple[str, ...] = ()
    """Other functions that decide the form of the result."""
    before: str = ""
    """The statement that the attempt precedes, if SymPy has quicker ways out ahead of it."""


def in_module(module: str, names: str) -> tuple[str, ...]:
    return tuple(f"{module}:{name}" for name in names.split())


def univariate_pairs(a: str, b: str) -> str:
    terms, pairs = tuning.UNIVARIATE_TERMS, tuning.UNIVARIATE_PAIRS
    return f"{a} >= {terms} and {b} >= {terms} and ({a}) * ({b}) >= {pairs}"


def dense_pairs(a: str, b: str) -> str:
    """For operands of these degrees in the first variable."""
    return f"{a} > 0 and {b} > 0 and ({a} + 1) * ({b} + 1) << u >= {tuning.DENSE_PAIRS}"


def sparse_pairs(a: str, b: str, saving: int = 1) -> str:
    """For a product that SymPy forms with so many times fewer products of terms."""
    terms = tuning.SPARSE_PRODUCT_TERMS
    cheap, costly = saving * tuning.SPARSE_PRODUCT_PAIRS, saving * tuning.COSTLY_PRODUCT_PAIRS
    is_cheap = f"{a}.ring.domain.is_ZZ or {a}.ring.domain.is_QQ"
    return (
        f"len({a}) >= {terms} and isinstance({b}, dict) and len({b}) >= {terms}"
        f" and len({a}) * len({b}) >= {cheap} and ({is_cheap} or len({a}) * len({b}) >= {costly})"
    )


# A long division is tried once SymPy has found the first term of the quotient.
FIRST_TERM = "j = dr - dg"
LONG_DIVISION = "dr == df and " + univariate_pairs("dg + 1", "df - dg + 1")
IS_NOT_CONSTANT = "max(dmp_degree_list(f, u)) > 0"
BOTH_HAVE_DEGREE = "len(f) > 1 and len(g) > 1"

ARITHMETIC = [
    Patch(
        "polys.rings:PolyElement.__mul__",
        sparse_pairs("p1", "p2"),
        _arithmetic.sparse_product,
        "p1, p2",
    ),
    Patch(
        "polys.rings:PolyElement.square",
        sparse_pairs("self", "self", saving=4),
        _arithmetic.sparse_product,
        "self, self",
    ),
    Patch(
        "polys.rings:PolyElement.exquo",
        f"len(f) >= {tuning.SPARSE_QUOTIENT_TERMS}",
        _arithmetic.sparse_quotient,
        "f, G",
    ),
    Patch(
        "polys.rings:PolyElement.div",
        f"len(self) >= {tuning.SPARSE_DIVISION_TERMS}",
        _arithmetic.sparse_division,
        "self, fv",
    ),
    Patch(
        "polys.densearith:dup_mul",
        univariate_pairs("len(f)", "len(g)"),
        _arithmetic.dense_product,
        "f, g, 0, K",
    ),
    Patch(
        "polys.densearith:dup_sqr",
        f"len(f) ** 2 >= {2 * tuning.UNIVARIATE_PAIRS}",
        _arithmetic.dense_product,
        "f, f, 0, K",
    ),
    Patch(
        "polys.densearith:dmp_mul",
        dense_pairs("df", "dg"),
        _arithmetic.dense_product,
        "f, g, u, K",
        before="h, v = [], u - 1",
    ),
    Patch(
        "polys.densearith:dmp_sqr",
        dense_pairs("df", "(df - 1) // 2"),
        _arithmetic.dense_product,
        "f, f, u, K",
        before="h, v = [], u - 1",
    ),
    *(
        Patch(
            f"polys.densearith:{prefix}_{kind}_div",
            guard,
            _arithmetic.dense_division,
            f"f, g, {level}, K",
            before=FIRST_TERM,
        )
        for kind in ("rr", "ff")
        for prefix, level, guard in (
            ("dup", "0", LONG_DIVISION),
            ("dmp", "u", "dr == df and " + dense_pairs("df", "dg")),
        )
    ),
]

DIVISORS = [
    Patch(
        "polys.rings:PolyElement.cofactors",
        f"len(f) >= {tuning.SPARSE_QUOTIENT_TERMS}",
        _divisors.sparse_without_deflation,
        "f, g",
        in_module("polys.heuristicgcd", "heugcd _gcd_interpolate")
        + in_module("polys.rings", "PolyElement._gcd PolyElement._gcd_ZZ"),
    ),
    Patch(
        "polys.heuristicgcd:heugcd",
        f"len(f) + len(g) >= {tuning.SPARSE_GCD_TERMS}",
        _divisors.sparse_over_integers,
        "f, g",
        in_module("polys.heuristicgcd", "_gcd_interpolate"),
    ),
    Patch(
        "polys.euclidtools:dup_zz_heu_gcd",
        f"len(f) + len(g) >= {tuning.UNIVARIATE_GCD_TERMS} and {BOTH_HAVE_DEGREE}",
        _divisors.dense_over_integers,
        "f, g, 0, K",
        in_module("polys.euclidtools", "_dup_zz_gcd_interpolate"),
    ),
    Patch(
        "polys.euclidtools:dmp_zz_heu_gcd",
        f"u and {BOTH_HAVE_DEGREE}",
        _divisors.dense_over_integers,
        "f, g, u, K",
        in_module("polys.euclidtools", "_dmp_zz_gcd_interpolate"),
    ),
    Patch(
        "polys.euclidtools:dup_ff_prs_gcd",
        "len(f) > 3 and len(g) > 3",
        _divisors.dense_over_field,
        "f, g, 0, K",
    ),
    Patch(
        "polys.euclidtools:dmp_ff_prs_gcd",
        f"u and {BOTH_HAVE_DEGREE}",
        _divisors.dense_over_field,
        "f, g, u, K",
    ),
    Patch(
        "polys.euclidtools:dup_rr_prs_gcd",
        "len(f) > 3 and len(g) > 3",
        _divisors.dense_over_ring,
        "f, g, 0, K",
        in_module("polys.densetools", "dup_primitive"),
    ),
    Patch(
        "polys.euclidtools:dmp_rr_prs_gcd",
        f"u and {BOTH_HAVE_DEGREE}",
        _divisors.dense_over_ring,
        "f, g, u, K",
    ),
]

ELIMINATION = [
    Patch(
        "polys.euclidtools:dup_resultant",
        f"{BOTH_HAVE_DEGREE} and len(f) * len(g) >= {tuning.UNIVARIATE_RESULTANT_PAIRS}"
        " and not includePRS",
        _elimination.resultant,
        "f, g, 0, K",
        in_module("polys.euclidtools", "dup_prs_resultant dup_inner_subresultants"),
    ),
    Patch(
        "polys.euclidtools:dmp_resultant",
        f"u and {BOTH_HAVE_DEGREE} and len(f) * len(g) << u >= {tuning.RESULTANT_PAIRS}"
        " and not includePRS",
        _elimination.resultant,
        "f, g, u, K",
        in_module("polys.euclidtools", "dmp_prs_resultant dmp_inner_subresultants"),
    ),
]

CANCEL = in_module("polys.rings", "PolyElement.cancel")

FRACTIONS = [
    Patch(
        "polys.rings:PolyElement.cancel",
        f"len(self) > 1 and len(g) > 1 and len(self) + len(g) >= {tuning.SPARSE_GCD_TERMS}",
        _fractions.lowest_terms,
        "self, g",
    ),
    *(
        Patch(
            f"polys.fields:FracElement.__{method}__",
            f"len(f.denom) > 1 or len(f.numer) >= {tuning.FRACTION_TERMS}",
            _fractions.combined,
            f"f, g, {operation!r}",
            CANCEL + in_module("polys.fields", "FracElement.new"),
        )
        for method, operation in {
            "add": "add",
            "sub": "sub",
            "mul": "mul",
            "truediv": "div",
        }.items()
    ),
    Patch(
        "polys.partfrac:apart_undetermined_coeffs",
        "P.gens == Q.gens and P.is_univariate and P.degree() < Q.degree()",
        _fractions.partial_fractions,
        "P, Q",
        in_module("polys.partfrac", "apart"),
    ),
]

NOT_LINEAR = f"len(f) >= {tuning.UNIVARIATE_FACTOR_TERMS}"

FACTORS = [
    Patch(
        "polys.factortools:dup_zz_factor",
        f"{NOT_LINEAR} and K.is_ZZ and GROUND_TYPES != 'flint'",
        _factors.over_integers,
        "f, 0, K",
    ),
    Patch(
        "polys.factortools:dmp_zz_factor",
        f"u and K.is_ZZ and {IS_NOT_CONSTANT}",
        _factors.over_integers,
        "f, u, K",
    ),
    Patch(
        "polys.factortools:dmp_factor_list",
        "u and K0.is_ZZ",
        _factors.over_integers,
        "f, u, K0",
        in_module("polys.factortools", "dmp_zz_factor"),
    ),
    Patch("polys.factortools:dup_ext_factor", NOT_LINEAR, _factors.over_field, "f, 0, K"),
    Patch(
        "polys.factortools:dmp_ext_factor",
        f"u and {IS_NOT_CONSTANT}",
        _factors.over_field,
        "f, u, K",
    ),
    Patch(
        "polys.factortools:dup_gf_factor",
        NOT_LINEAR,
        _factors.over_field,
        "f, 0, K",
        in_module("polys.galoistools", "gf_factor"),
    ),
    Patch("polys.factortools:dmp_gf_factor", "u", _factors.over_field, "f, u, K"),
    Patch(
        "polys.sqfreetools:dup_gf_sqf_list",
        f"len(f) >= {tuning.UNIVARIATE_GCD_TERMS} and not all",
        _factors.squarefree_over_prime_field,
        "f, 0, K",
        in_module("polys.galoistools", "gf_sqf_list"),
    ),
    Patch(
        "polys.sqfreetools:dmp_gf_sqf_list",
        "u and not all",
        _factors.squarefree_over_prime_field,
        "f, u, K",
    ),
    Patch(
        "polys.polytools:_sorted_factors",
        "len(factors) > 1",
        _factors.sorted_over_prime_field,
        "factors, method",
    ),
]

TO_TERMS = in_module("polys.polyutils", "_parallel_dict_from_expr_no_gens")
TOGETHER = in_module("core.exprtools", "gcd_terms _gcd_terms")
LONG_SUM = (
    f"isinstance(exprs, (list, tuple)) and sum([len(e.args) for e in exprs]) >= {tuning.SUM_TERMS}"
)

EXPRESSIONS = [
    Patch(
        "core.expr:Expr.expand",
        "(self.is_Add or self.is_Mul or self.is_Pow)"
        " and deep and mul and multinomial and modulus is None and not hints",
        _expressions.expand,
        "self",
    ),
    Patch(
        "polys.rationaltools:together",
        f"isinstance(expr, Add) and len(expr.args) >= {tuning.SUM_TERMS} and not deep",
        _expressions.together,
        "expr",
        TOGETHER,
    ),
    Patch(
        "polys.polytools:cancel",
        "not (gens or args) and isinstance(f, Expr) and not f.is_Atom",
        _expressions.cancel,
        "f",
        CANCEL + TO_TERMS,
    ),
    Patch(
        "polys.polytools:_symbolic_factor",
        "method == 'factor' and opt == {'fraction': True} and isinstance(expr, Expr)",
        _expressions.factor,
        "expr",
        in_module("polys.polytools", "_symbolic_factor_list _factors_product")
        + in_module("polys.rationaltools", "together")
        + TOGETHER
        + TO_TERMS,
    ),
    *(
        Patch(
            f"polys.polytools:{name}",
            "not args and isinstance(f, Add) and isinstance(g, Expr)"
            f" and len(f.args) + len(g.args) >= {tuning.SUM_TERMS}",
            _expressions.of_pair,
            f"{name!r}, f, g, gens",
        )
        for name in ("gcd", "lcm")
    ),
    Patch(
        "polys.domains.algebraicfield:AlgebraicField.from_sympy",
        "getattr(a, 'is_Rational', True) is False",
        _numbers.in_number_field,
        "self, a",
    ),
    Patch(
        "polys.polyutils:expr_from_dict",
        f"len(rep) >= {tuning.SUM_TERMS}",
        _terms.from_terms,
        "rep, gens",
    ),
    Patch(
        "polys.polyutils:_parallel_dict_from_expr_no_gens",
        f"not opt.gens and {LONG_SUM}",
        _terms.to_terms,
        "exprs, opt",
    ),
    Patch(
        "polys.polyutils:_parallel_dict_from_expr_if_gens",
        f"opt.gens and {LONG_SUM}",
        _terms.to_terms,
        "exprs, opt",
    ),
]

PATCHES = [*ARITHMETIC, *DIVISORS, *ELIMINATION, *FRACTIONS, *FACTORS, *EXPRESSIONS]
