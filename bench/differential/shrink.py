"""Makes a failing input as small as it can be while it still fails."""

from __future__ import annotations

import time
from collections.abc import Iterator
from itertools import islice

from bench.differential.batch import Batch, Parts, is_fault
from bench.model import Poly, Ring

SECONDS = 5
CANDIDATES_A_RUN = 12


def simpler_polynomials(ring: Ring, f: Poly) -> Iterator[Poly]:
    terms = f.to_dict()
    for monomial in terms:
        yield ring.ctx.from_dict({e: c for e, c in terms.items() if e != monomial})
    yield ring.ctx.from_dict(dict.fromkeys(terms, 1))
    for monomial in terms:
        yield ring.ctx.from_dict(terms | {monomial: 1})


def simpler(batch: Batch, parts: Parts) -> Iterator[Parts]:
    if len(parts) > (2 if batch.operation == "gcd" else 1):
        yield from (parts[:i] + parts[i + 1 :] for i in range(len(parts)))
    for variable in batch.ring.variables:
        yield [f.subs({variable: 1}) for f in parts]
    for f in parts:
        for g in simpler_polynomials(batch.ring, f):
            yield [g if part == f else part for part in parts]


def shrink(batch: Batch, parts: Parts, fault: str) -> tuple[Parts, str]:
    def candidates(current: Parts) -> Iterator[Parts]:
        return (c for c in simpler(batch, current) if c != current and all(f != 0 for f in c))

    deadline, pending = time.monotonic() + SECONDS, candidates(parts)
    while time.monotonic() < deadline and (trials := list(islice(pending, CANDIDATES_A_RUN))):
        for trial, verdict in zip(trials, batch.verdicts(trials), strict=True):
            if is_fault(verdict):
                parts, fault, pending = trial, verdict, candidates(trial)
                break
    return parts, fault
