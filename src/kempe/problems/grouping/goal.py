"""What the searches for groups work towards."""

import math
from fractions import Fraction

from kempe.kernels import Ints
from kempe.kernels.best_seen import BestSeen
from kempe.search.arithmetic import float_below
from kempe.search.run import Run
from .check import value_of
from .instance import Gathering
from .layout import counts_exactly, layout_of

RECOUNTED_PER_SLICE = 300  # People and wishes. A recount of more waits for that many slices.


class GroupGoal:
    """The goal of a plan that keeps all rules, at the least cost."""

    def __init__(self, gathering: Gathering, run: Run) -> None:
        self.gathering = gathering
        self.run = run
        self.incumbent = run.incumbent
        self.budget = run.budget
        self.layout = layout_of(gathering)
        self.is_exact = counts_exactly(gathering)
        items = gathering.round_count * (len(gathering.people) + len(gathering.wishes.strengths))
        self.slices_per_recount = 0 if self.is_exact else items // RECOUNTED_PER_SLICE

    @property
    def has_plan(self) -> bool:
        return self.incumbent.best.solution is not None

    def offer(self, plan: Ints) -> None:
        """Count the cost of a plan that keeps all rules, and offer it to the incumbent."""
        self.incumbent.offer(value_of(self.gathering, self.layout.of_people(plan)), plan.copy())

    def report(self, best: BestSeen) -> None:
        """Offer a walk's best plan, if it is new."""
        if best.cost[0] < best.reported_cost[0]:
            best.reported_cost[0] = best.cost[0]
            if not self.is_exact:
                self.offer(best.values)
            elif not self.incumbent.reaches(int(best.cost[0])):
                self.incumbent.offer(int(best.cost[0]), best.values.copy())

    def prove(self, cost: Fraction | int) -> None:
        """Record the proof that no plan costs less."""
        strengths = self.gathering.wishes.strengths
        if not self.gathering.numbers and all(isinstance(strength, int) for strength in strengths):
            self.incumbent.prove(math.ceil(cost))
        else:
            bound = float_below(cost)
            self.incumbent.prove(bound, math.ulp(bound))

    def refute(self) -> None:
        self.incumbent.prove(math.inf)
