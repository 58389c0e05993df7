"""A problem's ordinary search, as one method of another run."""

from collections.abc import Callable
from typing import Any

from kempe.problems.driver import Driver
from kempe.search.portfolio import nested
from kempe.search.run import Run, Start
from kempe.search.state import RunState
from kempe.search.work import Rng, Sliced


class SideRun:
    """It has one worker, and a clock and a budget of its own. Its steps count for the outer run too."""

    def __init__(self, driver: Driver, outer: Run, start: Start | None = None, **changes: Any) -> None:
        settings = outer.settings.alone().varied(**{"initial": None, "target": None, **changes})
        self._outer = outer
        self._run = Run(driver.problem, settings, driver.sense, RunState(recall=outer.state.recall))
        self._search = driver.solver.prepare(driver.instance, self._run, start)
        self._taken: Any = None

    @property
    def explain(self) -> Callable[[], str] | None:
        return self._search.explain

    @property
    def value(self) -> float:
        return self._run.incumbent.best.value

    @property
    def is_optimal(self) -> bool:
        return self._run.incumbent.optimal

    def work(self, rng: Rng) -> Sliced[None]:
        """Search until there is a reason to stop."""
        counted = 0
        for effort in nested(self._search.arms, self._run.incumbent, rng):
            self._outer.budget.count(self._run.budget.taken - counted)
            counted = self._run.budget.taken
            yield effort
            if self._run.reason_to_stop(patient=True):
                return

    def share_proof(self) -> None:
        """Give the outer run the bound that this one has proven."""
        if self._run.states_bound:
            self._outer.incumbent.adopt_proof(self._run.incumbent)

    def new_solution(self) -> Any:
        """Return the best solution, unless there is none or it was returned before."""
        best = self._run.incumbent.best
        if not best.history or best is self._taken:
            return None
        self._taken = best
        return self._search.decoded(best.solution, best.value)
