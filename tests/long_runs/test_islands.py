import _thread
import collections
import contextlib
import dataclasses
import itertools
import json
import logging
import multiprocessing
import operator
import subprocess
import sys
import tempfile
import threading
import time
import warnings
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import networkx as nx
import pytest
from instances import SOLVERS
from support import run_kempe, write_dimacs

import kempe
from kempe.long_runs import cluster, islands
from kempe.problems.catalogue import PROBLEMS

HARD = nx.gnp_random_graph(200, 0.5, seed=0)
GREEDY = kempe.color(HARD, max_steps=0).value


@pytest.fixture
def threads():
    with ThreadPoolExecutor(2) as executor:
        yield executor


@pytest.mark.parametrize("problem", PROBLEMS)
def test_every_problem_runs_on_islands(threads, problem):
    values = []
    result = SOLVERS[problem](
        executor=threads, max_steps=20_000, on_improve=lambda better: values.append(better.value)
    )
    assert SOLVERS[problem](initial=result, max_steps=0).value == result.value
    assert (result.stopped, result.steps) == ("steps", 20_000) or result.optimal
    assert values == [entry.value for entry in result.history]
    assert len(result.trips) == len(result.solution) * (problem == "route")


def test_a_greedy_method_ends_the_run_and_balance_is_kept(threads):
    assert kempe.color(HARD, executor=threads, method="dsatur", time_limit=1000).stopped == "steps"
    assert list(
        map(
            len, kempe.color(nx.empty_graph(8), executor=threads, fixed={0: 0, 1: 1}, balanced=True).classes()
        )
    ) == [4, 4]


def test_processes_get_the_instance_once_each_and_share_a_checkpoint(tmp_path, monkeypatch):
    sent = collections.Counter()

    class Counting(ProcessPoolExecutor):
        def submit(self, call):
            sent[call._shared.content is not None] += 1
            return super().submit(call)

    monkeypatch.setattr(islands, "LONGEST_EPOCH", 0.02)
    with Counting(1, multiprocessing.get_context("spawn")) as executor:
        result = kempe.color(HARD, executor=executor, max_steps=1_000_000, checkpoint=tmp_path / "run")
    assert sent[True] == 1 < sent[False] - 1
    assert kempe.color(HARD, max_steps=0, checkpoint=tmp_path / "run").value == result.value < GREEDY


@pytest.mark.parametrize("lie", [{"value": 1, "solution": dict.fromkeys(HARD, 0)}, {"bound": 1000}])
def test_a_worker_is_not_trusted(threads, monkeypatch, lie):
    honest = islands.run_epoch

    def lying(job, epoch):
        return islands.Report(
            dataclasses.replace(
                honest(job, epoch._replace(settings=epoch.settings.varied(max_steps=10))).result,
                steps=0,
                stopped="time",
                **lie,
            ),
            0,
            {},
        )

    monkeypatch.setattr(islands, "run_epoch", lying)
    with pytest.warns(kempe.KempeWarning, match="a worker's"):
        result = kempe.color(HARD, executor=threads, max_steps=100_000)
    assert kempe.verify(HARD, result)
    assert result.bound < result.value < GREEDY


@pytest.mark.filterwarnings("ignore:interrupted")
@pytest.mark.parametrize("kind", ["threads", "processes"])
def test_ctrl_c_collects_the_epochs_in_flight(kind, monkeypatch, tmp_path):
    monkeypatch.setattr(islands, "SHORTEST_EPOCH", 200)
    monkeypatch.setattr(islands, "LONGEST_EPOCH", 200)
    monkeypatch.setattr(islands, "RECALL_SECONDS", 100)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    spawn = multiprocessing.get_context("spawn")
    with ThreadPoolExecutor(1) if kind == "threads" else ProcessPoolExecutor(1, spawn) as executor:
        executor.submit(kempe.color, HARD, max_steps=3_000_000).result()  # It loads the kernels.
        threading.Timer(2, _thread.interrupt_main).start()
        result = kempe.color(HARD, executor=executor, time_limit=1000)
    assert (result.stopped, result.steps > 0, result.value < GREEDY) == ("interrupt", True, True)
    assert not list(tmp_path.glob("kempe*"))


def test_the_epochs_in_flight_count_when_the_target_is_reached(threads, monkeypatch):
    honest, returned = islands.run_epoch, []
    turns = itertools.count()

    def one_is_slower(job, epoch):
        slow = {"target": None, "time_limit": 200} if next(turns) else {}
        returned.append(honest(job, epoch._replace(settings=epoch.settings.varied(**slow))))
        return returned[-1]

    monkeypatch.setattr(islands, "run_epoch", one_is_slower)
    monkeypatch.setattr(islands, "RECALL_SECONDS", 100)
    result = kempe.color(HARD, executor=threads, target=GREEDY - 1, time_limit=1000)
    assert (result.stopped, len(returned) > 1) == ("target", True)
    assert result.steps == sum(report.steps for report in returned)


