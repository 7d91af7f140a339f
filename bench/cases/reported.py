"""Small inputs from public bug reports against other systems. Checked, not timed."""

from __future__ import annotations

import json
from functools import partial
from pathlib import Path
from random import Random
from typing import Any

from bench.model import Case, Field, Problem, Recipe


def reported(rng: Random, entry: dict[str, Any]) -> Case:
    return stored_case(entry)


def stored_case(entry: dict[str, Any]) -> Case:
    """The case on one line of a file of public data."""
    over = Field(entry["modulus"], tuple(entry["params"]), tuple(entry["tower"]))
    problems = [Problem(**problem) for problem in entry["problems"]]
    return Case(entry["operation"], entry["variables"], over, problems)


def from_data(folder: Path) -> dict[str, Recipe]:
    file = folder / "reported.jsonl"
    cases: dict[str, Recipe] = {}
    for entry in map(json.loads, file.read_text().splitlines() if file.exists() else []):
        kind = "tower" if entry["tower"] or entry["params"] or entry["modulus"] >= 2**64 else "base"
        cases[f"{kind}-{entry['name']}"] = partial(reported, entry=entry)
    return cases
