"""Exams, rooms and rules as an explanation lists them."""

from collections.abc import Iterable, Sequence

from kempe.inputs.sessions.rooms import Rooms
from kempe.inputs.sessions.rules import Rule, spelled
from kempe.wording import listing
from ..instance import Session

MOST_NAMED = 100


def named(session: Session, exams: Iterable[int]) -> str:
    return _listed([repr(session.exams[exam]) for exam in exams])


def named_rooms(rooms: Rooms, chosen: Iterable[int]) -> str:
    names = [repr(rooms.names[room]) for room in chosen]
    return f"the {'room' if len(names) == 1 else 'rooms'} {_listed(names)}"


def named_rules(session: Session, rules: Iterable[Rule]) -> str:
    names = [spelled(rule, session.exams) for rule in rules]
    return f"the {'rule' if len(names) == 1 else 'rules'} {_listed(names)}"


def _listed(names: Sequence[str]) -> str:
    return listing(names if len(names) <= MOST_NAMED else [*names[:MOST_NAMED], "more"])
