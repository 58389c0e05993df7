"""What simple counting shows: too few seats, or rules that contradict each other."""

from collections.abc import Sequence

import numpy as np

from kempe.errors import ImpossibleError
from kempe.graph.joining import joined_labels, shortest_link
from kempe.wording import counted, option
from ..instance import Gathering, Pair
from ..layout import barred_groups, parties_of
from .naming import any_of, named, sizes_of

MOST_PATTERNS = 1000  # Of allowed groups, to count the seats of.


def check_plain_obstacles(gathering: Gathering) -> None:
    """Raise if simple counting shows that there is no plan."""
    count, groups = len(gathering.people), gathering.groups
    people = f"there are {counted(count, 'person')}"
    if count > sum(groups.most):
        raise ImpossibleError(f"{people}, and the groups have {counted(sum(groups.most), 'seat')}")
    if count < sum(groups.least):
        raise ImpossibleError(f"{people}, and the groups need {sum(groups.least):,}")
    _check_those_together(gathering, gathering.together, "must be together")
    if gathering.lists:
        _check_allowed_groups(gathering)
    _check_party_sizes(gathering)
    if gathering.min_likes:
        _check_friends(gathering)


def _check_those_together(gathering: Gathering, pairs: Sequence[Pair], reason: str) -> None:
    labels = np.unique(joined_labels(len(gathering.people), pairs), return_inverse=True)[1]
    for one, other in gathering.apart:
        if labels[one] == labels[other]:
            linked = named(gathering, [one, *(person for _, person in shortest_link(pairs, one, other))])
            raise ImpossibleError(f"{linked} {reason}, but {named(gathering, (one, other))} must be apart")
    sizes = np.bincount(labels)
    seats = np.full(len(sizes), max(gathering.groups.most))
    if gathering.lists:
        seats = np.where(barred_groups(gathering, labels), 0, gathering.groups.most).max(axis=1)
    if (sizes <= seats).all():
        return
    label = int(np.argmax(sizes > seats))
    people = named(gathering, np.flatnonzero(labels == label).tolist())
    if sizes[label] == 1:
        raise ImpossibleError(f"{people} is allowed no group")
    if not seats[label]:
        raise ImpossibleError(f"{people} {reason}, and no group is allowed to all of them")
    limit = f"no group for them has more than {counted(seats[label], 'seat')}"
    raise ImpossibleError(f"the {sizes[label]:,} people {people} {reason}, and {limit}")


def _check_allowed_groups(gathering: Gathering) -> None:
    """Raise if those who may only join some groups overfill them, or too few may join a group."""
    party_of, groups = parties_of(gathering), gathering.groups
    barred = barred_groups(gathering, party_of)[party_of] > 0
    for pattern in np.unique(barred, axis=0)[:MOST_PATTERNS]:
        confined = np.flatnonzero(barred[:, pattern].all(axis=1)).tolist()
        seats = int(np.array(groups.most)[~pattern].sum())
        if len(confined) > seats:
            people = f"the {len(confined):,} people {named(gathering, confined)}"
            where = any_of(groups, np.flatnonzero(~pattern).tolist())
            raise ImpossibleError(f"{people} must be in {where}, with {counted(seats, 'seat')}")
    for group, welcome in enumerate((~barred).sum(axis=0).tolist()):
        if welcome < groups.least[group]:
            need = f"{any_of(groups, [group])} needs {counted(groups.least[group], 'person')}"
            raise ImpossibleError(f"{need}, and only {welcome:,} may join it")


def _check_party_sizes(gathering: Gathering) -> None:
    """Raise if too many parties are large, or too few are of an odd size."""
    party_of = parties_of(gathering)
    sizes = np.bincount(party_of)
    least, most = np.array(gathering.groups.least), np.array(gathering.groups.most)
    advice = f"allow other sizes with {option('size')} or a table of seats"
    for size in np.unique(sizes[sizes > 1]).tolist():
        large, places = np.count_nonzero(sizes >= size), int((most // size).sum())
        if large > places:
            people = named(gathering, np.flatnonzero(sizes[party_of] >= size).tolist())
            fault = f"{people} make {large:,} parties of {size} or more"
            raise ImpossibleError(f"{fault}, and the groups can seat only {places:,} such; {advice}")
    odd = np.count_nonzero(sizes % 2)  # A group needs such a party to have an odd size.
    if not (least + least % 2).sum() - odd <= sizes.sum() <= (most - most % 2).sum() + odd:
        fault = f"groups of {sizes_of(gathering.groups)} need more single people or odd parties"
        raise ImpossibleError(f"{fault} than the {odd:,} that there are; {advice}")


def _check_friends(gathering: Gathering) -> None:
    """Raise if somebody's likes are too few, or those who need all of theirs cannot be together."""
    liked = gathering.liked_by_each()
    apart = {*gathering.apart, *(pair[::-1] for pair in gathering.apart)}
    seats = max(gathering.groups.most)
    forced = list(gathering.together)
    for person, needed in gathering.min_likes.items():
        possible = {other for other in liked[person] if (person, other) not in apart}
        who = f"{gathering.people[person]!r} needs {needed} of those they like"
        if len(possible) < needed:
            raise ImpossibleError(
                f"{who}, but must be apart from {named(gathering, sorted(liked[person] - possible))}"
            )
        if needed >= seats:
            raise ImpossibleError(f"{who}, and no group has more than {counted(seats, 'seat')}")
        if len(possible) == needed:
            forced += [(person, other) for other in sorted(possible)]
    _check_those_together(gathering, forced, f"must be together for {option('min_likes')}")
