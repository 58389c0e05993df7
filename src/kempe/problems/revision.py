"""`near`: the answer that differs least from an earlier one."""

import dataclasses
import functools
import itertools
import math
from collections.abc import Iterator
from typing import Any, Self

import numpy as np

from kempe.errors import ImpossibleError, KempeError, NotFoundError
from kempe.inputs.side_data.candidates import Candidate
from kempe.long_runs.fingerprints import Fields, digest
from kempe.long_runs.job import Checked, Match, StoredRun
from kempe.problems.driver import Driver
from kempe.problems.side_run import SideRun
from kempe.search.portfolio import Arm, proof, waning
from kempe.search.result import Move, Result, Stop
from kempe.search.run import Labelled, Run, Search
from kempe.search.settings import Settings
from kempe.search.state import RunState
from kempe.search.work import SLICE, Rng, Sliced, StepBudget, Work, finish
from kempe.variations.protocol import Brief, Earlier, ValueRole, Variations
from kempe.wording import counted, option

FIRST_EFFORT, GROWTH, MOST_EFFORT = 0.01, 1.3, 5.0  # Of one local search.

Rank = tuple[float, ...]


@dataclasses.dataclass(frozen=True)
class Revision:
    """The job of revising an earlier answer. Its answer may pass `max_changes`: see `admitted`."""

    driver: Driver
    earlier: Earlier
    max_changes: int | None
    polishes = False

    @property
    def problem(self) -> str:
        return self.driver.problem

    @property
    def sense(self) -> int:
        return self.driver.sense

    @functools.cached_property
    def variations(self) -> Variations:
        return self.driver.variations(self.earlier)

    def __getstate__(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in dataclasses.fields(self)}

    def tier(self, value: float) -> float:
        """Return the part of a value that comes before the changes: infinity for all if there is none."""
        if self.variations.role is ValueRole.COST or self.max_changes is not None:
            return math.inf
        return max(value, self.variations.earlier_size)

    def rank(self, value: float, changes: float) -> Rank:
        """Return a key that sorts the better answer first."""
        if self.max_changes is None:
            return self.tier(value), changes, self.sense * value
        if changes > self.max_changes:
            return changes - self.max_changes, 0, changes
        return 0, self.sense * value, changes

    def moves(self, answer: Labelled) -> tuple[Move, ...]:
        return tuple(self.driver.shape.moves(self.earlier, answer))

    def marked(self, answer: Labelled, fewest: int) -> Labelled:
        return answer._replace(
            details={**answer.details, "moves": self.moves(answer), "fewest_changes": fewest}
        )

    def new_run(self, settings: Settings, state: RunState) -> Run:
        return _RevisingRun(self, settings, state)

    def run(self, settings: Settings, state: RunState) -> Result[Any]:
        job = self.settled(run := self.new_run(settings, state))
        reviser = _Reviser(job, run)
        if (start := job.driver.start(settings.initial)) is not None:
            reviser.offer(start.solution)
        return run.search(reviser.prepare(), reviser.present)

    def checked(self, answer: Candidate) -> Checked:
        """A worker's or a checkpoint's bound on the changes is taken on trust, if the answer bears it out."""
        value, labelled, _ = self.driver.checked(answer)
        changes = len(self.moves(labelled))
        fewest = answer.details.get("fewest_changes") or 0
        fewest = fewest if type(fewest) is int and fewest <= changes else 0
        return Checked(value, self.marked(labelled, fewest), (*self.rank(value, changes), -fewest))

    def settled(self, run: Run) -> Self:
        driver = self.driver.settled_near(run, self.earlier)
        return self if driver is self.driver else dataclasses.replace(self, driver=driver)

    def fingerprint(self) -> str:
        earlier = [_in_order(part) for part in (self.earlier.solution, self.earlier.details.get("rooms"))]
        return "near:" + digest(Fields(of=self.driver.fingerprint(), earlier=earlier, most=self.max_changes))

    def matches(self, stored: StoredRun) -> Match:
        return Match(same_instance=False)

    def admitted(self, result: Result[Any]) -> Result[Any]:
        """Return the result, or raise an error that says how many changes it needs if that is too many."""
        if self.allows(changes := len(result.moves)):
            return result
        fewest = result.fewest_changes or 0
        limit = option("max_changes", self.max_changes)
        if fewest == changes:
            raise ImpossibleError(f"{limit} is too few: it takes {counted(changes, 'change')}")
        found = f"the fewest that were found are {changes:,}"
        if not self.allows(fewest):
            raise ImpossibleError(f"{limit} is too few: it takes at least {fewest:,} changes, and {found}")
        if result.stopped == "interrupt":
            raise KeyboardInterrupt("before any answer was found")
        raise NotFoundError(f"no answer within {limit} was found in time; {found}")

    def allows(self, changes: int) -> bool:
        return self.max_changes is None or changes <= self.max_changes


