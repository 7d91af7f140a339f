"""Gives one of SymPy's functions a statement that tries a shortcut.

The function object stays, and only its code changes. So every name for it sees the change, and a
call that is too small for the shortcut pays for one comparison and no extra frame.
"""

from __future__ import annotations

import ast
import hashlib
import importlib
import inspect
import re
import sys
from collections.abc import Callable
from functools import cache, reduce, wraps
from types import CodeType
from typing import Any, NamedTuple

from polycleave._errors import FieldError, LimitError, NoResultError, UsageError

PLACEHOLDER = "the shortcut"

# The last two come from coefficients that are not of their domain's type, which SymPy puts up with.
REFUSALS = (
    *(FieldError, LimitError, NoResultError, UsageError),
    *(RecursionError, AttributeError, TypeError),
)


class Source(NamedTuple):
    function: Any
    code: CodeType
    text: str

    @property
    def fingerprint(self) -> str:
        """Changes with the statements, but not with docstrings, comments or layout."""
        bare = re.sub(r'r?""".*?"""|#[^\n]*|\s', "", self.text, flags=re.DOTALL)
        return hashlib.sha256(bare.encode()).hexdigest()[:12]


@cache
def source_of(path: str) -> Source | None:
    """For a path such as `polys.rings:PolyElement.div`, unless it or its source is missing."""
    module, _, name = path.partition(":")
    try:
        found: Any = reduce(getattr, name.split("."), importlib.import_module(f"sympy.{module}"))
        function = inspect.unwrap(found)
        return Source(function, function.__code__, inspect.getsource(function.__code__))
    except (ImportError, AttributeError, OSError, TypeError):
        return None


def declining(shortcut: Callable[..., Any]) -> Callable[..., Any]:
    """What polycleave refuses, SymPy answers or refuses in its own way."""

    @wraps(shortcut)
    def call(*arguments: Any) -> Any:
        try:
            return shortcut(*arguments)
        except REFUSALS:
            return None

    return call


def place_of(statement: str, definition: ast.FunctionDef) -> tuple[list[ast.stmt], int]:
    if not statement:
        return definition.body, int(ast.get_docstring(definition) is not None)
    wanted = ast.dump(ast.parse(statement).body[0])
    blocks = (n.body for n in ast.walk(definition) if isinstance(n, ast.FunctionDef | ast.While))
    return next((b, i) for b in blocks for i, node in enumerate(b) if ast.dump(node) == wanted)


def with_shortcut(
    source: Source, guard: str, shortcut: Callable[..., Any], arguments: str, before: str
) -> CodeType:
    """Code that returns `shortcut(arguments)` if `guard` holds and that is not None.

    It tries that just `before` the statement with this text, or first if the text is empty.
    """
    code, is_method = source.code, source.text[0].isspace()
    module = ast.parse("if True:\n" * is_method + source.text)
    ast.increment_lineno(module, code.co_firstlineno - 1 - is_method)
    definition = next(node for node in ast.walk(module) if isinstance(node, ast.FunctionDef))
    (attempt,) = ast.parse(
        f"if {guard}:\n"
        f"    _shortcut = {PLACEHOLDER!r}\n"
        f"    _shortcut = _shortcut({arguments})\n"
        f"    if _shortcut is not None: return _shortcut"
    ).body
    for node in ast.walk(attempt):
        vars(node).update(lineno=definition.lineno, end_lineno=definition.lineno)
    block, index = place_of(before, definition)
    block.insert(index, attempt)
    compiled = compile(module, code.co_filename, "exec", dont_inherit=True)
    (new,) = (c for c in compiled.co_consts if getattr(c, "co_name", None) == code.co_name)
    call = declining(shortcut)
    new = new.replace(co_consts=tuple(call if c == PLACEHOLDER else c for c in new.co_consts))
    if sys.version_info >= (3, 11):
        new = new.replace(co_qualname=code.co_qualname)
    return new  # type: ignore[no-any-return]
