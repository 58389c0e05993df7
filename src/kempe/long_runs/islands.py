"""Islands: each runs the whole method for an epoch, and then learns the best answer and bound of all."""

import contextlib
import math
import time
from concurrent.futures import FIRST_COMPLETED, Future, wait
from typing import Any, NamedTuple

import numpy as np

from kempe.errors import ImpossibleError, InputError, NotFoundError, warn
from kempe.inputs.side_data.candidates import Candidate, load_candidate
from kempe.long_runs.cluster import Cluster, Shared
from kempe.long_runs.job import Job
from kempe.long_runs.recall import Recall
from kempe.search.interrupts import absorb
from kempe.search.pool import Memories
from kempe.search.result import Result, Stop
from kempe.search.run import POLISH_SHARE, POLL_SECONDS, Labelled
from kempe.search.settings import Settings
from kempe.search.showing.progress import live_line
from kempe.search.state import RunState

# Seconds. Between them, an epoch is half as long as the run so far.
SHORTEST_EPOCH, LONGEST_EPOCH = 0.5, 20.0
LATENESS = 1.0  # Seconds past the time limit that the last epochs may take.
RECALL_SECONDS, BRIEF_RECALL_SECONDS = 2.0, 0.3  # To wait for epochs that may hold a better answer, or not.
FAILURES_TO_GIVE_UP = 3  # In a row, for each island.


class Report(NamedTuple):
    result: Result[Any] | None
    steps: int
    pool: Memories
    is_complete: bool = False


class Epoch(NamedTuple):
    island: int
    settings: Settings
    state: RunState


def run_epoch(job: Job, epoch: Epoch) -> Report:
    """Run one epoch. This is all that a worker does."""
    settings, state = epoch.settings, epoch.state
    started = time.monotonic()
    try:
        result = job.run(settings, state)
        return Report(result, result.steps, state.pool.memories(), state.is_complete)
    except NotFoundError:
        ran_out_of_steps = time.monotonic() - started < settings.time_limit and not state.is_recalled
        steps = (settings.max_steps or 0) if ran_out_of_steps else 0
        return Report(None, steps, state.pool.memories())


