"""Simulated annealing over Kempe chains (Thompson and Dowsland, 1998), which never breaks a rule."""

import math

import numpy as np

from kempe.graph.adjacency import bit_rows
from kempe.kernels import Ints, Longs, aligned, counters, ints, longs
from kempe.kernels.best_seen import new_best_seen, start_from
from kempe.kernels.bits import words_for
from kempe.kernels.random import new_stream
from kempe.search.annealing.cooling import EXPONENTIAL
from kempe.search.arithmetic import shift_to_fill
from kempe.search.work import NANOSECOND, Rng
from ..goal import TimetableGoal
from ..prices import last_within_a_day
from .chains import WORDS, ChainState
from .exchanges import exchange_chains, jump_to
from .relocation import SessionState
from .seating import empty_seating
from .session_steps import jump_to_plan, take_session_steps
from .triples import triples_of

RISE_BITS = 30  # What one exam's move costs in pairs must fit a counter.
HOT = 0.35  # Of the highest price of a pair, times the root of the summed squares of what an exam shares.
COLD = 1.5  # Of the lowest price.
SESSION_HOT, SESSION_COLD = 0.2, 0.4  # Likewise, with rooms or rules.
RECOUNTED_PER_SLICE = 2000  # Enrolments. A recount of more waits for that many slices.


class ChainAnnealer:
    """The annealer for a session in which only pairs of exams have prices, without rooms or rules."""

    def __init__(self, goal: TimetableGoal, rng: Rng) -> None:
        self._goal = goal
        size = goal.layout.size
        busiest = np.bincount(goal.clashes.tails, goal.clashes.shared, size).max()
        excess_bits = max(0, -shift_to_fill(RISE_BITS, max(1, busiest) * goal.prices.pairs.max()))
        self._is_exact = goal.units.are_exact and not excess_bits
        self._prices = goal.prices.coarsened(excess_bits)
        self._unreported_slices = 0
        self._state = _new_state(goal, self._prices.pairs, rng)
        self._typical_sharing = math.sqrt(
            math.fsum(np.square(goal.clashes.shared, dtype=float).tolist()) / size
        )
        self.hot = HOT * self._typical_sharing * self._prices.pairs.max()
        self.cold = COLD * self._prices.positive().min()
        self.sweep = max(1, math.comb(goal.k, 2))
        vectors = len(self._state.unseen) / WORDS + len(self._state.changes) / counters.LANES
        self.step_effort = (50 + 2 * size / goal.k * (20 + 3 * vectors)) * NANOSECOND

    @property
    def plan(self) -> Ints:
        return self._state.slots.copy()

    @property
    def summed_costs(self) -> float:
        """The sum of the costs after each step since the last jump."""
        return float(self._state.summed_costs[0])

    def jump_to(self, plan: Ints) -> None:
        jump_to(self._state, plan)

    def take_steps(self, temperature: float, steps: int) -> int:
        return exchange_chains(self._state, temperature, steps)

    def report(self) -> None:
        best = self._state.best
        incumbent = self._goal.incumbent
        if best.cost[0] == best.reported_cost[0]:
            return
        if self._is_exact:
            if not incumbent.reaches(int(best.cost[0])):
                incumbent.offer(int(best.cost[0]), best.values.copy())
        elif self._unreported_slices < len(self._goal.session.enrolments.taken) // RECOUNTED_PER_SLICE:
            self._unreported_slices += 1
            return
        else:
            self._goal.offer(best.values)
            self._unreported_slices = 0
        best.reported_cost[0] = best.cost[0]


