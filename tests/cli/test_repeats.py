"""A flag that takes one value keeps the last, and says what it drops."""

import json

import pytest
from support import run_kempe

PAIRS = "source,target\na,b\nb,c\n"


def test_the_last_end_counts():
    flags = ["--depot", "Main St", "--end", "Main St", "--end=B", "--json", "-q"]
    done = run_kempe("route", "-", *flags, input="from,to,cost\nMain St,B,2\n")
    assert done.stderr == "kempe: warning: --end 'Main St' is dropped, as only the last counts: --end B\n"
    assert json.loads(done.stdout)["trips"][0]["walk"][-1] == "B"


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("k-color - -q -k1 -k 3 -k 1 -k 2", "-k 1 and -k 3 are dropped, as only the last counts: -k 2"),
        ("color - -q --no-header --header", "--no-header is dropped, as only the last counts: --header"),
        ("verify - a.json --problem clique --problem color", "--problem clique is dropped"),
        ("color - -q --method head --param child_steps=5 --param child-steps=9", "child_steps=5 is dropped"),
    ],
)
def test_a_dropped_value_is_named(saved, tmp_path, command, message):
    saved('{"a": 0, "b": 1, "c": 0}', "a.json")
    done = run_kempe(*command.split(), input=PAIRS, cwd=tmp_path)
    assert (done.returncode, done.stderr.count("warning")) == (0, 1)
    assert message in done.stderr


def test_a_repeat_that_drops_nothing_is_quiet():
    flags = "-q --quiet --seed 1 --seed=1 --header --header --balanced --balanced"
    done = run_kempe("color", "-", *flags.split(), input=PAIRS)
    assert (done.returncode, done.stderr) == (0, "")
