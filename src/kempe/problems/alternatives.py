"""`alternatives`: answers that are nearly as good as the best, and far from it and from each other."""

import dataclasses
import functools
import itertools
import math
from typing import Any, NamedTuple

from kempe.distances.spaced import Member, SpacedArchive
from kempe.errors import InputError, warn
from kempe.inputs.side_data.candidates import load_candidate
from kempe.long_runs.running import run_here_or_on_islands
from kempe.problems.driver import Driver
from kempe.problems.revision import Revision
from kempe.problems.side_run import SideRun
from kempe.search.portfolio import Arm, proof, waning
from kempe.search.result import Improvement, Result, Stop
from kempe.search.run import Labelled, Run, Start
from kempe.search.settings import Settings
from kempe.search.state import RunState
from kempe.search.work import SLICE, Rng, Work
from kempe.variations.protocol import Brief, ValueRole
from kempe.wording import counted, option

BEST_SHARE = 0.5  # Of the time and the steps.
FIRST_EFFORT, GROWTH, MOST_EFFORT = 0.003, 1.4, 5.0  # Of one local search.
MOST_RIVALS = 12  # From which one search keeps away. The archive holds its answers against all.
SPHERES_PATIENCE = 0.4  # They pay early, and then leave more of the time to the reruns.
RERUN_SHARE = 0.2  # Of the time and the steps.


class Entry(NamedTuple):
    solution: Any
    labelled: Labelled
    found: Improvement
    is_rerun: bool = False


def with_alternatives(job: Driver | Revision, settings: Settings, state: RunState) -> Result[Any]:
    """Spend half of the run on the best answer, and the rest on its alternatives."""
    run = Run(job.problem, settings, job.sense, RunState())
    settled = job.settled(run)
    steps = settings.max_steps
    first_half = settings.varied(
        time_limit=max(0, BEST_SHARE * settings.time_limit - run.clock.seconds),
        max_steps=steps and math.ceil(BEST_SHARE * steps),
        initial=settings.initial if settled is job else None,
    )
    best = run_here_or_on_islands(settled, first_half, state)
    if isinstance(settled, Revision):
        settled.admitted(best)
    run.budget.count(best.steps)
    spreader = _Spreader(settled, run, best)
    for stored in state.alternatives:
        spreader.offer_result(stored)
    stopped = best.stopped if best.stopped == "interrupt" else spreader.spread(state)
    result = spreader.result(stopped)
    if len(result.alternatives) < (settings.alternatives or 0):
        warn(spreader.shortfall(len(result.alternatives)))
    return result


