"""The search in a fixed band: annealing, beside the search for a narrowest plan, which may fit it."""

from functools import partial
from typing import Any

import numpy as np

from kempe import methods
from kempe.errors import ImpossibleError, InputError
from kempe.inputs.side_data.candidates import Candidate
from kempe.search.parameters import Method
from kempe.search.portfolio import Arm, nested, proof, waning
from kempe.search.result import Result
from kempe.search.run import Run, Search, Start
from kempe.search.work import Rng, StepBudget, Work
from kempe.wording import counted
from ..band import band_of
from ..check import Plan, parse_plan, shortfalls
from ..goal import Narrowest
from ..instance import Network
from ..opening import opened_goal, plan_of
from ..portfolio import arms as narrowing_arms
from .annealing import annealing
from .bounds import counting_bound, is_searchable, nested_search
from .goal import LeastShortfall
from .start import squeezed

METHODS = (methods.Auto, methods.Annealing, methods.Exact)
FEW_SLOTS = 14
HOPE = 0.01  # Of the band. For each such share that a plan is too wide, a second's stall halves its time.
WORST_PAIRS = 5


def prepare_fixed_band(network: Network, run: Run, start: Start | None) -> Search:
    goal = LeastShortfall(network, network.k or 1, run)
    goal.incumbent.prove(counting_bound(goal))
    if start is not None:
        goal.offer_plan(start.solution)
    narrowing = Narrowing(goal)
    goal.offer_plan(squeezed(network, narrowing.plan))
    return Search(_arms(goal, narrowing, run.settings.method), decode=goal.plan)


class Narrowing:
    """The search for a narrowest plan. That plan is the answer once it fits, and its bound gives one here."""

    def __init__(self, goal: LeastShortfall) -> None:
        self._goal = goal
        self._band, self._unit = band_of(goal.network)
        self._narrowest: Narrowest | None = None
        try:
            self._narrowest = opened_goal(goal.network, self._band, self._unit, goal.run.inner(), None)
            self._relay(self._narrowest)
        except ImpossibleError:
            goal.incumbent.prove(goal.among_fixed + 1)

    @property
    def plan(self) -> Plan:
        colors = None if self._narrowest is None else self._narrowest.incumbent.best.solution
        return {} if colors is None else plan_of(self._goal.network, self._band, colors * self._unit + 1)

    def search(self, rng: Rng) -> Work:
        if (narrowest := self._narrowest) is None:
            return
        found, k, stall = narrowest.incumbent, self._goal.k, 0.0
        value = found.best.value
        for effort in nested(narrowing_arms(narrowest, methods.Auto()), found, rng):
            self._relay(narrowest)
            stall, value = stall + effort if value == found.best.value else 0, found.best.value
            too_wide = (min(value, 2 * k) - k - self._unit) / (HOPE * k)
            yield effort * (1 + stall * (max(0, too_wide) + 10 * ((found.bound or 0) > k)))
        self._relay(narrowest)

    def _relay(self, narrowest: Narrowest) -> None:
        goal, found = self._goal, narrowest.incumbent
        if found.reaches(goal.k):
            goal.offer_plan(self.plan)
        elif (excess := (found.bound or 0) - goal.k) > 0:
            # Without lists, each shortfall can be mended by moving all higher colours up by as much.
            is_listed = goal.network.fixed or goal.network.allowed
            goal.incumbent.prove(goal.among_fixed + 1 if is_listed else excess)


def _arms(goal: LeastShortfall, narrowing: Narrowing, method: Method) -> list[Arm]:
    if isinstance(method, methods.Exact):
        if not is_searchable(goal):
            raise InputError(f"with {goal.k:,} colours, this is too large for {method.name}; use auto")
        return [Arm(method.name, lambda _: nested_search(goal, goal.run.budget), single=True)]
    search = Arm("annealing", partial(annealing, goal))
    if isinstance(method, methods.Annealing):
        return [search]
    is_small = len(goal.band.owners) <= FEW_SLOTS
    exact = proof(
        "exact",
        lambda _: waning(nested_search(goal, StepBudget(None)), 3 if is_small else 0.02),
        assured=0.5 if is_small else 0.05,
        head_start=0.02 if is_small else 0.0,
    )
    narrow = Arm("narrowing", narrowing.search, assured=0.3 if is_small else 0.8)
    return [narrow, search, exact] if is_searchable(goal) else [narrow, search]


def worst_pairs(network: Network, result: Result[Any]) -> list[str]:
    missed = shortfalls(network, parse_plan(network, Candidate(result.solution)))
    lines = [f"{counted(int(np.count_nonzero(missed)), 'separation')} missed; the worst:"]
    for edge in np.argsort(-missed, kind="stable")[: min(WORST_PAIRS, np.count_nonzero(missed))].tolist():
        tail, head = (network.labels[ends[edge]] for ends in (network.tails, network.heads))
        pair = f"the colours of {tail}" if tail == head else f"{tail} and {head}"
        lines.append(f"  {pair}: short by {missed[edge]:,}, of a separation of {network.separations[edge]:,}")
    return lines if missed.any() else []
