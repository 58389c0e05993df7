"""A tabu search on one subproblem, as the methods see it: start it from a colouring, and run it in slices."""

import functools
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from kempe.kernels import HUGE, Ints, ints, longs, record
from kempe.kernels.best_seen import new_best_seen, start_from
from kempe.kernels.bits import words_for
from kempe.kernels.random import new_stream
from kempe.methods import PartialCol, Rcts, TabuCol
from kempe.search.work import NANOSECOND, Rng, Sliced
from ...goal import Subproblem
from .byte_table import ByteTable, new_byte_table
from .conflict_moves import fill_conflicts, reduce_conflicts
from .eviction_moves import fill_uncolored, reduce_uncolored
from .shortlist import BELOW, clear_shortlist, new_shortlist
from .state import WINDOW, TabuState, Tally
from .table import Table, bar, clear
from .tabu_list import new_tabu_list
from .wide_table import WideTable, new_wide_table

PLATEAU_PATIENCE = 1000
FIRST_WIDE_STEPS, ROOM_TO_GROW = 200, 16
ALWAYS_DENSE_BLOCKS, NEVER_DENSE_BLOCKS = 32, 512


class Moves(NamedTuple):
    """The kernels of one kind of move."""

    fill: Callable[[Table, TabuState], int]
    take_steps: Callable[[Table, TabuState, int], int]
    relative_effort: float


RECOLORINGS = Moves(fill_conflicts, reduce_conflicts, 1.0)
EVICTIONS = Moves(fill_uncolored, reduce_uncolored, 1.3)


class TabuSearch:
    def __init__(
        self,
        subproblem: Subproblem,
        rng: Rng,
        params: TabuCol | PartialCol | Rcts,
        moves: Moves = RECOLORINGS,
    ) -> None:
        self.subproblem, self.moves = subproblem, moves
        size = subproblem.graph.size
        self._busy_degree = subproblem.graph.busy_degree
        max_degree = int(subproblem.graph.degrees.max())
        self.tally = record(Tally)
        self.best = new_best_seen(size)
        self.tally.tenure_factor, self.tally.tenure_spread = params.tenure_factor, params.tenure_spread
        self.tally.plateau_patience = params.plateau_steps if isinstance(params, Rcts) else PLATEAU_PATIENCE
        tabu = new_tabu_list(size, subproblem.k)
        shortlist = new_shortlist(size, subproblem.k)
        scratch = ints(size), longs(WINDOW + 1)
        self.state = TabuState(tabu, shortlist, self.best, self.tally, *scratch, new_stream(rng))
        blocks = words_for(size)
        is_dense = blocks <= min(max(ALWAYS_DENSE_BLOCKS, subproblem.graph.mean_degree), NEVER_DENSE_BLOCKS)
        self.bytes = new_byte_table(subproblem.bit_rows, subproblem.k, max_degree) if is_dense else None
        self.table: Table = self.bytes or self._wide

    @functools.cached_property
    def _wide(self) -> WideTable:
        return new_wide_table(self.subproblem.graph, self.subproblem.k)

    def start(self, colors: Ints) -> None:
        self._load(colors)
        self.tally.step = self.tally.plateau_steps = 0
        self.forget_best()

    def forget_best(self) -> None:
        start_from(self.best, self.table.colors, self.tally.cost)

    def run(self, steps: int = HUGE) -> Sliced[None]:
        """Take the steps, unless the subproblem is done first. The best colouring on the way is reported."""
        last_step = self.tally.step + steps
        while self.subproblem.open and self.tally.step < last_step:
            yield self.advance(last_step - self.tally.step)

    def advance(self, most: int = HUGE) -> float:
        """Run one slice, and return the effort."""
        awaits_bytes = self.bytes is not None and self.table is not self.bytes
        if awaits_bytes:  # A class that is too large at the start mostly shrinks at once.
            most = min(most, max(FIRST_WIDE_STEPS, self.tally.step))
        effort = self.subproblem.goal.budget.spend(self._take_steps, self._step_effort(), most)
        if self.tally.overflowed or (awaits_bytes and self._bytes_for(self.table.colors, ROOM_TO_GROW)):
            self._load(self.table.colors.copy())
        self.subproblem.report(self.best)
        return effort

    def _take_steps(self, steps: int) -> int:
        return self.moves.take_steps(self.table, self.state, steps)

    def _bytes_for(self, colors: Ints, room: int) -> ByteTable | None:
        """Return the byte table, if each class could grow in it by so many vertices."""
        largest = np.bincount(colors, minlength=self.subproblem.k)[: self.subproblem.k].max()
        return self.bytes if self.bytes and largest + room <= self.bytes.class_limit else None

    def _load(self, colors: Ints) -> None:
        if self.tally.overflowed:
            self.table = self._wide
        else:
            self.table = self._bytes_for(colors, 0) or self._wide
        clear(self.table)
        clear_shortlist(self.state.shortlist)
        self.table.colors[:] = colors
        self.state.tabu.size[0] = self.tally.highest_gain = self.tally.overflowed = self.tally.strain = 0
        self.tally.cost = self.moves.fill(self.table, self.state)
        if len(self.subproblem.barred):
            bar(self.table, self.subproblem.barred)

    def _step_effort(self) -> float:
        if isinstance(self.table, ByteTable):
            nanoseconds = 100 + 6 * self.table.adjacent.shape[1] + 0.2 * self.subproblem.k
        else:
            nanoseconds = 80 + 2 * self._busy_degree + self.subproblem.k
            nanoseconds += 4 * min(self.state.shortlist.sizes[BELOW], WINDOW)
        return float(nanoseconds * NANOSECOND * self.moves.relative_effort)
