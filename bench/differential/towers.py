"""Oracles over the fields that Singular cannot take: PARI in one variable, and otherwise norms."""

from __future__ import annotations

import subprocess
from random import Random

from bench.model import Case, Poly, Ring

PARI_SECONDS = 60
SHIFTS = 8

# Rewrites the tower M in the generators V with one generator y, of which E are the old ones.
PRIMITIVE_ELEMENT = """{
T = subst(M[1], V[1], y); E = [Mod(y, T)];
for (i = 2, #M,
  [T, old, k] = rnfequation(T, substvec(M[i], V[1..i], concat(E, x)), 1);
  T = subst(T, x, y); old = Mod(subst(lift(old), x, y), T);
  E = concat(apply(e -> subst(lift(e), y, old), E), Mod(y, T) - k * old))
}"""


def pari_serves(case: Case) -> bool:
    over = case.over
    return len(case.variables) == 1 and not over.params and not (over.modulus and over.tower[1:])


def factor_with_pari(case: Case) -> dict[int, list[tuple[int, int]]]:
    """The degree and the multiplicity of each factor, for the problems that PARI answers."""
    over = case.over
    call = f"factormod(f, [T, {over.modulus}])" if over.modulus else "nffactor(T, f)"
    lines = [f"V = [{','.join(over.generators)}]; M = [{','.join(over.tower)}];", PRIMITIVE_ELEMENT]
    for number, problem in enumerate(case.problems):
        lines.append(f"f = liftall(substvec({problem.inputs[0]}, V, E)); s = [];")
        pairs = f'[Str(poldegree(r[1], x), ",", r[2]) | r <- Col({call})]'
        report = f'print("answer {number} ", strjoin(s, " "))'
        lines.append(f"if (poldegree(f, x) > 0, s = {pairs}); {report}")
    command = ["timeout", "-s", "KILL", str(PARI_SECONDS), "gp", "-q", "-f", "-s", "500000000"]
    output = subprocess.run(command, input="\n".join(lines), capture_output=True, text=True).stdout
    found = {}
    for words in (line.split() for line in output.splitlines() if line.startswith("answer ")):
        parts = (pair.split(",") for pair in words[2:])
        found[int(words[1])] = [(int(d), int(k)) for d, k in parts]
    return found


def degrees_by_norm(ring: Ring, g: Poly) -> list[int] | None:
    """The degrees of the irreducible factors of g, if some shift of it has a square-free norm."""
    if ring.degree(g) <= 1:
        return [ring.degree(g)]
    rng, symbols, rank = Random(0), ring.ctx.gens(), 1
    generators = symbols[: len(ring.relations)]
    for i, relation in enumerate(ring.relations):
        rank *= int(relation.degrees()[i])
    # A tiny field has few constants, so powers of a parameter serve too.
    scale = symbols[len(generators)] if ring.over.modulus and ring.over.params else 1
    for attempt in range(SHIFTS):
        shifted = list(symbols)
        for i in range(ring.first_variable, len(symbols)):
            for a in generators:
                shifted[i] += (
                    rng.randint(0, 2 * attempt) * scale ** rng.randint(0, attempt // 2) * a
                )
        norm = ring.reduce(g.compose(*shifted))
        for name, relation in zip(ring.names, ring.relations, strict=False):
            norm = relation.resultant(norm, name)
        factors = [(ring.degree(h), k) for h, k in norm.factor()[1] if ring.degree(h)]
        if all(k == 1 for _, k in factors):
            return [degree // rank for degree, _ in factors]
    return None
