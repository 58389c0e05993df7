"""Limits on the changes from an earlier answer, and on the nearness to rival answers.

The search may pass them at a price. A task is changed if it is not in its own ring. The distance from a rival
must not depend on which ring holds which trip, so it counts the tasks that are parted from most of their
*group*, which is their trip in that rival. That is never more than the partition distance.
"""

from typing import NamedTuple

import numpy as np

from kempe.kernels import NONE, Floats, Ints, Longs, inline, ints, kernel_state, outline, record
from kempe.kernels.indexed_set import IndexedSet, include, new_set
from kempe.kernels.random import random_fraction
from .trips import RING, Trips

NO_RING = 0  # The own ring of a task whose earlier trip has none. Rings are numbered after the tasks.
COMMITTED, TRIED = range(2)  # The columns of the counts for groups and rivals.


class Tally:
    changes: int
    changes_so_far: int  # While the removed tasks return.
    most_changes: int  # Any more have a price.
    best_changes: int  # The most that a new best answer may have.
    lowers_changes: bool  # An answer with fewer is then better, whatever it costs.
    change_price: float
    least_distance: int
    steps_within: int  # Since the prices were last adapted: steps that end within the limit on changes.
    focused: int


@kernel_state
class Limits(NamedTuple):
    tally: Tally
    own_rings: Ints  # [task]: of its earlier trip, or NONE if it is new.
    groups: Ints  # [task, rival]
    rival_of: Ints  # [group]
    group_starts: Ints  # [group]: in the members.
    members: Ints
    main_rings: Ints  # [group, column]: the ring with most of its tasks.
    parted: Ints  # [group, column]: its tasks in other rings.
    distances: Ints  # [rival, column]
    prices: Floats  # [rival]: of each task by which it is too near.
    tolls: Floats  # [rival]: in this step, for returning a task to the main ring of its group.
    steps_away: Ints  # [rival]: steps that end far enough from it.
    touched: IndexedSet  # Groups.
    counts: Ints  # Scratch: [ring].
    focus: Ints  # The first `tally.focused` are tasks around which half of the strings are removed.


def new_limits(own_rings: Ints, rival_trips: Ints, nodes: int) -> Limits:
    """Return limits that are still to be counted, given [task, rival]: its trip there."""
    task_count, rivals = rival_trips.shape
    group_counts = 1 + rival_trips.max(axis=0, initial=0)
    groups = np.ascontiguousarray(rival_trips + np.cumsum(group_counts) - group_counts, np.int32)
    size = int(group_counts.sum())
    order = np.argsort(groups, axis=None, kind="stable")
    return Limits(
        tally=record(Tally),
        own_rings=own_rings,
        groups=groups,
        rival_of=np.repeat(np.arange(rivals, dtype=np.int32), group_counts),
        group_starts=np.searchsorted(groups.ravel()[order], np.arange(size + 1)).astype(np.int32),
        members=np.repeat(np.arange(task_count, dtype=np.int32), rivals)[order],
        main_rings=ints((size, 2)),
        parted=ints((size, 2)),
        distances=ints((rivals, 2)),
        prices=np.zeros(rivals),
        tolls=np.zeros(rivals),
        steps_away=ints(rivals),
        touched=new_set(size),
        counts=ints(nodes),
        focus=ints(task_count),
    )


def no_limits() -> Limits:
    return new_limits(ints(0), ints((0, 0)), 0)


def count_afresh(limits: Limits, rings: Ints) -> None:
    """Count the changes and the distances, given each task's ring."""
    limits.tally.changes = int(np.count_nonzero((limits.own_rings != NONE) & (limits.own_rings != rings)))
    for group, members in enumerate(np.split(limits.members, limits.group_starts[1:])[:-1]):
        used, counts = np.unique(rings[members], return_counts=True)
        limits.main_rings[group] = used[counts.argmax()]
        limits.parted[group] = len(members) - counts.max()
    limits.distances[:] = np.bincount(limits.rival_of, limits.parted[:, COMMITTED])[:, None]


@inline
def _is_changed(limits: Limits, task: int, ring: int) -> bool:
    return bool(limits.own_rings[task] != NONE and limits.own_rings[task] != ring)


