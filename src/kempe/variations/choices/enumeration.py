"""Every choice that is wanted, by branch and bound with forward checking."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from kempe.kernels import NONE, Floats, Ints, Longs, ints
from kempe.search.work import NANOSECOND, Sliced
from ..protocol import Quest
from .model import Choice, Encoding, Objective
from .moves import is_off

MOST_DEPTH = 300
MOST_CELLS = 30_000_000  # In the tables along one branch.
NODE_EFFORT, CELL_EFFORT, OFFER_EFFORT = 60_000 * NANOSECOND, 3 * NANOSECOND, 300_000 * NANOSECOND
ROUNDING = 1e-13  # Of a sum of fractions.


class TooDeepError(Exception):
    pass


class Node(NamedTuple):
    levels: Ints  # NONE for the variables that are still open.
    ways: Ints
    cost: float
    table: Floats  # [variable, level]: what it would add to the cost, or infinity if it would break a rule.
    loads: Longs
    changed: np.ndarray  # [item]
    most_gain: float  # From the negative costs between two open variables.


class Enumeration:
    def __init__(self, encoding: Encoding, quest: Quest) -> None:
        self._encoding = encoding
        self._model = model = encoding.model
        self._quest = quest
        self._all_levels = np.arange(model.level_count)
        self._has_earlier = model.earlier_levels != NONE
        self._earlier_cells = np.arange(model.size), model.earlier_levels.clip(0, model.level_count - 1)
        self._is_gone = self._has_earlier & ((model.earlier_levels < 0) | (model.earlier_ways < NONE))
        self._gains = np.minimum(0, model.costs.weights) * model.prices.max(initial=1)
        degrees = np.diff(model.rules.starts) + np.diff(model.costs.starts)
        self._ties = degrees / (1 + degrees.max(initial=0))
        self._is_contested = np.bincount(model.broken_at(model.earlier_levels)[0], minlength=model.size) > 0
        self._most_depth = min(MOST_DEPTH, MOST_CELLS // max(1, model.own_costs.size))

    def run(self) -> Sliced[bool]:
        """Return whether all choices were tried."""
        model = self._model
        changed = np.zeros(len(model.item_starts) - 1, bool)
        changed[model.item_of[self._is_gone]] = True
        nothing = ints(model.size, NONE)
        root = Node(
            nothing, nothing, 0.0, model.own_costs, np.zeros_like(model.most), changed, self._gains.sum() / 2
        )
        try:
            yield from self._branch(root, 0)
        except TooDeepError:
            return False
        return True

    def _branch(self, node: Node, depth: int) -> Sliced[None]:
        model = self._model
        yield NODE_EFFORT + CELL_EFFORT * node.table.size
        is_open = node.levels == NONE
        must_change = is_open & self._has_earlier & (node.table[self._earlier_cells] == math.inf)
        changed = node.changed.copy()
        changed[model.item_of[must_change]] = True
        changes = int(np.count_nonzero(changed))
        value = self._best_value(node, is_open)
        if math.isinf(value) or not self._can_fill(node, is_open) or not self._quest.wants(value, changes):
            return
        is_free = is_open & (~self._has_earlier | changed[model.item_of])
        if not is_open.any() or (
            self._are_settled(is_open, is_free) and not self._quest.wants(value, changes + 1)
        ):
            self._quest.offer(self._encoding.decode(self._completed(node, is_open)))
            yield OFFER_EFFORT
            return
        if depth == self._most_depth:
            raise TooDeepError
        options = np.count_nonzero(node.table < math.inf, axis=1)
        urgency = (2 * is_free + self._is_contested) * (model.level_count + 1) - options + self._ties
        variable = int(np.where(is_open, urgency, -math.inf).argmax())
        for level, way in self._options(node, variable):
            if self._quest.wants(
                value,
                changes + (is_off(model, variable, level, way) and not changed[model.item_of[variable]]),
            ):
                yield from self._branch(self._child(node, variable, level, way), depth + 1)

    def _are_settled(self, is_open: np.ndarray, is_free: np.ndarray) -> bool:
        """Return whether the open variables have no choice but by a further change."""
        has_ways = (np.diff(self._model.ways.starts) > 1) & (self._model.earlier_ways == NONE)
        return not is_free.any() and not (has_ways & is_open).any()

    def _completed(self, node: Node, is_open: np.ndarray) -> Choice:
        model = self._model
        earlier_ways = np.where(model.earlier_ways == NONE, model.ways.starts[:-1], model.earlier_ways)
        levels = np.where(is_open, model.earlier_levels, node.levels)
        return Choice(levels.astype(np.int32), np.where(is_open, earlier_ways, node.ways).astype(np.int32))

    def _best_value(self, node: Node, is_open: np.ndarray) -> float:
        """Return a bound on the value of the choices below a node."""
        encoding = self._encoding
        least_costs = node.table[is_open].min(axis=1, initial=math.inf)
        if np.isinf(least_costs).any():
            return math.inf
        if encoding.objective is Objective.LEVELS_USED:
            return len(set(node.levels.tolist()) - {NONE})
        if encoding.objective is Objective.HIGHEST_LEVEL:
            lowest_open = (node.table[is_open] < math.inf).argmax(axis=1)
            return 1 + int(max(node.levels.max(initial=NONE), lowest_open.max(initial=NONE)))
        parts = encoding.offset, node.cost, float(least_costs.sum()), node.most_gain
        return encoding.sense * (math.fsum(parts) - ROUNDING * sum(map(abs, parts)) * (not encoding.is_whole))

    def _can_fill(self, node: Node, is_open: np.ndarray) -> bool:
        """Return whether enough variables are open for the bins that are too empty, at a load of 1 each."""
        return bool(np.maximum(0, self._model.least - node.loads).sum() <= np.count_nonzero(is_open))

    def _options(self, node: Node, variable: int) -> Iterator[tuple[int, int]]:
        """Yield the choices that break no rule: the earlier level first, and then the cheapest."""
        model, ways = self._model, self._model.ways
        costs = node.table[variable].copy()
        if (alike := self._encoding.alike) is not None:
            unused = np.flatnonzero(alike & ~np.isin(self._all_levels, node.levels, kind="table"))
            costs[unused[1:]] = math.inf
        levels = np.flatnonzero(costs < math.inf)
        for level in levels[np.lexsort((costs[levels], levels != model.earlier_levels[variable]))].tolist():
            for way in range(ways.starts[variable], ways.starts[variable + 1]):
                uses = ways.uses(way)
                resources = ways.resources[uses]
                if (
                    node.loads[level, resources] + ways.least_loads[uses] <= model.most[level, resources]
                ).all():
                    yield level, way

    def _child(self, node: Node, variable: int, level: int, way: int) -> Node:
        model, ways = self._model, self._model.ways
        levels, chosen_ways = node.levels.copy(), node.ways.copy()
        table, loads, changed = node.table.copy(), node.loads.copy(), node.changed.copy()
        levels[variable] = level
        chosen_ways[variable] = way
        loads[level, ways.resources[ways.uses(way)]] += ways.least_loads[ways.uses(way)]
        changed[model.item_of[variable]] |= is_off(model, variable, level, way)
        differences = level - self._all_levels
        rules = model.rules.of(variable)
        are_broken = (model.rules.lows[rules, None] <= differences) & (
            differences <= model.rules.highs[rules, None]
        )
        pairs, barred = np.nonzero(are_broken & (np.minimum(level, self._all_levels) >= model.ruled_from))
        table[model.rules.others[rules][pairs], barred] = math.inf
        gain = 0.0
        if len(others := model.costs.others[costs := model.costs.of(variable)]):
            depths = 1 + np.minimum(
                differences - model.costs.lows[costs, None], model.costs.highs[costs, None] - differences
            )
            prices = (depths > 0) * model.prices[level] if len(model.prices) else depths.clip(0)
            np.add.at(table, others, model.costs.weights[costs, None] * prices)
            gain = self._gains[costs][levels[others] == NONE].sum()
        cost = node.cost + node.table[variable, level] + ways.costs[way]
        return Node(levels, chosen_ways, cost, table, loads, changed, node.most_gain - gain)
