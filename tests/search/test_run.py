import _thread
import math
import pickle
import threading
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import networkx as nx
import pytest
from support import conflicts, run_python

import kempe
from kempe import methods
from kempe.search.incumbent import Incumbent
from kempe.search.work import StepBudget, Task

HARD = nx.gnp_random_graph(150, 0.5, seed=0)


@pytest.mark.parametrize("workers", [1, 2, 5])
def test_the_step_budget_is_met_exactly(workers):
    result = kempe.color(HARD, max_steps=123_456, workers=workers)
    assert (result.stopped, result.steps) == ("steps", 123_456)


@pytest.mark.parametrize("seconds", [0, 0.2])
def test_the_time_limit_ends_the_run(seconds):
    result = kempe.color(HARD, time_limit=seconds)
    assert result.stopped == "time"
    assert result.seconds_to_best <= result.seconds >= seconds


def test_a_target_stops_the_search_without_steering_it():
    full = kempe.color(HARD, max_steps=500_000, workers=1)
    stopped = kempe.color(HARD, target=full.value + 1, time_limit=600, workers=1)
    course = [(entry.steps, entry.value) for entry in stopped.history]
    assert stopped.stopped == "target"
    assert course == [(entry.steps, entry.value) for entry in full.history[: len(course)]]


def test_the_same_seed_gives_the_same_answer_in_any_process():
    script = (
        "import kempe\n"
        "edges = {frozenset((f'v{i}', f'v{j}')) for i in range(90) for j in range(i) if i * j % 11 < 5}\n"
        "print(kempe.color(edges, max_steps=300_000, workers=1, seed=3).solution)"
    )
    first, second = (run_python("-c", script, env={"PYTHONHASHSEED": seed}).stdout for seed in "12")
    assert first == second != ""


def test_seeds_differ():
    first, second = (kempe.color(HARD, max_steps=50_000, workers=1, seed=seed).solution for seed in (1, 2))
    assert first != second


def test_every_improvement_reaches_the_callback_in_the_callers_thread():
    seen = []
    result = kempe.color(
        HARD, max_steps=200_000, on_improve=lambda best: seen.append((best, threading.get_ident()))
    )
    assert [best.value for best, _ in seen] == [entry.value for entry in result.history]
    assert all(
        conflicts(HARD, best.solution) == 0 and thread == threading.get_ident() for best, thread in seen
    )


def test_an_error_in_the_callback_ends_the_run():
    with pytest.raises(ZeroDivisionError):
        kempe.color(HARD, time_limit=600, on_improve=lambda _: 1 / 0)


def test_an_error_in_a_worker_reaches_the_caller(monkeypatch):
    monkeypatch.setattr("kempe.problems.coloring.methods.head.gpx", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        kempe.color(HARD, time_limit=600, method="head")


def test_ctrl_c_returns_the_best_answer():
    with pytest.warns(kempe.KempeWarning, match="interrupted"):
        result = kempe.color(HARD, time_limit=math.inf, on_improve=lambda _: _thread.interrupt_main())
    assert (result.stopped, conflicts(HARD, result.solution)) == ("interrupt", 0)


def test_a_task_resumes_only_when_its_jobs_are_done():
    events = []

    def job(name):
        yield 1.0
        events.append(name)

    def method():
        yield [job("first"), job("second")]
        events.append("after")

    task = Task(method())
    while not task.finished:
        task.advance()
    assert events == ["first", "second", "after"]


@pytest.mark.parametrize(
    "options",
    [
        {"time_limit": -1},
        {"time_limit": math.nan},
        {"time_limit": "10"},
        {"max_steps": 1.5},
        {"max_steps": 10**30},
        {"seed": -1},
        {"workers": 0},
        {"workers": True},
        {"method": "magic"},
        {"method": ["auto"]},
        {"on_improve": 3},
        {"format": "docx"},
        {"timeout": 3},
    ],
)
def test_a_bad_option_is_named(options):
    with pytest.raises(kempe.InputError, match=next(iter(options))):
        kempe.color(HARD, **options)


def test_a_bad_parameter_is_named_with_its_range():
    with pytest.raises(kempe.InputError, match="tenure_spread must be a whole number from 1 to 10000, not 0"):
        methods.TabuCol(tenure_spread=0)


@pytest.mark.parametrize(
    "graph", [nx.path_graph(3), nx.path_graph("abc"), nx.grid_2d_graph(2, 2), nx.Graph()]
)
def test_a_result_survives_pickle_and_json(graph):
    result = kempe.color(graph)
    assert pickle.loads(pickle.dumps(result)) == kempe.Result.from_json(result.to_json()) == result


def test_a_result_converts_and_prints_briefly():
    result = kempe.color(nx.star_graph("cabd"))
    assert result.to_array().tolist() == [1, 0, 0, 0]
    assert result.classes() == [["a", "b", "d"], ["c"]]
    assert len(repr(kempe.color(HARD, max_steps=0))) < 110


def test_importing_loads_no_heavy_library():
    script = "import sys, kempe.cli.app; print({'numpy', 'numba', 'scipy'} & set(sys.modules))"
    assert run_python("-c", script).stdout == "set()\n"


@pytest.mark.filterwarnings("ignore:the colouring is not equitable")
@pytest.mark.parametrize("balanced", [False, True])
def test_patience_ends_a_search_that_has_stalled(balanced):
    graph = nx.gnp_random_graph(200, 0.5, seed=1)
    result = kempe.color(graph, patience=0.2, time_limit=1e6, balanced=balanced)
    assert result.stopped == "patience"
    assert result.seconds >= result.seconds_to_best + 0.2
    assert kempe.Result.from_json(result.to_json()).stopped == "patience"


def test_a_better_bound_renews_patience():
    clock = SimpleNamespace(seconds=0.0)
    incumbent = Incumbent(1, clock, StepBudget(None), announce=False)
    for clock.seconds, bound, idle in ((1.0, 3, 0), (2.5, 3, 1.5), (4.0, 4, 0)):
        incumbent.prove(bound)
        assert incumbent.idle_seconds == idle


def test_patience_on_islands():
    with ThreadPoolExecutor(2) as executor:
        result = kempe.color(
            nx.gnp_random_graph(200, 0.5, seed=1), patience=0.5, time_limit=1e6, executor=executor
        )
    assert result.stopped == "patience"
