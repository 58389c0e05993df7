"""Islands: each runs the whole method for an epoch, and then learns the best answer and bound of all."""

import math
import time
from concurrent.futures import FIRST_COMPLETED, Future, wait
from typing import Any, Generic, NamedTuple

import numpy as np

from kempe.errors import ImpossibleError, InputError, NotFoundError, warn
from kempe.inputs.side_data.claims import Claim
from kempe.long_runs.cluster import Cluster, Parcel
from kempe.long_runs.job import Job
from kempe.long_runs.recall import Recall
from kempe.search.interrupts import absorb
from kempe.search.pool import Memories
from kempe.search.result import Result, Solution, Stop
from kempe.search.run import POLISH_SHARE, POLL_SECONDS, Run, WithTrips
from kempe.search.settings import Settings
from kempe.search.showing.progress import live_line

# Seconds. Between them, an epoch is half as long as the run so far.
SHORTEST_EPOCH, LONGEST_EPOCH = 0.5, 20.0
LATENESS = 1.0  # Seconds past the time limit that the last epochs may take.
RECALL_SECONDS, BRIEF_RECALL_SECONDS = 2.0, 0.3  # To wait for epochs that may hold a better answer, or not.
FAILURES_TO_GIVE_UP = 3  # In a row, for each island.


class Report(NamedTuple):
    result: Result[Any] | None
    steps: int
    pool: Memories


class Epoch(NamedTuple):
    island: int
    settings: Settings


def run_epoch(job: Job[Any], settings: Settings) -> Report:
    """This is all that a worker does."""
    started = time.monotonic()
    try:
        result = job.run(settings)
        return Report(result, result.steps, settings.pool.memories())
    except NotFoundError:
        ran_out_of_steps = time.monotonic() - started < settings.time_limit and not settings.recalled()
        return Report(None, (settings.max_steps or 0) * ran_out_of_steps, settings.pool.memories())


class Archipelago(Generic[Solution]):
    def __init__(self, job: Job[Solution], settings: Settings) -> None:
        self._job = job
        self._settings = settings
        self._cluster = Cluster(settings.executor)
        job.fingerprint()  # It refuses labels that would not survive the journey.
        self._run = Run[Solution](job.problem, settings, job.sense)
        self._deadline = settings.time_limit * (1 - POLISH_SHARE * job.polishes)
        self._recall = Recall()
        self._epochs: dict[Future[Report], Epoch] = {}
        self._seeds = np.random.default_rng(settings.seed)
        self._reports, self._failures, self._last_failure = 0, 0, ""

    def solve(self) -> Result[Solution]:
        stopped: Stop | None
        run = self._run
        given = self._job.instance
        if self._job.settle:
            self._job = self._job._replace(instance=self._job.settle(given, run))
        self._adopt(self._settings.initial if self._job.instance is given else None)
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
        if stopped == "time" and self._epochs and not self._reports:
            warn("no worker answered in time, so this answer is only a first one")
        if stopped is None:
            cause = "no connection" if self._cluster.lost else self._last_failure
            warn(f"the cluster is lost ({cause}), so the search goes on here")
            stopped = self._finish_here()
        run.tell(_as_presented)
        best = run.final_answer(stopped).solution
        if stopped == "interrupt":
            warn("interrupted: this is the best answer so far")
        if self._job.polishes and stopped != "interrupt":
            best = self._job.checked(
                best, self._settings, max(0, self._settings.time_limit - run.clock.seconds)
            )
        return run.result(run.incumbent.best._replace(solution=best), _as_presented, stopped)

    def _exchange(self) -> Stop | None:
        """Return why the run ended, or None if the cluster failed."""
        run, parcel = self._run, self._cluster.share(self._job)
        with live_line(self._settings.time_limit, enabled=self._settings.progress) as show:
            while (stopped := self._reason_to_stop()) is None:
                islands = self._settings.islands or self._cluster.size
                if self._cluster.lost or self._failures >= FAILURES_TO_GIVE_UP * islands:
                    return None
                self._start_epochs(parcel, islands)
                if not self._epochs:
                    return "steps" if run.budget.exhausted else "time"
                for future in wait(self._epochs, POLL_SECONDS, FIRST_COMPLETED).done:
                    self._receive(future, self._epochs.pop(future))
                run.report(show)
                run.tell(_as_presented)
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

    def _start_epochs(self, parcel: Parcel, islands: int) -> None:
        for island in sorted(set(range(islands)) - {epoch.island for epoch in self._epochs.values()}):
            if settings := self._next_epoch(island, islands):
                self._epochs[self._cluster.submit(parcel, run_epoch, settings)] = Epoch(island, settings)

    def _next_epoch(self, island: int, islands: int) -> Settings | None:
        run, steps = self._run, self._settings.max_steps
        seconds = min(max(SHORTEST_EPOCH, run.clock.seconds / 2), LONGEST_EPOCH)
        seconds = min(
            seconds, max(POLL_SECONDS, self._settings.patience / 3)
        )  # Progress only shows at its end.
        left = self._deadline - run.clock.seconds
        if steps is not None:
            promised = sum(epoch.settings.max_steps or 0 for epoch in self._epochs.values())
            steps = math.ceil((steps - run.budget.taken - promised) / max(1, islands - len(self._epochs)))
        if left < POLL_SECONDS or steps == 0:
            return None
        settings = self._following(island, left if left < 1.5 * seconds else seconds, steps)
        return settings.alone().varied(recalled=self._recall, patience=math.inf)

    def _following(self, island: int, seconds: float, steps: int | None) -> Settings:
        best = self._run.incumbent.best.solution
        return self._settings.varied(
            initial=best and Claim(best.solution),
            bound=self._run.incumbent.bound,
            time_limit=seconds,
            max_steps=steps,
            seed=int(self._seeds.integers(2**63)),
            pool=self._settings.pool.of_island(island),
        )

    def _receive(self, future: Future[Report], epoch: Epoch) -> None:
        try:
            report = future.result()
            self._reports += 1
            self._merge(report, epoch.settings)
            self._settings.pool.inherit(report.pool, epoch.island)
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
        self._failures, self._last_failure = self._failures + 1, cause

    def _merge(self, report: Report, settings: Settings) -> None:
        """An answer is checked here. A bound cannot be, but one that an answer refutes is left out."""
        run, incumbent, result = self._run, self._run.incumbent, report.result
        # An epoch that ended of itself, as a greedy method does, would do the same again.
        finished = result is not None and result.stopped == "steps" and result.steps != settings.max_steps
        run.budget.count(report.steps, last=finished)
        if result is not None and not incumbent.reaches(result.value):
            self._adopt(Claim(result.solution, name="a worker's answer"))
        if result is not None and result.bound is not None:
            if incumbent.refutes(result.bound):
                raise InputError("a worker's bound is refuted by an answer")
            incumbent.inherit(result.bound)

    def _adopt(self, answer: Any) -> None:
        if result := self._job.checked(answer, self._settings):
            self._run.incumbent.offer(result.value, result)
            self._run.incumbent.inherit(result.bound)

    def _finish_here(self) -> Stop:
        run, steps = self._run, self._settings.max_steps
        settings = self._following(
            0, max(0, self._deadline - run.clock.seconds), steps and steps - run.budget.taken
        )
        run.tell(_as_presented)
        result = self._job.run(settings.varied(on_improve=None))
        self._merge(Report(result, result.steps, {}), settings)
        self._settings.pool.inherit(settings.pool.memories(), 0)
        return result.stopped or "time"


def _as_presented(result: Result[Solution], _value: float) -> WithTrips[Solution]:
    return WithTrips(result.solution, result.trips, result.skipped)
