"""What is known of each exam beside its students: its length and its title."""

import reprlib
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

from kempe.errors import warn
from kempe.inputs.ledger import located, open_ledger
from kempe.inputs.side_data.candidates import MismatchError
from kempe.inputs.side_data.named_columns import NamedColumns, side_table
from kempe.inputs.side_data.vertices import VertexIndex
from kempe.wording import counted, option
from .schemas import EXAMS
from .times import lengths_in
from .workbook import sheet_for


class ExamDetails(NamedTuple):
    minutes: Sequence[float | None] | None = None
    titles: Sequence[str] | None = None


def read_exams(given: Any, exams: Sequence[Hashable]) -> ExamDetails:
    """Read a table of exams. An exam may have several rows, if they agree."""
    index = VertexIndex(exams, "exam")
    columns = side_table(given, EXAMS._replace(is_label=index.has_cell), sheet_for)
    if "minutes" not in columns and "title" not in columns:
        raise columns.table.fault("it needs the column minutes or title, beside exam")
    rows = _rows_of_exams(columns, index)
    minutes = _by_exam(columns, "minutes", lengths_in(columns), rows, exams)
    titles = _by_exam(columns, "title", columns.cells("title"), rows, exams)
    if "minutes" in columns and None in minutes:
        _question(columns, [exam for exam, length in zip(exams, minutes, strict=True) if length is None])
    return ExamDetails(
        minutes=None if set(minutes) <= {None} else minutes,
        titles=["" if title is None else str(title) for title in titles] if "title" in columns else None,
    )


def _rows_of_exams(columns: NamedColumns, index: VertexIndex) -> dict[int, int]:
    """Return each row's exam. The rows of exams that nobody takes are skipped."""
    rows: dict[int, int] = {}
    unknown = []
    labels = columns.labels("exam")
    for row, label in enumerate(labels):
        try:
            rows[row] = (
                index.find_cell(label, "") if isinstance(label, str) else index.find_loosely(label, "")
            )
        except MismatchError:
            unknown.append(row)
    if unknown and not rows:
        raise columns.fault(0, "exam", f"there is no exam {labels[0]!r}, nor any other of this table")
    columns.table.skip_rows(unknown, "nobody takes the exam")
    if unknown and not open_ledger().ignores("*"):
        names = reprlib.repr([labels[row] for row in unknown])[1:-1]
        doubt = f"nobody takes {names}, so no slot is given. If that is right, pass {option('ignore', '*')}"
        warn(located(columns.where(unknown[0], "exam"), doubt))
    return rows


def _by_exam(
    columns: NamedColumns, name: str, values: Sequence[Any], rows: dict[int, int], exams: Sequence[Hashable]
) -> list[Any]:
    own: list[Any] = [None] * len(exams)
    for row, exam in rows.items():
        if values[row] is not None:
            if own[exam] not in (None, values[row]):
                raise columns.fault(
                    row, name, f"the exam {exams[exam]!r} has {own[exam]!r} in an earlier row"
                )
            own[exam] = values[row]
    return own


def _question(columns: NamedColumns, exams: Sequence[Hashable]) -> None:
    if not open_ledger().ignores("*"):
        doubt = f"no length is given for {counted(len(exams), 'exam')} ({reprlib.repr(exams)[1:-1]})"
        advice = f"If any slot is long enough, pass {option('ignore', '*')}"
        warn(located(columns.table.origin, f"{doubt}. {advice}"))
