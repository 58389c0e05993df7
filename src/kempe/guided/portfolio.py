"""`minimize`: a user's own search and the strategies in one portfolio, with radii learnt from the walk."""

import collections
import contextlib
import math
import statistics
from collections.abc import Callable
from functools import partial
from typing import Generic

from kempe.errors import InputError
from kempe.guided.diversification import diversify
from kempe.guided.metering import LimitReachedError, Meter, MeteredStepper
from kempe.guided.sphere_search import explore_spheres
from kempe.guided.spheres import ListArchive
from kempe.guided.stepper import LocalSearch, Stepper
from kempe.guided.walker import Exploration, Point, Solution, Visit
from kempe.kernels import HUGE
from kempe.methods import Auto, Dgls, TsDiv
from kempe.search.portfolio import Arm, Portfolio
from kempe.search.settings import Options, Settings
from kempe.search.work import Rng, Work

STEP_EFFORT = 1e-5  # Only its ratio to the portfolio's turns matters.
PLAIN_SLICE = 50  # Steps.
SAMPLE_SIZE = 9
SAMPLE_GROWTH = 1.15  # Of the plain search's steps, from one sampled solution to the next.
FIRST_STALL = 300  # Steps without an improvement before a strategy is tried.
# Ranges of radii, as shares of the walk's spread.
SMALL_SPHERES, LARGE_SPHERES, ARCHIVED_SPHERES = (0.3, 0.5), (0.6, 1.0), (0.3, 0.7)
RUN_LENGTH = 30  # The most steps of a run of DGLS, over the fewest that could leave its sphere.
USUAL_STRIDE = 0.1  # Of the longest step. Walks wind, and to notice an exit late saves many distances.
PATIENCE = 0.3  # A strategy starts afresh after so many fruitless steps, as a share of all so far.
ARCHIVE_SIZE = 100
STRATEGY_PRIOR, PLAIN_SHARE = 0.3, 0.2  # See `Arm`.


def minimize(
    search: LocalSearch[Solution],
    start: Solution,
    *,
    time_limit: float | None = None,
    max_steps: int | None = None,
    target: float | None = None,
    seed: int = 0,
) -> Visit[Solution]:
    """Return the best solution that the search finds, alone and under guidance.

    The plain search, DGLS and TS-Div take turns, and those that improve the answer get more of them. So
    several generators from `search.steps` are alive at once: each must keep its state to itself.

    Args:
        search: The problem and its local search.
        start: The first solution.
        time_limit: Seconds of search; 10, unless `max_steps` is given.
        max_steps: The most steps of local search, in all.
        target: A cost that is low enough to stop at.
        seed: Seeds the draws of radii. The search's own random numbers are its own.
    """
    settings = Settings(Options(time_limit=time_limit, max_steps=max_steps, target=target, seed=seed), [Auto])
    meter = Meter(
        Point(start, search.cost(start)),
        settings.time_limit,
        HUGE if settings.max_steps is None else settings.max_steps,
        -math.inf if settings.target is None else settings.target,
    )
    portfolio = Portfolio(Guide(search, meter).arms(), meter.incumbent, settings.seed, timed=True)
    with contextlib.suppress(LimitReachedError):
        meter.check_limits()
        for _ in portfolio.schedule(worker=0):
            meter.check_limits()
    _check_cost(search, meter.best)
    return meter.best


class Guide(Generic[Solution]):
    """The arms of the portfolio, and what they know of the plain search's walk."""

    def __init__(self, search: LocalSearch[Solution], meter: Meter[Solution]) -> None:
        self._search, self._meter = search, meter
        self._start = meter.best.solution
        self._sample = collections.deque([self._start], maxlen=SAMPLE_SIZE)
        self._spread = 0.0
        self._stride = 0.0

    def arms(self) -> list[Arm]:
        strategies = {
            "dgls, small spheres": partial(self._guided, self._intensify, SMALL_SPHERES),
            "dgls, large spheres": partial(self._guided, self._intensify, LARGE_SPHERES),
            "ts-div": partial(self._guided, self._diversify, ARCHIVED_SPHERES),
        }
        stall = FIRST_STALL * STEP_EFFORT
        guided = [
            Arm(name, work, prior=STRATEGY_PRIOR, after_stall=stall) for name, work in strategies.items()
        ]
        return [Arm("plain", lambda _: self._plain(), assured=PLAIN_SHARE), *guided]

    def _plain(self) -> Work:
        """Let the search run undisturbed, and from the start again whenever it ends."""
        walker = MeteredStepper(self._search, self._meter)
        steps = 0
        sample_at = 1.0
        while True:
            earlier_steps = steps
            last = self._start
            for point in walker.points_along(self._start):
                steps += 1
                if steps >= sample_at:
                    self._learn(last, point.solution)
                    sample_at = steps * SAMPLE_GROWTH
                last = point.solution
                if not steps % PLAIN_SLICE:
                    yield PLAIN_SLICE * STEP_EFFORT
            if steps == earlier_steps:
                raise LimitReachedError

    def _learn(self, before: Solution, after: Solution) -> None:
        """Take note of a step's length, and of how far the walk lies from its recent solutions."""
        self._stride = max(self._stride, self._search.distance(before, after))
        self._spread = statistics.median(self._search.distance(earlier, after) for earlier in self._sample)
        self._sample.append(after)

    def _guided(
        self,
        explore: Callable[[Stepper[Solution], float], Exploration[Solution]],
        shares: tuple[float, float],
        rng: Rng,
    ) -> Work:
        """Run a strategy from the best solution, and afresh when it is overtaken or stays fruitless."""
        meter = self._meter
        while True:
            walker = MeteredStepper(self._search, meter)
            walker.stride = USUAL_STRIDE * self._stride or math.inf
            radius = max(2 * self._stride, rng.uniform(*shares) * self._spread)
            known = meter.best
            counted = improved_at = 0
            for _ in explore(walker, radius):
                if meter.best is not known:
                    known = meter.best
                    improved_at = walker.steps
                yield max(1, walker.steps - counted) * STEP_EFFORT
                counted = walker.steps
                if meter.best is not known or walker.steps > improved_at + PATIENCE * meter.steps:
                    break

    def _intensify(self, walker: Stepper[Solution], radius: float) -> Exploration[Solution]:
        run_steps = max(PLAIN_SLICE, int(RUN_LENGTH * radius / (self._stride or math.inf)))
        params = Dgls(max_run_steps=run_steps, avoid_near=True, ranking="fifo")
        return explore_spheres(walker, self._meter.best.solution, radius, params)

    def _diversify(self, walker: Stepper[Solution], radius: float) -> Exploration[Solution]:
        archive = ListArchive(walker, radius, ARCHIVE_SIZE)
        return diversify(walker, archive, [self._meter.best.solution], TsDiv())


def _check_cost(search: LocalSearch[Solution], best: Visit[Solution]) -> None:
    recounted = search.cost(best.solution)
    if not math.isclose(recounted, best.cost, rel_tol=1e-6, abs_tol=1e-6):
        raise InputError(
            f"the search gave a cost of {best.cost} for a solution that costs {recounted}; "
            "yield a copy at each step, and keep each generator's state in its local variables"
        )
