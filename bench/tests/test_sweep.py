from argparse import Namespace

from bench.sweep.__main__ import cliffs


def test_only_a_large_and_noticeable_gap_is_a_cliff():
    options = Namespace(ratio=3, swing=10, slack=0.01)
    assert cliffs([1.0, 1.1, 9.0], {"trager": 0.5}, options) == []
    assert cliffs([0.0001, 0.005, 0.005], {"trager": 0.0001}, options) == []
    assert cliffs([1.0, 1.1, 1.2], {"trager": 0.3}, options) == ["trager takes 0.3000"]
    assert cliffs([0.1, 2.0, 0.1], {}, options) == ["seed 1 takes 2.0000"]
