"""The judge must catch each way of being wrong, or a green run means nothing."""

from random import Random

import pytest

from bench.differential import oracle
from bench.differential.shapes import awkward
from bench.judge import case_fault
from bench.model import GF2, Case, Problem, Q, Ring

INPUT = "2*(x-y)^2*(x^2-1)"


def fault(operation, inputs, answer):
    case = Case(operation, ["x", "y"], Q, [Problem(inputs)])
    assert oracle.ask(case, [answer]) == [True]
    return case_fault(case, [answer])


def product(unit, *factors):
    return {"unit": unit, "factors": [{"factor": f, "multiplicity": k} for f, k in factors]}


@pytest.mark.parametrize(
    ("operation", "answer", "complaint"),
    [
        ("factor", product("2", ("x-y", 2), ("x-1", 1), ("x+1", 1)), None),
        ("factor", product("1", ("x-y", 2), ("x-1", 1), ("x+1", 1)), "do not multiply"),
        ("factor", product("2", ("x-y", 2), ("x^2-1", 1)), "multiplicities"),
        ("factor", product("1", ("x-y", 2), ("x^2-1", 1), ("2", 1)), "constant"),
        ("factor", product("2*x+2", ("x-y", 2), ("x-1", 1)), "unit"),
        ("factor", {"error": {"kind": "internal", "message": "oops"}}, "oops"),
        ("factor", {}, "unreadable"),
        ("sqfree", product("2", ("x-y", 2), ("x^2-1", 1)), None),
        ("sqfree", product("2", ("x-y", 1), ("(x-y)*(x^2-1)", 1)), "not square-free"),
    ],
)
def test_products(operation, answer, complaint):
    found = fault(operation, [INPUT], answer)
    assert complaint in found if complaint else not found


def test_gcd_is_judged_up_to_a_unit():
    inputs = [INPUT, "(x-y)*(x+1)*y"]
    assert not fault("gcd", inputs, {"gcd": "3*(y-x)*(x+1)"})
    assert fault("gcd", inputs, {"gcd": "x-y"})


@pytest.mark.parametrize("over", [Q, GF2])
@pytest.mark.parametrize("variables", ["x", "xyz"])
def test_awkward_parts_are_never_zero(over, variables):
    rng, ring = Random(1), Ring(variables, over)
    assert all(part != 0 for _ in range(100) for part in awkward(rng, ring, 48, 300))
