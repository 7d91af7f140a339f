"""A pytest plugin that writes down each test's outcome, with polycleave installed if asked."""

from __future__ import annotations

import os

import pytest

OUTCOMES, INSTALL = "POLYCLEAVE_OUTCOMES", "POLYCLEAVE_INSTALL"


def pytest_configure() -> None:
    if os.environ.get(INSTALL):
        from polycleave.sympy import install

        install()


def pytest_runtest_logreport(report: pytest.TestReport) -> None:
    if report.when == "call" or not report.passed:
        expected = " (expected to fail)" if hasattr(report, "wasxfail") else ""
        with open(os.environ[OUTCOMES], "a", encoding="utf-8") as outcomes:
            outcomes.write(f"{report.nodeid}\t{report.outcome}{expected}\n")
