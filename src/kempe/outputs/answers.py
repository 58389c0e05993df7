"""An answer as a JSON file, a CSV file, a workbook or a map."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from kempe.errors import InputError
from kempe.outputs.files import check_writable, write_atomically
from kempe.outputs.maps import MAP_FORMATS, Line
from kempe.outputs.spreadsheet import as_csv
from kempe.outputs.workbook import as_workbook, require_writer
from kempe.search.result import Result, plain_json, table_of
from kempe.wording import listing

SUFFIXES = (".json", ".csv", ".xlsx")
Chart = Callable[[Result[Any]], list[Line]]


def is_map(path: Path) -> bool:
    return path.suffix.lower() in MAP_FORMATS


def check_answer_path(path: Path, *, has_maps: bool = False) -> None:
    """Find out, before a long search, whether its answer could be written."""
    if path.suffix.lower() not in (suffixes := (*SUFFIXES, *(MAP_FORMATS if has_maps else ()))):
        raise InputError(f"{path}: the output's name must end in {listing(suffixes, 'or')}")
    if path.suffix.lower() == ".xlsx":
        require_writer(path)
    check_writable(path)


def write_answer(path: Path, result: Result[Any], chart: Chart | None = None) -> None:
    match path.suffix.lower():
        case suffix if chart is not None and is_map(path):
            content = MAP_FORMATS[suffix](chart(result))
        case ".json":
            content = (plain_json(result) + "\n").encode()
        case ".xlsx":
            content = as_workbook(path, *table_of(result))
        case _:
            content = as_csv(*table_of(result))
    write_atomically(path, content)
