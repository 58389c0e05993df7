"""The annealing's step for any gathering: a few parties change between two groups.

Nobody joins a barred group. Other rules may be broken on the way, at a price.
"""

from typing import NamedTuple

import numpy as np

from kempe.kernels import NONE, Bytes, Floats, Ints, Longs, inline, kernel, kernel_state
from kempe.kernels.best_seen import BestSeen, note_move, save
from kempe.kernels.random import random_below
from kempe.search.annealing.cooling import tolerance
from ..layout import Layout

MOST_MOVING = 8
BROKEN_RULE = 2  # Faults. A seat beyond a limit is 1, so that one move makes as many as a broken rule.


class Totals:
    cost: int
    faults: int  # Seats beyond the groups' limits, pairs that are not apart, and likes that are lacking.
    valid_visits: int


@kernel_state
class Walk(NamedTuple):
    layout: Layout
    totals: Totals
    plan: Ints
    groups: Ints  # [round, party]: the plan.
    members: Ints  # [round, group]: its first `counts` entries are its parties.
    counts: Longs
    places: Ints  # [round, party]: among the members.
    loads: Longs  # [round, group]: its people.
    met: Longs  # [round, person in need]
    sums: Floats  # [round, group, column]: of the scores.
    tallies: Ints  # [round, group, kind]
    imbalances: Longs  # [round, group]
    meetings: Bytes  # [party, party]; empty for one round.
    moving: Ints
    best: BestSeen
    exponential: Floats
    stream: Longs


@kernel
def take_steps(walk: Walk, temperature: float, cost_weight: float, fault_price: float, steps: int) -> int:
    """Anneal on the weighted cost and the priced faults. If the cost has no weight, stop at no faults."""
    layout = walk.layout
    for step in range(steps):
        if cost_weight == 0 and walk.totals.faults == 0:
            return step
        turn = random_below(walk.stream, layout.rounds)
        party = random_below(walk.stream, len(layout.sizes))
        first, second = walk.groups[turn, party], _other_group(walk, turn, party)
        count = _choose_moving(walk, turn, party, second) if first != second else 0
        if count:
            tolerated = tolerance(walk.exponential, walk.stream, temperature)
            _try_exchange(walk, turn, count, first, second, cost_weight, fault_price, tolerated)
    return steps


@kernel
def jump_to(walk: Walk, plan: Ints) -> None:
    """Go to a plan, from an earlier one or from none."""
    layout, size = walk.layout, len(walk.layout.sizes)
    for turn in range(layout.rounds):
        for party in range(size):
            if walk.groups[turn, party] != NONE:
                _leave(walk, turn, party)
    walk.totals.cost = layout.base
    walk.totals.faults = 0
    for needed in layout.needs.counts:
        walk.totals.faults += BROKEN_RULE * layout.rounds * needed
    for turn in range(layout.rounds):
        for party in range(size):
            _join(walk, turn, party, plan[turn * size + party])
        for group in range(len(layout.least)):
            walk.imbalances[turn, group] = _imbalance(walk, turn, group)
            walk.totals.cost += walk.imbalances[turn, group]
            walk.totals.faults += _misfit(layout, group, walk.loads[turn, group])
    walk.best.moves_since[0] = len(plan) + 1  # More than its journal holds.
    _save_if_best(walk)


@inline
def _other_group(walk: Walk, turn: int, party: int) -> int:
    """Return the group of somebody whom the party is drawn to, or any group."""
    friend = _some_friend(walk, party) if random_below(walk.stream, 2) else NONE
    return int(
        random_below(walk.stream, len(walk.layout.least)) if friend == NONE else walk.groups[turn, friend]
    )


@inline
def _some_friend(walk: Walk, party: int) -> int:
    links = walk.layout.links
    start, end = links.graph.starts[party], links.graph.ends[party]
    arc = start + random_below(walk.stream, end - start)
    return int(links.graph.heads[arc]) if start < end and links.costs[arc] < 0 else NONE


@inline
def _choose_moving(walk: Walk, turn: int, party: int, second: int) -> int:
    """List the party, perhaps a friend, and as many others as keep the sizes. Return how many, or 0."""
    layout, first = walk.layout, walk.groups[turn, party]
    first_load, second_load = walk.loads[turn, first], walk.loads[turn, second]
    if len(layout.needs.counts) and random_below(walk.stream, 2):
        # Where no swap keeps everybody's friends, a person too many can wander on to an empty seat.
        walk.moving[0] = party
        return int(_may_move(walk, turn, party, first + second, 0))
    misfit = _misfit(layout, first, first_load) + _misfit(layout, second, second_load)
    friend = _some_friend(walk, party) if random_below(walk.stream, 4) == 0 else NONE
    count = flow = 0  # The flow is what the second group gains.
    while count < MOST_MOVING and _may_move(walk, turn, party, first + second, count):
        walk.moving[count] = party
        count += 1
        flow += layout.sizes[party] * (1 if walk.groups[turn, party] == first else -1)
        if count == 1 and friend != NONE and walk.groups[turn, friend] == first:
            party = friend
            continue
        fits = (
            _misfit(layout, first, first_load - flow) + _misfit(layout, second, second_load + flow) <= misfit
        )
        side = second if flow > 0 else first
        if fits and (flow <= 0 or not walk.counts[turn, side] or random_below(walk.stream, 2)):
            return count
        if not walk.counts[turn, side]:
            break
        party = walk.members[turn, side, random_below(walk.stream, walk.counts[turn, side])]
    return 0


