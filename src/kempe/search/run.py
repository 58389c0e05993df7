"""The runner: time limits, threads, Ctrl-C, callbacks and progress, for every problem."""

import math
import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from kempe.errors import ImpossibleError, KempeError, NotFoundError, warn
from kempe.search.clock import Clock
from kempe.search.incumbent import MINIMISE, Answer, Incumbent
from kempe.search.interrupts import absorb
from kempe.search.portfolio import Arm, Portfolio
from kempe.search.result import Result, Stop
from kempe.search.settings import Settings
from kempe.search.showing.progress import ShowProgress, live_line
from kempe.search.state import RunState
from kempe.search.work import SLICE, StepBudget, Work

POLL_SECONDS = 0.1
POLISH_SHARE = 0.2  # Of the time limit.
GRACE_SECONDS = 0.15  # How long to wait for workers that are told to stop. One may be compiling.


class Start(NamedTuple):
    """The user's initial answer, checked and in the instance's own numbers."""

    value: float
    solution: Any


class Labelled(NamedTuple):
    """An answer in the user's labels."""

    solution: Any
    details: Mapping[str, Any] = {}  # Further fields of the `Result`.
    recounted: float | None = None  # The value that those add up to.


# Checks a solution of the claimed value, and labels it.
Present = Callable[[Any, float], Labelled]


class Search(NamedTuple):
    """What a problem prepares for a run, whose incumbent then has a first answer and bound."""

    arms: Sequence[Arm]
    decode: Callable[[Any], Any] | None = None  # From what the methods offer to the instance's own numbers.
    # Yields, slice by slice, solutions of the same value that are no worse in another way.
    polish: Callable[[Any], Iterator[Any]] | None = None
    start: Start | None = None  # It stands in for an answer of its value, which reductions may have renamed.
    explain: Callable[[], str] | None = None  # Says why there is no answer, once that is proven.
    finish: Callable[[], None] | None = None  # Makes a last offer, once the methods have stopped.

    def decoded(self, offered: Any, value: float) -> Any:
        if self.start is not None and self.start.value == value:
            return self.start.solution
        return offered if self.decode is None else self.decode(offered)


