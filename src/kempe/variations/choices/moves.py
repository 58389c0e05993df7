"""A choice for each variable, with all that moving one of them changes."""

from typing import NamedTuple

import numpy as np

from kempe.kernels import NONE, Floats, Ints, Longs, inline, ints, kernel_state, longs, outline, record
from kempe.kernels.indexed_set import IndexedSet, exclude, include, new_set, set_of
from kempe.kernels.random import new_stream
from kempe.search.work import Rng
from .model import Model

MOST_MOVES = 256  # In the journal.
NEXT, PREVIOUS = range(2)  # The columns of `Walk.members`.
VARIABLE, LEVEL, WAY = range(3)  # Of the journal.


class Totals:
    broken: int  # Rules between two variables.
    misfit: float  # How far the bins are outside their limits, in faults.
    cost: float
    changes: int
    missing: int  # The distance that is missing to all rivals.
    moves: int  # In the journal.
    suspects: int
    trial: int


class Terms:
    """What is asked for, and what it costs to miss it."""

    most_changes: float
    least_distance: int
    most_cost: float
    cost_unit: float  # So much over the limit counts as a fault.
    lowers_changes: int
    fault_price: float
    change_price: float
    distance_price: float
    cost_price: float
    temperature: float


@kernel_state
class Walk(NamedTuple):
    """A *bin* is one level's resource. Variables begin without a level."""

    model: Model
    totals: Totals
    terms: Terms
    levels: Ints
    ways: Ints
    clashes: Ints  # [variable]: its broken constraints.
    troubled: IndexedSet  # The variables that have some.
    loads: Longs  # [level, resource]
    usual_loads: Floats  # [resource]
    misfits: IndexedSet  # The bins that are outside their limits.
    members: Ints  # Each level's variables as a ring, with its own node after those of the variables.
    moved: Ints  # [item]: its variables that are off their earlier choice.
    loose: IndexedSet  # The variables that are off it, or have none.
    rivals: Ints  # [rival, variable]: the level.
    unlike: Ints  # [rival, item]: its variables at another level.
    distances: Ints  # [rival]
    journal: Ints  # Where the variables came from.
    moved_in: Longs  # [variable]: the last trial that moved it.
    suspects: Ints  # A stack of the variables, and after them the bins, that this trial has put at fault.
    faults_at: Floats  # Scratch, for the levels of one variable...
    costs_at: Floats  # ...and likewise.
    stream: Longs


def new_walk(model: Model, rivals: Ints, rng: Rng) -> Walk:
    size, level_count = model.own_costs.shape
    item_count = len(model.item_starts) - 1
    resource_count = model.most.shape[1]
    uses = np.bincount(model.ways.resources, minlength=resource_count)
    summed = np.bincount(model.ways.resources, model.ways.loads, resource_count)
    walk = Walk(
        model=model,
        totals=record(Totals),
        terms=record(Terms),
        levels=ints(size, NONE),
        ways=ints(size, NONE),
        clashes=ints(size),
        troubled=new_set(size),
        loads=longs(model.most.shape),
        usual_loads=np.maximum(1, summed / np.maximum(1, uses)),
        misfits=set_of(model.least.ravel() > 0),
        members=np.arange(size + level_count, dtype=np.int32).repeat(2).reshape(-1, 2),
        moved=ints(item_count),
        loose=new_set(size),
        rivals=rivals,
        unlike=ints((len(rivals), item_count)),
        distances=ints(len(rivals)),
        journal=ints((MOST_MOVES, 3)),
        moved_in=longs(size),
        suspects=ints(MOST_MOVES),
        faults_at=np.zeros(level_count),
        costs_at=np.zeros(level_count),
        stream=new_stream(rng),
    )
    walk.totals.misfit = np.where(model.least > 0, (1 + model.least / walk.usual_loads) / 2, 0).sum()
    return walk


@inline
def faults_of(walk: Walk) -> float:
    totals, terms = walk.totals, walk.terms
    misfit = totals.misfit if walk.misfits.size[0] else 0.0
    excess = totals.cost - terms.most_cost
    return float(totals.broken + misfit + ((1 + excess / terms.cost_unit) / 2 if excess > 0 else 0.0))


@inline
def energy_of(walk: Walk) -> float:
    totals, terms = walk.totals, walk.terms
    excess_changes = max(0.0, totals.changes - (0 if terms.lowers_changes else terms.most_changes))
    energy = terms.fault_price * faults_of(walk) + terms.cost_price * totals.cost
    return float(energy + terms.change_price * excess_changes + terms.distance_price * totals.missing)


@outline
def shift(walk: Walk, variable: int, level: int, way: int) -> None:
    """Give a variable this level and way. It may have none so far."""
    if walk.levels[variable] != NONE:
        _count(walk, variable, -1)
    walk.levels[variable] = level
    walk.ways[variable] = way
    _count(walk, variable, 1)


