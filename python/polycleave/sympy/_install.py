"""Puts the shortcuts into SymPy, and takes them out again."""

from __future__ import annotations

import threading
import warnings
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager
from functools import cache
from types import CodeType
from typing import Any, NamedTuple

import sympy

from polycleave._to_sympy import order_is_known
from polycleave.sympy._factors import STANDING_IN
from polycleave.sympy._known import FINGERPRINTS, VERSION, sample_results
from polycleave.sympy._patches import PATCHES, Patch
from polycleave.sympy._rewriting import Source, source_of, with_shortcut


class UnknownSymPyWarning(UserWarning):
    """This SymPy differs from the one that polycleave knows, so some of it may stay slow."""


class Swap(NamedTuple):
    source: Source
    fast: CodeType


def put(swaps: Iterable[Swap], fast: bool) -> None:
    for source, code in swaps:
        source.function.__code__ = code if fast else source.code


def recognised(patch: Patch) -> Swap | None:
    """The new code, if the function and those that the shortcut imitates are as we know them."""
    sources = {path: source_of(path) for path in (patch.target, *patch.imitates)}
    target = sources[patch.target]
    if target and all(s and s.fingerprint == FINGERPRINTS[path] for path, s in sources.items()):
        fast = with_shortcut(target, patch.guard, patch.shortcut, patch.arguments, patch.before)
        return Swap(target, fast)
    return None


def agreeing(swaps: list[Swap]) -> list[Swap]:
    """Those that change the result of no sample call."""
    expected = sample_results()

    def agrees(some: list[Swap]) -> bool:
        put(some, True)
        try:
            return sample_results() == expected
        finally:
            put(some, False)

    return swaps if agrees(swaps) else [swap for swap in swaps if agrees([swap])]


@cache
def verified() -> tuple[list[Swap], str | None]:
    """What can be patched, and a warning unless this is the SymPy that we know."""
    order_is_known()  # so that no call pays for it
    swaps = [swap for swap in map(recognised, PATCHES) if swap]
    if len(swaps) == len(PATCHES) and sympy.__version__.startswith(f"{VERSION}."):
        return swaps, None
    swaps = agreeing(swaps)
    return swaps, (
        f"polycleave knows the internals of SymPy {VERSION}, and this {sympy.__version__} may "
        f"differ; it speeds up the {len(swaps)} of {len(PATCHES)} functions that it could verify"
    )


class Switch:
    """The shortcuts are in place while they are installed, or a stand-in is running."""

    def __init__(self) -> None:
        self.lock = threading.RLock()
        self.is_installed = self.is_on = False
        self.stand_ins = 0

    def change(self, *, installed: bool | None = None, stand_ins: int = 0) -> None:
        with self.lock:
            self.is_installed = self.is_installed if installed is None else installed
            self.stand_ins += stand_ins
            is_wanted = self.is_installed or self.stand_ins > 0
            if is_wanted != self.is_on:
                put(verified()[0], is_wanted)
                self.is_on = is_wanted

    def warn_if_unknown(self, stacklevel: int) -> None:
        with self.lock:
            _, warning = verified()
        if warning:
            warnings.warn(warning, UnknownSymPyWarning, stacklevel=stacklevel + 1)


SWITCH = Switch()


class Installation(AbstractContextManager[None]):
    def __init__(self, was_installed: bool) -> None:
        self._was_installed = was_installed

    def __enter__(self) -> None:
        SWITCH.change(installed=True)

    def __exit__(self, *_: object) -> None:
        SWITCH.change(installed=self._was_installed)

    def __repr__(self) -> str:
        return "<polycleave is installed in SymPy>"


def install() -> AbstractContextManager[None]:
    """Speeds up SymPy in the whole process, names that were imported earlier included.

    The results stay the same. At the end of a `with` block, SymPy is again as it was before.

    >>> with install():
    ...     sympy.factor("x**4 - y**4")
    (x - y)*(x + y)*(x**2 + y**2)
    """
    SWITCH.warn_if_unknown(stacklevel=2)
    installation = Installation(SWITCH.is_installed)
    SWITCH.change(installed=True)
    return installation


def uninstall() -> None:
    """Gives SymPy its own code back, however often `install` was called."""
    SWITCH.change(installed=False)


def standing_in(function: Callable[..., Any], /, *arguments: Any, **options: Any) -> Any:
    SWITCH.warn_if_unknown(stacklevel=3)
    token = STANDING_IN.set(True)
    try:
        SWITCH.change(stand_ins=1)
        return function(*arguments, **options)
    finally:
        SWITCH.change(stand_ins=-1)
        STANDING_IN.reset(token)
