"""The fields and the shapes of input that the sweep crosses."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from bench.model import GF2, GF61, Field, Q

QUINTIC = (
    "a^5-a-1",
    "b^4+a*b^3+a^2*b^2+a^3*b+a^4-1",
    "c^3+(b+a)*c^2+(b^2+a*b+a^2)*c+b^3+a*b^2+a^2*b+a^3",
    "d^2+(c+b+a)*d+c^2+(b+a)*c+b^2+a*b+a^2",
)
# The splitting field of x^4 - x - 1, by one generator.
QUARTIC = (
    "a^24+80*a^20-340*a^18+7520*a^16+23120*a^14-973378*a^12-462400*a^10+50899280*a^8"
    "+74190340*a^6+67773664*a^4+2114616240*a^2+266962921",
)
FIELDS = {
    "rational": Q,
    "binary": GF2,
    "word-prime": GF61,
    "large-prime": Field(2**255 - 19),
    "gf256": Field(2, (), ("a^8+a^4+a^3+a+1",)),
    "gf401^156": Field(401, (), ("a^156+2*a^2+5*a+6",)),
    "finite-tower": Field(2, (), ("a^2+a+1", "b^2+b+a", "c^3+c+1")),
    "quadratic": Field(0, (), ("a^2+1",)),
    "generic-31": Field(0, (), ("a^31-a-1",)),
    "splitting-24": Field(0, (), QUARTIC),
    "six-roots-64": Field(0, (), tuple(f"r{p}^2-{p}" for p in (3, 5, 7, 11, 13, 17))),
    "kummer-84": Field(0, (), ("w^2+w+1", "r^7-13", "a^6+a^5+a^4+a^3+a^2+a+1")),
    "splitting-120": Field(0, (), QUINTIC),
    "parameters": Field(0, ("s", "t")),
    "parameter-gf5": Field(5, ("t",)),
    "curve": Field(0, ("t",), ("a^2-t^3-1",)),
    "curve-gf5": Field(5, ("t",), ("a^3+t^2*a+t^5+1",)),
    "surface": Field(0, ("s", "t"), ("a^2-s^2-t^3", "b^2-a*t^2-s^2")),
    "inseparable": Field(2, ("t",), ("a^2-t^3",)),
}

# {u} and {v} are the first and the last symbol of the field.
SHAPES = {
    "eighth-roots": "x^4+1",
    "quartic": "x^4-x-1",
    "quintic": "x^5-x-1",
    "binomial": "x^60-({u})^6",
    "product": "(x^3+{u}*x+2)*(x^2+{v}*x+{u})",
    "square": "(x^2+{u}*x+{v})^2*(x+{v})",
    "curve": "x^4+y^4+{u}*x*y+{v}*x+1",
    "curves": "(x^2+{u}*y^2+x*y+{v})*(x^2+y^3+{v}*x+{u}*y+1)",
    "conjugates": "(x^2+y+1)^2+3*y^4",
    "sparse": "(x^9*y+{u}*z^7+y^3*z+1)*(x^2*z^8+{v}*y^6+x+3)",
}
ABSOLUTE = {
    "binomial": "x^101-2*y^101",
    "lines": "(x+y+1)^11-3*y^11",
    "conics": "(x^2+y+1)^3-{u}*(x*y+2)^3",
    "whole": "x^6+y^6+{u}*x^3*y^3+x^2*y+1",
}
# The fields whose closure is swept: over the others, one more step is out of a sweep's reach.
CLOSED = ("rational", "word-prime", "gf256", "quadratic", "parameters", "parameter-gf5", "curve")


@dataclass(frozen=True)
class Input:
    name: str
    over: Field
    text: str
    absolute: bool


def inputs() -> Iterator[Input]:
    for field, over in FIELDS.items():
        symbols = [*over.generators, *over.params] or ["7", "5"]
        for absolute, shapes in ((False, SHAPES), (True, ABSOLUTE if field in CLOSED else {})):
            for shape, text in shapes.items():
                name = f"{field}/{'absolute-' * absolute}{shape}"
                yield Input(name, over, text.format(u=symbols[0], v=symbols[-1]), absolute)
