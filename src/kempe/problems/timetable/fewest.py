"""The fewest slots, for a session that names none."""

import math

import numpy as np

from kempe.errors import InputError
from kempe.inputs.sessions.slots import MAX_SLOTS, numbered_slots
from kempe.kernels import Ints
from kempe.methods import Auto
from kempe.problems.coloring.engine import arms, encode
from kempe.search.portfolio import Arm, nested
from kempe.search.run import Run, Start
from kempe.search.work import Rng, Work
from .bounds.complete import complete_search
from .goal import TimetableGoal
from .instance import Session
from .layout import Layout, clashes_of, layout_of, plan_of
from .methods.placing import Placing

SHARE = 0.25  # Of the run.
FEW_EXAMS = 30


def with_fewest_slots(session: Session, run: Run, start: Start | None) -> Session:
    """Return the session with slots, and with the initial timetable or one that needs fewer."""
    if session.slots is not None:
        return session
    search = _FewestSlots(session, run.inner())
    if start is not None:
        search.offer(plan_of(start.solution))
    search.begin()
    if not search.incumbent.optimal:
        run.explore(search.run, search.arms(), SHARE)
    best = search.incumbent.best
    if best.solution is None:  # Enough slots for each exam to have its own leave only the rules to blame.
        return session._replace(slots=numbered_slots(search.enough, session.seats), may_need_fewer=True)
    return session._replace(
        slots=numbered_slots(max(1, int(best.value)), session.seats),
        opening=best.solution,
        may_need_fewer=not search.incumbent.optimal,
    )


class _FewestSlots:
    """Plain colouring gives the bound, and the answer too unless seats, rooms or rules stand in its way."""

    def __init__(self, session: Session, run: Run) -> None:
        self._session, self.run, self.incumbent = session, run, run.incumbent
        self._clashes = clashes_of(session.enrolments)
        self._coloring, self._decode = encode(run.inner(), self._clashes.graph, None, {}, None)
        self.enough = min(MAX_SLOTS, max(1, _last_special_slot(session) + 1 + len(session.exams)))
        self._layout = self._layout_for(self.enough)
        self._relayed = math.inf

    def _with_slots(self, k: int) -> Session:
        return self._session._replace(slots=numbered_slots(k, self._session.seats))

    def _layout_for(self, k: int) -> Layout:
        return layout_of(self._with_slots(k), self._clashes)

    def offer(self, plan: Ints) -> None:
        self.incumbent.offer(int(plan[: self._layout.size].max(initial=-1)) + 1, plan.copy())

    def begin(self) -> None:
        layout = self._layout
        self.incumbent.prove(int(np.searchsorted(layout.capacities.cumsum(), self._clashes.sizes.sum())) + 1)
        self.incumbent.prove(int(layout.limits.barred.argmin(axis=1).max(initial=-1)) + 1)
        self._relay()
        if self.incumbent.best.solution is None:
            placing = Placing(layout, np.random.default_rng(self.run.settings.seed))
            placing.take_steps(10 * layout.size)
            if placing.plan is not None:
                self.offer(placing.plan)
        if (self.incumbent.bound or 0) > MAX_SLOTS:
            raise InputError(f"the exams need more slots than the limit of {MAX_SLOTS:,}")

    def arms(self) -> list[Arm]:
        coloring = Arm("colouring", self._color)
        if not self._session.lists and self._session.seats is None and self._layout.is_plain:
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
            self._relayed, slots = found.best.value, self._decode(found.best.solution)
            if self._layout.admits(slots):
                self.offer(slots)

    def _color(self, rng: Rng) -> Work:
        for effort in nested(arms(self._coloring, Auto()), self._coloring.incumbent, rng):
            self._relay()
            yield effort
        self._relay()

    def _place(self, rng: Rng) -> Work:
        while (k := self._k) >= max(1, self.incumbent.bound or 0):
            best = self.incumbent.best.solution
            placing = Placing(self._layout_for(k), rng, None if best is None else best[: self._layout.size])
            while placing.plan is None and self._k == k:
                yield self.run.budget.spend(placing.take_steps, placing.step_effort)
            if placing.plan is not None:
                self.offer(placing.plan)

    def _refute(self) -> Work:
        """Without prices, the complete search only decides whether there is a timetable."""
        while (k := self._k) >= max(1, self.incumbent.bound or 0):
            goal = TimetableGoal(self._with_slots(k).without_prices(), self.run.inner(), self._clashes)
            yield from complete_search(goal, self.run.budget)
            if goal.has_timetable:
                self.offer(goal.incumbent.best.solution)
            else:
                self.incumbent.prove(k + 1 if k < self.enough else math.inf)


def _last_special_slot(session: Session) -> int:
    """Return the last slot that a list or a room names, or -1."""
    last = max((slot for slots in session.lists.values() for slot in slots), default=-1)
    if session.rooms is None:
        return last
    is_special = (session.rooms.seats != session.rooms.seats[-1]).any(axis=1)
    return int(np.flatnonzero(is_special).max(initial=last))
