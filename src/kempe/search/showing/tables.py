"""An answer as rows: the same in a CSV file, a workbook, a data frame and a notebook."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from kempe.errors import MissingExtraError


class AnswerTable(NamedTuple):
    header: Sequence[str]
    rows: Iterable[Sequence[object]]
    signs: Sequence[str] = ()  # For each row, if any are marked. Those of an unmarked row are empty.


def as_frame(table: AnswerTable) -> Any:
    try:
        import pandas
    except ImportError:
        raise MissingExtraError("a data frame needs pandas: pip install pandas") from None
    rows = list(table.rows)
    columns = {}
    for index, name in enumerate(table.header):
        cells = [row[index] for row in rows]
        # Left to itself, pandas would turn the label 1 into 1.0 beside 2.5.
        is_uniform = len(set(map(type, cells))) == 1
        columns[name] = pandas.Series(cells, dtype=None if is_uniform else object)
    return pandas.DataFrame(columns)
