"""A plan as the tables that its documents share. Where there are rounds, a table's first column has them."""

import collections
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from kempe.inputs.side_data.candidates import load_candidate
from kempe.inputs.tables.cells import is_blank
from kempe.labels import natural_key
from kempe.outputs.workbook import number_cell
from kempe.search.result import Result
from kempe.search.showing.tables import AnswerTable
from ..check import meetings, parse_plan, unmet_wishes
from ..instance import Gathering

MOST_KINDS = 30  # Of one column, to count in the totals.


class PlanTables:
    def __init__(self, gathering: Gathering, result: Result[Any]) -> None:
        self.gathering = gathering
        self.plan = parse_plan(gathering, load_candidate(result))
        self._by_name = sorted(
            range(len(gathering.people)), key=lambda person: natural_key(gathering.people[person])
        )

    def members(self, turn: int) -> list[list[int]]:
        """Return each group's people, in the order of their names."""
        members: list[list[int]] = [[] for _ in self.gathering.groups.names]
        for person in self._by_name:
            members[self.plan[turn, person]].append(person)
        return members

    def by_group(self) -> AnswerTable:
        gathering = self.gathering
        rows = [
            (turn + 1, name, gathering.people[person], *self._details(person))
            for turn in range(len(self.plan))
            for name, people in zip(gathering.groups.names, self.members(turn), strict=True)
            for person in people
        ]
        return self._with_rounds(("group", "person", *gathering.details), rows)

    def by_name(self) -> AnswerTable:
        gathering = self.gathering
        rounds = [f"round {turn + 1}" for turn in range(len(self.plan))] if gathering.rounds else ["group"]
        rows = [
            (
                gathering.people[person],
                *(gathering.groups.names[group] for group in self.plan[:, person]),
                *self._details(person),
            )
            for person in self._by_name
        ]
        return AnswerTable(("person", *rounds, *gathering.details), rows)

    def totals(self) -> AnswerTable:
        gathering = self.gathering
        header = ["group", "people", *(f"mean {column.name}" for column in gathering.numbers)]
        for column in gathering.categories:
            header += [f"{column.name}: {kind}" for kind in column.kinds[:MOST_KINDS]]
        rows = [
            (turn + 1, name, len(people), *self._means(people), *self._counts(people))
            for turn in range(len(self.plan))
            for name, people in zip(gathering.groups.names, self.members(turn), strict=True)
        ]
        return self._with_rounds(header, rows)

    def unmet(self) -> AnswerTable:
        """Return the wishes that are not met, the strongest first."""
        people, wishes = self.gathering.people, self.gathering.wishes
        entries = sorted(
            np.argwhere(unmet_wishes(self.gathering, self.plan)).tolist(),
            key=lambda entry: (entry[0], -abs(wishes.strengths[entry[1]])),
        )
        rows = [
            (
                turn + 1,
                people[wishes.people[wish]],
                "likes" if wishes.strengths[wish] > 0 else "dislikes",
                people[wishes.others[wish]],
                number_cell(abs(wishes.strengths[wish])),
            )
            for turn, wish in entries
        ]
        return self._with_rounds(("person", "wish", "other", "strength"), rows)

    def repeats(self) -> AnswerTable:
        people = self.gathering.people
        pairs = np.column_stack(meetings(self.gathering, self.plan)).tolist()
        rows = [(people[one], people[other], times) for one, other, times in pairs if times > 1]
        return AnswerTable(("person", "other", "meetings"), rows)

    def _with_rounds(self, header: Sequence[str], rows: Sequence[Sequence[object]]) -> AnswerTable:
        if self.gathering.rounds:
            return AnswerTable(("round", *header), rows)
        return AnswerTable(header, [row[1:] for row in rows])

    def _details(self, person: int) -> list[object]:
        return [_as_cell(cells[person]) for cells in self.gathering.details.values()]

    def _means(self, people: Sequence[int]) -> list[object]:
        means = []
        for column in self.gathering.numbers:
            known = [value for person in people if (value := column.values[person]) is not None]
            means.append(number_cell(float(f"{float(sum(known) / len(known)):.5g}") if known else None))
        return means

    def _counts(self, people: Sequence[int]) -> list[int]:
        counts = []
        for column in self.gathering.categories:
            tally = collections.Counter(column.codes[person] for person in people)
            counts += [tally[kind] for kind in range(len(column.kinds))[:MOST_KINDS]]
        return counts


def _as_cell(cell: Any) -> object:
    """Return a number as one, if it is spelled as a program would spell it: 007 stays text."""
    if is_blank(cell):
        return ""
    text = str(cell)
    return number_cell(float(text)) if re.fullmatch(r"-?(0|[1-9]\d{0,8})(\.\d{1,6})?", text) else cell
