"""People, their groups, rules and wishes, read and checked."""

import heapq
import math
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from kempe.errors import ImpossibleError, InputError
from kempe.graph.joining import joined_labels
from kempe.graph.limits import require_memory
from kempe.inputs.hints import Hints
from kempe.inputs.ledger import report
from kempe.inputs.people.columns import Categories, Numbers
from kempe.inputs.people.groups import MAX_SEATS, read_groups
from kempe.inputs.people.names import PersonIndex
from kempe.inputs.people.reader import PeopleReader
from kempe.inputs.people.wishes import Wish
from kempe.inputs.side_data.candidates import mismatch_as_bad_input
from kempe.kernels import Bytes, Ints
from kempe.long_runs.fingerprints import Fields
from kempe.search.parameters import whole_number
from kempe.wording import counted, option
from .parameters import GroupParameters

MAX_ROUNDS = 100

Pair = tuple[int, int]


class Groups(NamedTuple):
    names: Sequence[Hashable]
    least: Sequence[int]
    most: Sequence[int]


class Wishes(NamedTuple):
    people: Ints
    others: Ints
    strengths: Sequence[float]  # Above 0 for a like, and below for a dislike.
    are_mutual: Bytes


class Gathering(NamedTuple):
    people: Sequence[Hashable]
    groups: Groups
    together: Sequence[Pair]
    apart: Sequence[Pair]
    lists: Mapping[int, set[int]]  # The groups that each restricted person may join.
    wishes: Wishes
    min_likes: Mapping[int, int]  # The likes that must be met for each person who needs some.
    numbers: Sequence[Numbers]
    categories: Sequence[Categories]
    rounds: int | None
    # These do not decide which answers are good.
    finder: PersonIndex
    details: Mapping[str, Sequence[Any]]  # The input's other columns.
    names: Sequence[Any] | None  # If the labels are ids.

    @property
    def identity(self) -> Fields:
        fields = Fields(self._asdict())
        del fields["finder"], fields["details"], fields["names"]
        fields["numbers"] = [column.values for column in self.numbers]
        fields["categories"] = [column.codes for column in self.categories]
        return fields

    @property
    def round_count(self) -> int:
        return self.rounds or 1

    def shown(self, person: int) -> Hashable:
        """Return what a card calls a person."""
        return self.people[person] if self.names is None else f"{self.names[person]} ({self.people[person]})"

    def liked_by_each(self) -> dict[int, set[int]]:
        """Return whom each person likes, if anybody."""
        wishes = self.wishes
        liked: dict[int, set[int]] = {}
        rows = zip(
            wishes.people.tolist(), wishes.others.tolist(), wishes.strengths, wishes.are_mutual, strict=True
        )
        for person, other, strength, is_mutual in rows:
            if strength > 0:
                liked.setdefault(person, set()).add(other)
                if is_mutual:
                    liked.setdefault(other, set()).add(person)
        return liked


def read_gathering(source: Any, parameters: GroupParameters, hints: Hints) -> Gathering:
    size, min_likes, rounds = (
        None if (value := getattr(parameters, name)) is None else whole_number(option(name), value, low, high)
        for name, low, high in (
            ("size", 1, MAX_SEATS),
            ("min_likes", 0, MAX_SEATS),
            ("rounds", 1, MAX_ROUNDS),
        )
    )
    with mismatch_as_bad_input():
        reader = PeopleReader(source, vars(parameters), hints)
        people = reader.roster.people
        together = reader.pairs("together")
        groups = _groups(reader.groups, size, len(people), together)
        balanced = reader.balanced()
        gathering = Gathering(
            people=people,
            groups=groups,
            together=together,
            apart=reader.pairs("apart"),
            lists=_lists(reader, groups.names),
            wishes=_as_arrays([*reader.roster.wishes, *reader.wishes("likes"), *reader.wishes("dislikes")]),
            min_likes={},
            numbers=[column for column in balanced if isinstance(column, Numbers)],
            categories=[column for column in balanced if isinstance(column, Categories)],
            rounds=rounds,
            finder=reader.roster.finder,
            details=reader.details(),
            names=reader.roster.names,
        )
    _require_memory(gathering)
    report(_counts(gathering))
    return gathering._replace(min_likes=_likes_to_meet(gathering, min_likes)) if min_likes else gathering


