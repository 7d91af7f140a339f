"""Fills in what FLINT, Singular or PARI says the answer is."""

from __future__ import annotations

import subprocess
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from dataclasses import replace
from multiprocessing import get_context

from bench.differential import towers
from bench.judge import read_factors
from bench.model import Answer, Case, Field, Poly, Problem, Ring
from bench.peers import singular_ring

SINGULAR_SECONDS = 15
UNDECIDED = -1  # as the degree of the radical: no norm was square-free


def record_factors(problem: Problem, factors: list[tuple[int, int]]) -> None:
    """Takes the degree and the multiplicity of each irreducible factor."""
    problem.multiplicities = sorted(multiplicity for degree, multiplicity in factors if degree)
    problem.radical_degree = sum(degree for degree, _ in factors)


def factor_with_flint(ring: Ring, f: Poly, answer: Answer) -> list[tuple[Poly, int]]:
    """python-flint 0.9 overflows while it sorts factors that differ in a large residue.

    Then FLINT factors each claimed factor alone, and the judge checks their product as always.
    """
    try:
        return list(f.factor()[1])
    except OverflowError:
        claimed = read_factors(ring, answer) if "factors" in answer else []
    try:
        return [(h, j * k) for g, k in claimed for h, j in g.factor()[1]]
    except OverflowError:
        return []


def complete_by_norms(ring: Ring, problem: Problem, answer: Answer) -> None:
    """Factors each claimed factor, and the judge checks their product as always."""
    factors = []
    for g, k in read_factors(ring, answer) if "factors" in answer else []:
        degrees = towers.degrees_by_norm(ring, g)
        if degrees is None:
            problem.radical_degree = UNDECIDED
            return
        factors += [(degree, k) for degree in degrees]
    record_factors(problem, factors)


def complete_with_flint(case: Case, answers: list[Answer]) -> list[Problem]:
    ring = Ring(case.variables, case.over)
    for problem, answer in zip(case.problems, answers, strict=True):
        f, *other = map(ring, problem.inputs)
        if case.over.tower:
            complete_by_norms(ring, problem, answer)
            continue
        if other:
            problem.gcd = str(f.gcd(*other))
            continue
        # With parameters, a square-free part may have a factor in those alone.
        if case.operation == "sqfree" and not case.over.params:
            factors = f.factor_squarefree()[1]
        else:
            factors = factor_with_flint(ring, f, answer)
        record_factors(problem, [(ring.degree(g), int(k)) for g, k in factors])
    return case.problems


def ask_flint(case: Case, answers: list[Answer]) -> list[bool]:
    """In a process of its own, since FLINT can crash. Only the input that it crashes on is lost."""
    with ProcessPoolExecutor(1, get_context("fork")) as process:
        try:
            completed = process.submit(complete_with_flint, case, answers).result()
        except BrokenProcessPool:
            completed = []
    for problem, done in zip(case.problems, completed, strict=False):
        vars(problem).update(vars(done))
    if completed or len(answers) == 1:
        return [bool(completed) and p.radical_degree != UNDECIDED for p in case.problems]
    alone = zip(case.problems, answers, strict=True)
    return [ask_flint(replace(case, problems=[p]), [answer])[0] for p, answer in alone]


def ask_singular(case: Case) -> list[bool]:
    lines = [*singular_ring(case.variables, case.over), "short=0; list l; int i; string s;"]
    for number, problem in enumerate(case.problems):
        if case.operation == "gcd":
            lines.append(f"s=string(gcd(poly({'),poly('.join(problem.inputs)})));")
        else:
            lines.append(f's=""; l=factorize(poly({problem.inputs[0]}));')
            lines.append("for(i=1;i<=size(l[2]);i++)")
            lines.append('{s=s+string(deg(l[1][i]))+","+string(l[2][i])+" ";}')
        lines.append(f'print("answer:{number}:"+s+":");')
    command = ["timeout", "-s", "KILL", str(SINGULAR_SECONDS), "Singular", "-q", "--no-rc"]
    output = subprocess.run(command, input="\n".join(lines), capture_output=True, text=True).stdout
    answered = [False] * len(case.problems)
    # After an error, which starts with a question mark, its variables hold stale values.
    for line in output.split("?")[0].splitlines():
        if line.startswith("answer:") and line.count(":") == 3:
            _, index, answer, _ = line.split(":")
            problem, answered[int(index)] = case.problems[int(index)], True
            if case.operation == "gcd":
                problem.gcd = answer
            else:
                pairs = (pair.split(",") for pair in answer.split())
                record_factors(problem, [(int(d), int(k)) for d, k in pairs])
    return answered


def ask_pari(case: Case) -> list[bool]:
    found = towers.factor_with_pari(case)
    for number, factors in found.items():
        record_factors(case.problems[number], factors)
    return [number in found for number in range(len(case.problems))]


def singular_serves(over: Field) -> bool:
    """Whether this is a small extension, by one generator."""
    if len(over.tower) != 1 or over.params or over.modulus >= 2**29:
        return False
    return bool(Ring("x", over).relations[0].total_degree() <= 8)


def ask(case: Case, answers: list[Answer]) -> list[bool]:
    """Completes the problems, and tells for each whether the oracle answered."""
    if singular_serves(case.over):
        return ask_singular(case)
    if case.over.tower and towers.pari_serves(case):
        return ask_pari(case)
    return ask_flint(case, answers)
