"""Draws the ratios as an SVG strip chart: a line for each family, a dot for each case."""

from __future__ import annotations

from html import escape
from math import ceil, floor, log10
from statistics import geometric_mean

from bench.table import Row

WIDTH, LEFT, RIGHT, TOP, BOTTOM, BAND = 820, 110, 90, 64, 62, 42
INK, GREY, RULE, WIN, LOSS = "#1f2328", "#656d76", "#d8dee4", "#0b69c7", "#cf3f2e"
# Dots that would overlap take these heights in turn.
LANES = [0, -7, 7, -14, 14]


def label(x: float, y: float, text: str, anchor: str, colour: str = INK, size: int = 13) -> str:
    place = f'x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}"'
    return f'<text {place} fill="{colour}" font-size="{size}">{escape(text)}</text>'


def line(x1: float, y1: float, x2: float, y2: float, colour: str) -> str:
    return f'<path d="M{x1:.1f} {y1:.1f}L{x2:.1f} {y2:.1f}" stroke="{colour}"/>'


def dot(x: float, y: float, row: Row, ratio: float) -> str:
    colour = WIN if ratio >= 1 else LOSS
    paint = f'fill="{"white" if row.stopped else colour}" stroke="{colour}" stroke-width="1.5"'
    title = f"<title>{escape(f'{row.case}: {row.bound}{ratio:g}')}</title>"
    return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="3.2" {paint}>{title}</circle>'


def draw(rows: list[Row]) -> str:
    families: dict[str, list[tuple[float, Row]]] = {}
    for row in rows:
        if row.ratio is not None:
            families.setdefault(row.family, []).append((max(row.ratio, 0.005), row))
    logs = [log10(ratio) for cases in families.values() for ratio, _ in cases]
    low, high = floor(min([0, *logs])), ceil(max([1, *logs]))
    floor_y = TOP + BAND * len(families)

    def place(ratio: float) -> float:
        return LEFT + (log10(ratio) - low) / (high - low) * (WIDTH - LEFT - RIGHT)

    parts = [
        '<rect width="100%" height="100%" fill="white"/>',
        label(16, 28, "How many times faster than the best peer, on one thread", "start", size=16),
        label(WIDTH - 16, TOP - 8, "geometric mean", "end", GREY, 12),
    ]
    for power in range(low, high + 1):
        x = place(10.0**power)
        parts.append(line(x, TOP, x, floor_y, RULE if power else INK))
        parts.append(label(x, floor_y + 18, f"{10**power:,}", "middle", GREY, 12))
    for index, (family, cases) in enumerate(families.items()):
        y = TOP + BAND * (index + 0.5)
        mean = geometric_mean(ratio for ratio, _ in cases)
        bound = ">" if any(row.stopped for _, row in cases) else ""
        parts.append(line(LEFT, y, WIDTH - RIGHT, y, RULE))
        parts.append(label(16, y + 4, family, "start"))
        parts.append(label(WIDTH - 16, y + 4, f"{bound}{mean:,.{int(mean < 100)}f}", "end"))
        last = dict.fromkeys(LANES, -WIDTH * 1.0)
        for ratio, row in sorted(cases, key=lambda case: case[0]):
            x = place(ratio)
            lane = next((k for k in LANES if x - last[k] > 8), min(LANES, key=last.__getitem__))
            last[lane] = x
            parts.append(dot(x, y + lane, row, ratio))
    note = "One dot a case. Hollow: every peer reached the time limit, so the true ratio is higher."
    parts.append(label(16, floor_y + 46, note, "start", GREY, 12))
    size = f'width="{WIDTH}" height="{floor_y + BOTTOM}" viewBox="0 0 {WIDTH} {floor_y + BOTTOM}"'
    opening = f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif">'
    return "\n".join([opening, *parts, "</svg>\n"])