def _as_arrays(wishes: Sequence[Wish]) -> Wishes:
    kept = [wish for wish in wishes if wish.strength]
    return Wishes(
        people=np.array([wish.person for wish in kept], np.int32),
        others=np.array([wish.other for wish in kept], np.int32),
        strengths=[wish.strength for wish in kept],
        are_mutual=np.array([wish.is_mutual for wish in kept], np.uint8),
    )


def _groups(given: Any, size: int | None, count: int, together: Sequence[Pair]) -> Groups:
    if given is None:
        if size is None:
            raise InputError(f"group needs {option('groups')} or {option('size')}")
        return _fewest_groups(size, np.bincount(joined_labels(count, together)))
    names, most, least = read_groups(given)
    k = len(names)
    if most is not None and least is not None:
        if size is not None:
            raise InputError(f"the groups have their own seats, so {option('size')} does not apply")
        return Groups(
            names, least, [min(seats, max(count, fewest)) for seats, fewest in zip(most, least, strict=True)]
        )
    if size is not None:
        return Groups(names, [0] * k, [min(size, count)] * k)
    return Groups(names, [count // k] * k, [math.ceil(count / k)] * k)


def _fewest_groups(size: int, parties: Any) -> Groups:
    """Return as few groups as take the parties if the largest go first, each into the emptiest.

    None is to be emptier than the emptiest of those, so without parties they are even.
    """
    largest_first = sorted(parties[parties > 0].tolist(), reverse=True)
    count = sum(largest_first)
    k = max(math.ceil(count / size), sum(2 * party > size for party in largest_first))
    while max(loads := _loads_when_spread(largest_first, k)) > max(size, largest_first[0]):
        k += max(1, k // 1000)
    is_even = largest_first[0] == 1
    least = min(min(loads), max(1, count // k - largest_first[0] + 1))
    return Groups(range(1, k + 1), [least] * k, [max(loads) if is_even else min(size, count)] * k)


def _loads_when_spread(parties: Sequence[int], k: int) -> list[int]:
    loads = [0] * k
    for party in parties:
        heapq.heapreplace(loads, loads[0] + party)
    return loads


def _lists(reader: PeopleReader, names: Sequence[Hashable]) -> dict[int, set[int]]:
    lists = reader.lists("allowed", names)
    for person, groups in reader.lists("fixed", names).items():
        who = repr(reader.roster.people[person])
        if len(groups) != 1:
            raise InputError(
                f"{option('fixed')} gives {who} {len(groups)} groups; for a choice, use {option('allowed')}"
            )
        if not groups <= lists.get(person, groups):
            raise ImpossibleError(
                f"{who} is fixed to group {names[min(groups)]!r}, which they are not allowed"
            )
        lists[person] = groups
    return lists


def _likes_to_meet(gathering: Gathering, min_likes: int) -> dict[int, int]:
    liked = gathering.liked_by_each()
    if not liked:
        raise InputError(f"{option('min_likes')} needs {option('likes')}")
    return {person: min(min_likes, len(others)) for person, others in sorted(liked.items())}


def _require_memory(gathering: Gathering) -> None:
    count, k = len(gathering.people), len(gathering.groups.names)
    kinds = sum(len(column.kinds) for column in gathering.categories)
    most = max(gathering.groups.most)
    cells = (
        gathering.round_count * k * (kinds + most) + 4 * most * kinds + (count * k if gathering.lists else 0)
    )
    meetings = count**2 if gathering.round_count > 1 else 0
    require_memory(2 * (4 * cells + meetings), f"a plan for {count:,} people in {counted(k, 'group')}")


def _counts(gathering: Gathering) -> str:
    likes = sum(strength > 0 for strength in gathering.wishes.strengths)
    party_sizes = np.bincount(joined_labels(len(gathering.people), gathering.together))
    counts = {
        "like": likes,
        "dislike": len(gathering.wishes.strengths) - likes,
        "party": int(np.count_nonzero(party_sizes > 1)),
    }
    parts = [
        counted(len(gathering.people), "person"),
        *(counted(count, noun) for noun, count in counts.items() if count),
    ]
    if gathering.apart:
        parts.append(f"{counted(len(gathering.apart), 'pair')} apart")
    return ", ".join(parts)