class IslandModel:
    """The incumbent of its run holds labelled answers, as those are what the workers send."""

    def __init__(self, job: Job, settings: Settings, state: RunState) -> None:
        self._job = job
        self._settings = settings
        self._pool = state.pool
        self._cluster = Cluster(settings.executor)
        job.fingerprint()  # It refuses labels that would not survive the journey.
        self._run = job.new_run(settings, state)
        self._deadline = settings.time_limit * (1 - POLISH_SHARE if job.polishes else 1)
        self._recall = Recall()
        self._epochs: dict[Future[Report], Epoch] = {}
        self._seeds = np.random.default_rng(settings.seed)
        self._reports = 0
        self._failures = 0  # In a row.
        self._last_failure = ""

    def solve(self) -> Result[Any]:
        run = self._run
        self._find_first_answer()
        stopped = self._run_islands()
        if stopped == "time" and self._epochs and not self._reports:
            warn("no worker answered in time, so this answer is only a first one")
        if stopped is None:
            cause = "no connection" if self._cluster.lost else self._last_failure
            warn(f"the cluster is lost ({cause}), so the search goes on here")
            stopped = self._finish_here()
        run.publish(_as_labelled)
        best = run.final_answer(stopped)
        if stopped == "interrupt":
            warn("interrupted: this is the best answer so far")
        elif self._job.polishes:
            seconds_left = max(0, self._settings.time_limit - run.clock.seconds)
            polished = self._without_steps(_as_candidate(best.solution), seconds_left)
            best = best._replace(solution=Labelled(polished.solution))
        return run.result(best, _as_labelled, stopped)

    def _find_first_answer(self) -> None:
        """Take the initial answer or a greedy one, and the first bound, before any worker is asked."""
        given = self._job
        self._job = given.settled(self._run)
        with contextlib.suppress(NotFoundError):
            first = self._without_steps(self._settings.initial if self._job is given else None, 0)
            self._run.incumbent.offer(*self._job.checked(load_candidate(first)))
            self._run.incumbent.inherit(first.bound)

    def _without_steps(self, initial: Any, seconds: float) -> Result[Any]:
        """Run here, with only what precedes and follows the search."""
        quiet = self._settings.alone().varied(initial=initial, time_limit=seconds, max_steps=0)
        result = self._job.run(quiet, RunState(bound=self._run.state.bound))
        if result.stopped == "interrupt":
            raise KeyboardInterrupt("while an answer was checked")
        return result

    def _run_islands(self) -> Stop | None:
        """Exchange answers until the run ends, and then collect the epochs that are in flight."""
        stopped: Stop | None
        try:
            stopped = self._exchange()
        except KeyboardInterrupt as interrupt:
            absorb(interrupt)
            stopped = "interrupt"
        except BaseException:
            self._recall_epochs(0)
            raise
        try:
            self._recall_epochs(
                RECALL_SECONDS if stopped in ("interrupt", "target") else BRIEF_RECALL_SECONDS
            )
        except KeyboardInterrupt as interrupt:
            absorb(interrupt)
            stopped = "interrupt"
        return stopped

    def _exchange(self) -> Stop | None:
        """Return why the run ended, or None if the cluster failed."""
        run = self._run
        shared_job = self._cluster.share(self._job)
        with live_line(self._settings.time_limit, enabled=self._settings.progress) as show:
            while (stopped := self._reason_to_stop()) is None:
                islands = self._settings.islands or self._cluster.size
                if self._cluster.lost or self._failures >= FAILURES_TO_GIVE_UP * islands:
                    return None
                self._start_epochs(shared_job, islands)
                if not self._epochs:
                    return "steps" if run.budget.exhausted else "time"
                for future in wait(self._epochs, POLL_SECONDS, FIRST_COMPLETED).done:
                    self._receive(future, self._epochs.pop(future))
                run.show_progress(show)
                run.publish(_as_labelled)
        return stopped

    def _recall_epochs(self, seconds: float) -> None:
        """Take what the epochs in flight have found. By now it does not matter if one fails."""
        try:
            if self._epochs:
                with self._recall.sounded(self._cluster):
                    returned = wait(self._epochs, 0 if self._cluster.lost else seconds).done
                for future in returned:
                    epoch = self._epochs.pop(future)
                    if future.exception() is None:
                        self._receive(future, epoch)
        finally:
            self._cluster.cancel()

    def _reason_to_stop(self) -> Stop | None:
        stopped = self._run.reason_to_stop(patient=not self._reports)  # The workers may be compiling.
        return None if stopped == "time" and self._run.clock.seconds < self._deadline + LATENESS else stopped

    def _start_epochs(self, shared_job: Shared, islands: int) -> None:
        for island in sorted(set(range(islands)) - {epoch.island for epoch in self._epochs.values()}):
            if epoch := self._next_epoch(island, islands):
                self._epochs[self._cluster.submit(shared_job, run_epoch, epoch)] = epoch

    def _next_epoch(self, island: int, islands: int) -> Epoch | None:
        run = self._run
        seconds = min(max(SHORTEST_EPOCH, run.clock.seconds / 2), LONGEST_EPOCH)
        # Progress only shows at an epoch's end.
        seconds = min(seconds, max(POLL_SECONDS, self._settings.patience / 3))
        left = self._deadline - run.clock.seconds
        steps = self._settings.max_steps
        if steps is not None:
            promised = sum(epoch.settings.max_steps or 0 for epoch in self._epochs.values())
            steps = math.ceil((steps - run.budget.taken - promised) / max(1, islands - len(self._epochs)))
        if left < POLL_SECONDS or steps == 0:
            return None
        settings = self._from_the_best(left if left < 1.5 * seconds else seconds, steps)
        state = RunState(run.incumbent.bound, self._pool.of_island(island), recall=self._recall)
        return Epoch(island, settings.alone().varied(patience=math.inf), state)

    def _from_the_best(self, seconds: float, steps: int | None) -> Settings:
        """Return the settings of a run that goes on from the best answer, with a seed of its own."""
        best = self._run.incumbent.best.solution
        initial = None if best is None else _as_candidate(best)
        seed = int(self._seeds.integers(2**63))
        return self._settings.varied(initial=initial, time_limit=seconds, max_steps=steps, seed=seed)

    def _receive(self, future: Future[Report], epoch: Epoch) -> None:
        try:
            report = future.result()
            self._reports += 1
            self._merge(report, epoch.settings)
            self._pool.inherit(report.pool, epoch.island)
            self._failures = 0
        except ImpossibleError:
            if self._run.incumbent.best.solution is None:
                raise
            self._fail("a worker denied that there is an answer")
        except Exception as failure:
            self._fail(f"{type(failure).__name__}: {failure}")

    def _fail(self, cause: str) -> None:
        if not self._last_failure:
            warn(f"an epoch was lost: {cause}")
        self._failures += 1
        self._last_failure = cause

    def _merge(self, report: Report, settings: Settings) -> None:
        result = report.result
        # An epoch that ended of itself, as a greedy method does, would do the same again.
        finished = result is not None and result.stopped == "steps" and result.steps != settings.max_steps
        self._run.budget.count(report.steps, last=finished)
        if result is not None:
            self._take(result)
        if report.is_complete:
            self._run.state.is_complete = True

    def _take(self, result: Result[Any]) -> None:
        """Check and offer an answer. A bound cannot be checked, but is left out if an answer refutes it."""
        incumbent = self._run.incumbent
        if result.fewest_changes is not None or not incumbent.reaches(result.value):
            incumbent.offer(*self._job.checked(load_candidate(result)._replace(name="a worker's answer")))
        if result.bound is not None:
            if incumbent.refutes(result.bound):
                raise InputError("a worker's bound is refuted by an answer")
            incumbent.inherit(result.bound)

    def _finish_here(self) -> Stop:
        run = self._run
        steps = self._settings.max_steps
        seconds = max(0, self._deadline - run.clock.seconds)
        settings = self._from_the_best(seconds, steps and steps - run.budget.taken).varied(on_improve=None)
        state = RunState(run.incumbent.bound, self._pool.of_island(0), run.state.saver)
        run.publish(_as_labelled)
        result = self._job.run(settings, state)
        self._merge(Report(result, result.steps, {}, state.is_complete), settings)
        self._pool.inherit(state.pool.memories(), 0)
        return result.stopped or "time"


def _as_labelled(answer: Labelled, _value: float) -> Labelled:
    return answer


def _as_candidate(answer: Labelled) -> Candidate:
    return Candidate(answer.solution, details=answer.details)
