"""Trials of `cancel` and `apart`, judged with FLINT's arithmetic."""

from __future__ import annotations

import shlex
from math import gcd, prod
from random import Random

import flint

from bench.build import text
from bench.differential import oracle
from bench.differential.batch import AGREED, NO_ORACLE, Batch, Parts
from bench.differential.shapes import awkward
from bench.judge import QUOTIENT
from bench.model import Answer, Case, Poly, Problem, Ring

OPERATIONS = ["cancel", "apart"]

Fraction = tuple[Poly, Poly]


def draw_flags(rng: Random, operation: str, ring: Ring) -> list[str]:
    flags = ["--vars", ",".join(ring.variables)] if rng.random() < 0.7 else []
    if operation == "apart" and rng.random() < 0.6:
        flags += ["--var", rng.choice(ring.variables)]
    return flags


def draw_parts(rng: Random, batch: Batch, max_terms: int) -> Parts:
    """The polynomials that an expression is made of. Partial fractions are far larger."""
    if batch.operation == "cancel":
        degree, terms = (4, 8) if batch.ring.over.tower else (12, max_terms // 6)
    else:
        degree, terms = (4, 10) if "--var" in batch.flags else (3, 5)
    return [f for _ in "ab" for f in awkward(rng, batch.ring, degree, terms)]


def expression(ring: Ring, parts: Parts, summands: int) -> tuple[str, Fraction]:
    """A sum of quotients of products of the parts, in which much cancels, and its value."""
    rng = Random(sum(map(len, parts)))

    def product() -> Poly:
        return ring.reduce(prod(rng.choices(parts, k=rng.randint(0, 2)), start=ring("1")))

    def summand() -> tuple[str, Fraction]:
        a, b, c, d = (product() for _ in range(4))
        forms = [
            ("({a})/({b})", a, b),
            ("-({a})/({b})*(({c})/({d}))", -a * c, b * d),
            ("({a})/(({c})/({d}))", a * d, c),
            ("({a})^2*({b})^(-1)", a * a, b),
            # The two numerators add up to a multiple of `b`.
            ("({a})/({b})/({d})+({e})/({f})", c, d),
        ]
        form, top, bottom = rng.choice(forms)
        named = {"a": a, "b": b, "c": c, "d": d, "e": b * c - a, "f": b * d}
        texts = {name: text(ring.reduce(f)) for name, f in named.items()}
        return form.format(**texts), (top, bottom)

    texts, top, bottom = [], ring("0"), ring("1")
    for own, (above, below) in (summand() for _ in range(rng.randint(1, summands))):
        texts.append(own)
        top, bottom = ring.reduce(top * below + above * bottom), ring.reduce(bottom * below)
    return "+".join(texts), (top, bottom)


def is_equal(ring: Ring, a: Fraction, b: Fraction) -> bool:
    if ring.reduce(a[1]) == 0:
        return False
    # Cross products can fill all memory, and a reduced denominator mostly divides the other.
    common, rest = divmod(b[1], a[1])
    difference = a[0] * common - b[0] if rest == 0 else a[0] * b[1] - b[0] * a[1]
    return bool(ring.reduce(difference) == 0)


def cancel_fault(ring: Ring, found: Fraction, value: Fraction) -> str:
    if not is_equal(ring, found, value):
        return "another value"
    numbers = [c for f in found for c in f.coeffs()]
    if not ring.over.modulus and gcd(*(int(c.numer()) for c in numbers)) != 1:
        return "the coefficients have a common factor"
    return ""


def are_linear_parts_dependent(ring: Ring, factors: list[Poly]) -> bool:
    """Then the linear factors are dependent too, or have no common zero."""
    if ring.first_variable:
        return False
    linear = [f for f in factors if f.total_degree() == 1]
    rows = [[f.derivative(name)(*[0] * len(ring.names)) for name in ring.names] for f in linear]
    if not ring.over.modulus:
        return bool(flint.fmpq_mat(rows).rank() < len(rows))
    integers = [[int(entry) for entry in row] for row in rows]
    return bool(
        rows
        and flint.fmpz_mod_mat(integers, flint.fmpz_mod_ctx(ring.over.modulus)).rank() < len(rows)
    )


def term_fault(ring: Ring, variable: str | None, top: Poly, factors: list[Poly]) -> str:
    if not ring.over.tower and any(top % f == 0 or len(ring_factors(f)) > 1 for f in factors):
        return "a factor below is reducible, or divides its numerator"
    if variable is None:
        return "a term can be split" if are_linear_parts_dependent(ring, factors) else ""
    place = ring.names.index(variable)
    poles = [degree for f in factors if (degree := f.degrees()[place]) > 0]
    if len(poles) > 1 or any(top.degrees()[place] >= degree for degree in poles):
        return "a term can be split"
    return ""


def ring_factors(f: Poly) -> list[Poly]:
    """With repeats. python-flint 0.9 overflows only while it sorts several factors."""
    try:
        return [g for g, k in f.factor()[1] for _ in range(k)]
    except OverflowError:
        return [f, f]


def apart_fault(ring: Ring, variable: str | None, answer: Answer, value: Fraction) -> str:
    terms, common = [], dict[str, int]()
    for term in answer["terms"]:
        quotient = QUOTIENT.fullmatch(term["numerator"])
        top, scale = map(ring, quotient.groups() if quotient else (term["numerator"], "1"))
        powers = {f["factor"]: f["multiplicity"] for f in term["denominator"]}
        if fault := term_fault(ring, variable, top, list(map(ring, powers))):
            return fault
        terms.append((top, scale, powers))
        common |= {f: max(k, common.get(f, 0)) for f, k in powers.items()}
    total, below = ring("0"), ring("1")
    for top, scale, powers in terms:
        top *= ring.product([(ring(f), k - powers.get(f, 0)) for f, k in common.items()])
        shared = below.gcd(scale)
        total, below = total * (scale / shared) + top * (below / shared), below * (scale / shared)
    below *= ring.product([(ring(f), k) for f, k in common.items()])
    return "" if is_equal(ring, (total, below), value) else "the terms do not add up"


class FractionBatch(Batch):
    def expression(self, parts: Parts) -> tuple[str, Fraction]:
        is_small = self.operation == "apart" or self.ring.over.tower
        return expression(self.ring, parts, 2 if is_small else 4)

    def reproducer(self, parts: Parts) -> str:
        return shlex.join([*self.command(), self.expression(parts)[0]])

    def output_flags(self) -> list[str]:
        """`cancel` has routes of its own for text that no clock watches."""
        if self.operation == "apart":
            return super().output_flags()
        return [] if "--vars" in self.flags else ["--timeout", str(self.timeout)]

    def read(self, line: str) -> Answer:
        if self.operation == "apart":
            return super().read(line)
        if line.startswith("error"):
            return {"error": {"kind": "error", "message": line}}
        top, _, bottom = line.partition("/")
        return {"sides": [top, bottom or "1"]}

    def verdicts(self, trials: list[Parts]) -> list[str]:
        texts, values = zip(*map(self.expression, trials), strict=True)
        answers = self.answers([own + "\n" for own in texts])
        faults = list(map(self.fault, answers, values))
        if self.operation == "apart":
            return [fault or AGREED for fault in faults]
        pairs = zip(answers, faults, strict=True)
        problems = [Problem(["1", "1"] if fault else answer["sides"]) for answer, fault in pairs]
        known = oracle.ask(Case("gcd", self.ring.variables, self.ring.over, problems), answers)
        return list(map(self.coprime_verdict, faults, problems, known))

    def fault(self, answer: Answer, value: Fraction) -> str:
        if "error" in answer:
            return f"{answer['error']['kind']}: {answer['error']['message']}"
        if self.operation == "apart":
            has_variable = "--var" in self.flags
            variable = self.flags[self.flags.index("--var") + 1] if has_variable else None
            return apart_fault(self.ring, variable, answer, value)
        top, bottom = answer["sides"]
        if "/" in bottom:
            return "more than one slash"
        return cancel_fault(self.ring, (self.ring(top), self.ring(bottom)), value)

    def coprime_verdict(self, fault: str, problem: Problem, known: bool) -> str:
        if fault or not known:
            return fault or NO_ORACLE
        common = self.ring(problem.gcd)
        is_unit = self.ring.is_constant(common) if self.ring.over.tower else common.is_constant()
        return AGREED if is_unit else "not in lowest terms"
