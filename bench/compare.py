"""Runs polycleave and its peers on the same cases, checks every answer, prints the ratios."""

from __future__ import annotations

import argparse
import hashlib
import json
import os
import pickle
import select
import shutil
import subprocess
import sys
import tempfile
import time
from fnmatch import fnmatch
from pathlib import Path
from random import Random
from statistics import geometric_mean
from typing import IO

from bench import peers
from bench.cases import recipes
from bench.judge import case_fault
from bench.model import Answer, Case, Recipe
from bench.table import HEADER, Row

HERE = Path(__file__).resolve().parent
SOURCES = [HERE / "model.py", HERE / "build.py", *sorted((HERE / "cases").glob("*.py"))]
VERSION = hashlib.sha256(b"".join(file.read_bytes() for file in SOURCES)).hexdigest()[:8]
CACHE = HERE.parent / "target" / "bench" / VERSION
READING_LIMIT = 60.0
GNU_TIME = "/usr/bin/time"
DEBIAN_PACKAGES = "singular-ui singular-data singular-modules pari-gp libntl-dev g++ time"


def load(name: str, recipe: Recipe, seed: int) -> tuple[Case, Path]:
    """The case and its cached file; the input text lies beside it, ending in `.txt`."""
    CACHE.mkdir(parents=True, exist_ok=True)
    file = CACHE / f"{name.replace('/', '_')}_{seed}.case"
    if not file.exists():
        case = recipe(Random(f"{name} {seed}"))
        file.with_suffix(".txt").write_text(case.input_text())
        file.write_bytes(pickle.dumps(case))
    return pickle.loads(file.read_bytes()), file


def read_time(out: IO[bytes], limit: float) -> float | None:
    """The seconds that a peer prints, or `limit` if it takes longer, or None if it fails."""
    if not select.select([out], [], [], READING_LIMIT)[0] or out.readline() != b"ready\n":
        return None
    try:
        return float(out.readline()) if select.select([out], [], [], limit)[0] else limit
    except ValueError:
        return None


def time_peer(peer: str, file: Path, limit: float) -> float | None:
    command = [sys.executable, "-m", "bench.peers", peer, str(file)]
    pipe, nothing = subprocess.PIPE, subprocess.DEVNULL
    with subprocess.Popen(
        command, stdin=nothing, stdout=pipe, stderr=nothing, bufsize=0, cwd=HERE.parent
    ) as process:
        assert process.stdout
        try:
            return read_time(process.stdout, limit)
        finally:
            process.kill()


def best_peer(case: Case, file: Path, limit: float, fresh: bool) -> tuple[str, float] | None:
    record = file.with_suffix(f".peers{limit:g}")
    if fresh or not record.exists():
        times: dict[str, float] = {}
        for peer in peers.available(case):
            seconds = time_peer(peer, file, min([limit, *(2 * t + 1 for t in times.values())]))
            if seconds is not None:
                times[peer] = seconds
        record.write_text(json.dumps(times))
    return min(json.loads(record.read_text()).items(), key=lambda item: item[1], default=None)


def run_once(name: str, command: list[str], limit: float) -> tuple[Row, list[Answer]]:
    with tempfile.NamedTemporaryFile("r") as usage:
        timed = [GNU_TIME, "-f", "%M", "-o", usage.name, "timeout", str(limit), *command]
        start = time.perf_counter()
        done = subprocess.run(timed, capture_output=True, text=True, stdin=subprocess.DEVNULL)
        row = Row(name, process=time.perf_counter() - start)
        row.megabytes = int(usage.read().split()[-1]) / 1024
    if done.returncode:
        said = f"exit {done.returncode}: {' '.join((done.stderr or done.stdout).split())[:120]}"
        row.fault = f"no answer in {limit:g} s" if done.returncode == 124 else said
        return row, []
    answers = [json.loads(line) for line in done.stdout.splitlines()]
    row.compute = sum(answer["seconds"]["compute"] for answer in answers)
    return row, answers


