import datetime
import errno
import json
import os
import random
import shutil
import signal
import subprocess
import sys
import time

import networkx as nx
import pytest
from hypothesis import given
from instances import EDGES, SOLVERS
from support import DAMAGE, ROOT, damaged, examples, run_kempe, write_dimacs

import kempe
from kempe.problems.catalogue import PROBLEMS
from kempe.problems.coloring.methods import head

STORED = ROOT / "tests" / "stored"
HARD = nx.gnp_random_graph(300, 0.5, seed=0)


def saved(path):
    return json.loads(path.read_text().split("\n")[1])


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_run_resumes_with_its_answer_and_bound(tmp_path, problem):
    first = SOLVERS[problem](checkpoint=tmp_path / "run", max_steps=100_000, workers=1)
    resumed = SOLVERS[problem](checkpoint=tmp_path / "run", max_steps=0)
    assert (resumed.value, resumed.bound) == (first.value, first.bound)
    assert [path.name for path in tmp_path.iterdir()] == ["run"]


@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_stored_checkpoints_and_answers_open(tmp_path, problem):
    stored = saved(shutil.copy(STORED / f"{problem}.checkpoint", tmp_path / "run"))["result"]
    resumed = SOLVERS[problem](checkpoint=tmp_path / "run", max_steps=0)
    assert (resumed.value, resumed.bound) == (stored["value"], stored["bound"])
    assert saved(tmp_path / "run")["pool"].keys() >= saved(STORED / f"{problem}.checkpoint")["pool"].keys()
    assert kempe.Result.from_json((STORED / f"{problem}.json").read_text()).value == stored["value"]
    for suffix in ("json", "csv"):
        assert SOLVERS[problem](initial=STORED / f"{problem}.{suffix}", max_steps=0).value == stored["value"]


def test_labels_that_json_changes_still_resume(tmp_path):
    edges = [((1, datetime.date(2020, 1, 1)), frozenset("abc")), (frozenset("abc"), frozenset("ab"))]
    assert (
        kempe.color(edges, checkpoint=tmp_path / "run").solution
        == kempe.color(edges, checkpoint=tmp_path / "run").solution
    )
    with pytest.raises(kempe.InputError, match="cannot know the label"):
        kempe.color([(object(), 1)], checkpoint=tmp_path / "other")


def test_a_population_goes_on_where_it_was(tmp_path, monkeypatch):
    options = {"checkpoint": tmp_path / "run", "method": "head", "workers": 1}
    kempe.k_color(HARD, 28, max_steps=100_000, **options)
    assert len(saved(tmp_path / "run")["pool"]["head"]["solutions"]) == 4
    monkeypatch.setattr(head, "_strangers", None)
    assert kempe.k_color(HARD, 28, max_steps=3000, **options).steps == 3000


def test_a_better_initial_answer_beats_the_checkpoint(tmp_path):
    good = kempe.color(HARD, max_steps=100_000)
    assert kempe.color(HARD, checkpoint=tmp_path / "run", max_steps=0).value > good.value
    assert kempe.color(HARD, checkpoint=tmp_path / "run", max_steps=0, initial=good).value == good.value
    assert kempe.color(HARD, checkpoint=tmp_path / "run", max_steps=0, initial=range(300)).value == good.value


@pytest.mark.parametrize(
    ("solve", "message"),
    [
        (lambda **options: kempe.color(EDGES[1:], **options), "another instance"),
        (lambda **options: kempe.color(EDGES, fixed={1: 0}, **options), "other constraints"),
        (lambda **options: kempe.max_clique(EDGES, **options), "another problem, color"),
    ],
)
def test_anothers_checkpoint_is_refused(tmp_path, solve, message):
    kempe.color(EDGES, checkpoint=tmp_path / "run", max_steps=0)
    before = (tmp_path / "run").read_bytes()
    with pytest.raises(kempe.InputError, match=message):
        solve(checkpoint=tmp_path / "run")
    assert (tmp_path / "run").read_bytes() == before


@examples(150)
@given(damage=DAMAGE)
def test_a_damaged_checkpoint_is_refused_and_left_alone(tmp_path, damage):
    whole = (STORED / "color.checkpoint").read_bytes()
    (tmp_path / "run").write_bytes(content := damaged(whole, damage))
    if content and b"".join(content.split()) != b"".join(whole.split()):
        with pytest.raises(kempe.InputError, match="checkpoint"):
            SOLVERS["color"](checkpoint=tmp_path / "run", max_steps=0)
        assert (tmp_path / "run").read_bytes() == content


def test_a_full_disk_earns_one_warning_and_the_search_goes_on(tmp_path, monkeypatch):
    first = kempe.color(HARD, checkpoint=tmp_path / "run", max_steps=0)

    def full(_descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", full)
    with pytest.warns(kempe.KempeWarning, match="No space left") as warnings:
        assert kempe.color(HARD, checkpoint=tmp_path / "run", max_steps=1_000_000).value < first.value
    assert (len(warnings), saved(tmp_path / "run")["result"]["value"]) == (1, first.value)


def test_a_path_that_cannot_be_written_is_refused_before_the_search(tmp_path):
    with pytest.raises(kempe.InputError, match="cannot be written"):
        kempe.color(HARD, checkpoint=tmp_path / "missing" / "run", time_limit=1000)


@pytest.mark.parametrize(
    ("ending", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, -15), (signal.SIGKILL, -9)]
)
def test_a_signal_leaves_a_checkpoint_that_resumes(tmp_path, ending, status):
    command = ["color", write_dimacs(tmp_path / "g.col", HARD), "--checkpoint", tmp_path / "run", "--json"]
    process = subprocess.Popen(
        [sys.executable, "-m", "kempe", *command, "--time", "200"], stdout=subprocess.DEVNULL
    )
    while not (tmp_path / "run").exists() and process.poll() is None:
        time.sleep(0.01)
    time.sleep(random.uniform(0, 0.3))
    before = saved(tmp_path / "run")["result"]["value"]
    process.send_signal(ending)
    assert process.wait(100) == status
    assert saved(tmp_path / "run")["result"]["stopped"] == (None if ending == signal.SIGKILL else "interrupt")
    assert json.loads(run_kempe(*command, "--steps", 0).stdout)["value"] <= before