@outline
def set_tolls(limits: Limits, trips: Trips, removed: Ints, stream: Longs) -> None:
    """Prepare for the return of the removed tasks.

    Only some of them have to leave their groups, so a random share of a rival's price is asked.
    """
    tally = limits.tally
    tally.changes_so_far = tally.changes
    for task in removed:
        tally.changes_so_far -= _is_changed(limits, task, trips.old_links[task, RING])
    share = random_fraction(stream)
    for rival in range(len(limits.prices)):
        distance = limits.distances[rival, COMMITTED]
        for task in removed:
            distance -= (
                trips.old_links[task, RING] != limits.main_rings[limits.groups[task, rival], COMMITTED]
            )
        limits.tolls[rival] = share * limits.prices[rival] if distance < tally.least_distance else 0.0


@inline
def toll(limits: Limits, task: int, ring: int) -> float:
    """Return the charge for returning a task to a ring."""
    tally = limits.tally
    charge = 0.0
    if tally.changes_so_far >= tally.most_changes and _is_changed(limits, task, ring):
        charge = tally.change_price
    for rival in range(len(limits.tolls)):
        if limits.main_rings[limits.groups[task, rival], COMMITTED] == ring:
            charge += limits.tolls[rival]
    return charge


@inline
def note_return(limits: Limits, task: int, ring: int) -> None:
    limits.tally.changes_so_far += _is_changed(limits, task, ring)


@inline
def note_step(limits: Limits) -> None:
    limits.tally.steps_within += limits.tally.changes <= limits.tally.most_changes
    for rival in range(len(limits.steps_away)):
        limits.steps_away[rival] += limits.distances[rival, COMMITTED] >= limits.tally.least_distance


@outline
def judge(limits: Limits, trips: Trips, is_cheapest: bool, most_rise: float) -> tuple[bool, bool]:
    """Return whether the tried trips are the best so far, and whether they are kept.

    `is_cheapest` says whether they would be the best without the limits. The charges may rise by `most_rise`.
    """
    tally = limits.tally
    changes = _recount(limits, trips)
    excess = max(changes, tally.most_changes) - max(tally.changes, tally.most_changes)
    rise = tally.change_price * excess
    is_far_enough = True
    for rival in range(len(limits.prices)):
        lack = max(0, tally.least_distance - limits.distances[rival, TRIED])
        earlier_lack = max(0, tally.least_distance - limits.distances[rival, COMMITTED])
        rise += limits.prices[rival] * (lack - earlier_lack)
        is_far_enough = is_far_enough and lack == 0
    has_fewest = tally.lowers_changes and changes < tally.best_changes and not trips.totals.overloaded
    is_best = is_far_enough and (has_fewest or (is_cheapest and changes <= tally.best_changes))
    is_kept = is_best or rise <= most_rise
    if is_kept:
        tally.changes = changes
        _copy_counts(limits, TRIED, COMMITTED)
    else:
        _copy_counts(limits, COMMITTED, TRIED)
    if is_best and tally.lowers_changes:
        tally.best_changes = changes
    return is_best, is_kept


@inline
def _recount(limits: Limits, trips: Trips) -> int:
    """Bring the tried distances up to date, and return the changes."""
    changes = limits.tally.changes
    for node in trips.changed.members[: trips.changed.size[0]]:
        ring, old_ring = trips.links[node, RING], trips.old_links[node, RING]
        if ring != old_ring:
            changes += int(_is_changed(limits, node, ring)) - int(_is_changed(limits, node, old_ring))
            for group in limits.groups[node]:
                include(limits.touched, group)
    for group in limits.touched.members[: limits.touched.size[0]]:
        _recount_group(limits, trips, group)
    return changes


@inline
def _recount_group(limits: Limits, trips: Trips, group: int) -> None:
    members = limits.members[limits.group_starts[group] : limits.group_starts[group + 1]]
    most = 0
    for task in members:
        ring = trips.links[task, RING]
        limits.counts[ring] += 1
        if limits.counts[ring] > most:
            most = limits.counts[ring]
            limits.main_rings[group, TRIED] = ring
    for task in members:
        limits.counts[trips.links[task, RING]] = 0
    parted = len(members) - most
    limits.parted[group, TRIED] = parted
    limits.distances[limits.rival_of[group], TRIED] += parted - limits.parted[group, COMMITTED]


@inline
def _copy_counts(limits: Limits, source: int, target: int) -> None:
    for group in limits.touched.members[: limits.touched.size[0]]:
        limits.main_rings[group, target] = limits.main_rings[group, source]
        limits.parted[group, target] = limits.parted[group, source]
        limits.touched.place[group] = 0
    limits.touched.size[0] = 0
    for rival in range(len(limits.distances)):
        limits.distances[rival, target] = limits.distances[rival, source]