class SessionAnnealer(ChainAnnealer):
    """The annealer for any session."""

    def __init__(self, goal: TimetableGoal, rng: Rng) -> None:
        super().__init__(goal, rng)
        layout, prices, walk = goal.layout, self._prices, self._state
        seating = empty_seating(layout, walk.slots, goal.length_kinds, prices.rooms, prices.mixing)
        self._session = SessionState(
            walk=walk,
            seating=seating,
            ties=layout.ties,
            triples=triples_of(goal.session.enrolments, last_within_a_day(goal.slots), prices.triple),
            slot_prices=prices.slots,
            is_large=goal.is_large,
            chain_starts=longs(layout.size + 1),
            chain_rises=longs(layout.size),
            chain_shifts=longs(layout.size),
            chain_hopes=longs(layout.size),
            moving=ints(layout.size + 1),
            wishes=ints(layout.size),
            former_rooms=ints(len(seating.rooms)),
            former_seated=ints(len(seating.rooms)),
        )
        jump_to_plan(self._session, self.plan, False)
        start_from(walk.best, walk.slots, walk.cost[0])
        of_students = self._typical_sharing * max(prices.pairs.max(), prices.triple)
        of_an_exam = max(prices.mixing, prices.rooms.max(initial=0), np.ptp(prices.slots))
        self.cold = SESSION_COLD * prices.positive().min()
        self.hot = max(SESSION_HOT * max(of_students, of_an_exam), self.cold)
        exams = 2 * layout.size / goal.k
        diaries = len(self._session.triples.holders) / layout.size
        self.step_effort += exams * (20 + len(prices.rooms) + 2 * diaries) * NANOSECOND

    def jump_to(self, plan: Ints) -> None:
        jump_to_plan(self._session, plan, True)

    def take_steps(self, temperature: float, steps: int) -> int:
        return take_session_steps(self._session, temperature, steps)


def annealer_for(goal: TimetableGoal, rng: Rng) -> ChainAnnealer | None:
    """Return an annealer that starts from the best timetable, or None if all cost the same."""
    if not len(goal.prices.positive()):
        return None
    if not goal.layout.is_plain or not goal.prices.are_of_pairs_only:
        return SessionAnnealer(goal, rng) if goal.layout.size else None
    return ChainAnnealer(goal, rng) if len(goal.clashes.shared) else None


def _new_state(goal: TimetableGoal, prices: Longs, rng: Rng) -> ChainState:
    layout, plan = goal.layout, goal.incumbent.best.solution
    size, k = layout.size, layout.k
    words = WORDS * math.ceil(words_for(size) / WORDS)
    width = counters.LANES * math.ceil(k / counters.LANES)
    state = ChainState(
        clashes=goal.clashes,
        limits=layout.limits._replace(seats=layout.capacities),
        is_crowded=bool(layout.capacities.min() < goal.clashes.sizes.sum()),
        rows=aligned((size, words), np.int64),
        prices=aligned((k, width), np.int32),
        slots=plan.copy(),
        members=ints((k, size)),
        counts=longs(k),
        places=ints(size),
        shared_in=aligned((size, width), np.int32),
        loads=longs(k),
        cost=aligned((1,), np.int64),
        summed_costs=aligned((1,), np.float64),
        best=new_best_seen(len(plan)),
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
    np.bitwise_or.at(
        state.rows, (layout.ties.owners, layout.ties.others >> 6), 1 << (layout.ties.others & 63)
    )
    state.prices[:, :k] = prices
    _fill_in(state, plan[:size])
    return state


def _fill_in(state: ChainState, slots: Ints) -> None:
    clashes = state.clashes
    state.counts[:] = np.bincount(slots, minlength=len(state.counts))
    order = np.argsort(slots, kind="stable")
    state.places[order] = np.arange(len(slots)) - np.searchsorted(slots[order], slots[order])
    state.members[slots, state.places] = np.arange(len(slots))
    cells = clashes.tails * len(state.changes) + slots[clashes.graph.heads]
    state.shared_in.ravel()[:] = np.bincount(cells, clashes.shared, state.shared_in.size)
    state.loads[:] = np.bincount(slots, clashes.sizes, len(state.loads))
    state.cost[0] = (state.shared_in * state.prices[slots].astype(np.int64)).sum() // 2
    start_from(state.best, state.slots, state.cost[0])
