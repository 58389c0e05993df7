"""Simulated annealing over Kempe chains (Thompson and Dowsland, 1998), which never makes a clash."""

import math

import numpy as np

from kempe.graph.adjacency import bit_rows
from kempe.kernels import Ints, Longs, aligned, counters, ints, longs
from kempe.kernels.best_seen import new_best_seen, start_from
from kempe.kernels.bits import words_for
from kempe.kernels.random import new_stream
from kempe.search.arithmetic import shift_to_fill
from kempe.search.cooling import EXPONENTIAL
from kempe.search.work import NANOSECOND, Rng
from ..goal import TimetableGoal
from .chains import WORDS, ChainState, exchange_chains, jump_to

RISE_BITS = 30  # What one exam's move costs must fit a counter.
HOT = 0.35  # Of the highest penalty, times the root of the summed squares of what an exam shares.
COLD = 1.5  # Of the lowest penalty.


class ChainAnnealer:
    def __init__(self, goal: TimetableGoal, rng: Rng) -> None:
        self._goal = goal
        size = goal.clashes.graph.size
        busiest = np.bincount(goal.clashes.tails, goal.clashes.shared).max()
        excess_bits = max(0, -shift_to_fill(RISE_BITS, busiest * goal.units.costs.max()))
        self._is_exact = goal.units.are_exact and not excess_bits
        costs = -(-goal.units.costs >> excess_bits)
        self._state = _new_state(goal, goal.prices(costs, 0), rng)
        self._fill_in(goal.incumbent.best.solution)
        typical_sharing = math.sqrt(math.fsum(np.square(goal.clashes.shared, dtype=float).tolist()) / size)
        self.hot = HOT * typical_sharing * costs.max()
        self.cold = COLD * costs[costs > 0].min()
        self.sweep = math.comb(goal.k, 2)
        vectors = len(self._state.unseen) / WORDS + len(self._state.changes) / counters.LANES
        self.step_effort = (50 + 2 * size / goal.k * (20 + 3 * vectors)) * NANOSECOND

    @property
    def timetable(self) -> Ints:
        return self._state.slots.copy()

    @property
    def summed_costs(self) -> float:
        """The sum of the costs after each step since the last jump."""
        return float(self._state.summed_costs[0])

    def jump_to(self, timetable: Ints) -> None:
        jump_to(self._state, timetable)

    def _fill_in(self, timetable: Ints) -> None:
        state = self._state
        clashes = self._goal.clashes
        exams = np.arange(len(timetable))
        state.slots[:] = timetable
        state.counts[:] = np.bincount(timetable, minlength=len(state.counts))
        order = np.argsort(timetable, kind="stable")
        state.places[order] = exams - np.searchsorted(timetable[order], timetable[order])
        state.members[timetable, state.places] = exams
        cells = clashes.tails * len(state.changes) + timetable[clashes.graph.heads]
        state.shared_in.ravel()[:] = np.bincount(cells, clashes.shared, state.shared_in.size)
        state.loads[:] = np.bincount(timetable, clashes.sizes, len(state.loads))
        state.cost[0] = (state.shared_in * state.prices[timetable].astype(np.int64)).sum() // 2
        start_from(state.best, timetable, state.cost[0])

    def take_steps(self, temperature: float, steps: int) -> int:
        return exchange_chains(self._state, temperature, steps)

    def report(self) -> None:
        best = self._state.best
        incumbent = self._goal.incumbent
        if best.cost[0] < best.reported_cost[0]:
            best.reported_cost[0] = best.cost[0]
            if not self._is_exact:
                self._goal.offer(best.values)
            elif not incumbent.reaches(int(best.cost[0])):
                incumbent.offer(int(best.cost[0]), best.values.copy())


def _new_state(goal: TimetableGoal, prices: Longs, rng: Rng) -> ChainState:
    size = goal.clashes.graph.size
    k = goal.k
    words = WORDS * math.ceil(words_for(size) / WORDS)
    width = counters.LANES * math.ceil(k / counters.LANES)
    state = ChainState(
        clashes=goal.clashes,
        rules=goal.rules,
        is_crowded=bool(goal.rules.seats.min() < goal.clashes.sizes.sum()),
        rows=aligned((size, words), np.int64),
        prices=aligned((k, width), np.int32),
        slots=ints(size),
        members=ints((k, size)),
        counts=longs(k),
        places=ints(size),
        shared_in=aligned((size, width), np.int32),
        loads=longs(k),
        cost=aligned((1,), np.int64),
        summed_costs=aligned((1,), np.float64),
        best=new_best_seen(size),
        changes=aligned((width,), np.int32),
        rises=longs(size),
        tolerated=np.zeros(size),
        unseen=aligned((words,), np.int64),
        reached=aligned((WORDS,), np.int64),
        chains=ints(size + 1),
        exponential=EXPONENTIAL,
        stream=new_stream(rng),
    )
    state.rows[:, : words_for(size)] = bit_rows(goal.clashes.graph)
    state.prices[:, :k] = prices
    return state