class _Spreader:
    """Searches around the members of the archive, as TS-Div does around its spheres, and afresh."""

    def __init__(self, job: Driver | Revision, run: Run, best: Result[Any]) -> None:
        settings = run.settings
        self._revision = job if isinstance(job, Revision) else None
        self._driver = driver = job.driver if isinstance(job, Revision) else job
        self._variations = job.variations if isinstance(job, Revision) else driver.variations(None)
        self._run = run
        self._best = best
        self._most_changes = math.inf
        if self._revision is not None:
            self._most_changes = len(best.moves) if settings.max_changes is None else settings.max_changes
        self._shape = shape = driver.shape
        self._least_distance = settings.min_distance or shape.usual_distance(best.solution)
        self._archive = SpacedArchive[Entry](
            size=1 + (settings.alternatives or 0),
            distance=lambda one, other: shape.distance(one.labelled.solution, other.labelled.solution),
            least_distance=self._least_distance,
            within=settings.within,
            sense=job.sense,
        )
        self._is_exhausted = False
        self._margin = 0  # That the searches add to the distance, as theirs may count names.
        start = driver.start(best)
        assert start is not None
        self._first = Entry(start.solution, driver.labelled_plainly(start.solution), best.history[-1])
        self._announced = self._first
        self._archive.offer(best.value, self._first)
        run.incumbent.inherit(best.bound)
        run.incumbent.offer(best.value, start.solution)

    def offer_result(self, result: Result[Any]) -> None:
        try:
            start = self._driver.start(load_candidate(result))
        except InputError:  # It was stored beside a timetable with other slots.
            return
        assert start is not None
        self.offer(start.solution)

    def offer(self, solution: Any, *, is_rerun: bool = False) -> None:
        solution = self._driver.renamed(solution)
        value = self._driver.value_if_valid(solution)
        if value is None or not self._archive.wants(value) or not self._variations.admits(solution):
            return
        labelled = self._driver.labelled_plainly(solution)
        if self._revision is not None and len(self._revision.moves(labelled)) > self._most_changes:
            return
        run = self._run
        entry = Entry(solution, labelled, Improvement(run.clock.seconds, run.budget.taken, value), is_rerun)
        if self._archive.offer(value, entry):
            run.incumbent.note_progress()

    def wants(self, value: float, changes: int) -> bool:
        sense = self._driver.sense
        if self._best.bound is not None:
            value = sense * max(sense * value, sense * self._best.bound)
        return changes <= self._most_changes and self._archive.wants(value)

    def spread(self, state: RunState) -> Stop:
        arms = [
            Arm("spheres", lambda rng: waning(self._search_spheres(rng), SPHERES_PATIENCE)),
            proof("exhaustion", lambda _: waning(self._exhaust(), 1.0), prior=0.5, head_start=0.1),
        ]
        if self._revision is None:
            arms.append(Arm("reruns", self._rerun, after_stall=0.1))

        return self._run.run_until(arms, self._is_done, functools.partial(self._publish, state))

    def _publish(self, state: RunState) -> None:
        """Let the checkpoint know of any new member, and the caller of a better best answer."""
        members = self._archive.members
        if state.saver is not None:
            state.saver(
                [member.answer.found for member in members], lambda: self.result(None), state.pool.memories
            )
        if members[0].answer is not self._announced:
            self._announced = members[0].answer
            if (on_improve := self._run.settings.on_improve) is not None:
                on_improve(self.result(None))

    def _is_done(self) -> bool:
        """Return whether there are no more answers, or enough that are as good as the best."""
        members = self._archive.members
        is_level = not self._archive.is_better(members[0].value, members[-1].value)
        target = self._run.settings.target
        meet_target = target is not None and not self._archive.is_better(target, members[0].value)
        return self._is_exhausted or (self._archive.is_full and (is_level or meet_target))

    def _exhaust(self) -> Work:
        """Try every answer, and again if a member has left that may have kept some of them out."""
        while not self._is_exhausted:
            losses = self._archive.losses
            if not (yield from self._variations.exhaust(self, self._archive.members[0].answer.solution)):
                return
            self._is_exhausted = self._archive.losses == losses

    def _search_spheres(self, rng: Rng) -> Work:
        """Fill an empty place, or improve a member, by a search that keeps away from the other members."""
        effort = FIRST_EFFORT
        while True:
            for turn in range(min(self._archive.size, MOST_RIVALS)):
                yield from self._variations.search(self._brief(effort, turn, rng), rng)
                yield self._run.budget.pass_a_step()
            effort = min(MOST_EFFORT, GROWTH * effort)

    def _brief(self, effort: float, turn: int, rng: Rng) -> Brief:
        """Return a search for a further member, or for a better one in the place of a worse."""
        archive = self._archive
        rivals = list(archive.members)
        start = best = rivals[0]
        highest = archive.limit
        worse = [place for place, member in enumerate(rivals) if archive.is_better(best.value, member.value)]
        if worse and (archive.is_full or turn % 3 == 2):
            replaced = rivals.pop(rng.choice(worse))
            highest = replaced.value - 1
            start = replaced if rng.random() < 0.5 else best
        elif rng.random() < 0.3:
            rivals.insert(0, start := rivals.pop(rng.integers(len(rivals))))
        ceiling = math.inf
        if self._variations.role is ValueRole.SIZE:
            lowest = int(best.value)
            ceiling = int(rng.integers(lowest, max(lowest, int(highest)) + 1))
        rivals = rivals[:MOST_RIVALS]
        return Brief(
            start=start.answer.solution,
            effort=effort,
            budget=self._run.budget,
            offer=functools.partial(self._offer_beside, rivals, self._margin),
            most_changes=self._most_changes,
            ceiling=ceiling,
            rivals=[member.answer.solution for member in rivals],
            least_distance=self._least_distance + self._margin,
        )

    def _offer_beside(self, rivals: list[Member[Entry]], margin: int, solution: Any) -> None:
        """Offer what a search found with this margin, and learn what margin it would have needed."""
        labelled = self._driver.labelled_plainly(solution).solution
        apart = min(self._shape.distance(labelled, rival.answer.labelled.solution) for rival in rivals)
        needed = margin + self._least_distance - apart
        self._margin = max(0, margin - 1, min(needed, self._least_distance))
        self.offer(solution)

    def _rerun(self, rng: Rng) -> Work:
        """Run the problem's own search again, until the archive is full without any of its answers."""
        settings = self._run.settings
        is_size = self._variations.role is ValueRole.SIZE
        for turn in itertools.count():
            best, *others = members = self._archive.members
            if turn > 1 and self._archive.is_full and not any(member.answer.is_rerun for member in members):
                return
            start = None
            # A member with a colour or two more is soon brought down to the best's number.
            if is_size and turn % 2 and others and self._archive.is_better(best.value, others[-1].value):
                start = Start(others[-1].value, others[-1].answer.solution)
            seconds_left = settings.time_limit - self._run.clock.seconds
            rerun = SideRun(
                self._driver,
                self._run,
                start,
                seed=int(rng.integers(2**63)),
                target=best.value,
                time_limit=min(RERUN_SHARE * settings.time_limit, seconds_left),
                max_steps=settings.max_steps and math.ceil(RERUN_SHARE * settings.max_steps),
            )
            for effort in rerun.work(rng):
                if is_size or not self._archive.is_full:  # Otherwise only its last answer is worth a check.
                    self._take(rerun)
                yield effort
            self._take(rerun)
            yield 10 * SLICE

    def _take(self, rerun: SideRun) -> None:
        if self._archive.wants(rerun.value) and (solution := rerun.new_solution()) is not None:
            self.offer(solution, is_rerun=True)

    def result(self, stopped: Stop | None) -> Result[Any]:
        first, *others = self._archive.members
        alternatives = tuple(self._presented(member, stopped) for member in others)
        history = self._best.history
        if first.answer is not self._first:
            history = (*history, first.answer.found)
        return dataclasses.replace(
            self._presented(first, stopped), history=history, alternatives=alternatives
        )

    def _presented(self, member: Member[Entry], stopped: Stop | None) -> Result[Any]:
        best = self._best
        details: dict[str, Any] = {}
        if member.answer is not self._first:
            labelled = self._driver.present(member.answer.solution, member.value)
            if self._revision is not None:
                labelled = self._revision.marked(labelled, 0)
                fewest = min(best.fewest_changes or 0, len(labelled.details["moves"]))
                labelled = labelled._replace(details={**labelled.details, "fewest_changes": fewest})
            details = {"solution": labelled.solution, **labelled.details, "history": (member.answer.found,)}
        # Equal fractions may differ in their last digits.
        is_level = not any(
            self._archive.is_better(*pair) for pair in itertools.permutations((member.value, best.value))
        )
        value = best.value if is_level else member.value
        is_optimal = best.bound == value and stopped not in (None, "interrupt")
        return dataclasses.replace(
            best,
            value=value,
            stopped="optimal" if is_optimal else stopped,
            seconds=self._run.clock.seconds,
            seconds_to_best=member.answer.found.seconds,
            steps=self._run.budget.taken,
            **details,
        )

    def shortfall(self, found: int) -> str:
        settings = self._run.settings
        limits = f"{option('min_distance', self._least_distance)} and {option('within', settings.within)}"
        count = f"found {found:,} of {counted(settings.alternatives or 0, 'alternative')} with {limits}"
        return f"{count}; no other answer can join them" if self._is_exhausted else count
