"""An answer as a JSON file, a CSV file, a workbook, a page or a map."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from kempe.errors import InputError
from kempe.inputs.tables.worksheet import ANSWER_SHEET
from kempe.outputs.comparison import Comparison, answers_of, marked_table, table_of_all
from kempe.outputs.files import check_writable, write_atomically
from kempe.outputs.maps import MAP_FORMATS, Line
from kempe.outputs.pages import PageOf, as_page
from kempe.outputs.spreadsheet import as_csv
from kempe.outputs.workbook import Sheets, as_workbook, require_writer
from kempe.search.result import Result, plain_json
from kempe.search.shape import shape_of
from kempe.wording import listing

SUFFIXES = (".json", ".csv", ".xlsx")
Chart = Callable[[Result[Any]], list[Line]]


class Documents(NamedTuple):
    """How a problem presents its answers to one instance, if it has such ways."""

    chart: Chart | None = None
    sheets: Callable[[Result[Any]], Sheets] | None = None
    page: PageOf | None = None
    comparison: Comparison | None = None


TABLE_ONLY = Documents()


def is_map(path: Path) -> bool:
    return path.suffix.lower() in MAP_FORMATS


def check_answer_path(path: Path, *, has_maps: bool = False, has_page: bool = False) -> None:
    """Find out, before a long search, whether its answer could be written."""
    suffixes = [*SUFFIXES]
    if has_page:
        suffixes.append(".html")
    if has_maps:
        suffixes += MAP_FORMATS
    if path.suffix.lower() not in suffixes:
        raise InputError(f"{path}: the output's name must end in {listing(suffixes, 'or')}")
    if path.suffix.lower() == ".xlsx":
        require_writer(path)
    check_writable(path)


def write_answer(path: Path, result: Result[Any], documents: Documents = TABLE_ONLY) -> None:
    comparison = documents.comparison or Comparison("value", shape_of(result.problem))
    match path.suffix.lower():
        case suffix if documents.chart is not None and is_map(path):
            content = MAP_FORMATS[suffix](list(map(documents.chart, answers_of(result))))
        case ".html" if documents.page is not None:
            content = as_page(result, documents.page, comparison)
        case ".json":
            content = (plain_json(result) + "\n").encode()
        case ".xlsx":
            sheets = documents.sheets(result) if documents.sheets else {ANSWER_SHEET: marked_table(result)}
            content = as_workbook(path, {**sheets, **comparison.sheets(result)})
        case _:
            table = table_of_all(result)
            content = as_csv(table.header, table.rows)
    write_atomically(path, content)
