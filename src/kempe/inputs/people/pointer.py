"""Points to `group` where `k_color` is given a list of people, or their likes."""

import contextlib
import os
from collections.abc import Iterator
from typing import Any

from kempe.errors import InputError, warn
from kempe.inputs.edge_tables import FOR_PEOPLE, LIKING
from kempe.inputs.files.source import read_source
from kempe.inputs.hints import Hints
from kempe.inputs.ledger import column_key
from kempe.inputs.recognition import is_path
from kempe.inputs.tables.opening import opened
from kempe.inputs.tables.sheet import Sheet
from kempe.wording import option
from .opening import NAME

MOST_BYTES = 10**7  # A list of people is no larger.


@contextlib.contextmanager
def pointing_to_group(source: Any, edge_weight: object) -> Iterator[None]:
    """Add the pointer to an error in reading such a source."""
    if LIKING.fullmatch(column_key(edge_weight)):
        warn(f"{option('edge_weight', edge_weight)} is a cost, so it keeps those pairs apart. {FOR_PEOPLE}")
    try:
        yield
    except InputError as error:
        if type(error) is InputError and _lists_people(source):
            raise InputError(f"{error}. {FOR_PEOPLE}") from None
        raise


def _lists_people(source: Any) -> bool:
    if isinstance(source, list | tuple | set):
        return all(isinstance(item, str) for item in source)
    headings = _first_fields(source) if is_path(source) else getattr(source, "columns", ())
    return any(NAME.fullmatch(key) or LIKING.fullmatch(key) for key in map(column_key, headings))


def _first_fields(path: Any) -> list[str]:
    """Return the first row of a file that can be read once more, or nothing."""
    with contextlib.suppress(InputError):
        if os.path.isfile(path) and os.path.getsize(path) < MOST_BYTES:  # noqa: PTH113, PTH202
            content = opened(read_source(path), Hints())
            sheet = content if isinstance(content, Sheet) else Sheet(content)
            return [field for row in sheet.sample[:1] for field in row.fields]
    return []
