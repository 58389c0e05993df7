"""What the command says of the parts of its input that it does not read."""

import json

import pytest
from support import run_kempe

EDGES = "My friends\nfrom,to,status,id\na,b,close,7\nb,c,apart,9\n"


def test_the_summary_names_what_is_used_skipped_and_left_over(saved):
    fixed = saved("vertex,color\na,1\n", "fixed.csv")
    done = run_kempe("color", path := saved(EDGES, "g.csv"), "--fixed", fixed)
    assert [line for line in done.stdout.splitlines() if line.startswith(("read", "left", "skipped"))] == [
        "read CSV, columns from and to: 3 vertices, 2 edges",
        f"read {fixed}, columns vertex and color",
        f"left over in {path}: column 'status' and column 'id'",
        f"skipped in {path}: line 1 (a title)",
    ]
    assert done.stderr.count("warning:") == 1
    assert "--ignore status" in done.stderr


@pytest.mark.parametrize("command", ["color", "verify"])
def test_json_lists_the_warnings_and_strict_refuses_them(saved, command):
    answer = [saved("vertex,color\na,0\nb,1\nc,0\n", "answer.csv")] if command == "verify" else []
    start = [command, saved(EDGES, "g.csv"), *answer, "--json"]
    (warning,) = json.loads(run_kempe(*start).stdout)["warnings"]
    assert "'status'" in warning
    refused = run_kempe(*start, "--strict")
    assert (refused.returncode, refused.stdout) == (2, "")
    assert f"error: {warning}" in refused.stderr
    assert json.loads(run_kempe(*start, "--strict", "--ignore", "status,id").stdout)["warnings"] == []


def test_strict_refuses_a_dropped_flag(saved):
    streets = saved("from,to,cost\na,b,1\n")
    assert run_kempe("route", streets, "--depot", "a", "--end", "a", "--end", "b", "--strict").returncode == 2
