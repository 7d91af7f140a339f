"""Looks for cliffs: input on which `auto` loses to a forced method, or its time to the seed."""

from __future__ import annotations

import argparse
import json
import subprocess
import sys
from fnmatch import fnmatch

from bench.differential.__main__ import methods
from bench.model import NAME, Answer
from bench.sweep.inputs import Input, inputs

Run = tuple[float, Answer]


def run(options: argparse.Namespace, item: Input, flags: list[str], limit: float) -> Run:
    """The seconds and the answer. Without an answer, the time is the limit."""
    command = [options.program, "factor", item.text, *item.over.flags(), *flags]
    command += ["--absolute"] * item.absolute
    command += ["--format", "json", "--threads", "1", "--timeout", f"{limit:.4f}"]
    done = subprocess.run(command, capture_output=True, text=True)
    failure = {"error": {"message": done.stderr.strip()}}
    answer: Answer = json.loads(done.stdout) if done.stdout else failure
    return limit if "error" in answer else answer["seconds"]["compute"], answer


def cliffs(times: list[float], forced: dict[str, float], options: argparse.Namespace) -> list[str]:
    """What is wrong with the times of `auto` for each seed, beside those of the forced methods."""
    typical = sorted(times)[len(times) // 2]
    found = [
        f"{method} takes {seconds:.4f}"
        for method, seconds in forced.items()
        if typical > options.ratio * seconds + options.slack
    ]
    if max(times) > options.swing * min(times) + options.slack:
        found.append(f"seed {times.index(max(times))} takes {max(times):.4f}")
    return found


def sweep(item: Input, options: argparse.Namespace) -> tuple[list[float], list[str]]:
    """The times of `auto`, and the faults."""
    runs: list[Run] = []
    for seed in range(options.seeds):
        runs.append(run(options, item, ["--seed", str(seed)], options.limit))
        if "error" in runs[-1][1]:
            return [runs[-1][0]], [f"seed {seed}: {runs[-1][1]['error']['message']}"]
    times, forced = [seconds for seconds, _ in runs], {}
    variables = len(set(NAME.findall(item.text)) & set("xyz"))
    # A forced method matters only if it beats `auto`, so it gets little more time than that.
    for method in [] if item.absolute else methods("factor", variables, item.over):
        seconds, answer = run(options, item, ["--method", method], max(times) + 2 * options.slack)
        if "error" not in answer:
            forced[method] = seconds
            runs.append((seconds, answer))
    differ = any(answer["factors"] != runs[0][1]["factors"] for _, answer in runs)
    return times, ["the answers differ"] * differ + cliffs(times, forced, options)


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="bench/run sweep", description=__doc__)
    add = parser.add_argument
    add("patterns", nargs="*", default=["*"], help="globs for FIELD/SHAPE")
    add("--program", default="target/release/polycleave")
    add("--seeds", type=int, default=6)
    add("--limit", type=float, default=10, help="seconds allowed for one input")
    add("--ratio", type=float, default=3, help="how many times faster a forced method may be")
    add("--swing", type=float, default=10, help="how many times the time may vary with the seed")
    add("--slack", type=float, default=0.01, help="seconds that are never a cliff")
    return parser.parse_args()


def main() -> int:
    options, failed = parse_options(), 0
    chosen = [item for item in inputs() if any(fnmatch(item.name, p) for p in options.patterns)]
    print(f"{'input':36}{'fastest':>9}{'slowest':>9}")
    for item in chosen:
        times, faults = sweep(item, options)
        failed += bool(faults)
        line = f"{item.name:36}{min(times):9.4f}{max(times):9.4f}"
        print(line, *(f"FAULT {fault}" for fault in faults), sep="  ", flush=True)
    print(f"{len(chosen)} inputs, {failed} with faults")
    return int(bool(failed))


if __name__ == "__main__":
    sys.exit(main())
