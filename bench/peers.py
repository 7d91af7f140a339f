"""Times FLINT, Singular, PARI and NTL on a case: one thread, reading and printing excluded.

Run as `python -m bench.peers PEER CASE_FILE`. It prints `ready` when the input is read, then the
seconds taken.
"""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from functools import reduce
from operator import mul
from pathlib import Path
from typing import Any

import flint

from bench.model import Answer, Case, Field, Ring


def available(case: Case) -> list[str]:
    """The peers that can take this case, the likely fastest first."""
    over, one_variable = case.over, len(case.variables) == 1
    one_variable = one_variable and case.operation == "factor"
    if over.params or len(over.tower) > 1:
        if one_variable and not (over.params or over.modulus):
            return ["pari"]
        return ["unreduced"] if case.problems[0].unreduced else []
    if over.tower:
        return ["pari"] * one_variable + ["singular"] * (over.modulus < 2**29)
    if one_variable:
        return ["ntl", "pari", "flint"]
    # Singular takes minutes merely to read a very long polynomial.
    short = sum(len(text) for p in case.problems for text in p.inputs) < 6_000_000
    return ["flint", "singular"] if short and over.modulus < 2**29 else ["flint"]


def flint_input(ring: Ring, text: str) -> Any:
    f, p = ring(text), ring.over.modulus
    if not p:
        f *= flint.fmpq_poly(f.coeffs()).denom()
        f = flint.fmpz_mpoly(str(f), flint.fmpz_mpoly_ctx.get(ring.names))
    if len(ring.names) > 1:
        return f
    terms = f.to_dict()
    coefficients: list[Any] = [int(terms.get((i,), 0)) for i in range(f.total_degree() + 1)]
    if p >= 2**64:
        return flint.fmpz_mod_poly_ctx(p)(coefficients)
    return flint.nmod_poly(coefficients, p) if p else flint.fmpz_poly(coefficients)


def best_time(work: Callable[[], object]) -> float:
    """The fastest of three runs, or of as many as start within two seconds."""
    times: list[float] = []
    while len(times) < 3 and sum(times) < 2:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def time_flint(ring: Ring, inputs: list[list[str]]) -> None:
    problems = [[flint_input(ring, text) for text in texts] for texts in inputs]
    print("ready", flush=True)

    def solve() -> None:
        for f, *other in problems:
            # python-flint 0.9 overflows while it sorts the factors, when FLINT is done.
            with suppress(OverflowError):
                f.gcd(*other) if other else f.factor()

    print(best_time(solve))


def time_multiplying(case: Case, answers: list[Answer]) -> float | None:
    """Seconds for FLINT to multiply the factors back, or None where that means nothing."""
    if case.operation != "factor" or case.over.tower:
        return None
    ring = Ring(case.variables, case.over)
    products = [
        [
            flint_input(ring, f["factor"])
            for f in answer["factors"]
            for _ in range(f["multiplicity"])
        ]
        for answer in answers
    ]
    products = [factors for factors in products if len(factors) > 1]
    return best_time(lambda: [reduce(mul, factors) for factors in products]) if products else None


def run_flint(case: Case, _: Path) -> None:
    time_flint(Ring(case.variables, case.over), [p.inputs for p in case.problems])


def run_unreduced(case: Case, _: Path) -> None:
    """A baseline where no peer runs: FLINT on the same product with the relations dropped."""
    plain = Ring(Ring(case.variables, case.over).names, Field(case.over.modulus))
    time_flint(plain, [[p.unreduced] for p in case.problems])


def singular_ring(variables: list[str], over: Field) -> list[str]:
    field = ",".join([str(over.modulus), *over.generators])
    return [f"ring R=({field}),({','.join(variables)}),dp;", *(f"minpoly={m};" for m in over.tower)]


