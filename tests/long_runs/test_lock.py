"""Two runs with one checkpoint."""

import errno
import os
import subprocess
import sys

import networkx as nx
import pytest
from instances import EDGES
from support import run_kempe

import kempe
from kempe.long_runs import lock

GRAPH = nx.gnp_random_graph(150, 0.5, seed=0)
HOLDER = """
import os, pathlib, sys
from kempe.long_runs.lock import locked

with locked(pathlib.Path("run")):
    if not hasattr(os, "fork") or os.fork() == 0:  # A forked worker outlives its run.
        print("held", flush=True)
    sys.stdin.read()
"""


def during_a_run(path, action):
    """Act once while a run with a poor answer is under way."""
    pending = [action]
    return kempe.color(GRAPH, checkpoint=path, max_steps=0, on_improve=lambda _: pending and pending.pop()())


@pytest.fixture
def no_locks(monkeypatch):
    def refuse(_stream):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr(lock, "_lock", refuse)


@pytest.mark.parametrize("name", ["run", "r" * 250], ids=["short", "long"])
def test_a_second_call_is_refused_until_the_first_ends(tmp_path, name):
    with pytest.raises(kempe.InputError, match="another run is using"):
        during_a_run(tmp_path / name, lambda: kempe.color(GRAPH, checkpoint=tmp_path / name, max_steps=0))
    kempe.color(GRAPH, checkpoint=tmp_path / name, max_steps=0)
    assert [path.name for path in tmp_path.iterdir()] == [name]


def test_the_lock_keeps_a_command_out_and_dies_with_its_process(saved, tmp_path):
    command = ["color", saved("source,target\na,b\n"), "--checkpoint", "run"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", HOLDER], cwd=tmp_path, **pipes) as holder:
        assert holder.stdout.readline().strip() == b"held"
        refused = run_kempe(*command, cwd=tmp_path)
        holder.kill()
        holder.wait()
        accepted = run_kempe(*command, cwd=tmp_path)
    assert (refused.returncode, "another run is using" in refused.stderr) == (2, True)
    assert accepted.returncode == 0


@pytest.mark.skipif(os.name != "posix", reason="makes a link")
def test_a_link_shares_the_lock(tmp_path):
    (tmp_path / "link").symlink_to(tmp_path / "run")
    with lock.locked(tmp_path / "run"), pytest.raises(kempe.InputError, match="another run is using"):
        kempe.color(EDGES, checkpoint=tmp_path / "link", max_steps=0)


@pytest.mark.usefixtures("no_locks")
@pytest.mark.parametrize(("graph", "cause"), [(GRAPH, "a better answer"), (EDGES, "another instance")])
def test_without_locks_a_save_spares_what_another_run_stored(tmp_path, graph, cause):
    kempe.color(graph, checkpoint=tmp_path / "other", max_steps=100_000, workers=1)
    stored = (tmp_path / "other").read_bytes()
    with pytest.warns(kempe.KempeWarning, match=cause) as warnings:
        during_a_run(tmp_path / "run", lambda: (tmp_path / "other").replace(tmp_path / "run"))
    assert (len(warnings), (tmp_path / "run").read_bytes()) == (1, stored)
    assert [path.name for path in tmp_path.iterdir()] == ["run"]
