"""Factors many inputs, on this machine's cores or through an executor."""

from __future__ import annotations

import os
from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import Executor
from contextlib import closing
from functools import partial
from typing import Literal, TypeAlias, overload

from polycleave import _native
from polycleave._errors import Error, UsageError
from polycleave._factorization import Factorization, wrap_product
from polycleave._field import FieldSpec
from polycleave._names import NO_ORIGINS
from polycleave._poly import Poly, Source, wrap
from polycleave._settings import Options, Report, Unpack, reporter, settings
from polycleave._sources import text_captures, to_quotient, warn

# Ready to be pickled: a text, a numerator with any denominator, or why it could not be converted.
Entry: TypeAlias = str | tuple[Poly, Poly | None] | Exception
# The factors and the warnings from reading, or else the failure.
Outcome: TypeAlias = tuple[Factorization, list[str]] | Exception

LOCAL_CHUNK = 10_000
# Enough chunks to keep a cluster busy to the end, each short enough to be cheap to run again.
REMOTE_CHUNKS, LONGEST_REMOTE_CHUNK = 256, 1000


def to_entry(source: Source, spec: FieldSpec, call: _native.Call) -> Entry:
    if isinstance(source, str):
        return source
    try:
        top, bottom, origins = to_quotient(source, spec, call)
    except (Error, TypeError) as error:
        return error
    return wrap(top, origins), None if bottom is None else wrap(bottom, origins)


def factor_chunk(entries: list[Entry], options: Options, task: bytes = b"") -> list[Outcome]:
    """`task` only makes this call unlike every other. Dask runs equal calls as one task, so that
    cancelling one would cancel the rest."""
    spec, call = settings(**options)
    raws = [
        e if isinstance(e, str) else (e[0]._raw, None if e[1] is None else e[1]._raw)
        for e in entries
        if not isinstance(e, Exception)
    ]
    results = iter(_native.factor_many(raws, spec.build(call), call))
    outcomes: list[Outcome] = []
    for entry in entries:
        result = entry if isinstance(entry, Exception) else next(results)
        if isinstance(result, Exception):
            outcomes.append(result)
        else:
            origins = entry[0]._origins if isinstance(entry, tuple) else NO_ORIGINS
            product, check, messages = result
            if spec.ext and isinstance(entry, str):
                messages += text_captures(product[0], entry)
            outcomes.append((wrap_product(product, origins, check), messages))
    return outcomes


def run_here(
    chunks: Iterator[list[Entry]], options: Options, report: Report | None, total: int
) -> Generator[Outcome, None, None]:
    before = 0

    def report_within_chunk(done: int, _: int) -> None:
        if report:
            report(before + done, total)

    for chunk in chunks:
        yield from factor_chunk(chunk, {**options, "progress": report and report_within_chunk})
        report_within_chunk(len(chunk), len(chunk))
        before += len(chunk)


def run_on_executor(
    executor: Executor,
    chunks: Iterator[list[Entry]],
    options: Options,
    report: Report | None,
    total: int,
) -> Generator[Outcome, None, None]:
    jobs, done = [], 0
    try:
        for chunk in chunks:
            # Dask would search plain arguments, entry by entry, for tasks of its own.
            task = partial(factor_chunk, chunk, options, os.urandom(16))
            jobs.append((executor.submit(task), len(chunk)))
        for future, length in jobs:
            try:
                outcomes = future.result()
            except Exception as error:
                outcomes = [error] * length
            yield from outcomes
            done += length
            if report:
                report(done, total)
    finally:
        for future, _ in jobs:
            future.cancel()


@overload
def factor_many(
    polys: Iterable[Source],
    *,
    executor: Executor | None = None,
    chunksize: int | None = None,
    return_exceptions: Literal[False] = False,
    **options: Unpack[Options],
) -> list[Factorization]: ...
@overload
def factor_many(
    polys: Iterable[Source],
    *,
    executor: Executor | None = None,
    chunksize: int | None = None,
    return_exceptions: bool,
    **options: Unpack[Options],
) -> list[Factorization | Exception]: ...
def factor_many(
    polys: Iterable[Source],
    *,
    executor: Executor | None = None,
    chunksize: int | None = None,
    return_exceptions: bool = False,
    **options: Unpack[Options],
) -> list[Factorization] | list[Factorization | Exception]:
    """Factors each input, and returns the results in order.

    Args:
        polys: Inputs of any kind that `factor` takes.
        executor: Where to run, such as Dask's `client.get_executor()`; each task then takes one
            thread unless `threads` says otherwise. The default is every core of this process.
        chunksize: How many inputs make one task.
        return_exceptions: Puts the exception of an input that fails in its place, instead of
            raising the first. If the executor loses a task, each of its inputs gets that error.
        options: Those of `factor`. The `timeout` is for each input, and `progress` counts inputs.

    >>> factor_many(["x^2 - 1", "x^"], return_exceptions=True)  # doctest: +ELLIPSIS
    [(x - 1)*(x + 1), ParseError('line 1, column 3: ...')]
    """
    if isinstance(polys, str):
        raise TypeError("expected many polynomials, not one text")
    if chunksize is not None and chunksize < 1:
        raise UsageError(f"chunksize must be at least 1, not {chunksize}")
    report = reporter(options.pop("progress", None))
    sources, (spec, call) = list(polys), settings(**options)
    spec.build(call)  # a bad field is no fault of an entry
    options.update({"ext": spec.ext, "params": spec.params})
    options["variables"] = call.variables
    size = chunksize or LOCAL_CHUNK
    if executor is not None:
        size = chunksize or min(len(sources) // REMOTE_CHUNKS + 1, LONGEST_REMOTE_CHUNK)
        options["threads"] = options.get("threads") or 1
    chunks = (
        [to_entry(source, spec, call) for source in sources[start : start + size]]
        for start in range(0, len(sources), size)
    )
    results: list[Factorization | Exception] = []
    run = run_here if executor is None else partial(run_on_executor, executor)
    with closing(run(chunks, options, report, len(sources))) as outcomes:
        for outcome in outcomes:
            if isinstance(outcome, tuple):
                warn(outcome[1])
                results.append(outcome[0])
            elif return_exceptions:
                results.append(outcome)
            else:
                raise outcome
    return results
