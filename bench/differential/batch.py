"""Runs many inputs with the same options through one process, and judges the answers."""

from __future__ import annotations

import json
import shlex
import subprocess
from dataclasses import dataclass
from math import prod

from bench.build import text
from bench.differential import oracle
from bench.judge import answer_fault
from bench.model import Answer, Case, Poly, Problem, Ring

AGREED, REFUSED, NO_ORACLE = "agreed", "refused by a forced method", "without an oracle"
REFUTED = "where the oracle missed a factor"
GRACE_SECONDS = 60

# A product to factor. For a gcd the last two parts are the cofactors, and the others are shared.
Parts = list[Poly]


@dataclass
class Batch:
    program: str
    operation: str
    ring: Ring
    method: str
    timeout: float
    flags: list[str]

    def command(self) -> list[str]:
        method = [] if self.method == "auto" else ["--method", self.method]
        return [self.program, self.operation, *self.ring.over.flags(), *method, *self.flags]

    def products(self, parts: Parts) -> list[Parts]:
        return [parts[:-1], parts[:-2] + parts[-1:]] if self.operation == "gcd" else [parts]

    def inputs(self, parts: Parts) -> list[str]:
        return [text(self.ring.reduce(prod(product))) for product in self.products(parts)]

    def reproducer(self, parts: Parts) -> str:
        products = ["*".join(f"({text(f)})" for f in product) for product in self.products(parts)]
        return shlex.join([*self.command(), *products])

    def output_flags(self) -> list[str]:
        return ["--format", "json", "--timeout", str(self.timeout)]

    def read(self, line: str) -> Answer:
        return dict(json.loads(line))

    def answers(self, lines: list[str]) -> list[Answer]:
        """One for each line. A crash or a hang is laid to the first line left unanswered."""
        command = ["timeout", "-s", "KILL", str(self.timeout + GRACE_SECONDS), *self.command()]
        command += self.output_flags()
        answers: list[Answer] = []
        while rest := lines[len(answers) :]:
            done = subprocess.run(command, input="".join(rest), capture_output=True, text=True)
            found = [self.read(line) for line in done.stdout.split("\n")[:-1]]
            killed = done.returncode in (-9, 137)
            # A kill after some answers may only mean that the batch as a whole was slow.
            if len(found) < len(rest) and not (killed and found):
                message = f"exit {done.returncode}: {' '.join(done.stderr.split())[:200]}"
                found.append({"error": {"kind": "hang" if killed else "crash", "message": message}})
            answers += found
        return answers

    def verdicts(self, trials: list[Parts]) -> list[str]:
        """For each trial AGREED, REFUSED, NO_ORACLE, REFUTED, or else its fault."""
        problems = [Problem(self.inputs(parts)) for parts in trials]
        case = Case(self.operation, self.ring.variables, self.ring.over, problems)
        answers = self.answers(case.input_text().splitlines(keepends=True))
        return list(map(self.verdict, problems, answers, oracle.ask(case, answers)))

    def verdict(self, problem: Problem, answer: Answer, known: bool) -> str:
        if "error" in answer:
            if self.method != "auto" and answer["error"]["kind"] == "not-applicable":
                return REFUSED
        elif not known:
            return NO_ORACLE
        fault = answer_fault(self.operation, self.ring, problem, answer)
        # This fault comes only once the product is checked, so a longer list refutes the oracle.
        if fault.startswith("multiplicities"):
            found = sum(factor["multiplicity"] for factor in answer["factors"])
            return REFUTED if found > sum(problem.multiplicities) else fault
        return fault or AGREED


def is_fault(verdict: str) -> bool:
    return verdict not in (AGREED, REFUSED, NO_ORACLE, REFUTED)
