"""The Python format marks exactly the names of which `sympify` would make no symbol."""

import builtins
import keyword
from pathlib import Path

import sympy

LISTING = Path(__file__).parents[2] / "crates/polycleave/src/text/write/sympy_names.txt"


def is_symbol(name):
    try:
        return isinstance(sympy.sympify(name), sympy.Symbol)
    except (sympy.SympifyError, TypeError):
        return False


def test_the_listing_has_every_name_that_sympy_reserves():
    candidates = {*sympy.__all__, *dir(builtins), *keyword.kwlist}
    unlisted = candidates.difference(LISTING.read_text().split())
    assert {name for name in unlisted if not is_symbol(name)} == set()