class Run:
    """One call of a solver. The clock starts with it, so preparation counts as search."""

    def __init__(
        self, problem: str, settings: Settings, sense: int = MINIMISE, state: RunState | None = None
    ) -> None:
        self.problem = problem
        self.settings = settings
        self.state = state or RunState()
        self.clock = Clock()
        self.budget = StepBudget(settings.max_steps)
        self.incumbent = Incumbent(sense, self.clock, self.budget, announce=settings.on_improve is not None)
        self.states_bound = True  # Not if it only holds under a choice that is not proven to be the best.
        self._deadline = settings.time_limit
        self._last_step = math.inf  # An inner run leaves some of the budget.
        self._interrupted = False
        self._is_impatient = False
        self._is_done: Callable[[], bool] | None = None
        self._halt = threading.Event()
        self._failures: list[BaseException] = []
        self.incumbent.inherit(self.state.bound)

    def spent_share(self) -> float:
        """Return how much of its time or of its steps the run has used, whichever is more."""
        by_steps = self.budget.taken / (self.settings.max_steps or math.inf)
        return max(by_steps, self.clock.seconds / (self.settings.time_limit or math.inf))

    def planned_share(self) -> float:
        """Return the share that is used of the steps if they are limited, so that such a run repeats."""
        if self.settings.max_steps is not None:
            return self.budget.taken / max(1, self.settings.max_steps)
        return self.clock.seconds / (self._deadline or math.inf)

    def inner(self) -> "Run":
        """Return a run for a problem that must be solved on the way. It shares the clock and the steps."""
        quiet = self.settings.varied(on_improve=None, progress=False, target=None)
        inner = Run(self.problem, quiet, state=RunState(recall=self.state.recall))
        inner.clock = self.clock
        inner.budget = self.budget
        inner.incumbent = Incumbent(MINIMISE, self.clock, self.budget, announce=False)
        return inner

    def explore(self, inner: "Run", arms: Sequence[Arm], share: float) -> None:
        """Give all workers to an inner run, until it is solved or this share of the run is used."""
        inner._deadline = self._deadline * share
        inner._last_step = (self.settings.max_steps or math.inf) * share
        if inner._run_workers(arms, lambda: None) == "interrupt":
            self._interrupted = True
        self.incumbent.note_progress()

    def prepare(self, work: Work) -> None:
        """Do what must precede the search, such as reductions, for no more than half the time."""
        try:
            for _ in work:
                if self.clock.seconds > self.settings.time_limit / 2:
                    break
        except KeyboardInterrupt as interrupt:
            absorb(interrupt)
            self._interrupted = True
        work.close()

    def search(self, search: Search, present: Present) -> Result[Any]:
        """Run the methods until there is a reason to stop. Then decode, polish and present the answer."""
        if search.polish is not None:
            self._deadline *= 1 - POLISH_SHARE

        def present_offered(offered: Any, value: float) -> Labelled:
            return present(search.decoded(offered, value), value)

        stopped = self._run_workers(search.arms, lambda: self.publish(present_offered))
        if search.finish is not None and stopped not in ("optimal", "interrupt"):
            stopped = self._finished(search.finish, stopped)
        answer = self.final_answer(stopped, search.explain)
        solution = search.decoded(answer.solution, answer.value)
        if search.polish is not None and stopped != "interrupt":
            solution, stopped = self._polished(solution, search.polish(solution), stopped)
        if stopped == "interrupt":
            warn("interrupted: this is the best answer so far")
        return self.result(answer._replace(solution=solution), present, stopped)

    def run_until(
        self, arms: Sequence[Arm], is_done: Callable[[], bool], publish: Callable[[], None]
    ) -> Stop:
        """Run methods whose aim is not a better value, until they are done or a limit is reached."""
        self._is_done = is_done
        stopped = self._run_workers(arms, publish)
        if stopped == "interrupt":
            warn("interrupted: these are the best answers so far")
        return stopped

    def _finished(self, finish: Callable[[], None], stopped: Stop) -> Stop:
        """Let the problem make its last offer. Return why the run ended."""
        try:
            finish()
        except KeyboardInterrupt as interrupt:
            absorb(interrupt)
            return "interrupt"
        return stopped

    def _polished(self, solution: Any, slices: Iterator[Any], stopped: Stop) -> tuple[Any, Stop]:
        """Return the last of the slices' solutions that there is time for, and why the run ended."""
        changed_at = self.clock.seconds
        try:
            for better in slices:
                if not np.array_equal(better, solution):
                    changed_at = self.clock.seconds
                solution = better
                deadline = min(self.settings.time_limit, changed_at + self.settings.patience)
                if self.clock.seconds >= deadline or self.state.is_recalled:
                    break
        except KeyboardInterrupt as interrupt:
            absorb(interrupt)
            stopped = "interrupt"
        return solution, stopped

    def _run_workers(self, arms: Sequence[Arm], publish: Callable[[], None]) -> Stop:
        timed = self.settings.max_steps is None or self._deadline < math.inf
        portfolio = Portfolio(arms, self.incumbent, self.settings.seed, timed=timed)
        workers = [
            threading.Thread(
                target=self._work, args=(portfolio, portfolio.schedule(number)), name=f"kempe-{number}"
            )
            for number in range(self.settings.workers)
        ]
        try:
            with live_line(self.settings.time_limit, enabled=self.settings.progress) as show:
                self._supervise(workers, portfolio.opened, publish, show)
                stopped = self.reason_to_stop() or "steps"  # A method may also run out of steps to take.
                self._stop(workers)
                self.show_progress(show)
            publish()
        except KeyboardInterrupt as interrupt:
            absorb(interrupt)
            stopped = "interrupt"
        finally:
            self._stop(workers)
        if self._failures:
            raise self._failures[0]
        return stopped

    def _stop(self, workers: list[threading.Thread]) -> None:
        if not self._halt.is_set():
            self._halt.set()
            _wait_for(workers, GRACE_SECONDS)

    def final_answer(self, stopped: Stop, explain: Callable[[], str] | None = None) -> Answer:
        """Return the best answer, or raise the error that says why there is none."""
        if self.incumbent.best.history:
            return self.incumbent.best
        if stopped == "interrupt":
            raise KeyboardInterrupt("before any answer was found")
        if self.incumbent.optimal:
            raise ImpossibleError(
                explain() if explain else "it is proven that no answer meets the constraints"
            )
        raise NotFoundError("no answer that meets the constraints was found in time; there may still be one")

    @property
    def has_reached_target(self) -> bool:
        return self.settings.target is not None and self.incumbent.reaches(self.settings.target)

    def achievement(self) -> Stop | None:
        """Return what the run has achieved, if that ends it."""
        if self._is_done is not None:
            return "complete" if self._is_done() else None
        if self.incumbent.optimal or self.incumbent.refuted:  # The result tells them apart.
            return "optimal"
        return "target" if self.has_reached_target else None

    def reason_to_stop(self, *, patient: bool = False) -> Stop | None:
        if self._interrupted:
            return "interrupt"
        if achieved := self.achievement():
            return achieved
        if self.budget.exhausted or self.budget.taken >= self._last_step:
            return "steps"
        # A late find by a worker that has not yet noticed does not take the decision back.
        if not patient and self.incumbent.idle_seconds >= self.settings.patience:
            self._is_impatient = True
        if self.clock.seconds >= self._deadline:
            return "time"
        return "patience" if self._is_impatient else None

    def _work(self, portfolio: Portfolio, slices: Iterator[float]) -> None:
        try:
            while not self._halt.is_set() and not self.reason_to_stop():
                if self.clock.paused:  # Searching now would slow the compiler and go uncounted.
                    self._halt.wait(SLICE)
                else:
                    next(slices)
        except StopIteration:
            pass
        except BaseException as failure:
            self._failures.append(failure)
            self._halt.set()
        finally:
            portfolio.opened.set()

    def _supervise(
        self,
        workers: list[threading.Thread],
        opened: threading.Event,
        publish: Callable[[], None],
        show: ShowProgress,
    ) -> None:
        """Start the workers and wait for them. Only this thread sees Ctrl-C, so it runs no kernel itself."""
        first, *waiting = workers
        first.start()
        while self.clock.seconds <= self._deadline:
            while waiting and opened.is_set():
                if self.reason_to_stop() or self._halt.is_set():
                    waiting.clear()
                else:
                    waiting.pop().start()
            if not waiting and not any(worker.is_alive() for worker in workers):
                break
            self.show_progress(show)
            publish()
            if self.state.is_recalled:
                self._deadline = 0
            seconds = min(POLL_SECONDS, SLICE + self._deadline - self.clock.seconds)
            if waiting:
                opened.wait(seconds)
            else:
                _wait_for(workers, seconds)

    def show_progress(self, show: ShowProgress) -> None:
        bound = self.incumbent.bound if self.states_bound else None
        show(self.incumbent.best.value, bound, self.clock.seconds)

    def publish(self, present: Present) -> None:
        """Let the checkpoint and the caller know what is new."""
        best = self.incumbent.best
        if self.state.saver and best.history:
            standing = best.rank, self.incumbent.bound
            self.state.saver(standing, lambda: self.result(best, present, None), self.state.pool.memories)
        while self.settings.on_improve and self.incumbent.unannounced:
            self.settings.on_improve(self.result(self.incumbent.unannounced.popleft(), present, None))

    def result(self, answer: Answer, present: Present, stopped: Stop | None) -> Result[Any]:
        labelled = present(answer.solution, answer.value)
        bound = self._checked_bound(last=stopped is not None)
        if not self.states_bound:
            bound = None
            stopped = "steps" if stopped == "optimal" else stopped
        return Result(
            problem=self.problem,
            value=answer.value,
            bound=bound,
            stopped="optimal" if bound == answer.value and stopped not in (None, "interrupt") else stopped,
            method=self.settings.method.name,
            seed=self.settings.seed,
            seconds=self.clock.seconds,
            seconds_to_best=answer.history[-1].seconds,
            steps=self.budget.taken,
            solution=labelled.solution,
            history=answer.history,
            **labelled.details,
        )

    def _checked_bound(self, *, last: bool) -> float | None:
        """Return the bound, unless an answer refutes it. No bound leaves a solver but through here."""
        bound = self.incumbent.bound
        if self.incumbent.refuted:
            raise KempeError(
                f"the bound {self.incumbent.bound} passes the value {self.incumbent.best.value} of an answer;"
                " please report this"
            )
        if last and self.incumbent.refutes_inherited:
            warn("an answer refutes the bound of the checkpoint or of a worker, which is left out")
        return bound


def _wait_for(workers: list[threading.Thread], seconds: float) -> None:
    deadline = time.monotonic() + seconds
    for worker in workers:
        if worker.is_alive():
            worker.join(max(0.0, deadline - time.monotonic()))
