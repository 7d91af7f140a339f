"""Number fields, finite extensions, and problems 1 to 8 of Javadi and Monagan."""

from __future__ import annotations

from functools import partial
from random import Random

from bench.build import (
    known,
    product,
    random_product,
    sparse,
    swinnerton_dyer,
)
from bench.model import Case, Field, Recipe, Ring

TOWER_T = Field(0, ("t",), ("z1^2-t", "z2^3-z1*z2^2-t^2*z2+7"))
TOWER_ST = Field(0, ("s", "t"), ("z1^2-2", "z2^3+t*z2^2+s"))
FIVE_ROOTS = Field(0, (), tuple(f"r{p}^2-{p}" for p in (2, 3, 5, 7, 11)))

JM1 = [
    "63*x^2*y*t+16*x^2*t^2+7*x*z1^3-43*y^2*t^2-34*y*z1^2*z2-20*x*y*z1^2*z2-35*y^2*z2*x^2*z1"
    "+29*y^2*x^2*t^3*z2-27*y^2*x^2*t*z1^3+78*y^2*x^2*t*z1*z2^3+25*y^2*x^2*t*z2^4+30*y^2*x^2*z2^5",
    "-27*x-99*y*z1-81*x*y^2*t-42*t^3*z2+30*x*y*z1^3-21*y*z1^4-85*y^2*z2*x+50*y^2*x*z1^2*z2^2"
    "-55*y^2*x*z2^4-64*y^2*x*z1*t^2*z2^2-75*y^2*x*t*z1*z2^3+90*y^2*x*z1^3*z2^2",
]
JM2 = [  # the paper's text is damaged in the first factor; this is the nearest reading
    "-51*z1^2+77*x*z1*z2^2+95*x^4*z2+x^3*z1*z2+55*x*t*z2^3+53*x^4*y^2*z1*z2-28*x^4*y^2*z2^2"
    "+5*x^4*y^2*t^2*z1+x*y^2*t*z2+13*x^4*y^2*t*z1*z2-10*x^4*y^2*t^2*z1^2*z2-82*x^4*y^2*z1^4*z2",
    "-15*x*y^3-59*x*y^2*t-96*t^2*z1*z2+72*x^4*z1-87*y*t*z2^3+98*x^4*y^3*z1^3"
    "-48*x^4*y^3*t^3*z1*z2-19*x^4*y^3*t^2*z1^2*z2+47*t^2*z1^2*z2+62*x^4*y^3*t^2*z2^3"
    "+37*x^4*y^3*z1^4*z2+5*x^4*y^3*z1*z2^4",
]
JM3 = ["x^2+(3+z2*z1*y+t^3)*x+y^2+z2^2*s", "2*t*x^2+(-z2*s^3*y+z2^2*s)*x+5*z1*t^3-3*s*y^2"]
JM4 = [
    "x^3+y^3+z2*z1*x*y^2+t^3*x^2+x+z2^2*s",
    "2*t*x^3-3*s*y^3-z2*s^2*t*x*y^2+z2^2*s*x+5*z1*t^3",
]
JM5 = [
    "x^2+(t^3+3*z2*z1*y+w*t)*x+3*s*w*z2+y^2+w^2+z2^2*s",
    "2*t*x^2+(z2^2*s-z2*s^3*y)*x+5*z1*t^3-3*s*y^2-2*w*y*z2*z1+s*t*w^2",
]
JM6 = [
    "19/2*c4^2-r11*r5*r2*c5*c4-2*r5*c1*c2+3/2*c0^2+23/2*c5^2+7/2*c1^2+11/2*c2^2+15/2*c3^2"
    f"-10681741/1985{sign}(6*r2*c3*c4+r7*r3*r2*c3*c2+r3*r2*c0*c1)"
    for sign in "-+"
]


def given(rng: Random, variables: list[str] | str, over: Field, parts: list[str]) -> Case:
    ring = Ring(variables, over)
    return product(ring, [ring(part) for part in parts])


def jm7(rng: Random) -> Case:
    ring = Ring("xyuvw", TOWER_T)
    return product(ring, [sparse(rng, ring, 200, 5, 6) for _ in "ab"])


def jm8(rng: Random) -> Case:
    ring = Ring("x", Field(0, ("s", "t"), ("z^2-t*z-s",)))
    parts = [ring(f"{p}*x^50+1") + sparse(rng, ring, 6, 50, 166) for p in "st"]
    return product(ring, parts)


def own_root_field(rng: Random, degree: int) -> Case:
    """A generic polynomial over the field of one of its roots has two factors."""
    lower = "+".join(f"{2 * rng.randint(1, 2**20)}*a^{i}" for i in range(1, degree))
    minimal = f"a^{degree}+{lower}+2"
    ring = Ring("x", Field(0, (), (minimal,)))
    return known(ring, ring(minimal.replace("a", "x")), 2)


def splitting_field(rng: Random, n: int) -> Case:
    """No prime is inert here, and the polynomial falls into linear factors."""
    minimal = str(swinnerton_dyer(Ring("a"), n)).replace(" ", "")
    ring = Ring("x", Field(0, (), (minimal,)))
    return known(ring, ring(minimal.replace("a", "x")), 2**n)


def five_variables(rng: Random, modulus: int, minimal: str) -> Case:
    return random_product(rng, 5, [60, 60], 10, over=Field(modulus, (), (minimal,)))


CASES: dict[str, Recipe] = {
    "jm1": partial(given, variables="xy", over=TOWER_T, parts=JM1),
    "jm2": partial(given, variables="xy", over=TOWER_T, parts=JM2),
    "jm3": partial(given, variables="xy", over=TOWER_ST, parts=JM3),
    "jm4": partial(given, variables="xy", over=TOWER_ST, parts=JM4),
    "jm5": partial(given, variables="xyw", over=TOWER_ST, parts=JM5),
    "jm6": partial(given, variables=[f"c{i}" for i in range(6)], over=FIVE_ROOTS, parts=JM6),
    "jm7": jm7,
    "jm8": jm8,
    "n5-gaussian": partial(five_variables, modulus=0, minimal="a^2+1"),
    "n5-degree8": partial(five_variables, modulus=0, minimal="a^8-3*a^3+a+5"),
    "n5-gf256": partial(five_variables, modulus=2, minimal="a^8+a^4+a^3+a+1"),
    "own-root-field-30": partial(own_root_field, degree=30),
    "splitting-field-32": partial(splitting_field, n=5),
}
