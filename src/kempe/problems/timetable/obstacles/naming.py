"""Exams, rooms and rules as an explanation lists them."""

from collections.abc import Iterable

from kempe.inputs.sessions.rooms import Rooms
from kempe.inputs.sessions.rules import Rule, spelled
from kempe.wording import abridged
from ..instance import Session

MOST_NAMED = 100


def named(session: Session, exams: Iterable[int]) -> str:
    return abridged([repr(session.exams[exam]) for exam in exams], MOST_NAMED)


def named_rooms(rooms: Rooms, chosen: Iterable[int]) -> str:
    names = [repr(rooms.names[room]) for room in chosen]
    return f"the {'room' if len(names) == 1 else 'rooms'} {abridged(names, MOST_NAMED)}"


def named_rules(session: Session, rules: Iterable[Rule]) -> str:
    names = [spelled(rule, session.exams) for rule in rules]
    return f"the {'rule' if len(names) == 1 else 'rules'} {abridged(names, MOST_NAMED)}"
