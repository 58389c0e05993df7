"""A user's program passes a type checker."""

import pytest
from support import run_python

import kempe

PROGRAM = """
import kempe

result = kempe.color([(1, 2)])
classes = [[v for v, c in result.solution.items() if c == color] for color in range(result.value)]
share: float = result.value / 2
if result.bound is not None:
    range(result.bound)
trips: tuple[kempe.Trip, ...] = kempe.route([(1, 2, 3)], depot=1).trips
error: type[ValueError] = kempe.InputError
result.no_such_field  # type: ignore[attr-defined]
"""


def test_a_value_serves_as_a_count(saved, tmp_path):
    pytest.importorskip("mypy")
    done = run_python("-m", "mypy", "--strict", saved(PROGRAM, "program.py"), cwd=tmp_path)
    assert done.returncode == 0, done.stdout


def test_a_trip_is_public():
    assert isinstance(kempe.route([(1, 2, 3)], depot=1).trips[0], kempe.Trip)
