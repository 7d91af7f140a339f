from bench.differential.fractions import apart_fault, cancel_fault
from bench.model import Ring

RING = Ring("xy")


def terms(*fractions):
    def term(top, *factors):
        return {
            "numerator": top,
            "denominator": [{"factor": f, "multiplicity": 1} for f in factors],
        }

    return {"terms": [term(*fraction) for fraction in fractions]}


def test_a_cancelled_fraction_is_judged_by_value_and_content():
    value = RING("x^2-1"), RING("2*x+2")
    assert not cancel_fault(RING, (RING("x-1"), RING("2")), value)
    assert cancel_fault(RING, (RING("x+1"), RING("2")), value) == "another value"
    assert "common factor" in cancel_fault(RING, (RING("2*x-2"), RING("4")), value)


def test_partial_fractions_must_add_up_and_be_split():
    value = RING("1"), RING("x^2+x")
    for variable in ("x", None):
        assert not apart_fault(RING, variable, terms(("1", "x"), ("-1", "x+1")), value)
        assert "add up" in apart_fault(RING, variable, terms(("1", "x"), ("1", "x+1")), value)
        assert "split" in apart_fault(RING, variable, terms(("1", "x", "x+1")), value)
        assert "reducible" in apart_fault(RING, variable, terms(("1", "x^2+x")), value)
