"""The state of an annealing that counts changes, and the legs that it shares with its rivals."""

import math
from typing import NamedTuple

import numpy as np

from kempe.graph.adjacency import inverse
from kempe.kernels import NONE, Floats, Ints, Longs, ints, kernel_state, record
from kempe.kernels.indexed_set import IndexedSet, set_of
from kempe.kernels.random import new_stream
from kempe.search.annealing.cooling import EXPONENTIAL
from kempe.search.work import Rng
from kempe.variations.protocol import Brief
from ..methods.ring import Ring, ring_of
from ..space import Space
from .layout import Layout


class Tally:
    length: float  # Of the allowed legs.
    faults: int  # Forbidden legs.
    changes: int
    missing: int  # Of the least distance, summed over the rivals.
    fault_price: float
    change_price: float  # Of each over the limit.
    distance_price: float
    best_length: float
    best_changes: int  # If it lowers them; otherwise 0.
    is_unsaved: int  # Whether the tour is the best so far, and has not been copied.


@kernel_state
class Walk(NamedTuple):
    space: Space
    near: Ints
    gap: int
    uncut: Ints
    successors: Ints  # In the earlier order. Empty if changes do not count.
    new_count: int
    lowers_changes: bool
    most_changes: int
    rivals: Ints  # Each city's successor in each rival.
    least_distance: int
    ring: Ring
    distances: Ints  # To the rivals.
    trial_distances: Ints
    focus: IndexedSet  # Cities that are new, or may have a changed or a forbidden leg.
    tally: Tally
    best: Ints
    exponential: Floats
    stream: Longs


def new_walk(layout: Layout, tour: Ints, brief: Brief, rng: Rng) -> Walk:
    """Return the state at a tour. Its prices are yet to be set."""
    counts_changes = layout.has_earlier and (brief.lowers_changes or brief.most_changes < layout.size)
    rivals = ints((layout.size, len(brief.rivals)))
    for index, rival in enumerate(map(layout.as_tour, brief.rivals)):
        rivals[:, index] = np.roll(rival, -1)[inverse(rival)]
    distances = _distances(layout, tour, rivals)
    legs = layout.legs(tour)
    is_forbidden = np.isinf(legs)
    in_focus = np.zeros(layout.size, np.bool_)
    in_focus[tour[is_forbidden]] = True
    tally = record(Tally)
    if counts_changes:
        in_focus[tour[layout.successors[tour] != np.roll(tour, -1)]] = True
        tally.changes = len(layout.changed(tour))
    tally.length = math.fsum(legs[~is_forbidden].tolist())
    tally.faults = int(is_forbidden.sum())
    tally.missing = int(np.maximum(brief.least_distance - distances, 0).sum())
    tally.best_length = math.inf
    tally.best_changes = layout.size + 1
    return Walk(
        space=layout.space,
        near=layout.near,
        gap=layout.gap,
        uncut=layout.uncut,
        successors=layout.successors if counts_changes else ints(0),
        new_count=len(layout.new),
        lowers_changes=brief.lowers_changes,
        most_changes=0 if brief.lowers_changes else int(min(brief.most_changes, layout.size)),
        rivals=rivals,
        least_distance=brief.least_distance,
        ring=ring_of(tour),
        distances=distances,
        trial_distances=distances.copy(),
        focus=set_of(in_focus),
        tally=tally,
        best=np.full(layout.size, NONE, np.int32),
        exponential=EXPONENTIAL,
        stream=new_stream(rng),
    )


def _distances(layout: Layout, tour: Ints, rivals: Ints) -> Ints:
    """Return how many of the tour's legs each rival lacks."""
    following = np.roll(tour, -1)
    lacks = rivals[tour] != following[:, None]
    if not layout.space.is_directed:
        lacks &= rivals[following] != tour[:, None]
    is_real = (tour != layout.gap) & (following != layout.gap)
    return np.array(lacks[is_real].sum(axis=0), np.int32)
