"""What the timetabling methods work towards."""

import numpy as np

from kempe.exact.units import Units
from kempe.inputs.side_data.slots import Slots
from kempe.kernels import Ints, Longs
from kempe.search.run import Run
from .check import total_penalty
from .instance import Session
from .layout import clashes_of, rules_of


class TimetableGoal:
    """The goal of a timetable without clashes, at the least penalty for exams that lie close together.

    A timetable is an array with each exam's slot.
    """

    def __init__(self, session: Session, slots: Slots, run: Run) -> None:
        self.session = session
        self.run = run
        self.incumbent = run.incumbent
        self.budget = run.budget
        self.clashes = clashes_of(session.enrolments)
        self.rules = rules_of(slots, session.lists, len(session.exams))
        self.positions = np.array(slots.positions, np.int64)
        self.pairs = int(self.clashes.shared.sum()) // 2
        most = max(session.penalties, default=0) * max(1, self.pairs)
        self.units = Units(session.penalties, most, self.pairs)

    @property
    def k(self) -> int:
        return len(self.positions)

    @property
    def has_timetable(self) -> bool:
        return self.incumbent.best.solution is not None

    def prices(self, costs: Longs, of_a_clash: int) -> Longs:
        """Return what a student pays for each two slots, given the costs of 1, 2, ... slots apart."""
        gaps = np.minimum(abs(self.positions[:, None] - self.positions), len(costs) + 1)
        prices: Longs = np.array([of_a_clash, *costs, 0], np.int64)[gaps]
        return prices

    def offer(self, timetable: Ints) -> None:
        """Count a timetable's penalty, and offer it to the incumbent."""
        times = self.positions[timetable]
        widest = len(self.session.penalties)
        gaps = np.clip(times[self.clashes.graph.heads] - times[self.clashes.tails], 0, widest + 1)
        counts = np.bincount(gaps, self.clashes.shared, widest + 2)[1:-1].astype(np.int64)
        self.incumbent.offer(total_penalty(self.session.penalties, counts), timetable.copy())

    def prove(self, units: int) -> None:
        """Record the proof that no timetable has a penalty of fewer units."""
        self.units.prove(self.incumbent, units)

    def refute(self) -> None:
        """Record the proof that there is no timetable."""
        self.incumbent.prove(np.inf)
