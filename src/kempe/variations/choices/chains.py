"""Ejection chains: move one variable, then each that is in its way, and keep the best part of that or none.

Swaps, Kempe chains and changes of rooms are all such chains.
"""

import math
from typing import NamedTuple

from kempe.kernels import NONE, Floats, Ints, inline, kernel, kernel_state
from kempe.kernels.indexed_set import draw
from kempe.kernels.random import random_below, random_fraction
from .best_moves import best_move
from .moves import LEVEL, NEXT, VARIABLE, WAY, Walk, energy_of, faults_of, is_off, shift, suspect

LONGEST_CHAIN = 24
SAMPLED = 10  # Variables, of which the best leaves a bin that is too full, or enters one that is too empty.


class Record:
    changes: float  # Of the best choice that meets the terms...
    cost: float  # ...and its cost.
    improvements: int
    rises: int  # That are noted so far.


@kernel_state
class Chains(NamedTuple):
    walk: Walk
    record: Record
    best_levels: Ints
    best_ways: Ints
    rises: Floats  # What some of the latest chains that broke no rule added to the cost.


@kernel
def place(chains: Chains, levels: Ints, ways: Ints) -> bool:
    """Give the variables these choices, and those that have none their best. Return whether each has one."""
    walk = chains.walk
    for variable in range(len(levels)):
        if levels[variable] != NONE:
            shift(walk, variable, levels[variable], ways[variable])
    for variable in range(len(levels)):
        if levels[variable] == NONE:
            _, level, way = best_move(walk, variable, walk.terms.temperature)
            if level == NONE:
                return False
            shift(walk, variable, level, way)
    _note_if_best(chains)
    return True


@kernel
def try_chains(chains: Chains, is_one_step: bool, count: int) -> int:
    """Try so many chains. If they are one step, `undo` can take all of them back."""
    chains.walk.totals.moves = 0
    for _ in range(count):
        if not is_one_step:
            chains.walk.totals.moves = 0
        _try_chain(chains)
    return count


@kernel
def undo(walk: Walk) -> None:
    _undo_to(walk, 0)


@inline
def _try_chain(chains: Chains) -> None:
    walk = chains.walk
    totals, terms, stream = walk.totals, walk.terms, walk.stream
    totals.trial += 1
    totals.suspects = 0
    begun = kept = totals.moves
    cost_before, faults_before = totals.cost, faults_of(walk)
    lowest = energy_of(walk) - terms.temperature * math.log(random_fraction(stream))
    # Mostly the best moves are taken, and sometimes any that breaks about as few rules.
    noise = (
        terms.temperature if random_below(stream, 2) else terms.fault_price * 1.5 * random_fraction(stream)
    )
    has_moved = _kick(walk, noise)
    moves_left = 2 + random_below(stream, LONGEST_CHAIN)
    while has_moved:
        energy = energy_of(walk)
        if energy <= lowest:
            lowest, kept = energy, totals.moves
        _note_if_best(chains)
        if not faults_of(walk) and not walk.model.costs_are_faults:
            break
        moves_left -= 1
        has_moved = moves_left > 0 and faults_of(walk) < faults_before + moves_left and _eject(walk, noise)
    if totals.cost > cost_before and faults_of(walk) <= faults_before:
        chains.rises[chains.record.rises % len(chains.rises)] = totals.cost - cost_before
        chains.record.rises += 1
    _undo_to(walk, max(begun, kept))


@inline
def _kick(walk: Walk, noise: float) -> bool:
    """Make a chain's first move: where there is a fault, where there is a change, or anywhere."""
    stream = walk.stream
    if walk.troubled.size[0] and random_below(stream, 3):
        return _move_on(walk, draw(walk.troubled, stream), noise)
    if walk.misfits.size[0] and random_below(stream, 3):
        suspect(walk, len(walk.levels) + draw(walk.misfits, stream))
        return _eject(walk, noise)
    odds = 8 if walk.terms.lowers_changes else 2
    if not walk.loose.size[0] or not random_below(stream, odds):
        return _move_on(walk, random_below(stream, len(walk.levels)), noise)
    variable = draw(walk.loose, stream)
    return (random_below(stream, 2) == 1 and _move_back(walk, variable)) or _move_on(walk, variable, noise)


@inline
def _move_on(walk: Walk, variable: int, noise: float) -> bool:
    _, level, way = best_move(walk, variable, noise)
    return _move(walk, variable, level, way)