def run_program(name: str, case: Case, file: Path, options: argparse.Namespace) -> Row:
    """The fastest of up to three runs; every run's answer is checked."""
    command = [options.program, case.operation, "-f", str(file.with_suffix(".txt"))]
    command += [*case.over.flags(), "--format", "json", "--threads", str(options.threads)]
    command += ["--method", options.method] if options.method else []
    rows: list[Row] = []
    while len(rows) < 3 and sum(row.process or 0 for row in rows) < 2:
        row, answers = run_once(name, command, options.limit)
        row.fault = row.fault or case_fault(case, answers)
        if row.fault:
            return row
        rows.append(row)
    best = min(rows, key=lambda row: row.compute or 0)
    best.multiply = peers.time_multiplying(case, answers)
    return best


def measure(name: str, recipe: Recipe, options: argparse.Namespace) -> Row:
    case, file = load(name, recipe, options.seed)
    row = run_program(name, case, file, options)
    untimed = options.no_peers or row.family == "reported"
    if not untimed and (peer := best_peer(case, file, options.limit, options.fresh)):
        row.peer, row.seconds = peer
        row.stopped = row.seconds >= options.limit
        if not row.fault:
            row.ratio = row.seconds / max(row.compute or 0, 1e-6)
    return row


def require_tools(options: argparse.Namespace) -> None:
    """A missing peer would flatter the ratios, so it is an error."""
    if not os.access(options.program, os.X_OK):
        sys.exit(f"{options.program} is not built")
    tools = [GNU_TIME] if options.no_peers else [GNU_TIME, "Singular", "gp", "g++"]
    missing = [tool for tool in tools if not shutil.which(tool)]
    if not (options.no_peers or missing or peers.has_ntl()):
        missing.append("NTL")
    if missing:
        sys.exit(f"missing {', '.join(missing)}; on Debian: apt-get install {DEBIAN_PACKAGES}")


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__)
    add = parser.add_argument
    add("patterns", nargs="*", default=["*"], help="a family (sparse) or a glob (sparse/n10*)")
    add("--program", default="target/release/polycleave")
    add("--data", type=Path, help="the folder of public data, which adds cases")
    add("--seed", type=int, default=1, help="another seed gives other inputs of the same shape")
    add("--threads", type=int, default=1)
    add("--method", help="passed on to the program")
    add("--limit", type=float, default=30, help="seconds allowed for one case")
    add("--fresh", action="store_true", help="time the peers again, in this run")
    add("--no-peers", action="store_true")
    add("--mean", type=float, default=0, help="fail below this geometric mean of the ratios")
    add("--least", type=float, default=0, help="fail if any ratio is below this")
    options = parser.parse_args()
    if options.data and not options.data.is_dir():
        parser.error(f"{options.data} is not a folder")
    return options


def main() -> int:
    options = parse_options()
    chosen = {
        name: recipe
        for name, recipe in recipes(options.data).items()
        if any(fnmatch(name, p) or fnmatch(name, f"{p}/*") for p in options.patterns)
    }
    if not chosen:
        sys.exit("no case has that name")
    require_tools(options)
    print(f"inputs are in {CACHE}\n{HEADER}")
    rows = []
    for name, recipe in chosen.items():
        rows.append(measure(name, recipe, options))
        print(rows[-1], flush=True)
    faults = [row.case for row in rows if row.fault]
    ratios = {row.case: row.ratio for row in rows if row.ratio}
    summary = f"{len(rows) - len(faults)} of {len(rows)} right"
    mean = least = 0.0
    if ratios:
        worst = min(ratios, key=ratios.__getitem__)
        mean, least = geometric_mean(ratios.values()), ratios[worst]
        summary += f"; geometric mean {mean:.2f}x, least {least:.2f}x ({worst})"
    print(summary + (f"; first fault {faults[0]}" if faults else ""))
    return int(bool(faults) or mean < options.mean or least < options.least)


if __name__ == "__main__":
    sys.exit(main())
