"""Plans to start from. They may break rules."""

import itertools

import numpy as np

from kempe.kernels import NONE, Ints, Longs, ints, longs
from kempe.search.work import Rng
from ..layout import Layout

HAS_ENOUGH, HAS_ENEMY, IS_FULL = 2, 4, 16  # Each objection to a group outweighs those before it.
MOST_FIELD_ELEMENTS = 256


def greedy_plan(layout: Layout, rng: Rng) -> Ints:
    """In each round, let each party take the emptiest group, the most restricted and the largest first."""
    graph = layout.links.graph
    tails = np.repeat(np.arange(layout.size), graph.degrees)
    enemies = np.bincount(tails, layout.links.faults, layout.size)
    barred_counts = layout.barred.sum(axis=1, dtype=np.int64) if len(layout.barred) else longs(layout.size)
    plan = ints((layout.rounds, layout.size), NONE)
    for groups in plan:
        loads = longs(layout.k)
        for party in np.lexsort((rng.random(layout.size), -enemies, -layout.sizes, -barred_counts)).tolist():
            objections = loads / layout.most
            objections += HAS_ENOUGH * (loads >= layout.least)
            objections += IS_FULL * (loads + layout.sizes[party] > layout.most)
            if enemies[party]:
                arcs = slice(graph.starts[party], graph.ends[party])
                theirs = groups[graph.heads[arcs][layout.links.faults[arcs] > 0]]
                objections[theirs[theirs != NONE]] += HAS_ENEMY
            if barred_counts[party]:
                objections[layout.barred[party] > 0] = np.inf
            groups[party] = objections.argmin()
            loads[groups[party]] += layout.sizes[party]
    return plan.ravel()


def transversal_plan(layout: Layout) -> Ints:
    """Return rounds from the lines of an affine plane, which have no repeats if k is a prime power.

    The parties stand in columns of k. In each round a group takes one of each column, along a line of that
    round's slope. One more round cuts the columns themselves into groups.
    """
    k = layout.k
    columns, rows = np.divmod(np.arange(layout.size), k)
    add, multiply = _field(k)
    rounds = [add[rows, multiply[slope, columns % k]] for slope in range(min(k, layout.rounds))]
    rounds.append(np.arange(layout.size) * k // layout.size)
    return np.concatenate(list(itertools.islice(itertools.cycle(rounds), layout.rounds))).astype(np.int32)


def _field(order: int) -> tuple[Longs, Longs]:
    """Return the tables of sums and products in the finite field, or else modulo the order."""
    elements = np.arange(order)
    prime = next((factor for factor in range(2, order) if order % factor == 0), order)
    degree = next((power for power in range(2, order) if prime**power == order), None)
    if degree is None or order > MOST_FIELD_ELEMENTS:
        return (elements[:, None] + elements) % order, elements[:, None] * elements % order
    places = prime ** np.arange(degree)
    digits = elements[:, None] // places % prime  # An element is a polynomial with these coefficients.
    add = (digits[:, None] + digits) % prime @ places
    for remainder in digits:  # What x to the degree equals. One that leaves no divisors of 0 makes a field.
        times_power, product = digits, longs((order, order, degree))
        for power in range(degree):
            product += digits[:, None, power, None] * times_power
            times_power = (
                np.pad(times_power[:, :-1], ((0, 0), (1, 0))) + times_power[:, -1:] * remainder
            ) % prime
        if (multiply := product % prime @ places)[1:, 1:].all():
            break
    return add, multiply
