"""The fewest changes, by core-guided MaxSAT: the OLL algorithm of Morgado, Dodaro and Marques-Silva (2014).

Here the formula grows between the calls. Each core raises the bound by one, and stays valid as it does.
"""

import math
from collections.abc import Callable
from typing import Any

from kempe.search.work import NANOSECOND, Sliced
from .formula import Formula
from .model import Encoding

MOST_CLAUSES = 4_000_000
MOST_REJECTIONS = 300  # Of solutions that break a rule which the model lacks.
CONFLICTS_A_SLICE = 500
TRIMS = 3  # Of a core: solving for it alone often gives a smaller one.
CLAUSE_EFFORT, PROPAGATION_EFFORT, CALL_EFFORT = 1500 * NANOSECOND, 150 * NANOSECOND, 200_000 * NANOSECOND


class CoreSearch:
    def __init__(self, encoding: Encoding) -> None:
        self._encoding = encoding
        self._formula = Formula(encoding)
        # The literals that should hold. One that limits a count has the totaliser, and that limit.
        self._wishes: dict[int, tuple[Any, int] | None] = {}
        self._accounted = 0.0

    def run(self, accepts: Callable[[Any], bool], prove: Callable[[float], None]) -> Sliced[None]:
        formula = self._formula
        bound = 0
        rejections = 0
        with formula.solver:
            formula.begin()
            while formula.clauses < MOST_CLAUSES and rejections < MOST_REJECTIONS:
                self._wishes |= dict.fromkeys(formula.new_wishes)
                formula.new_wishes.clear()
                if not (yield from self._solve(list(self._wishes))):
                    if not (core := (yield from self._trimmed_core())):
                        return prove(math.inf)
                    self._relax(core)
                    bound += 1
                    prove(bound)
                    continue
                choice, vanished = formula.read()
                has_misfits = formula.forbid_misfits(choice)
                formula.spell_out(vanished)
                if not vanished and not has_misfits:
                    if accepts(self._encoding.decode(choice)):
                        return None
                    formula.forbid(choice)
                    rejections += 1
        return None

    def _solve(self, assumptions: list[int]) -> Sliced[bool]:
        solver = self._formula.solver
        while True:
            solver.conf_budget(CONFLICTS_A_SLICE)
            outcome: bool | None = solver.solve_limited(assumptions, expect_interrupt=True)
            effort = (
                CLAUSE_EFFORT * self._formula.clauses
                + PROPAGATION_EFFORT * solver.accum_stats()["propagations"]
            )
            yield CALL_EFFORT + effort - self._accounted
            self._accounted = effort
            if outcome is not None:
                return outcome

    def _trimmed_core(self) -> Sliced[list[int]]:
        core: list[int] = self._formula.solver.get_core() or []
        for _ in range(TRIMS):
            if len(core) <= 2:
                break
            yield from self._solve(core[::-1])
            smaller = self._formula.solver.get_core() or []
            if len(smaller) == len(core):
                break
            core = smaller
        return core

    def _relax(self, core: list[int]) -> None:
        """Allow one of these wishes to fail, and wish that no second does."""
        from pysat.card import ITotalizer

        for literal in core:
            if counted := self._wishes.pop(literal):
                self._limit(counted[0], counted[1] + 1)
        if len(core) == 1:
            self._formula.add([[-core[0]]])
            return
        totaliser = ITotalizer([-literal for literal in core], ubound=1, top_id=self._formula.top)
        self._formula.top = totaliser.top_id
        self._formula.add(totaliser.cnf.clauses)
        self._limit(totaliser, 1)

    def _limit(self, totaliser: Any, most: int) -> None:
        """Wish that at most so many of the totaliser's literals hold."""
        if most >= len(totaliser.lits):
            return
        if most > totaliser.ubound:
            known = len(totaliser.cnf.clauses)
            totaliser.increase(ubound=most, top_id=self._formula.top)
            self._formula.top = max(self._formula.top, totaliser.top_id)
            self._formula.add(totaliser.cnf.clauses[known:])
        self._wishes[-totaliser.rhs[most]] = totaliser, most
