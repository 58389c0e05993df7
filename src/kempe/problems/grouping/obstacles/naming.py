"""People and groups as an explanation lists them."""

from collections.abc import Iterable

from kempe.wording import abridged, listing
from ..instance import Gathering, Groups

MOST_NAMED = 30


def named(gathering: Gathering, people: Iterable[int]) -> str:
    return abridged([repr(gathering.people[person]) for person in people], MOST_NAMED)


def any_of(groups: Groups, chosen: Iterable[int]) -> str:
    return "group " + listing((repr(groups.names[group]) for group in chosen), "or")


def sizes_of(groups: Groups) -> str:
    return listing(sorted({min(groups.least), max(groups.most)}), "to")
