"""Kempe inside other programs: their signals, threads, containers and streams."""

import _thread
import os
import re
import threading
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numba
import numpy as np
import pytest
from support import ROOT, run_kempe, run_python

import kempe
from kempe import machine
from kempe.search import interrupts
from kempe.search.clock import Clock

HARD = nx.gnp_random_graph(150, 0.5, seed=0)
QUEENS = ROOT / "examples" / "queens.col"


def interrupted_once():
    presses = [_thread.interrupt_main]
    return kempe.color(HARD, time_limit=600, on_improve=lambda _: presses and presses.pop()())


@pytest.mark.filterwarnings("ignore:interrupted")
def test_a_second_ctrl_c_soon_after_ends_a_loop_of_calls(monkeypatch):
    monkeypatch.setattr(interrupts, "SECOND_PRESS_SECONDS", 0)
    assert interrupted_once().stopped == interrupted_once().stopped == "interrupt"
    monkeypatch.setattr(interrupts, "SECOND_PRESS_SECONDS", 600)
    with pytest.raises(KeyboardInterrupt):
        interrupted_once()


WITH_A_CHECKPOINT = """
import asyncio, os, signal, sys, kempe, networkx
def solve(act):
    acts = [act]
    graph = networkx.gnp_random_graph(150, 0.5, seed=0)
    once = lambda _: acts and acts.pop()()
    return kempe.color(graph, checkpoint=sys.argv[1], max_steps=10**5, on_improve=once)
"""


def test_a_forked_child_does_not_inherit_the_sigterm_handler(tmp_path):
    script = """
def fork():
    if not (child := os.fork()):
        os._exit(signal.getsignal(signal.SIGTERM) != signal.SIG_DFL)
    print(os.waitpid(child, 0)[1])
solve(fork)
"""
    assert run_python("-c", WITH_A_CHECKPOINT + script, tmp_path / "run").stdout == "0\n"


def test_an_event_loop_hears_one_sigterm_once(tmp_path):
    script = """
async def main():
    asyncio.get_running_loop().add_signal_handler(signal.SIGTERM, print, "heard")
    print(solve(lambda: signal.raise_signal(signal.SIGTERM)).stopped)
    await asyncio.sleep(0.2)
asyncio.run(main())
"""
    assert run_python("-c", WITH_A_CHECKPOINT + script, tmp_path / "run").stdout == "interrupt\nheard\n"


def test_calls_from_many_threads_all_end_while_the_host_compiles():
    def call(seed):
        if seed % 10 == 0:
            numba.njit(lambda x: x + seed)(1)
        return kempe.color(HARD, time_limit=0.01, seed=seed, workers=1).stopped

    with ThreadPoolExecutor(8) as threads:
        assert set(threads.map(call, range(80), timeout=250)) == {"time"}


def test_the_hosts_compilations_do_not_stop_the_clock():
    compiling, finished = threading.Event(), threading.Event()

    def hold():
        with numba.core.compiler_lock.global_compiler_lock:
            compiling.set()
            finished.wait(100)

    def while_the_host_compiles(_):
        if not compiling.is_set():
            threading.Thread(target=hold).start()
            compiling.wait()

    kempe.color(HARD, method="tabucol", max_steps=10**5)  # Kempe's own kernels would wait for the lock.
    try:
        result = kempe.color(HARD, method="tabucol", time_limit=0.5, on_improve=while_the_host_compiles)
        assert (result.stopped, Clock().paused) == ("time", False)
        assert numba.core.compiler_lock.global_compiler_lock._lock.acquire(blocking=False) is False
    finally:
        finished.set()


def test_the_answer_does_not_depend_on_the_instruction_set():
    script = """
import instances, kempe
for solve in instances.SOLVERS.values():
    print(solve(max_steps=30_000, workers=1).solution)
ties = [[(a * b + a + b) % 5 for a in range(90)] for b in range(90)]
print(kempe.tour(ties, max_steps=99, workers=1).solution)
grid = [(node, node + step, 1, 1) for node in range(90) for step in (1, 9)]
print(kempe.route(grid, depot=0, capacity=20, max_steps=99, workers=1).solution)
"""
    core = np._core._multiarray_umath
    extensions = " ".join(name for name in core.__cpu_dispatch__ if core.__cpu_features__[name])
    first, second = (
        run_python("-c", script, env={"NPY_DISABLE_CPU_FEATURES": off}) for off in ("", extensions)
    )
    assert (first.returncode, first.stdout) == (0, second.stdout)


def test_no_sort_leaves_ties_to_the_processor():
    source = "".join(path.read_text() for path in (ROOT / "src").rglob("*.py"))
    sorts = re.findall(r"arg(?:sort|partition)\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)", source)
    assert sorts
    # A sort names another kind than the stable one only where the order of ties cannot be seen.
    assert [call for call in sorts if "kind=" not in call] == []


VERSION_2 = {
    "proc/self/cgroup": "0::/jobs/mine",
    "proc/self/mountinfo": "30 23 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw",
    "sys/fs/cgroup/jobs/mine/cpu.max": "max 100000",
    "sys/fs/cgroup/jobs/mine/memory.max": "max",
    "sys/fs/cgroup/jobs/cpu.max": "250000 100000",
    "sys/fs/cgroup/jobs/memory.max": "123456789",
}
VERSION_1 = {
    "proc/self/cgroup": "5:memory:/docker/a/mine\n3:cpu,cpuacct:/docker/a",
    "proc/self/mountinfo": "31 23 0:27 /docker/a /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n"
    "32 23 0:28 /docker/a /sys/fs/cgroup/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct",
    "sys/fs/cgroup/memory/memory.limit_in_bytes": "9223372036854771712",
    "sys/fs/cgroup/memory/mine/memory.limit_in_bytes": "123456789",
    "sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us": "250000",
    "sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us": "100000",
}


@pytest.mark.parametrize("files", [VERSION_1, VERSION_2])
def test_a_containers_limits_are_kept(tmp_path, monkeypatch, files):
    for name, content in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(content + "\n")
    monkeypatch.setattr(machine, "ROOT", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    assert (machine.usable_cores(), machine.memory_limit()) == (3, 123456789)


def test_a_disabled_compiler_is_named_in_a_line():
    refused = run_kempe("color", QUEENS, env={"NUMBA_DISABLE_JIT": "1"})
    assert (refused.returncode, refused.stderr.count("\n")) == (2, 1)
    assert "NUMBA_DISABLE_JIT" in refused.stderr


@pytest.mark.parametrize(("stream", "graph", "name"), [(0, "-", "input"), (1, QUEENS, "output")])
def test_a_closed_stream_is_named_in_a_line(stream, graph, name):
    refused = run_kempe("color", graph, "-q", preexec_fn=lambda: os.close(stream))
    assert (refused.returncode, refused.stderr.count("\n")) == (2, 1)
    assert f"standard {name}" in refused.stderr


def test_a_file_needs_no_streams(tmp_path):
    solved = run_kempe("color", QUEENS, "-o", tmp_path / "a.json", preexec_fn=lambda: os.closerange(0, 3))
    assert (solved.returncode, kempe.verify(QUEENS, tmp_path / "a.json").value) == (0, 7)
