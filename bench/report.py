"""Turns a saved table of `compare` into Markdown tables and a chart."""

from __future__ import annotations

import argparse
import re
from itertools import groupby
from pathlib import Path
from statistics import geometric_mean

from bench import chart
from bench.table import Row, parse

PEERS = {
    "flint": "FLINT",
    "singular": "Singular",
    "pari": "PARI",
    "ntl": "NTL",
    "each": "the best for each",
}
BASELINE = "unreduced"


def significant(value: float) -> str:
    """Three digits, and never an exponent."""
    return f"{float(f'{value:.3g}'):g}" if value < 1000 else f"{float(f'{value:.3g}'):.0f}"


def duration(seconds: float | None) -> str:
    if seconds is None:
        return ""
    if seconds == 0:
        return "<0.1 ms"
    if seconds < 1e-3:
        return f"{significant(seconds * 1e6)} \N{MICRO SIGN}s"
    return f"{significant(seconds)} s" if seconds >= 1 else f"{significant(seconds * 1e3)} ms"


def markdown(header: list[str], rows: list[list[str]]) -> str:
    """A table whose first column is set left and the others right; empty columns are dropped."""
    rule = ["---"] + ["--:"] * (len(header) - 1)
    kept = [i for i in range(len(header)) if any(row[i] for row in rows)]
    return "".join(f"| {' | '.join(row[i] for i in kept)} |\n" for row in [header, rule, *rows])


def families(rows: list[Row]) -> dict[str, list[Row]]:
    """The timed rows by family. Those against a baseline are no race, and stand apart."""

    def label(row: Row) -> str:
        return f"{row.family}, against a baseline" if row.peer == BASELINE else row.family

    return {name: list(group) for name, group in groupby((r for r in rows if r.peer), label)}


def summary(rows: list[Row]) -> str:
    lines = []
    for name, group in families(rows).items():
        ratios = [row.ratio for row in group if row.ratio is not None]
        bound = ">" if any(row.stopped for row in group) else ""
        cells = ["", "", ""]
        if ratios:
            # A ratio printed as 0.00 has no logarithm.
            mean = geometric_mean(ratios) if min(ratios) else 0
            cells = [bound + significant(mean), significant(min(ratios))]
            cells.append(f"{sum(ratio < 1 for ratio in ratios)}")
        right = sum(not row.fault for row in group)
        lines.append([name, f"{right} of {len(group)}", *cells])
    return markdown(["Family", "Right", "Geometric mean", "Least", "Ratios below 1"], lines)


def details(rows: list[Row]) -> str:
    header = ["Case", "Best peer", "Its time", "polycleave", "Ratio", "Multiplying back"]
    lines = [
        [
            row.case.split("/")[1],
            PEERS.get(row.peer, row.peer),
            row.bound + duration(row.seconds),
            row.fault or duration(row.compute),
            "" if row.ratio is None else f"**{row.bound}{significant(row.ratio)}**",
            duration(row.multiply),
            duration(row.process),
            "" if row.megabytes is None else f"{row.megabytes:.0f}",
        ]
        for row in rows
    ]
    return markdown([*header, "Whole command", "MB"], lines)


def sections(rows: list[Row]) -> dict[str, str]:
    cases = [f"### {name}\n\n{details(group)}" for name, group in families(rows).items()]
    return {"summary": summary(rows), "cases": "\n".join(cases)}


def fill(page: str, parts: dict[str, str]) -> str:
    """Puts each part that the page has a place for between `<!-- name -->` and `<!-- /name -->`."""
    if not any(f"<!-- {name} -->" in page for name in parts):
        raise ValueError(f"the page lacks <!-- {' --> and <!-- '.join(parts)} -->")
    for name, text in parts.items():
        if match := re.search(f"(?s)<!-- {name} -->(.*?)<!-- /{name} -->", page):
            page = f"{page[: match.start(1)]}\n{text}{page[match.end(1) :]}"
    return page


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/run report", description=__doc__)
    add = parser.add_argument
    add("table", type=Path, help="the saved output of bench/run")
    add("--chart", type=Path, help="where to write the SVG chart")
    add("--page", type=Path, action="append", help="a Markdown page to fill in; may be repeated")
    add("--label", default="", help="added to the names of the parts, as in <!-- summary avx2 -->")
    options = parser.parse_args()
    rows = parse(options.table.read_text())
    if not families(rows):
        parser.error("the table has no row with a peer")
    if options.chart:
        options.chart.write_text(chart.draw([row for row in rows if row.peer != BASELINE]))
    parts = {f"{name} {options.label}".strip(): text for name, text in sections(rows).items()}
    for page in options.page or []:
        page.write_text(fill(page.read_text(), parts))
    if not options.page:
        print("\n".join(sections(rows).values()), end="")


if __name__ == "__main__":
    main()
