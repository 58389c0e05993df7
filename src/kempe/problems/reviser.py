"""The search for the answer that differs least from an earlier one."""

import itertools
import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from kempe.distances.spaced import ROUNDING
from kempe.errors import KempeError
from kempe.problems.ranking import Ranking
from kempe.problems.side_run import SideRun
from kempe.search.portfolio import Arm, proof, waning
from kempe.search.run import Labelled, Run, Search
from kempe.search.work import SLICE, Rng, Sliced, StepBudget, Work, finish
from kempe.variations.protocol import Brief, ValueRole

FIRST_EFFORT, GROWTH, MOST_EFFORT = 0.01, 1.3, 5.0  # Of one local search.


class Reviser:
    """Chooses what to search for next, and keeps the best answer and the bounds on its changes."""

    def __init__(self, ranking: Ranking, run: Run) -> None:
        self._ranking = ranking
        self._run = run
        self._variations = ranking.variations
        self._role = ranking.variations.role
        self._least_changes: dict[float, float] = {}  # Proven, for each tier and those below it.
        self._ordinary = SideRun(ranking.driver, run)
        self._is_exhausted = False

    def prepare(self) -> Search:
        """Find a first answer if that is quick, and return the searches."""
        if not self._has_answer:
            first = Brief(
                None,
                FIRST_EFFORT,
                StepBudget(None),
                self.offer,
                lowers_changes=True,
                ceiling=self._lowest_tier,
            )
            finish(self._variations.search(first, np.random.default_rng(self._run.settings.seed)))
        self._take_from_ordinary()
        arms = [
            Arm("revision", self._search),
            proof("ordinary", lambda rng: waning(self._solve_ordinarily(rng)), prior=0.2, head_start=0.02),
            proof("fewest changes", lambda _: self._prove(), assured=0.4),
            proof("exhaustion", lambda _: waning(self._exhaust()), prior=0.5, head_start=0.02),
        ]
        return Search(arms, explain=self._ordinary.explain)

    @property
    def _has_answer(self) -> bool:
        return bool(self._run.incumbent.best.history)

    @property
    def _standing(self) -> tuple[float, int]:
        """The best answer's value and changes."""
        best = self._run.incumbent.best
        return best.value, int(best.rank[1 if self._ranking.max_changes is None else 2])

    @property
    def _lowest_tier(self) -> float:
        """The lowest tier that is not proven to be empty."""
        return self._ranking.tier(self._run.incumbent.bound or 0)

    def _fewest(self, value: float) -> float:
        """Return a proven bound on the changes of an answer with this value."""
        tier = self._ranking.tier(value)
        return max((changes for own, changes in self._least_changes.copy().items() if own >= tier), default=0)

    def offer(self, solution: Any) -> float | None:
        """Return the solution's value, or None if it breaks a rule."""
        driver = self._ranking.driver
        value = driver.value_if_valid(solution) if self._variations.admits(solution) else None
        if value is not None:
            changes = len(self._ranking.moves(driver.labelled_plainly(solution)))
            self._run.incumbent.offer(value, solution, self._ranking.rank(value, changes))
            self._note_if_complete()
        return value

    def wants(self, value: float, changes: float) -> bool:
        """Return whether an answer may beat the best, if its value and changes are no better than these."""
        sense = self._ranking.sense
        bounds = (value, self._run.incumbent.bound, self._best_value())
        value = sense * max(sense * bound for bound in bounds if bound is not None)
        if not self._has_answer:
            return True
        if math.isclose(value, self._standing[0], rel_tol=ROUNDING) and isinstance(self._standing[0], float):
            value = self._standing[0]
        return self._ranking.rank(value, max(changes, self._fewest(value))) < self._run.incumbent.best.rank

    def _best_value(self) -> float | None:
        """Return a bound on the value of any better answer, from the changes that it can have."""
        if self._ranking.max_changes is not None:
            is_within = self._has_answer and self._ranking.allows(self._standing[1])
            return self._variations.best_value(self._ranking.max_changes) if is_within else None
        is_decided = self._has_answer and self._ranking.tier(self._standing[0]) <= self._lowest_tier
        return self._variations.best_value(self._standing[1]) if is_decided else None

    def _note_if_complete(self) -> None:
        if self._has_answer and not self.wants(-self._ranking.sense * math.inf, 0):
            self._run.state.is_complete = True

    def present(self, solution: Any, value: float) -> Labelled:
        labelled = self._ranking.driver.present(solution, value)
        changes = len(self._ranking.moves(labelled))
        fewest = self._fewest(value)
        is_ranked_by_changes = self._ranking.max_changes is None or not self._ranking.allows(changes)
        if self._is_exhausted and is_ranked_by_changes and solution is self._run.incumbent.best.solution:
            fewest = changes
        if fewest > changes:
            raise KempeError(
                f"the bound {fewest} passes the {changes} changes of an answer; please report this"
            )
        return self._ranking.marked(labelled, int(fewest))

    def _search(self, rng: Rng) -> Work:
        effort = FIRST_EFFORT
        for turn in itertools.count():
            base = Brief(None, effort, self._run.budget, self.offer, lowers_changes=True)
            for brief in self._briefs(base, afresh=turn % 2 == 0):
                yield from self._variations.search(brief, rng)
            yield self._run.budget.pass_a_step()
            effort = min(MOST_EFFORT, GROWTH * effort)

    def _briefs(self, base: Brief, *, afresh: bool) -> Iterator[Brief]:
        """Yield the searches of one turn. Each depends on what those before it have found."""
        for ceiling in self._ceilings():
            best = self._run.incumbent.best
            is_within = self._has_answer and best.value <= ceiling
            if not (is_within and self._fewest(best.value) >= self._standing[1]):
                start = best.solution if is_within and not afresh else None
                yield base._replace(start=start, ceiling=ceiling)
        if not self._has_answer:
            return
        value, changes = self._standing
        most: float = changes if self._ranking.max_changes is None else self._ranking.max_changes
        improving = base._replace(start=self._run.incumbent.best.solution, lowers_changes=False)
        if self._role is ValueRole.FAULTS and self._ranking.max_changes is None:
            most = math.inf
        if changes <= most and self.wants(-self._ranking.sense * math.inf, changes):
            if self._role is ValueRole.SIZE:
                yield base._replace(ceiling=value - 1)
            else:
                yield improving._replace(most_changes=most)

    def _ceilings(self) -> list[float]:
        """Return the values under which to look for fewer changes."""
        lowest = self._lowest_tier
        if not self._has_answer:
            return [lowest, lowest + 1] if self._role is ValueRole.SIZE else [lowest]
        value, changes = self._standing
        if self._ranking.max_changes is not None:
            is_within = self._ranking.allows(changes)
            if self._role is ValueRole.COST:
                return [] if is_within else [math.inf]
            return [value if is_within else math.inf]
        tier = self._ranking.tier(value)
        between = [min(tier, lowest + 1), (lowest + tier) // 2] if self._role is ValueRole.SIZE else []
        return sorted({lowest, *between, tier})

    def _prove(self) -> Work:
        """Bound the changes in the lowest tier, and in that of the best answer."""
        proofs: dict[float, Iterator[float]] = {}
        while True:
            tiers = {self._lowest_tier}
            if self._has_answer:
                tiers.add(self._ranking.tier(self._standing[0]))
            proofs = {tier: proofs.get(tier) or self._proof(tier) for tier in sorted(tiers)}
            efforts = [effort for work in proofs.values() if (effort := next(work, None)) is not None]
            if not efforts and self._lowest_tier in proofs and self._has_answer and len(tiers) == 1:
                return
            yield sum(efforts) or 10 * SLICE  # A better answer may yet bring another tier.

    def _proof(self, tier: float) -> Sliced[None]:
        def prove(changes: float) -> None:
            if changes == math.inf and tier == math.inf:
                self._run.incumbent.prove(self._ranking.sense * math.inf)
            elif changes == math.inf and self._role is ValueRole.SIZE:
                self._run.incumbent.prove(int(tier) + 1)
            elif self._least_changes.get(tier, 0) < changes < math.inf:
                self._least_changes[tier] = changes
                self._run.incumbent.note_progress()
            self._note_if_complete()

        def accepts(solution: Any) -> bool:
            value = self.offer(solution)
            return value is not None and value <= tier

        for effort in self._variations.least_changes(tier, accepts, prove):
            yield effort
            if self._has_answer and self._ranking.tier(self._standing[0]) == tier:
                value, changes = self._standing
                if self._fewest(value) >= changes:
                    return

    def _exhaust(self) -> Work:
        if (yield from self._variations.exhaust(self, self._run.incumbent.best.solution)):
            self._is_exhausted = True
            self._run.state.is_complete = True
            if not self._has_answer:
                self._run.incumbent.prove(self._ranking.sense * math.inf)

    def _solve_ordinarily(self, rng: Rng) -> Work:
        """Run the problem's own search, for its bound, and for an answer where no repair is found."""
        for effort in self._ordinary.work(rng):
            self._take_from_ordinary()
            yield effort
        self._take_from_ordinary()

    def _take_from_ordinary(self) -> None:
        earlier_bound = self._run.incumbent.bound
        self._ordinary.share_proof()
        if self._run.incumbent.bound != earlier_bound:
            self._note_if_complete()
        value = self._ordinary.value
        may_help = not self._has_answer or self._ranking.tier(value) < self._ranking.tier(self._standing[0])
        solution = self._ordinary.new_solution() if may_help or self._ordinary.is_optimal else None
        if solution is not None:
            self.offer(self._variations.aligned(solution))
