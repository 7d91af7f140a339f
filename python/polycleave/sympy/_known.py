"""The SymPy that the shortcuts were compared with, and how to try them on another."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import sympy

VERSION = "1.14"

FINGERPRINTS = {
    "core.expr:Expr.expand": "b7a3fa9ae094",
    "core.exprtools:_gcd_terms": "9b0b70019845",
    "core.exprtools:gcd_terms": "4cec3ad5c9ce",
    "polys.densearith:dmp_ff_div": "72a7a0825f88",
    "polys.densearith:dmp_mul": "92e0ba4a1f5b",
    "polys.densearith:dmp_rr_div": "df066b69083a",
    "polys.densearith:dmp_sqr": "d4444af4faa8",
    "polys.densearith:dup_ff_div": "b3bb9f3dde3f",
    "polys.densearith:dup_mul": "416c64b8cb45",
    "polys.densearith:dup_rr_div": "002968825d4b",
    "polys.densearith:dup_sqr": "c3b5a3cabc0e",
    "polys.densetools:dup_primitive": "201917ce915c",
    "polys.domains.algebraicfield:AlgebraicField.from_sympy": "bd6572ee8e06",
    "polys.euclidtools:_dmp_zz_gcd_interpolate": "2d696ed81584",
    "polys.euclidtools:_dup_zz_gcd_interpolate": "5754eade4c4d",
    "polys.euclidtools:dmp_ff_prs_gcd": "67ddef286020",
    "polys.euclidtools:dmp_inner_subresultants": "57e84a3879c8",
    "polys.euclidtools:dmp_prs_resultant": "a03b107876f8",
    "polys.euclidtools:dmp_resultant": "0113779bb4c5",
    "polys.euclidtools:dmp_rr_prs_gcd": "bf553938afa2",
    "polys.euclidtools:dmp_zz_heu_gcd": "552f238d3190",
    "polys.euclidtools:dup_ff_prs_gcd": "7731a02ea243",
    "polys.euclidtools:dup_inner_subresultants": "89adabaf3322",
    "polys.euclidtools:dup_prs_resultant": "fbf0dcc89c55",
    "polys.euclidtools:dup_resultant": "5cc9f83e21a5",
    "polys.euclidtools:dup_rr_prs_gcd": "39b00164c420",
    "polys.euclidtools:dup_zz_heu_gcd": "76e206fe9ef1",
    "polys.factortools:dmp_ext_factor": "5d046557bfea",
    "polys.factortools:dmp_factor_list": "b977e8b1917c",
    "polys.factortools:dmp_gf_factor": "4acd6ff6ecff",
    "polys.factortools:dmp_zz_factor": "21a9e56d0f29",
    "polys.factortools:dup_ext_factor": "53f5dcb96e0f",
    "polys.factortools:dup_gf_factor": "0691ad7ad019",
    "polys.factortools:dup_zz_factor": "1c107f9f50a9",
    "polys.fields:FracElement.__add__": "52be902d1442",
    "polys.fields:FracElement.__mul__": "5552eaa945d0",
    "polys.fields:FracElement.__sub__": "fb91bce93a5d",
    "polys.fields:FracElement.__truediv__": "5a24afb232d0",
    "polys.fields:FracElement.new": "db42b29fc0a2",
    "polys.galoistools:gf_factor": "c8b410f48f44",
    "polys.galoistools:gf_sqf_list": "3d1d0efb85e4",
    "polys.heuristicgcd:_gcd_interpolate": "4d698f9dae00",
    "polys.heuristicgcd:heugcd": "d7dbe2e95857",
    "polys.partfrac:apart": "2345afa417ac",
    "polys.partfrac:apart_undetermined_coeffs": "ba52409afbd7",
    "polys.polytools:_factors_product": "abd198c3bdd3",
    "polys.polytools:_sorted_factors": "ac39174fddd2",
    "polys.polytools:_symbolic_factor": "b41dc1dd91cc",
    "polys.polytools:_symbolic_factor_list": "3ded2dbf4db5",
    "polys.polytools:cancel": "cf71981bcb9a",
    "polys.polytools:gcd": "3288ba9a31fc",
    "polys.polytools:lcm": "d129a4fb7b70",
    "polys.polyutils:_parallel_dict_from_expr_if_gens": "68fcfa1ee0f7",
    "polys.polyutils:_parallel_dict_from_expr_no_gens": "1cff0d634845",
    "polys.polyutils:expr_from_dict": "2c4669e184f1",
    "polys.rationaltools:together": "38929b41bf54",
    "polys.rings:PolyElement.__mul__": "7fdbbd40a6bd",
    "polys.rings:PolyElement._gcd": "1ef1a84baaed",
    "polys.rings:PolyElement._gcd_ZZ": "da7e50f6fab0",
    "polys.rings:PolyElement.cancel": "a0e236467b38",
    "polys.rings:PolyElement.cofactors": "7d0ce7e8f3ab",
    "polys.rings:PolyElement.div": "5e205169e332",
    "polys.rings:PolyElement.exquo": "97de56818b64",
    "polys.rings:PolyElement.square": "2043ca153bbc",
    "polys.sqfreetools:dmp_gf_sqf_list": "23b1096ab81f",
    "polys.sqfreetools:dup_gf_sqf_list": "21ef8b6729cd",
}


def samples() -> list[Callable[[], Any]]:
    """Calls that between them reach every shortcut."""
    x, y = sympy.symbols("x y")
    a, b, c = (x - 2 * y + 1) ** 3 + x, 3 - x**2 * sympy.sin(y), 1000003 * x**2 - y + 5
    ring, u, v = sympy.ring("u, v", sympy.ZZ)
    line, t = sympy.ring("t", sympy.QQ)
    _, r = sympy.ring("r", sympy.GF(3))
    f, g, h = (u - 2 * v + 1) ** 7, 3 - u**9 * v, (t + 1) ** 40 - 2
    plane, axis = ring.clone(domain=sympy.QQ), line.clone(domain=sympy.ZZ)
    h_z = h.set_ring(axis)
    q = ring.to_field().raw_new(g, u - v)
    return [
        lambda: sympy.factor(a / b - 2 * c),
        lambda: sympy.cancel(a / (b * c) + 1 / c),
        lambda: sympy.factor_list(sympy.expand(-2 * x * a * c)),
        lambda: sympy.cofactors(-a * c, c * (x + y), x, y),
        lambda: sympy.factor(x**4 - 4 * y**4, extension=sympy.sqrt(2)),
        lambda: sympy.Poly(x + 1 - sympy.sqrt(8), extension=sympy.sqrt(2)),
        lambda: sympy.factor(x**4 + 1, gaussian=True),
        lambda: sympy.gcd(x**2 + y**2, 2 * x + 2 * sympy.I * y),
        lambda: sympy.gcd(x**2 + y**2, x + 2 * y, modulus=5),
        lambda: [sympy.gcd(a * c, c * (x + 1), x, field=field) for field in (False, True)],
        lambda: (
            f * (f + 1),
            f.square(),
            (f * g).exquo(g),
            (f * f).div(f),
            (f * g).cofactors(g * (u + v)),
            g.gcd(g * (u - 1)),
        ),
        lambda: (ring.dmp_mul(f, g), ring.dmp_sqr(g), ring.dmp_div(f * g, g)),
        lambda: (
            plane.dmp_div((f * g).set_ring(plane), g.set_ring(plane)),
            axis.dup_div(h_z**2, h_z),
        ),
        lambda: ring.dmp_zz_factor(u**2 - v**2),
        lambda: (line.dup_mul(h, h + 1), line.dup_sqr(h * t**9), line.dup_div(h**2 + t, h)),
        lambda: (line.dup_inner_gcd(h * t, h), line.dup_factor_list(t**6 - 1)),
        lambda: (r**6 - 1).factor_list(),
        lambda: ((r**9 - r) ** 3 * (r**2 + r + 2) ** 4).sqf_list(),
        lambda: (sympy.gcd(sympy.expand(a * c), c * (x + y)), sympy.lcm(sympy.expand(a), c)),
        lambda: (q + 1 / q, q - q**2, q * (q + 1), q / (q + 1), (f * g).cancel(-2 * f)),
        lambda: (sympy.resultant(x**3 - y, a * c), line.dup_resultant(h, t**3 - 2)),
        lambda: sympy.apart(1 / (x**3 - x * y**2), x),
    ]


def sample_results() -> list[Any]:
    """What each sample gives, or the type of its exception."""
    sympy.core.cache.clear_cache()
    results = []
    for sample in samples():
        try:
            results.append(sample())
        except Exception as error:
            results.append(type(error))
    return results
