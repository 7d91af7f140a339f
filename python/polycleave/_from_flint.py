"""Takes python-flint's polynomials, term by term. Univariate ones are in `x`."""

from __future__ import annotations

from typing import Any

from polycleave import _native
from polycleave._field import FieldSpec

UNIVARIATE = {"fmpz_poly", "fmpq_poly", "nmod_poly", "fmpz_mod_poly", "fq_default_poly"}
MULTIVARIATE = {"fmpz_mpoly", "fmpq_mpoly", "nmod_mpoly", "fmpz_mod_mpoly"}


def is_flint(source: object) -> bool:
    kind = type(source)
    return kind.__module__.startswith("flint.") and kind.__name__ in UNIVARIATE | MULTIVARIATE


def variables_of(f: Any) -> list[str]:
    return list(f.context().names()) if type(f).__name__ in MULTIVARIATE else ["x"]


def convert(f: Any, spec: FieldSpec, call: _native.Call) -> _native.Poly:
    """A field's generator keeps its name, unless that is the variable's."""
    kind, symbols, own = type(f).__name__, variables_of(f), FieldSpec()
    terms: Any
    if kind in MULTIVARIATE:
        terms = zip(f.monoms(), f.coeffs(), strict=True)
        if "mod" in kind:
            own = FieldSpec(int(f.context().modulus()))
    elif kind == "fq_default_poly":
        field = f.context().base_field()
        name = str(field.gen())
        generator = name if field.degree() > 1 and name != "x" else "a"
        minimal = str(field.modulus()).replace("x", generator)
        symbols, own = ["x", generator], FieldSpec(int(field.prime()), ext=(minimal,))
        rows = enumerate(c.to_list() for c in f.coeffs())
        terms = (((i, j), c) for i, row in rows for j, c in enumerate(row))
    elif "mod" in kind:
        own = FieldSpec(int(f.modulus()))
        terms = (((i,), int(c)) for i, c in enumerate(f.coeffs()))
    else:
        terms = (((i,), c) for i, c in enumerate(f.coeffs()))
    return spec.from_terms(own, terms, symbols, call)
