"""The local search for a brief: ejection chains under annealing, with a price on each of its terms."""

import functools
import math

import numpy as np

from kempe.kernels import NONE, ints, record
from kempe.search.work import NANOSECOND, Rng, Sliced
from ..protocol import Brief
from .chains import Chains, Record, place, try_chains, undo
from .model import Choice, Encoding
from .moves import new_walk

STAGES = 80  # Of one search. The prices and the temperature are set anew for each.
STAGES_AN_OFFER = 20
LEAST_STEPS = 2  # In a stage, for each item that must differ from the rivals.
LEAVING = 0.5  # The share of a search in which the distance from the rivals is to be gained.
HOT, COLD = 0.7, 0.3  # In changes.
LEAST_FAULT_PRICE, USUAL_FAULT_PRICE = 1.3, 4.0  # In changes. Above the usual, the temperature rises too.
FORBIDDING = 1e4  # A fault's price, in the highest costs of a move.
PRICE_RISE, PRICE_FALL, MOST_PRICE = 1.3, 1.15, 1e30
HEATS = (0.05, 0.15, 0.5)  # At the start, in small rises of the cost. Each search takes one.
NOTED_RISES = 256
LAST_COOLING = 0.9  # After this share of a search, no chain is kept that does harm.


class Annealing:
    def __init__(self, encoding: Encoding, brief: Brief, rng: Rng) -> None:
        model = encoding.model
        self._encoding = encoding
        self._brief = brief
        self._rng = rng
        rivals = [encoding.choice_of(rival).levels for rival in brief.rivals]
        self._walk = new_walk(model, np.array(rivals, np.int32).reshape(len(rivals), model.size), rng)
        self._chains = Chains(
            self._walk, record(Record), ints(model.size), ints(model.size), np.zeros(NOTED_RISES)
        )
        self._offered = 0
        self._first_missing = 0
        weights = np.abs(model.costs.weights)
        highest = weights.max(initial=0) * model.prices.max(initial=1) + model.ways.costs.max(initial=0)
        highest += np.abs(model.tariffs.fees).max(initial=0)
        highest += model.tariffs.squares.any() or np.isfinite(model.tariffs.highs).any()  # Those are about 1.
        self._cost_scale = highest + np.abs(model.own_costs).max(where=model.own_costs < math.inf, initial=0)
        self._lowers_cost = not brief.lowers_changes and self._cost_scale > 0
        self._heat = rng.choice(HEATS)
        pair_count = (len(model.rules.others) + len(model.costs.others)) / model.size
        width = model.level_count if len(model.prices) else 2
        cells = model.level_count * (3 + math.sqrt(len(model.ways.costs) / model.size))
        self._step_effort = (300 + 6 * (4 * cells + pair_count * (6 + width / 4))) * NANOSECOND
        self._step_effort *= 3 if model.most.shape[1] else 1
        self._set_terms(float(weights.mean()) if len(weights) else 1.0)

    def _set_terms(self, cost_unit: float) -> None:
        brief, terms = self._brief, self._walk.terms
        terms.lowers_changes = brief.lowers_changes
        terms.most_changes = brief.most_changes
        terms.least_distance = brief.least_distance
        terms.most_cost = self._encoding.cost_at(brief.ceiling) + 1e-9 * cost_unit
        terms.cost_unit = cost_unit
        self._walk.totals.missing = len(brief.rivals) * brief.least_distance
        self._chains.record.changes = self._chains.record.cost = math.inf
        if self._lowers_cost:
            terms.cost_price = 1
            terms.fault_price = FORBIDDING * self._cost_scale
            terms.change_price = self._cost_scale
        else:
            terms.cost_price = 1e-3 / (self._cost_scale or 1) if brief.lowers_changes else 0
            terms.fault_price = USUAL_FAULT_PRICE
            terms.change_price = terms.distance_price = 1
            terms.temperature = COLD

    def run(self) -> Sliced[None]:
        model = self._encoding.model
        if not place(self._chains, *self._first_choice()):
            return
        yield (
            (model.size * model.level_count + len(model.rules.others) + len(model.costs.others))
            * 5
            * NANOSECOND
        )
        self._first_missing = self._walk.totals.missing
        is_partial = self._encoding.recount is not None
        effort = self._brief.effort / (2 if is_partial else 1)
        steps = max(math.ceil(effort / STAGES / self._step_effort), LEAST_STEPS * self._brief.least_distance)
        take_steps = functools.partial(try_chains, self._chains, False)
        for stage in range(STAGES):
            if stage % STAGES_AN_OFFER == 0:
                self._offer()
            if self._cannot_improve():
                break
            self._set_prices(stage / STAGES)
            yield from self._brief.budget.spend_all(take_steps, self._step_effort, steps)
        self._offer()
        if is_partial:
            yield from self._descend_by_recounts(effort)

    def _first_choice(self) -> Choice:
        """Return the start, or the earlier choice, without what is barred."""
        encoding, model = self._encoding, self._encoding.model
        if self._brief.start is not None:
            levels, ways = encoding.choice_of(self._brief.start)
        else:
            levels = model.earlier_levels if encoding.hints is None else encoding.hints
            has_one_way = np.diff(model.ways.starts) == 1
            ways = np.where(has_one_way, model.ways.starts[:-1], model.earlier_ways)
        is_known = (levels >= 0) & (levels < model.level_count) & (ways >= 0)
        is_open = model.own_costs[np.arange(model.size), np.where(is_known, levels, 0)] < math.inf
        return Choice(np.where(is_known & is_open, levels, NONE).astype(np.int32), ways.astype(np.int32))

    def _cannot_improve(self) -> bool:
        best = self._chains.record
        if self._brief.lowers_changes:
            return best.changes == 0
        return bool(best.improvements and not self._lowers_cost)

    def _set_prices(self, progress: float) -> None:
        walk, terms, totals = self._walk, self._walk.terms, self._walk.totals
        if not self._lowers_cost:
            is_at_fault = bool(totals.broken or walk.misfits.size[0] or totals.cost > terms.most_cost)
            terms.fault_price = max(LEAST_FAULT_PRICE, _adapted(terms.fault_price, is_at_fault))
            terms.temperature = HOT * (COLD / HOT) ** progress * max(1, terms.fault_price / USUAL_FAULT_PRICE)
            return
        rises = np.sort(self._chains.rises[: self._chains.record.rises])
        small_rise = float(rises[len(rises) // 20]) if len(rises) else 0.0
        terms.temperature = small_rise * self._heat * max(0, 1 - progress / LAST_COOLING)
        terms.change_price = _adapted(terms.change_price, totals.changes > terms.most_changes)
        # It starts low, so that the cheapest ways to keep a distance are taken first.
        least_price = (small_rise or 1e-3 * self._cost_scale) / 4
        is_behind = totals.missing > self._first_missing * max(0, 1 - progress / LEAVING)
        terms.distance_price = max(least_price, _adapted(terms.distance_price, is_behind))
        terms.fault_price = FORBIDDING * max(self._cost_scale, terms.distance_price, terms.change_price)

    def _offer(self) -> None:
        chains = self._chains
        if chains.record.improvements > self._offered:
            self._offered = chains.record.improvements
            self._brief.offer(
                self._encoding.decode(Choice(chains.best_levels.copy(), chains.best_ways.copy()))
            )

    def _descend_by_recounts(self, effort: float) -> Sliced[None]:
        """Keep the chains that do no harm by the problem's own count, which knows more than the model."""
        chains, walk, terms = self._chains, self._walk, self._walk.terms
        if not chains.record.improvements:
            return
        if self._brief.start is None or self._brief.lowers_changes or self._brief.rivals:
            place(chains, chains.best_levels.copy(), chains.best_ways.copy())
        else:
            place(chains, *self._first_choice())
        terms.temperature = (self._cost_scale or 1) / 2
        terms.fault_price = FORBIDDING * terms.temperature
        terms.change_price = terms.distance_price = 0
        standing = offered = self._standing((math.inf,))
        recount_effort = (100_000 + 100 * (len(walk.levels) + len(walk.model.costs.others))) * NANOSECOND

        def take_step(allowed: int) -> int:
            nonlocal standing
            for _ in range(allowed):
                try_chains(chains, True, int(self._rng.integers(1, 3)))
                if walk.totals.moves and (tried := self._standing(standing)) <= standing:
                    standing = tried
                else:
                    undo(walk)
            return allowed

        while effort > 0:
            spent = self._brief.budget.spend(take_step, recount_effort)
            effort -= spent
            if standing < offered and not any(standing[:2]):
                offered = standing
                self._brief.offer(self._solution())
            yield spent

    def _solution(self) -> object:
        return self._encoding.decode(Choice(self._walk.levels.copy(), self._walk.ways.copy()))

    def _standing(self, rival: tuple[float, ...]) -> tuple[float, ...]:
        """Return a key that sorts the better choice first. It is cut short if it cannot match a rival's."""
        walk, totals = self._walk, self._walk.totals
        assert self._encoding.recount is not None
        if totals.broken or walk.misfits.size[0]:
            return (math.inf,)
        missed = totals.missing + max(0, totals.changes - self._brief.most_changes)
        changes = totals.changes if self._brief.lowers_changes else 0
        if (0, missed, changes) > rival:
            return (math.inf,)
        cost, faults = self._encoding.recount(self._solution())
        return faults, missed, changes, cost


def _adapted(price: float, is_missed: bool) -> float:
    return min(MOST_PRICE, price * PRICE_RISE if is_missed else price / PRICE_FALL)
