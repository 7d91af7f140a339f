"""A pickle's state is a version and plain data. Every version ever written must stay readable."""

from __future__ import annotations

from typing import Any

from polycleave._errors import UsageError


def fields_of(state: tuple[Any, ...], newest: int) -> tuple[Any, ...]:
    if state[0] > newest:
        raise UsageError(f"this pickle has version {state[0]}, which needs a newer polycleave")
    return state[1:]
