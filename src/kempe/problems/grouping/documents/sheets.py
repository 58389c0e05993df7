"""The workbook: the answer, and then the plan by group and by name, its totals, and what it leaves unmet."""

from typing import Any

from kempe.inputs.people.groups import GROUPS_SHEET, NAMES_SHEET
from kempe.inputs.tables.worksheet import ANSWER_SHEET
from kempe.outputs.changes import Marks
from kempe.outputs.comparison import marked_table
from kempe.outputs.workbook import Sheets
from kempe.search.result import Result
from ..instance import Gathering
from .tables import PlanTables


def sheets_of(gathering: Gathering, result: Result[Any]) -> Sheets:
    tables = PlanTables(gathering, result)
    marks = Marks.of_changes(result)
    sheets = {
        ANSWER_SHEET: marked_table(result),
        GROUPS_SHEET: marks.on_column(tables.by_group(), "person"),
        NAMES_SHEET: marks.on_column(tables.by_name(), "person"),
        "Totals": tables.totals(),
    }
    if gathering.wishes.strengths:
        sheets["Unmet wishes"] = tables.unmet()
    if gathering.round_count > 1:
        sheets["Repeats"] = tables.repeats()
    return sheets