@inline
def _may_move(walk: Walk, turn: int, party: int, both: int, count: int) -> bool:
    barred, target = walk.layout.barred, both - walk.groups[turn, party]
    is_refused = len(barred) > 0 and barred[party, target] > 0
    is_refused |= walk.counts[turn, target] + count >= walk.members.shape[2]
    for other in walk.moving[:count]:
        is_refused |= other == party
    return not is_refused


@inline
def _try_exchange(
    walk: Walk,
    turn: int,
    count: int,
    first: int,
    second: int,
    cost_weight: float,
    fault_price: float,
    tolerated: float,
) -> None:
    layout, totals = walk.layout, walk.totals
    cost, faults = totals.cost, totals.faults
    totals.faults -= _misfit(layout, first, walk.loads[turn, first]) + _misfit(
        layout, second, walk.loads[turn, second]
    )
    _change_sides(walk, turn, count, first + second)
    totals.faults += _misfit(layout, first, walk.loads[turn, first]) + _misfit(
        layout, second, walk.loads[turn, second]
    )
    of_first, of_second = _imbalance(walk, turn, first), _imbalance(walk, turn, second)
    totals.cost += of_first + of_second - walk.imbalances[turn, first] - walk.imbalances[turn, second]
    if cost_weight * (totals.cost - cost) + fault_price * (totals.faults - faults) > tolerated:
        _change_sides(walk, turn, count, first + second)
        totals.cost, totals.faults = cost, faults
        return
    walk.imbalances[turn, first], walk.imbalances[turn, second] = of_first, of_second
    for party in walk.moving[:count]:
        note_move(walk.best, turn * len(layout.sizes) + party)
    _save_if_best(walk)


@inline
def _save_if_best(walk: Walk) -> None:
    walk.totals.valid_visits += walk.totals.faults == 0
    if walk.totals.faults == 0 and walk.totals.cost < walk.best.cost[0]:
        save(walk.best, walk.plan, walk.totals.cost)


@inline
def _change_sides(walk: Walk, turn: int, count: int, both: int) -> None:
    for party in walk.moving[:count]:
        target = both - walk.groups[turn, party]
        _leave(walk, turn, party)
        _join(walk, turn, party, target)


@inline
def _leave(walk: Walk, turn: int, party: int) -> None:
    group, place = walk.groups[turn, party], walk.places[turn, party]
    walk.counts[turn, group] -= 1
    last = walk.members[turn, group, walk.counts[turn, group]]
    walk.members[turn, group, place], walk.places[turn, last] = last, place
    walk.groups[turn, party] = NONE
    _count(walk, turn, party, group, -1)


@inline
def _join(walk: Walk, turn: int, party: int, group: int) -> None:
    _count(walk, turn, party, group, 1)
    walk.members[turn, group, walk.counts[turn, group]] = party
    walk.places[turn, party] = walk.counts[turn, group]
    walk.counts[turn, group] += 1
    walk.groups[turn, party] = group


@inline
def _count(walk: Walk, turn: int, party: int, group: int, sign: int) -> None:
    """Count in or out all that a party has to do with the other members of a group."""
    layout = walk.layout
    links, needs, traits = layout.links, layout.needs, layout.traits
    cost = faults = 0
    for arc in range(links.graph.starts[party], links.graph.ends[party]):
        is_there = walk.groups[turn, links.graph.heads[arc]] == group
        cost += is_there * links.costs[arc]
        faults += is_there * links.faults[arc]
    for like in range(needs.starts[party], needs.starts[party + 1]):
        if walk.groups[turn, needs.partners[like]] == group:
            needy = needs.needy[like]
            faults -= walk.met[turn, needy] - (sign < 0) < needs.counts[needy]
            walk.met[turn, needy] += sign
    if layout.rounds > 1:
        cost += _count_meetings(walk, turn, party, group, sign) * layout.sizes[party] * int(layout.unit)
    for column in range(traits.scores.shape[1]):
        walk.sums[turn, group, column] += sign * traits.scores[party, column]
    for kind in traits.kinds[traits.starts[party] : traits.starts[party + 1]]:
        walk.tallies[turn, group, kind] += sign
    walk.loads[turn, group] += sign * layout.sizes[party]
    walk.totals.cost += sign * cost
    walk.totals.faults += sign * BROKEN_RULE * faults


@inline
def _count_meetings(walk: Walk, turn: int, party: int, group: int, sign: int) -> int:
    """Return the people of the group whom the party meets in another round too."""
    people = 0
    for place in range(walk.counts[turn, group]):
        other = walk.members[turn, group, place]
        times = np.int64(walk.meetings[party, other])
        people += (times > (sign < 0)) * walk.layout.sizes[other]
        walk.meetings[party, other] = walk.meetings[other, party] = times + sign
    return people


@inline
def _imbalance(walk: Walk, turn: int, group: int) -> int:
    traits = walk.layout.traits
    total = 0.0
    for column in range(traits.scores.shape[1]):
        total += walk.sums[turn, group, column] ** 2
    load = min(walk.loads[turn, group], len(traits.most) - 1)
    misses = 0
    for kind in range(traits.most.shape[1]):
        tally = walk.tallies[turn, group, kind]
        misses += max(0, tally - traits.most[load, kind], traits.fewest[load, kind] - tally)
    return int((total + misses) * walk.layout.unit)


@inline
def _misfit(layout: Layout, group: int, load: int) -> int:
    return int(max(0, load - layout.most[group], layout.least[group] - load))
