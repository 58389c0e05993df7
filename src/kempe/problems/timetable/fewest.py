"""The fewest slots, for a session that names none."""

import math

import numpy as np

from kempe.errors import InputError
from kempe.inputs.side_data.slots import MAX_SLOTS, numbered_slots
from kempe.kernels import Ints
from kempe.methods import Auto
from kempe.problems.coloring.engine import arms, encode
from kempe.search.portfolio import Arm, nested
from kempe.search.run import Run, Start
from kempe.search.work import Rng, Work
from .bounds import nested_search
from .goal import TimetableGoal
from .instance import Session
from .layout import Rules, clashes_of, keeps_rules, rules_of
from .methods.placing import Placing

SHARE = 0.25  # Of the run.
FEW_EXAMS = 30


def with_fewest_slots(session: Session, run: Run, start: Start | None) -> Session:
    """Return the session with slots, and with the initial timetable or one that needs fewer."""
    if session.slots is not None:
        return session
    search = _FewestSlots(session, run.inner())
    if start is not None:
        search.offer(start.solution)
    search.begin()
    if not search.incumbent.optimal:
        run.explore(search.run, search.arms(), SHARE)
    best = search.incumbent.best
    if best.solution is None:  # Enough slots for each exam to have its own leave only the lists to blame.
        return session._replace(slots=numbered_slots(search.enough, session.seats), may_need_fewer=True)
    return session._replace(
        slots=numbered_slots(max(1, int(best.value)), session.seats),
        opening=best.solution,
        may_need_fewer=not search.incumbent.optimal,
    )


class _FewestSlots:
    """Plain colouring gives the bound, and the answer too unless seats or lists stand in its way."""

    def __init__(self, session: Session, run: Run) -> None:
        self._session, self.run, self.incumbent = session, run, run.incumbent
        self._clashes = clashes_of(session.enrolments)
        self._coloring, self._decode = encode(run.inner(), self._clashes.graph, None, {}, None)
        highest_listed = max(map(max, session.lists.values()), default=-1)
        self.enough = min(MAX_SLOTS, max(1, highest_listed + 1 + len(session.exams)))
        self._rules = self._rules_for(self.enough)
        self._relayed = math.inf

    def _rules_for(self, k: int) -> Rules:
        return rules_of(numbered_slots(k, self._session.seats), self._session.lists, len(self._session.exams))

    def offer(self, timetable: Ints) -> None:
        self.incumbent.offer(int(timetable.max(initial=-1)) + 1, timetable.copy())

    def begin(self) -> None:
        session = self._session
        self.incumbent.prove(math.ceil(self._clashes.sizes.sum() / (session.seats or math.inf)))
        self.incumbent.prove(max(map(min, session.lists.values()), default=-1) + 1)
        self._relay()
        if self.incumbent.best.solution is None:
            placing = Placing(self._clashes, self._rules, np.random.default_rng(self.run.settings.seed))
            placing.take_steps(10 * len(session.exams))
            if placing.timetable is not None:
                self.offer(placing.timetable)
        if (self.incumbent.bound or 0) > MAX_SLOTS:
            raise InputError(f"the exams need more slots than the limit of {MAX_SLOTS:,}")

    def arms(self) -> list[Arm]:
        coloring = Arm("colouring", self._color)
        if not self._session.lists and self._session.seats is None:
            return [coloring]
        exact = Arm("exact", lambda _: self._refute(), single=True, assured=0.3)
        searches = [coloring, Arm("placing", self._place)]
        return [*searches, exact] if len(self._session.exams) <= FEW_EXAMS else searches

    @property
    def _k(self) -> int:
        """The number of slots to try now."""
        return int(min(self.enough, self.incumbent.best.value - 1))

    def _relay(self) -> None:
        found = self._coloring.incumbent
        self.incumbent.prove(found.bound or 0)
        if found.best.value < min(self._relayed, self.incumbent.best.value):
            self._relayed, timetable = found.best.value, self._decode(found.best.solution)
            if keeps_rules(self._clashes, self._rules, timetable):
                self.offer(timetable)

    def _color(self, rng: Rng) -> Work:
        for effort in nested(arms(self._coloring, Auto()), self._coloring.incumbent, rng):
            self._relay()
            yield effort
        self._relay()

    def _place(self, rng: Rng) -> Work:
        while (k := self._k) >= max(1, self.incumbent.bound or 0):
            placing = Placing(self._clashes, self._rules_for(k), rng, self.incumbent.best.solution)
            while placing.timetable is None and self._k == k:
                yield self.run.budget.spend(placing.take_steps, placing.step_effort)
            if placing.timetable is not None:
                self.offer(placing.timetable)

    def _refute(self) -> Work:
        """Without penalties, the complete search only decides whether there is a timetable."""
        while (k := self._k) >= max(1, self.incumbent.bound or 0):
            slots = numbered_slots(k, self._session.seats)
            goal = TimetableGoal(self._session._replace(slots=slots, penalties=()), slots, self.run.inner())
            yield from nested_search(goal, self.run.budget)
            if goal.has_timetable:
                self.offer(goal.incumbent.best.solution)
            else:
                self.incumbent.prove(k + 1 if k < self.enough else math.inf)
