"""An earlier plan of groups, for `near`."""

from typing import Any

from kempe.errors import InputError
from kempe.inputs.people.groups import GROUPS_SHOWN, group_entries, round_entries, rounds_named
from kempe.inputs.recognition import is_collection
from kempe.inputs.side_data.candidates import Candidate
from kempe.inputs.side_data.further_sheets import question_further_sheets
from kempe.inputs.side_data.label_lists import LabelIndex
from kempe.inputs.side_data.records import Entry
from kempe.inputs.tables.cells import is_blank
from kempe.problems.earlier import earlier_assignment, remark, under_todays_names
from kempe.variations.protocol import Earlier
from kempe.wording import counted
from .instance import Gathering


def read_earlier_plan(gathering: Gathering, candidate: Candidate) -> Earlier:
    """Rounds are matched from the first. Later ones are left out, and new ones have None."""
    candidate = candidate._replace(gone={})
    index = LabelIndex(gathering.groups.names, "group")
    cells = _cells_by_round(gathering, candidate, index)
    question_further_sheets(candidate, GROUPS_SHOWN)
    rounds = gathering.round_count
    earlier_rounds = max(map(len, cells.values()), default=rounds)
    if earlier_rounds != rounds:
        remark(f"it has {counted(earlier_rounds, 'round')}, not {rounds}; they are matched from the first")
    padded = {person: [*own, *[None] * rounds][:rounds] for person, own in cells.items()}
    groups = {
        person: own[0] if gathering.rounds is None else own
        for person, own in under_todays_names(candidate, index, padded, named_by="groups").items()
        if own.count(None) < rounds
    }
    return earlier_assignment(candidate, gathering.people, groups, "person")


def _cells_by_round(gathering: Gathering, candidate: Candidate, index: LabelIndex) -> dict[int, list[Any]]:
    """Return each person's cell in each round, or None where it is empty."""
    if rounds := rounds_named(candidate):
        entries = round_entries(candidate, gathering.finder, rounds)
    else:
        entries = group_entries(candidate, gathering.finder)
    cells: dict[int, list[Any]] = {}
    for entry in entries:
        own = [None if is_blank(cell) else cell for cell in _rounds_of(entry, gathering, index)]
        if own.count(None) < len(own) and cells.setdefault(entry.label, own) != own:
            label = candidate.with_gone(gathering.people)[entry.label]
            raise InputError(f"{entry.where}: {label!r} is listed twice, with different groups")
    return cells


def _rounds_of(entry: Entry, gathering: Gathering, index: LabelIndex) -> list[Any]:
    if len(entry.cells) > 1:
        return entry.cells
    if is_collection(cell := entry.cells[0]):
        return list(cell)
    return [cell] if gathering.rounds is None else index.parts(cell)
