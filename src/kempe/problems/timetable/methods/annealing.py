"""Simulated annealing over Kempe chains (Thompson and Dowsland, 1998), which never makes a clash."""

import math
import os

import numpy as np

from kempe.graph.adjacency import bit_rows
from kempe.kernels import Ints, aligned, counters, ints, longs
from kempe.kernels.best_seen import new_best_seen, start_from
from kempe.kernels.bits import WORD, words_for
from kempe.kernels.random import new_stream
from kempe.search.arithmetic import shift_to_fill
from kempe.search.cooling import EXPONENTIAL, anneal
from kempe.search.work import NANOSECOND, Rng, Work
from ..goal import Spread
from .chains import WORDS, ChainState, exchange_chains

PRICE_BITS = 30


class ChainAnnealer:
    def __init__(self, goal: Spread, rng: Rng) -> None:
        self._goal, size = goal, goal.clashes.graph.size
        excess_bits = max(0, -shift_to_fill(PRICE_BITS, goal.units.costs.max()))
        self._is_exact = goal.units.are_exact and not excess_bits
        costs = goal.units.costs >> excess_bits
        self.state = _new_state(goal, goal.prices(costs, 0), rng)
        self.adopt(goal.incumbent.best.solution)
        self.hot = float(os.environ.get("HOT", 1.5)) * max(1, self.state.cost[0]) / size
        self.cold = float(os.environ.get("COLD", 0.3)) * costs[costs > 0].min()
        self.sweep = math.comb(goal.k, 2)
        vectors = len(self.state.unseen) / WORDS + len(self.state.rises) / counters.LANES
        self.step_effort = (50 + 2 * size / goal.k * (15 + 3 * vectors)) * NANOSECOND

    def adopt(self, timetable: Ints) -> None:
        state, clashes, exams = self.state, self._goal.clashes, np.arange(len(timetable))
        state.slots[:] = timetable
        state.members[:] = 0
        np.bitwise_or.at(state.members, (timetable, exams // WORD), 1 << exams % WORD)
        cells = clashes.tails * len(state.rises) + timetable[clashes.graph.heads]
        state.shared_in.ravel()[:] = np.bincount(cells, clashes.shared, state.shared_in.size)
        state.loads[:] = np.bincount(timetable, clashes.sizes, len(state.loads))
        state.cost[0] = (state.shared_in * state.prices[timetable].astype(np.int64)).sum() // 2
        start_from(state.best, timetable, state.cost[0])

    def take_steps(self, temperature: float, steps: int) -> int:
        return exchange_chains(self.state, temperature, steps)

    def report(self) -> None:
        best, incumbent = self.state.best, self._goal.incumbent
        if best.cost[0] < best.reported_cost[0]:
            best.reported_cost[0] = best.cost[0]
            if not self._is_exact:
                self._goal.offer(best.values)
            elif not incumbent.reaches(int(best.cost[0])):
                incumbent.offer(int(best.cost[0]), best.values.copy())


def annealing(goal: Spread, rng: Rng) -> Work:
    if goal.k > 1 and goal.pairs and goal.units.costs.any():
        yield from anneal(ChainAnnealer(goal, rng), goal.budget, goal.run.planned_share)


def _new_state(goal: Spread, prices: np.ndarray, rng: Rng) -> ChainState:
    size, k = goal.clashes.graph.size, goal.k
    words = WORDS * math.ceil(words_for(size) / WORDS)
    width = counters.LANES * math.ceil(k / counters.LANES)
    state = ChainState(
        clashes=goal.clashes,
        rules=goal.rules,
        rows=aligned((size, words), np.int64),
        prices=aligned((k, width), np.int32),
        slots=ints(size),
        members=aligned((k, words), np.int64),
        shared_in=aligned((size, width), np.int32),
        loads=longs(k),
        cost=aligned((1,), np.int64),
        best=new_best_seen(size),
        rises=aligned((width,), np.int32),
        unseen=aligned((words,), np.int64),
        reached=aligned((WORDS,), np.int64),
        chains=ints(size),
        exponential=EXPONENTIAL,
        stream=new_stream(rng),
    )
    state.rows[:, : words_for(size)] = bit_rows(goal.clashes.graph)
    state.prices[:, :k] = prices
    return state
