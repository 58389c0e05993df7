"""Runs trials, as many at once as a cluster has room for."""

import contextlib
import functools
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from typing import Any

from kempe.bench.rows import Outcome, Row, Trial
from kempe.errors import InputError, KempeError, NotFoundError
from kempe.long_runs.cluster import Cluster
from kempe.problems.catalogue import solver_of
from kempe.problems.solving import solve_instance
from kempe.search.result import Result
from kempe.search.run import POLL_SECONDS
from kempe.search.settings import Settings, described_method

WARM_UP_SECONDS = 0.2
_warm: set[tuple[str, str]] = set()


def run_trial(instance: Any, trial: Trial) -> Row:
    solver = solver_of(trial.problem)
    options = {
        option: getattr(trial, option) for option in ("seed", "time_limit", "max_steps", "target", "workers")
    }

    def solve(**limits: Any) -> Result[Any]:
        chosen: Any = {"method": described_method(trial.method, solver.methods), **limits}
        return solve_instance(solver, instance, Settings(chosen, solver.methods))

    if (trial.problem, trial.method) not in _warm:  # A process's first run is slowed by imports.
        with contextlib.suppress(NotFoundError):
            solve(time_limit=WARM_UP_SECONDS, workers=1)
        _warm.add((trial.problem, trial.method))
    try:
        result = solve(**options)
    except NotFoundError:
        return Row(
            trial, Outcome(None, None, "no answer", trial.time_limit or 0, trial.max_steps or 0, None, None)
        )
    if result.stopped == "interrupt":
        raise KeyboardInterrupt("during a trial")
    outcome = Outcome(
        value=result.value,
        bound=result.bound,
        stopped=str(result.stopped),
        seconds=round(result.seconds, 6),
        steps=result.steps,
        seconds_to_best=round(result.seconds_to_best, 6),
        steps_to_best=result.history[-1].steps,
    )
    return Row(trial, outcome)


def run_trials(
    trials: Iterable[Trial], read: Callable[[str], Any], cluster: Cluster, jobs: int | None
) -> Iterator[Row]:
    """Yield each row as it is done. The trials of one instance should come together."""
    parcel_of = functools.lru_cache(1)(lambda name: cluster.share(read(name)))
    running: set[Future[Row]] = set()
    for trial in trials:
        try:
            parcel = parcel_of(trial.instance)
        except InputError:
            while running:
                yield from _finished(running, cluster)
            raise
        while len(running) >= (jobs or cluster.size):
            yield from _finished(running, cluster)
        running.add(cluster.submit(parcel, run_trial, trial))
    while running:
        yield from _finished(running, cluster)


def _finished(running: set[Future[Row]], cluster: Cluster) -> Iterator[Row]:
    if cluster.lost:
        raise KempeError("the scheduler is lost; the same command goes on from here")
    for future in wait(running, POLL_SECONDS, FIRST_COMPLETED).done:
        running.remove(future)
        try:
            yield future.result()
        except KempeError:
            raise
        except Exception as failure:
            raise KempeError(f"a run was lost ({failure!r}); the same command goes on from here") from None