@inline
def _count(walk: Walk, variable: int, sign: int) -> None:
    """Add the variable's choice to all counts, or take it out of them."""
    model, level, way = walk.model, walk.levels[variable], walk.ways[variable]
    walk.totals.cost += sign * (model.own_costs[variable, level] + model.ways.costs[way])
    _count_pairs(walk, variable, sign)
    if model.most.shape[1]:
        _count_loads(walk, level, way, sign)
        _list_member(walk.members, variable, len(walk.levels) + level, sign)
    if is_off(model, variable, level, way):
        walk.totals.changes += _recounted(walk.moved, model.item_of[variable], sign)
    if sign > 0 and model.earlier_levels[variable] != NONE and not is_off(model, variable, level, way):
        exclude(walk.loose, variable)
    else:
        include(walk.loose, variable)
    for rival in range(len(walk.rivals)):
        if walk.rivals[rival, variable] != level:
            walk.totals.missing -= max(0, walk.terms.least_distance - walk.distances[rival])
            walk.distances[rival] += _recounted(walk.unlike[rival], model.item_of[variable], sign)
            walk.totals.missing += max(0, walk.terms.least_distance - walk.distances[rival])


@inline
def is_off(model: Model, variable: int, level: int, way: int) -> bool:
    """Return whether this choice changes the variable's item."""
    earlier_level, earlier_way = model.earlier_levels[variable], model.earlier_ways[variable]
    return bool(
        earlier_level != NONE and (level != earlier_level or (earlier_way != NONE and way != earlier_way))
    )


@inline
def _recounted(counts: Ints, item: int, sign: int) -> int:
    """Change an item's count, and return by how much the number of items that have one changes."""
    counts[item] += sign
    return sign if counts[item] == (sign > 0) else 0


@inline
def _count_pairs(walk: Walk, variable: int, sign: int) -> None:
    rules, costs, level = walk.model.rules, walk.model.costs, walk.levels[variable]
    for pair in range(rules.starts[variable], rules.starts[variable + 1]):
        other = rules.others[pair]
        is_ruled = min(level, walk.levels[other]) >= walk.model.ruled_from
        if rules.lows[pair] <= level - walk.levels[other] <= rules.highs[pair] and is_ruled:
            walk.totals.broken += sign
            _clash(walk, variable, other, sign)
    for pair in range(costs.starts[variable], costs.starts[variable + 1]):
        other = costs.others[pair]
        if costs.lows[pair] <= level - walk.levels[other] <= costs.highs[pair] and walk.levels[other] != NONE:
            walk.totals.cost += sign * pair_cost(walk.model, pair, level, walk.levels[other])
            if walk.model.costs_are_faults:
                _clash(walk, variable, other, sign)


@inline
def pair_cost(model: Model, pair: int, level: int, other_level: int) -> float:
    costs = model.costs
    if len(model.prices):
        return float(costs.weights[pair] * model.prices[other_level, level])
    difference = level - other_level
    return float(
        costs.weights[pair] * (1 + min(difference - costs.lows[pair], costs.highs[pair] - difference))
    )


@inline
def _clash(walk: Walk, variable: int, other: int, sign: int) -> None:
    _count_clash(walk, variable, sign)
    _count_clash(walk, other, sign)
    if sign > 0:
        suspect(walk, other)


@inline
def _count_clash(walk: Walk, variable: int, sign: int) -> None:
    walk.clashes[variable] += sign
    if walk.clashes[variable]:
        include(walk.troubled, variable)
    else:
        exclude(walk.troubled, variable)


@inline
def suspect(walk: Walk, variable_or_bin: int) -> None:
    if walk.totals.suspects < len(walk.suspects):
        walk.suspects[walk.totals.suspects] = variable_or_bin
        walk.totals.suspects += 1


@inline
def _count_loads(walk: Walk, level: int, way: int, sign: int) -> None:
    ways = walk.model.ways
    for use in range(ways.use_starts[way], ways.use_starts[way + 1]):
        resource = ways.resources[use]
        before = misfit_of(walk, level, resource, 0)
        walk.totals.cost += added_tariff(walk, level, resource, sign * ways.loads[use])
        walk.loads[level, resource] += sign * ways.loads[use]
        after = misfit_of(walk, level, resource, 0)
        walk.totals.misfit += after - before
        bin_number = level * walk.loads.shape[1] + resource
        if after:
            include(walk.misfits, bin_number)
        else:
            exclude(walk.misfits, bin_number)
        if after > before or (after and sign > 0):
            suspect(walk, len(walk.levels) + bin_number)


@inline
def misfit_of(walk: Walk, level: int, resource: int, added: int) -> float:
    """Return the faults of a bin with this much more in it: one, if it is off by a usual load."""
    load = walk.loads[level, resource] + added
    excess = max(load - walk.model.most[level, resource], walk.model.least[level, resource] - load)
    return float((1 + excess / walk.usual_loads[resource]) / 2) if excess > 0 else 0.0


@inline
def added_tariff(walk: Walk, level: int, resource: int, added: int) -> float:
    tariffs = walk.model.tariffs
    low, high = tariffs.lows[level, resource], tariffs.highs[level, resource]
    before = float(walk.loads[level, resource])
    after = before + added
    cost = tariffs.fees[resource] * (int(after != 0) - int(before != 0))
    cost += tariffs.squares[resource] * (after + before) * added
    return float(cost + max(0.0, low - after, after - high) - max(0.0, low - before, before - high))


@inline
def _list_member(members: Ints, variable: int, head: int, sign: int) -> None:
    if sign > 0:
        members[variable, NEXT], members[variable, PREVIOUS] = members[head, NEXT], head
    following, previous = members[variable, NEXT], members[variable, PREVIOUS]
    members[previous, NEXT] = variable if sign > 0 else following
    members[following, PREVIOUS] = variable if sign > 0 else previous
