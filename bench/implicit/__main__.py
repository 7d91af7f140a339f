"""Factors determinants, resultants and discriminants that are given unexpanded.

The baseline is what a user of FLINT does: expand, then factor. An answer is checked by exact
evaluation at random points, and by the multiplicities of its factors.
"""

from __future__ import annotations

import argparse
import json
import multiprocessing
import resource
import subprocess
import sys
import time
from fnmatch import fnmatch
from math import prod
from random import Random
from statistics import geometric_mean

from bench.implicit.cases import CASES, Implicit
from bench.model import Answer


def time_flint(case: Implicit, limit: float) -> float:
    """Seconds, or `limit` if it ran out of time or of 8 GB."""
    context = multiprocessing.get_context("fork")
    seconds = context.Value("d", limit, lock=False)

    def work() -> None:
        resource.setrlimit(resource.RLIMIT_AS, (8 << 30, 8 << 30))
        start = time.perf_counter()
        case.expand().factor()
        seconds.value = time.perf_counter() - start

    child = context.Process(target=work)
    child.start()
    child.join(limit)
    child.kill()
    child.join()
    return float(seconds.value)


def fault(case: Implicit, answer: Answer, rng: Random) -> str:
    factors = [(case.ring(f["factor"]), f["multiplicity"]) for f in answer["factors"]]
    found = sorted(k for f, k in factors if not f.is_constant())
    if found != case.multiplicities or len({str(f) for f, _ in factors}) != len(found):
        return f"multiplicities {found}, expected {case.multiplicities}"
    for _ in range(2):
        point = [rng.randrange(2**40) for _ in case.ring.names]
        unit = case.ring(answer["unit"])(*point)
        if unit * prod(f(*point) ** k for f, k in factors) != case.value(point):
            return "the factors do not multiply to the input"
    return ""


def run_product(case: Implicit, options: argparse.Namespace) -> tuple[float, str]:
    command = [options.program, "factor", "--format", "json", "--threads", "1"]
    command += ["--timeout", str(options.limit)]
    start = time.perf_counter()
    done = subprocess.run(command, input=f"{case.text};\n", capture_output=True, text=True)
    seconds = time.perf_counter() - start
    if done.returncode:
        return seconds, " ".join(done.stderr.split())[:90]
    return seconds, fault(case, json.loads(done.stdout), Random())


def main() -> int:
    parser = argparse.ArgumentParser(prog="bench/run implicit", description=__doc__)
    add = parser.add_argument
    add("patterns", nargs="*", default=["*"], help="cases, by name or glob")
    add("--program", default="target/release/polycleave")
    add("--seed", type=int, default=1, help="another seed gives other inputs of the same shape")
    add("--limit", type=float, default=120, help="seconds allowed for one case")
    add("--no-peers", action="store_true")
    add("--mean", type=float, default=0, help="fail below this geometric mean of the ratios")
    add("--least", type=float, default=0, help="fail if any ratio is below this")
    options = parser.parse_args()
    chosen = [name for name in CASES if any(fnmatch(name, p) for p in options.patterns)]
    if not chosen:
        sys.exit("no case has that name")
    print(f"{'case':24}{'process':>10}{'FLINT':>10}{'ratio':>10}")
    ratios, right = [], 0
    for name in chosen:
        case = CASES[name](Random(f"{name} {options.seed}"))
        seconds, wrong = run_product(case, options)
        row = f"{name:24}" + (f"  FAULT {wrong}" if wrong else f"{seconds:10.3f}")
        right += not wrong
        if not (wrong or options.no_peers):
            theirs = time_flint(case, options.limit)
            stopped = ">" * (theirs >= options.limit)
            row += f"{stopped}{theirs:.3f}".rjust(10) + f"{stopped}{theirs / seconds:.1f}".rjust(10)
            # Where FLINT does not finish, finishing is the target and the ratio says little.
            ratios += [] if stopped else [theirs / seconds]
        print(row, flush=True)
    mean, least = (geometric_mean(ratios), min(ratios)) if ratios else (0.0, 0.0)
    print(f"{right} of {len(chosen)} right; geometric mean {mean:.2f}x, least {least:.2f}x")
    return int(right < len(chosen) or mean < options.mean or least < options.least)


if __name__ == "__main__":
    sys.exit(main())
