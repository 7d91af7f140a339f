"""Times polycleave, sympy.factor and python-flint from Python, conversion included."""

from __future__ import annotations

import argparse
import signal
import sys
import time
from collections.abc import Callable
from functools import partial
from random import Random
from types import FrameType
from typing import Any

import sympy

import polycleave
import polycleave.sympy
from bench.cases import recipes
from bench.model import Q, Ring
from bench.peers import flint_input
from bench.report import duration, markdown

ENOUGH_SECONDS = 0.2


class OutOfTime(BaseException):
    """Not an `Exception`, which SymPy might catch."""


def out_of_time(number: int, frame: FrameType | None) -> None:
    raise OutOfTime


def timed(work: Callable[[], object], limit: float) -> str:
    """The fastest call, of as many as fit in a fifth of a second."""
    times: list[float] = []
    signal.signal(signal.SIGALRM, out_of_time)
    signal.setitimer(signal.ITIMER_REAL, limit)
    try:
        end = time.perf_counter() + ENOUGH_SECONDS
        while time.perf_counter() < end:
            sympy.core.cache.clear_cache()
            start = time.perf_counter()
            work()
            times.append(time.perf_counter() - start)
        signal.setitimer(signal.ITIMER_REAL, 0)
    except OutOfTime:
        pass
    return duration(min(times)) if times else f">{duration(limit)}"


def suite_input(name: str) -> Any:
    case = recipes(None)[name](Random(f"{name} 1"))
    return flint_input(Ring(case.variables, Q), case.problems[0].inputs[0])


def text_input(variables: str, text: str) -> Any:
    return flint_input(Ring(variables), text)


INPUTS: dict[str, Callable[[], Any]] = {
    "x + 1": partial(text_input, "x", "x+1"),
    "x^4 - y^4": partial(text_input, "xy", "x^4-y^4"),
    "x^105 - 1": partial(text_input, "x", "x^105-1"),
    "first of batch/denominators": partial(suite_input, "batch/denominators"),
    "first of batch/n5-product": partial(suite_input, "batch/n5-product"),
}
HEADER = ["Input", "Terms", "`Poly`", "From FLINT", "python-flint", "Stand-in", "`sympy.factor`"]


def row(name: str, limit: float) -> list[str]:
    theirs = INPUTS[name]()
    ours = polycleave.Poly(theirs)
    expression = ours.to_sympy()
    calls = [
        partial(polycleave.factor, ours, threads=1),
        partial(polycleave.factor, theirs, threads=1),
        theirs.factor,
        partial(polycleave.sympy.factor, expression),
        partial(sympy.factor, expression),
    ]
    return [name, str(len(ours)), *(timed(call, limit) for call in calls)]


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/run python", description=__doc__)
    parser.add_argument("inputs", nargs="*", default=list(INPUTS), help=", ".join(INPUTS))
    parser.add_argument("--limit", type=float, default=2, help="seconds allowed for one call")
    options = parser.parse_args()
    sys.stdout.write(markdown(HEADER, [row(name, options.limit) for name in options.inputs]))


if __name__ == "__main__":
    main()