def run_singular(case: Case, script: Path) -> None:
    lines = singular_ring(case.variables, case.over)
    for i, problem in enumerate(case.problems):
        lines += [f"poly in{i}n{j}={text};" for j, text in enumerate(problem.inputs)]
    lines.append('list out; system("--ticks-per-sec",1000000); print("ready"); int t0=rtimer;')
    call = "gcd(in{0}n0,in{0}n1)" if case.operation == "gcd" else "factorize(in{0}n0)"
    lines += [f"out={call.format(i)};" for i in range(len(case.problems))]
    lines.append('print(string(rtimer-t0)+"e-6"); quit;')
    script.write_text("\n".join(lines))
    os.execvp("stdbuf", ["stdbuf", "-oL", "Singular", "-q", "--no-rc", str(script)])


PARI_FIELD = """
{for(i=1,#V,m=substvec(M[i],V[1..i],concat(E,x));
  if(i==1,T=subst(m,x,y);E=[Mod(y,T)],
    [P,A,k]=rnfequation(T,m,1);T=subst(P,x,y);A=Mod(subst(lift(A),x,y),T);
    E=concat([subst(lift(e),y,A)|e<-E],Mod(y,T)-k*A)))}
v=[lift(substvec(f,V,E))|f<-v];
"""


def run_pari(case: Case, script: Path) -> None:
    """A tower is given to PARI by a primitive element, which is found before the clock starts."""
    over, ring = case.over, Ring(case.variables, case.over)
    symbols = [f"g{i}" for i in range(len(over.tower))]

    def written(f: Any) -> str:
        names = [*symbols[::-1], "x"]
        terms = (
            f"{c}" + "".join(f"*{v}^{k}" for v, k in zip(names, e, strict=True) if k)
            for e, c in f.terms()
        )
        return f"vecsum([{','.join(terms)}])"

    call = f"factormod(f,{over.modulus})" if over.modulus else "factor(f)"
    lines = [f"v=[{','.join(written(ring(p.inputs[0])) for p in case.problems)}];"]
    if over.tower:
        call = f"factormod(f,[T,{over.modulus}])" if over.modulus else "nffactor(T,f)"
        minimal = ",".join(map(written, ring.relations[::-1]))
        lines += [f"V=[{','.join(symbols)}];M=[{minimal}];E=[];", PARI_FIELD]
    lines.append(
        f'print("ready");t0=getwalltime();n=0;until(getwalltime()-t0>20,n++;foreach(v,f,{call}));'
        'printf("%.6f\\n",(getwalltime()-t0)/n/1000.);quit\n'
    )
    script.write_text("\n".join(lines))
    os.execvp("gp", ["gp", "-q", "-f", "-s", "2000000000", "-D", "nbthreads=1", str(script)])


def has_ntl() -> bool:
    command = ["g++", "-E", "-x", "c++", "-include", "NTL/version.h", os.devnull]
    return subprocess.run(command, capture_output=True).returncode == 0


def run_ntl(case: Case, script: Path) -> None:
    source, program = Path(__file__).with_name("ntl_peer.cpp"), script.with_name("ntl_peer")
    if not program.exists():
        subprocess.run(["g++", "-O2", source, "-o", program, "-lntl", "-lgmp"], check=True)
    ring = Ring(case.variables, case.over)
    rows = [flint_input(ring, p.inputs[0]).coeffs() for p in case.problems]
    script.write_text("\n".join(f"[{' '.join(map(str, row))}]" for row in rows))
    os.execv(program, [str(program), str(case.over.modulus), str(script)])


PEERS: dict[str, Callable[[Case, Path], None]] = {
    "flint": run_flint,
    "unreduced": run_unreduced,
    "singular": run_singular,
    "pari": run_pari,
    "ntl": run_ntl,
}

if __name__ == "__main__":
    peer, file = sys.argv[1], Path(sys.argv[2])
    PEERS[peer](pickle.loads(file.read_bytes()), file.with_suffix(f".{peer}"))