def _in_order(part: Any) -> Any:
    """Return a mapping's entries in an order that does not depend on the file."""
    if not isinstance(part, dict):
        return part
    return sorted(([str(item), value] for item, value in part.items()), key=lambda entry: entry[0])


class _RevisingRun(Run):
    """A run that an optimal value does not end, as fewer changes may give it too."""

    def __init__(self, job: Revision, settings: Settings, state: RunState) -> None:
        super().__init__(job.problem, settings, job.sense, state)
        self._has_limit = job.max_changes is not None

    def achievement(self) -> Stop | None:
        best = self.incumbent.best
        if not best.history or self.incumbent.refuted:
            return super().achievement()
        if self.state.is_complete:
            return "complete"
        is_over_limit = self._has_limit and best.rank[0] > 0
        return "target" if self.has_reached_target and not is_over_limit else None


class _Reviser:
    """Chooses what to search for next, and keeps the best answer and the bounds on its changes."""

    def __init__(self, job: Revision, run: Run) -> None:
        self._job = job
        self._run = run
        self._variations = job.variations
        self._role = job.variations.role
        self._least_changes: dict[float, float] = {}  # Proven, for each tier and those below it.
        self._ordinary = SideRun(job.driver, run)
        self._is_exhausted = False

    def prepare(self) -> Search:
        first = Brief(None, FIRST_EFFORT, StepBudget(None), self.offer, True, ceiling=self._lowest_tier)
        if not self._has_answer:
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
        return best.value, int(best.rank[1 if self._job.max_changes is None else 2])

    @property
    def _lowest_tier(self) -> float:
        """The lowest tier that is not proven to be empty."""
        return self._job.tier(self._run.incumbent.bound or 0)

    def _fewest(self, value: float) -> float:
        """Return a proven bound on the changes of an answer with this value."""
        tier = self._job.tier(value)
        return max((changes for own, changes in self._least_changes.copy().items() if own >= tier), default=0)

    def offer(self, solution: Any) -> float | None:
        """Return the solution's value, or None if it breaks a rule."""
        driver = self._job.driver
        value = driver.value_if_valid(solution) if self._variations.admits(solution) else None
        if value is not None:
            changes = len(self._job.moves(driver.labelled_plainly(solution)))
            self._run.incumbent.offer(value, solution, self._job.rank(value, changes))
            self._note_if_complete()
        return value

    def wants(self, value: float, changes: float) -> bool:
        sense = self._job.sense
        bounds = (value, self._run.incumbent.bound, self._best_value())
        value = sense * max(sense * bound for bound in bounds if bound is not None)
        if not self._has_answer:
            return True
        if math.isclose(value, self._standing[0], rel_tol=1e-12) and isinstance(self._standing[0], float):
            value = self._standing[0]
        return self._job.rank(value, max(changes, self._fewest(value))) < self._run.incumbent.best.rank

    def _best_value(self) -> float | None:
        """Return a bound on the value of any better answer, from the changes that it can have."""
        if self._job.max_changes is not None:
            is_within = self._has_answer and self._job.allows(self._standing[1])
            return self._variations.best_value(self._job.max_changes) if is_within else None
        is_decided = self._has_answer and self._job.tier(self._standing[0]) <= self._lowest_tier
        return self._variations.best_value(self._standing[1]) if is_decided else None

    def _note_if_complete(self) -> None:
        if self._has_answer and not self.wants(-self._job.sense * math.inf, 0):
            self._run.state.is_complete = True

    def present(self, solution: Any, value: float) -> Labelled:
        labelled = self._job.driver.present(solution, value)
        changes = len(self._job.moves(labelled))
        fewest = self._fewest(value)
        is_ranked_by_changes = self._job.max_changes is None or not self._job.allows(changes)
        if self._is_exhausted and is_ranked_by_changes and solution is self._run.incumbent.best.solution:
            fewest = changes
        if fewest > changes:
            raise KempeError(
                f"the bound {fewest} passes the {changes} changes of an answer; please report this"
            )
        return self._job.marked(labelled, int(fewest))

    def _search(self, rng: Rng) -> Work:
        effort = FIRST_EFFORT
        for turn in itertools.count():
            base = Brief(None, effort, self._run.budget, self.offer, lowers_changes=True)
            for brief in self._briefs(base, afresh=turn % 2 == 0):
                yield from self._variations.search(brief, rng)
            yield self._run.budget.spend(
                lambda allowed: allowed, SLICE
            )  # A turn without any brief counts too.
            effort = min(MOST_EFFORT, GROWTH * effort)

    def _briefs(self, base: Brief, *, afresh: bool) -> Iterator[Brief]:
        """Yield the searches of one turn. Each depends on what those before it have found."""
        for ceiling in self._ceilings():
            best = self._run.incumbent.best
            is_within = self._has_answer and best.value <= ceiling
            if not (is_within and self._fewest(best.value) >= self._standing[1]):
                yield base._replace(
                    start=best.solution if is_within and not afresh else None, ceiling=ceiling
                )
        if not self._has_answer:
            return
        value, changes = self._standing
        most: float = changes if self._job.max_changes is None else self._job.max_changes
        improving = base._replace(start=self._run.incumbent.best.solution, lowers_changes=False)
        if self._role is ValueRole.FAULTS and self._job.max_changes is None:
            most = math.inf
        if changes <= most and self.wants(-self._job.sense * math.inf, changes):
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
        if self._job.max_changes is not None:
            is_within = self._job.allows(changes)
            if self._role is ValueRole.COST:
                return [] if is_within else [math.inf]
            return [value if is_within else math.inf]
        tier = self._job.tier(value)
        between = [min(tier, lowest + 1), (lowest + tier) // 2] if self._role is ValueRole.SIZE else []
        return sorted({lowest, *between, tier})

    def _prove(self) -> Work:
        """Bound the changes in the lowest tier, and in that of the best answer."""
        proofs: dict[float, Iterator[float]] = {}
        while True:
            tiers = {self._lowest_tier}
            if self._has_answer:
                tiers.add(self._job.tier(self._standing[0]))
            proofs = {tier: proofs.get(tier) or self._proof(tier) for tier in sorted(tiers)}
            efforts = [effort for work in proofs.values() if (effort := next(work, None)) is not None]
            if not efforts and self._lowest_tier in proofs and self._has_answer and len(tiers) == 1:
                return
            yield sum(efforts) or 10 * SLICE

    def _proof(self, tier: float) -> Sliced[None]:
        def prove(changes: float) -> None:
            if changes == math.inf and tier == math.inf:
                self._run.incumbent.prove(self._job.sense * math.inf)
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
            if self._has_answer and self._job.tier(self._standing[0]) == tier:
                value, changes = self._standing
                if self._fewest(value) >= changes:
                    return

    def _exhaust(self) -> Work:
        if (yield from self._variations.exhaust(self, self._run.incumbent.best.solution)):
            self._is_exhausted = True
            self._run.state.is_complete = True
            if not self._has_answer:
                self._run.incumbent.prove(self._job.sense * math.inf)

    def _solve_ordinarily(self, rng: Rng) -> Work:
        """Run the problem's own search, for its bound, and for an answer where no repair is found."""
        for effort in self._ordinary.work(rng):
            self._take_from_ordinary()
            yield effort
        self._take_from_ordinary()

    def _take_from_ordinary(self) -> None:
        if (bound := self._ordinary.bound) not in (None, self._run.incumbent.bound):
            self._run.incumbent.prove(bound)
            self._note_if_complete()
        value = self._ordinary.value
        may_help = not self._has_answer or self._job.tier(value) < self._job.tier(self._standing[0])
        if (may_help or self._ordinary.is_optimal) and (
            solution := self._ordinary.new_solution()
        ) is not None:
            self.offer(self._variations.aligned(solution))
