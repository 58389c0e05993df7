"""Colours as SAT variables, and a solver that runs in slices.

It is the order encoding, in which a variable says that an item's colour is at least c, with a second variable
for "is c" that keeps the clauses of an edge short (Jabrayilov and Mutzel's hybrid model).
"""

import numpy as np

from kempe.kernels import NONE, Ints, ints
from kempe.search.work import NANOSECOND, SLICE, Sliced, StepBudget

MAX_CLAUSES = 5_000_000
CLAUSE_EFFORT = 400 * NANOSECOND
STEP_EFFORT = 500 * NANOSECOND
PROPAGATIONS_IN_A_STEP = 5


class OrderEncoding:
    def __init__(self, items: int, k: int) -> None:
        from pysat.solvers import Glucose4  # Unlike CaDiCaL, it can release the GIL.

        self.solver = Glucose4()
        self.k = k
        self.first_variable = ints(items)  # 0 for an item that is not included.
        self.variables = self.clauses = 0

    def new_item(self, item: int) -> tuple[range, range]:
        """Return the item's variables for "is c" and for "is at least c". The latter run up to k."""
        first = self.first_variable[item] = self.new_variables(2 * self.k + 1)
        is_color = range(first, first + self.k)
        at_least = self.at_least(item)
        self.add([[at_least[0]], [-at_least[self.k]]])
        for color, literal in enumerate(is_color):
            low, high = at_least[color], at_least[color + 1]
            self.add([[-high, low], [-literal, low], [-literal, -high], [literal, -low, high]])
        return is_color, at_least

    def at_least(self, item: int) -> range:
        first = int(self.first_variable[item]) + self.k
        return range(first, first + self.k + 1)

    def new_variables(self, count: int) -> int:
        self.variables += count
        return self.variables - count + 1

    def add(self, clauses: list[list[int]]) -> None:
        self.solver.append_formula(clauses)
        self.clauses += len(clauses)

    def solve_a_while(self, budget: StepBudget) -> Sliced[bool | None]:
        """Return whether the formula can be satisfied, or None if one slice does not tell."""
        outcome: bool | None = None

        def take_steps(steps: int) -> int:
            nonlocal outcome
            if steps:
                self.solver.prop_budget(steps * PROPAGATIONS_IN_A_STEP)
                outcome = self.solver.solve_limited(expect_interrupt=True)
            return steps if outcome is None else min(steps, 1)

        before = self.solver.accum_stats()["propagations"]
        budget.spend(take_steps, STEP_EFFORT / 10)  # Each call restarts the solver, so its slices are long.
        propagations = self.solver.accum_stats()["propagations"] - before
        yield propagations * STEP_EFFORT / PROPAGATIONS_IN_A_STEP + SLICE / 10
        return outcome

    def colors(self) -> Ints:
        """Return the model's colours, and NONE for the items that are not included."""
        is_true = np.array(self.solver.get_model()) > 0
        included = np.flatnonzero(self.first_variable)
        colors = ints(len(self.first_variable), NONE)
        colors[included] = is_true[self.first_variable[included, None] - 1 + np.arange(self.k)].argmax(axis=1)
        return colors
