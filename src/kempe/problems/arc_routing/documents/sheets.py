"""The workbook: the answer, and then a list of the trips, each one's sheet, and any skipped streets."""

from kempe.inputs.tables.worksheet import ANSWER_SHEET
from kempe.outputs.changes import Marks
from kempe.outputs.comparison import marked_table
from kempe.outputs.workbook import Sheets
from kempe.search.result import Result
from kempe.search.showing.tables import AnswerTable
from ..network import Network
from ..presentation import Served
from .tables import TripTables

MOST_TABS = 200  # More trips share one sheet, where a filter finds each sooner than a row of tabs would.


def sheets_of(network: Network, result: Result[Served]) -> Sheets:
    tables = TripTables(network, result, Marks.of_changes(result))
    sheets = {ANSWER_SHEET: marked_table(result), "Trips": tables.overview()}
    if network.skipped:
        sheets["Skipped"] = tables.skipped()
    of_trips = {number + 1: tables.sheet(number) for number in tables.driven}
    if len(of_trips) > MOST_TABS:
        return sheets | {"Directions": _joined(of_trips)}
    return sheets | {f"Trip {number}": sheet for number, sheet in of_trips.items()}


def _joined(of_trips: dict[int, AnswerTable]) -> AnswerTable:
    """Return all sheets as one. A column that only some of them have is blank for the others."""
    widest_first = sorted(of_trips.values(), key=lambda sheet: -len(sheet.header))
    header = list(dict.fromkeys(name for sheet in widest_first for name in sheet.header))
    rows = []
    for number, sheet in of_trips.items():
        for row in sheet.rows:
            cells = dict(zip(sheet.header, row, strict=True))
            rows.append((number, *(cells.get(name, "") for name in header)))
    signs = [signs for sheet in of_trips.values() for signs in sheet.signs]
    return AnswerTable(("trip", *header), rows, signs)
