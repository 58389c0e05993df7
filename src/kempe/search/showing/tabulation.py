"""An answer as rows: the same in a CSV file, a workbook, a data frame and a notebook."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from kempe.errors import MissingExtraError


class AnswerTable(NamedTuple):
    header: Sequence[str]
    rows: Iterable[Sequence[object]]


def tabulated(problem: str, solution: Any) -> AnswerTable:
    match problem:
        case "timetable":
            return AnswerTable(("exam", "slot"), solution.items())
        case "edge-color":
            rows = ((*edge[:2], color) for edge, color in solution.items())
            return AnswerTable(("source", "target", "color"), rows)
        case "route":
            return _trip_table(solution)
    if isinstance(solution, Mapping):
        return AnswerTable(("vertex", "color"), _pairs(solution))
    return AnswerTable(("vertex",), ([vertex] for vertex in solution))


def members_of(solution: Mapping[Hashable, Any]) -> dict[Any, list[Hashable]]:
    """Return the vertices of each colour, or the exams of each slot, in the order in which they occur."""
    members: dict[Any, list[Hashable]] = {}
    for vertex, color in _pairs(solution):
        members.setdefault(color, []).append(vertex)
    return members


def _pairs(solution: Mapping[Hashable, Any]) -> Iterable[tuple[Hashable, Any]]:
    """A vertex has one colour, or in a frequency plan a list of them."""
    for vertex, own in solution.items():
        for color in own if isinstance(own, list) else [own]:
            yield vertex, color


def _trip_table(trips: Iterable[Iterable[Sequence[object]]]) -> AnswerTable:
    streets = [(number, *street) for number, trip in enumerate(trips, 1) for street in trip]
    header = ("trip", "from", "to", "key")[: max(map(len, streets), default=3)]
    return AnswerTable(header, ((*street, "")[: len(header)] for street in streets))


def as_frame(table: AnswerTable) -> Any:
    try:
        import pandas
    except ImportError:
        raise MissingExtraError("a data frame needs pandas: pip install pandas") from None
    rows = list(table.rows)
    columns = {name: [row[place] for row in rows] for place, name in enumerate(table.header)}
    # Left to itself, pandas would turn the label 1 into 1.0 beside 2.5.
    return pandas.DataFrame(
        {
            name: pandas.Series(cells, dtype=None if len(set(map(type, cells))) == 1 else object)
            for name, cells in columns.items()
        }
    )
