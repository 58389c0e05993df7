"""The page: a card for each group, a list by name, the totals, and what is not met."""

from pathlib import Path
from typing import Any

from kempe.outputs.changes import Marks
from kempe.outputs.pages import Page
from kempe.search.result import Result
from kempe.wording import counted
from ..instance import Gathering
from .summary import group_text
from .tables import PlanTables

TEMPLATE = Path(__file__).parent / "groups.html"
MOST_UNMET = 500  # To list. The workbook has all.


def page_of(gathering: Gathering, result: Result[Any], marks: Marks) -> Page:
    tables = PlanTables(gathering, result)
    names = gathering.groups.names
    facts = [counted(len(gathering.people), "person"), counted(len(names), "group")]
    if gathering.rounds:
        facts.append(counted(gathering.rounds, "round"))
    entries = [(gathering.shown(person), marks.signs(label)) for person, label in enumerate(gathering.people)]
    rounds = [
        [
            (group_text(name, "Group"), [entries[person] for person in people])
            for name, people in zip(names, tables.members(turn), strict=True)
        ]
        for turn in range(gathering.round_count)
    ]
    context = {
        "title": "Groups",
        "facts": facts,
        "rounds": rounds,
        "by_name": marks.on_column(tables.by_name(), "person"),
        "totals": tables.totals() if gathering.numbers or gathering.categories else None,
        "unmet": tables.unmet() if gathering.wishes.strengths else None,
        "repeats": tables.repeats() if gathering.round_count > 1 else None,
        "most_unmet": MOST_UNMET,
    }
    return Page(TEMPLATE, context)
