"""What the timetabling methods work towards."""

import numpy as np

from kempe.kernels import Ints
from kempe.search.run import Run
from .check.value import value_of
from .instance import Session
from .layout import Clashes, layout_of
from .prices import large_exams, length_kinds, priced


class TimetableGoal:
    """The goal of a timetable that breaks no rule, at the least penalty. Its incumbent holds plans."""

    def __init__(self, session: Session, run: Run, clashes: Clashes | None = None) -> None:
        assert session.slots is not None
        self.session = session
        self.slots = session.slots
        self.run = run
        self.incumbent = run.incumbent
        self.budget = run.budget
        self.layout = layout_of(session, clashes)
        self.clashes = self.layout.clashes
        self.prices, self.units = priced(session, session.slots, int(self.layout.room_counts.sum()))
        self.is_large = large_exams(session)
        self.length_kinds = length_kinds(session, self.prices)
        self.culprits = np.arange(self.layout.size)  # If there is no timetable: exams that have none either.

    @property
    def k(self) -> int:
        return self.layout.k

    @property
    def has_timetable(self) -> bool:
        return self.incumbent.best.solution is not None

    def offer(self, plan: Ints) -> None:
        """Count a plan's penalty, and offer it to the incumbent."""
        self.incumbent.offer(value_of(self.session, self.layout.timetable(plan)), plan.copy())

    def prove(self, units: int) -> None:
        """Record the proof that no timetable has a penalty of fewer units."""
        self.units.prove(self.incumbent, units)

    def refute(self) -> None:
        """Record the proof that there is no timetable."""
        self.incumbent.prove(np.inf)