@inline
def _move_back(walk: Walk, variable: int) -> bool:
    """Return the variable's item to its earlier choice, as far as that is allowed."""
    model = walk.model
    item = model.item_of[variable]
    has_moved = False
    for own in range(model.item_starts[item], model.item_starts[item + 1]):
        level, way = model.earlier_levels[own], model.earlier_ways[own]
        way = walk.ways[own] if way < 0 else way
        is_open = level >= 0 and model.own_costs[own, level] < math.inf
        if is_open and is_off(model, own, walk.levels[own], walk.ways[own]):
            has_moved |= _move(walk, own, level, way)
    return has_moved


@inline
def _move(walk: Walk, variable: int, level: int, way: int) -> bool:
    """Make a move and note it in the journal. Return False if it is none, or the journal is full."""
    entry = walk.totals.moves
    if level == NONE or entry == len(walk.journal):
        return False
    walk.journal[entry, VARIABLE] = variable
    walk.journal[entry, LEVEL] = walk.levels[variable]
    walk.journal[entry, WAY] = walk.ways[variable]
    walk.totals.moves += 1
    walk.moved_in[variable] = walk.totals.trial
    shift(walk, variable, level, way)
    return True


@inline
def _undo_to(walk: Walk, moves: int) -> None:
    for entry in range(walk.totals.moves - 1, moves - 1, -1):
        shift(walk, walk.journal[entry, VARIABLE], walk.journal[entry, LEVEL], walk.journal[entry, WAY])
    walk.totals.moves = moves


@inline
def _eject(walk: Walk, noise: float) -> bool:
    """Move a variable that this chain has put at fault and not yet moved. Return whether there was one."""
    totals, size = walk.totals, len(walk.levels)
    while totals.suspects:
        totals.suspects -= 1
        suspected = walk.suspects[totals.suspects]
        if suspected >= size:
            has_moved = walk.misfits.place[suspected - size] != 0 and _relieve(walk, suspected - size, noise)
        else:
            is_due = walk.clashes[suspected] != 0 and walk.moved_in[suspected] != totals.trial
            has_moved = is_due and _move_on(walk, suspected, noise)
        if has_moved:
            return True
    return False


@inline
def _relieve(walk: Walk, bin_number: int, noise: float) -> bool:
    """Move a variable out of a bin that is too full, or into one that is too empty."""
    level, resource = divmod(bin_number, walk.loads.shape[1])
    is_too_full = walk.loads[level, resource] > walk.model.most[level, resource]
    users = _users(walk, level, resource) if is_too_full else SAMPLED
    head = variable = len(walk.levels) + level
    best = math.inf, NONE, NONE, NONE
    for _ in range(len(walk.levels) if is_too_full else SAMPLED):
        variable = (
            walk.members[variable, NEXT] if is_too_full else random_below(walk.stream, len(walk.levels))
        )
        if variable == head:
            break
        is_apt = _uses(walk, variable, resource) if is_too_full else walk.levels[variable] != level
        if (
            is_apt
            and walk.moved_in[variable] != walk.totals.trial
            and random_below(walk.stream, users) < SAMPLED
        ):
            rise, new_level, way = best_move(walk, variable, noise)
            if rise < best[0]:
                best = rise, variable, new_level, way
    has_moved = _move(walk, best[1], best[2], best[3])
    if has_moved and walk.misfits.place[bin_number]:
        suspect(walk, len(walk.levels) + bin_number)
    return has_moved


@inline
def _users(walk: Walk, level: int, resource: int) -> int:
    count = 0
    variable = walk.members[len(walk.levels) + level, NEXT]
    while variable < len(walk.levels):
        count += _uses(walk, variable, resource)
        variable = walk.members[variable, NEXT]
    return count


@inline
def _uses(walk: Walk, variable: int, resource: int) -> bool:
    ways, way = walk.model.ways, walk.ways[variable]
    found = False
    for use in range(ways.use_starts[way], ways.use_starts[way + 1]):
        found |= ways.resources[use] == resource
    return found


@inline
def _note_if_best(chains: Chains) -> None:
    walk, record = chains.walk, chains.record
    totals = walk.totals
    if faults_of(walk) or totals.missing or totals.changes > walk.terms.most_changes:
        return
    is_cheaper = totals.cost < record.cost - 1e-11 * abs(totals.cost)
    if walk.terms.lowers_changes:
        is_better = totals.changes < record.changes or (totals.changes == record.changes and is_cheaper)
    else:
        is_better = is_cheaper
    if is_better:
        record.changes, record.cost = totals.changes, totals.cost
        record.improvements += 1
        for variable in range(len(walk.levels)):
            chains.best_levels[variable] = walk.levels[variable]
            chains.best_ways[variable] = walk.ways[variable]
