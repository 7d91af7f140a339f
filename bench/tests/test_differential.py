import os

from bench.differential import oracle, towers
from bench.differential.batch import AGREED, REFUTED, Batch, is_fault
from bench.model import Case, Field, Problem, Ring


def answer(*factors):
    return {"unit": "1", "factors": [{"factor": f, "multiplicity": 1} for f in factors]}


def test_only_a_checked_product_refutes_the_oracle():
    batch = Batch("unused", "factor", Ring("x"), "auto", 1, [])

    def verdict(multiplicities, *factors):
        return batch.verdict(Problem(["x^2-1"], multiplicities), answer(*factors), True)

    assert verdict([1, 1], "x-1", "x+1") == AGREED
    assert verdict([1], "x-1", "x+1") == REFUTED
    assert is_fault(verdict([1], "x-1", "x+2"))
    assert is_fault(verdict([1, 1], "x^2-1"))


def test_a_crash_of_the_oracle_loses_one_input(monkeypatch):
    factor = oracle.factor_with_flint

    def fragile(ring, f, claimed):
        return os._exit(1) if f == ring("x^3") else factor(ring, f, claimed)

    monkeypatch.setattr(oracle, "factor_with_flint", fragile)
    case = Case("factor", ["x"], Field(), [Problem([f]) for f in ("x^2-1", "x^3", "x^4")])
    assert oracle.ask(case, [{}] * 3) == [True, False, True]
    assert [case.problems[i].multiplicities for i in (0, 2)] == [[1, 1], [4]]


def test_norms_find_the_factors_over_a_function_field():
    ring = Ring("x", Field(5, ("t",), ("a^2-t^3-1",)))
    assert towers.degrees_by_norm(ring, ring("x^2-t^3-1")) == [1, 1]
    assert towers.degrees_by_norm(ring, ring("x^2-t")) == [2]
    assert towers.degrees_by_norm(ring, ring("x^2")) is None