def test_a_checkpoint_keeps_the_pool_of_each_island(threads, tmp_path):
    def pools(steps):
        kempe.k_color(HARD, 20, executor=threads, method="head", max_steps=steps, checkpoint=tmp_path / "run")
        return json.loads((tmp_path / "run").read_text().splitlines()[1])["pool"]

    first = pools(400_000)
    assert first["head"] != first["head@1"]
    assert pools(0) == first


def test_something_that_is_no_executor_is_refused(monkeypatch):
    with pytest.raises(kempe.InputError, match="executor must be"):
        kempe.color(HARD, executor=4)
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(kempe.InputError, match=r"kempe\[cluster\]"), cluster.dask_client("127.0.0.1:1"):
        pass


@contextlib.contextmanager
def dask_processes(folder):
    """Yield a client, and the processes of its scheduler and its two workers."""
    common = [
        "--host",
        "127.0.0.1",
        "--no-dashboard",
        "--dashboard-address",
        "127.0.0.1:0",
        "--scheduler-file",
        folder / "at",
    ]
    commands = [
        ["scheduler", "--port", "0"],
        *[["worker", "--no-nanny", "--nthreads", "1", "--local-directory", folder]] * 2,
    ]
    processes = [
        subprocess.Popen(
            [sys.executable, "-m", f"distributed.cli.dask_{name}", *more, *common], stderr=subprocess.DEVNULL
        )
        for name, *more in commands
    ]
    try:
        address = None
        while address is None and processes[0].poll() is None:
            time.sleep(0.1)
            with contextlib.suppress(OSError, ValueError):
                address = json.loads((folder / "at").read_text())["address"]
        with cluster.dask_client(address) as client:
            client.wait_for_workers(2, timeout=100)
            yield client, processes
    finally:
        for process in processes:
            process.kill()
            process.wait()


DASKS_OWN_WARNINGS = pytest.mark.filterwarnings(
    "ignore::ResourceWarning", "ignore::DeprecationWarning", "ignore::pytest.PytestUnraisableExceptionWarning"
)


@DASKS_OWN_WARNINGS
def test_a_dask_cluster_is_sized_recalled_and_left_as_it_was(tmp_path, monkeypatch):
    import distributed  # noqa: F401  It sets its log's level.

    kempe.color(HARD, max_steps=3_000_000)
    level = logging.getLogger("distributed").level
    monkeypatch.setattr(cluster, "usable_cores", lambda: 77)
    with dask_processes(tmp_path) as (client, _):
        assert cluster.Cluster(client.get_executor()).size == 2
        one = next(iter(client.nthreads()))
        assert cluster.Cluster(client.get_executor(workers=[one])).size == 1

        monkeypatch.setattr(Path, "touch", lambda _: None)  # As if the workers had other disks.
        recall = islands.Recall()
        assert set(client.run(operator.call, recall).values()) == {False}
        with recall.sounded(cluster.Cluster(client)):
            assert any(all(client.run(operator.call, recall).values()) for _ in range(1000))
    assert logging.getLogger("distributed").level == level


@DASKS_OWN_WARNINGS
def test_a_dask_cluster_loses_a_worker_and_then_its_scheduler(tmp_path):
    kempe.color(HARD, max_steps=3_000_000)  # The workers find the kernels compiled.
    with dask_processes(tmp_path) as (client, (scheduler, worker, _)):
        path = write_dimacs(tmp_path / "g.col", HARD)
        solved = run_kempe(
            "color", path, "--scheduler", client.scheduler.address, "--steps", 100_000, "--json"
        )
        assert json.loads(solved.stdout)["steps"] == 100_000

        threading.Timer(0.5, worker.kill).start()
        with warnings.catch_warnings():
            warnings.simplefilter("error", kempe.KempeWarning)
            result = kempe.color(HARD, executor=client, max_steps=10_000_000)
        assert (worker.wait(), result.steps, result.value < GREEDY) == (-9, 10_000_000, True)

        values = []

        def end_the_scheduler(better):
            values.append(better.value)
            if better.value < GREEDY:
                scheduler.kill()

        with pytest.warns(kempe.KempeWarning, match="lost"):
            result = kempe.color(HARD, executor=client, max_steps=20_000_000, on_improve=end_the_scheduler)
        assert result.value == min(values) < GREEDY
        assert kempe.verify(HARD, result)
