import json
import os
import signal
import subprocess
import sys

import networkx as nx
import pytest
from support import run_kempe, write_dimacs

FIELDS = "format problem value bound optimal stopped method seed seconds seconds_to_best steps solution"


@pytest.fixture
def triangle(tmp_path):
    return write_dimacs(tmp_path / "triangle.col", nx.complete_graph(3))


def test_json_is_one_object_with_the_files_labels(triangle):
    done = run_kempe("color", "-", "--json", input=triangle.read_text())
    answer = json.loads(done.stdout)
    assert (done.returncode, list(answer)) == (0, [*FIELDS.split(), "warnings"])
    assert (answer["value"], answer["optimal"], set(answer["solution"])) == (3, True, {"1", "2", "3"})


def test_conflicts_give_status_1(triangle):
    done = run_kempe("k-color", triangle, "-k", 2, "--method", "tabucol", "--param", "tenure-factor=1.5")
    assert done.returncode == 1
    assert done.stdout.splitlines()[1].startswith("conflicts: 1   bound: 1   proven optimal")


@pytest.mark.parametrize("name", ["answer.json", "answer.csv"])
def test_an_answer_is_written_verified_and_used_again(triangle, name):
    answer = triangle.with_name(name)
    assert run_kempe("color", triangle, "-o", answer).returncode == 0
    assert run_kempe("verify", triangle, answer).stdout == "valid, with value 3\n"
    assert run_kempe("color", triangle, "--initial", answer, "-o", answer).returncode == 0
    rejected = run_kempe("verify", write_dimacs(triangle, nx.complete_graph(4)), answer)
    assert (rejected.returncode, "vertex 4 no colour" in rejected.stdout) == (1, True)
    assert sorted(path.name for path in answer.parent.iterdir()) == [name, "triangle.col"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["bad.col"], "bad.col, line 2: vertex 9 is not between 1 and 3"),
        (["absent.col"], "absent.col: cannot be read"),
        (["bad.col", "-o", "no/such/folder.json"], "folder.json: cannot be written"),
        (["bad.col", "-o", "answer.txt"], "must end in .json, .csv or .xlsx"),
        (["bad.col", "--method", "head", "--param", "size=3"], "child_steps, cycle"),
        (["bad.col", "--time", "-1"], "--time must be"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(tmp_path, arguments, cause):
    (tmp_path / "bad.col").write_text("p edge 3 1\ne 1 9\n")
    done = run_kempe("color", *arguments, "--quiet", cwd=tmp_path)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert cause in done.stderr


def test_methods_lists_parameters():
    assert "tenure_factor=0.6" in run_kempe("methods").stdout


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_a_terminal_shows_progress_and_ctrl_c_keeps_the_answer(tmp_path):
    graph, answer = (
        write_dimacs(tmp_path / "g.col", nx.gnp_random_graph(200, 0.5, seed=0)),
        tmp_path / "a.json",
    )
    screen, terminal = os.openpty()
    command = [sys.executable, "-m", "kempe", "color", graph, "--time", "600", "-o", answer]
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=terminal,
        env={**os.environ, "TERM": "xterm"},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # A background job ignores it.
    ) as process:
        os.close(terminal)
        shown = b""
        while b"s left" not in shown:
            shown += os.read(screen, 1000)
        process.send_signal(signal.SIGINT)
        summary, _ = process.communicate(timeout=60)
    os.close(screen)
    assert (process.returncode, b"interrupted" in summary) == (130, True)
    assert run_kempe("verify", graph, answer).returncode == 0
