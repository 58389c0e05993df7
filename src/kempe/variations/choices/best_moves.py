"""The most promising other choice for one variable."""

import math

from kempe.kernels import NONE, inline, outline
from kempe.kernels.random import random_fraction
from .moves import Walk, added_tariff, is_off, misfit_of, pair_cost


@outline
def best_move(walk: Walk, variable: int, noise: float) -> tuple[float, int, int]:
    """Return the variable's most promising other choice: about what it adds to the energy, its level and way.

    Chance adds up to `noise` to each. The level is NONE if there is no other choice.
    """
    model, terms = walk.model, walk.terms
    own_level, own_way = walk.levels[variable], walk.ways[variable]
    _fill_rows(walk, variable)
    present = 0.0
    if own_level != NONE:
        _add_loads(walk, own_level, own_way, -1)
        present = _level_energy(walk, variable, own_level) + _way_energy(walk, variable, own_level, own_way)
    first_way, last_way = model.ways.starts[variable], model.ways.starts[variable + 1]
    lowest, best_level, best_way = math.inf, NONE, NONE
    for level in range(len(walk.costs_at)):
        if model.own_costs[variable, level] == math.inf:
            continue
        energy = _level_energy(walk, variable, level) + noise * random_fraction(walk.stream)
        if last_way - first_way > 1 and energy >= lowest:  # Such ways only add to it.
            continue
        for way in range(first_way, last_way):
            whole = energy + _way_energy(walk, variable, level, way)
            if last_way - first_way > 1:
                whole += min(noise, terms.temperature) * random_fraction(walk.stream)
            if whole < lowest and (level != own_level or way != own_way):
                lowest, best_level, best_way = whole, level, way
    if own_level != NONE:
        _add_loads(walk, own_level, own_way, 1)
    return lowest - present, best_level, best_way


@inline
def _add_loads(walk: Walk, level: int, way: int, sign: int) -> None:
    ways = walk.model.ways
    for use in range(ways.use_starts[way], ways.use_starts[way + 1]):
        walk.loads[level, ways.resources[use]] += sign * ways.loads[use]


@inline
def _fill_rows(walk: Walk, variable: int) -> None:
    """Count the rules that the variable would break at each level, and what it would cost there."""
    model, rules, costs = walk.model, walk.model.rules, walk.model.costs
    level_count = len(walk.costs_at)
    for level in range(level_count):
        walk.faults_at[level] = 0
        walk.costs_at[level] = model.own_costs[variable, level]
    for pair in range(rules.starts[variable], rules.starts[variable + 1]):
        other_level = walk.levels[rules.others[pair]]
        if other_level >= model.ruled_from:
            lowest = max(model.ruled_from, other_level + rules.lows[pair])
            for level in range(lowest, min(level_count, other_level + rules.highs[pair] + 1)):
                walk.faults_at[level] += 1
    for pair in range(costs.starts[variable], costs.starts[variable + 1]):
        other_level = walk.levels[costs.others[pair]]
        if other_level != NONE:
            lowest = max(0, other_level + costs.lows[pair])
            for level in range(lowest, min(level_count, other_level + costs.highs[pair] + 1)):
                walk.costs_at[level] += pair_cost(model, pair, level, other_level)


@inline
def _level_energy(walk: Walk, variable: int, level: int) -> float:
    terms = walk.terms
    cost_price = terms.cost_price + (
        terms.fault_price / terms.cost_unit if terms.most_cost < math.inf else 0.0
    )
    energy = terms.fault_price * walk.faults_at[level] + cost_price * walk.costs_at[level]
    for rival in range(len(walk.rivals)):
        if walk.rivals[rival, variable] == level and walk.distances[rival] <= terms.least_distance:
            energy += terms.distance_price
    return float(energy)


@inline
def _way_energy(walk: Walk, variable: int, level: int, way: int) -> float:
    terms, ways = walk.terms, walk.model.ways
    energy = terms.cost_price * ways.costs[way]
    if is_off(walk.model, variable, level, way) and (
        terms.lowers_changes or walk.totals.changes >= terms.most_changes
    ):
        energy += terms.change_price
    for use in range(ways.use_starts[way], ways.use_starts[way + 1]):
        resource = ways.resources[use]
        added = misfit_of(walk, level, resource, ways.loads[use]) - misfit_of(walk, level, resource, 0)
        energy += terms.fault_price * added
        energy += terms.cost_price * added_tariff(walk, level, resource, ways.loads[use])
    return float(energy)
