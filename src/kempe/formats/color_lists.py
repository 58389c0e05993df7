"""Fixed and allowed colours: from a mapping, or from a JSON or CSV file."""

import re
import reprlib
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any

from kempe.errors import ImpossibleError, InputError
from kempe.formats.answers import Claim, load_claim
from kempe.formats.records import read_records
from kempe.formats.tables import Table
from kempe.formats.vertex_data import COLOR_COLUMN, VERTEX_COLUMN, VertexIndex, parse_number, whole_colors
from kempe.graph.adapters import is_collection
from kempe.search.parameters import whole_number

LIST_COLUMN = ("allowed", "colors", "colours", "allowedcolors", "allowedcolours", *COLOR_COLUMN)
MAX_LIST = 100_000


def read_lists(labels: Sequence[Hashable], fixed: Any, allowed: Any) -> dict[int, set[int]]:
    """Return the colours that each restricted vertex may take. A fixed vertex has one."""
    lists: dict[int, set[int]] = {}
    try:
        pinned = {} if fixed is None else whole_colors(_named(fixed, "fixed"), labels)
        for vertex, colors in () if allowed is None else _entries(_named(allowed, "allowed"), labels):
            lists.setdefault(vertex, set()).update(colors)
    except InputError as error:  # Here a mismatch is bad input, not a wrong answer.
        raise InputError(str(error)) from None
    for vertex, color in pinned.items():
        if color not in lists.get(vertex, {color}):
            raise ImpossibleError(
                f"vertex {labels[vertex]!r} is fixed to colour {color}, which it is not allowed"
            )
        lists[vertex] = {color}
    return lists


def _named(source: Any, name: str) -> Claim:
    claim = load_claim(source)
    return claim._replace(name=name) if claim.name == Claim(None).name else claim


def _entries(claim: Claim, labels: Sequence[Hashable]) -> Iterator[tuple[int, list[int]]]:
    vertices, given = VertexIndex(labels), claim.solution
    if isinstance(given, Table):
        # A row has a vertex and its colours, in one cell or several. A vertex may have several rows.
        for line, (label, *cells) in read_records(
            given, (VERTEX_COLUMN, LIST_COLUMN), vertices.has_cell, open_ended=True
        ):
            where = f"{claim.name}, line {line}"
            words = re.findall(r"[^\s,;|\[\]]+", " ".join(cells))
            if len(set(words)) < len(words):
                raise InputError(f"{where}: a colour is listed twice; list the colours, not 0 or 1 for each")
            yield (
                vertices.find_cell(label, where),
                _colors([parse_number(word, where) for word in words], where),
            )
    elif isinstance(given, Mapping):
        for label, colors in given.items():
            yield vertices.find(label, claim.name), _colors(colors, f"{claim.name}, vertex {label!r}")
    else:
        raise InputError(
            f"{claim.name} must map vertices to collections of colours, not be {reprlib.repr(given)}"
        )


def _colors(colors: Any, where: str) -> list[int]:
    if (
        not is_collection(colors)
        or len(colors[: MAX_LIST + 1] if isinstance(colors, range) else ()) > MAX_LIST
    ):
        raise InputError(
            f"{where}: expected a collection of up to {MAX_LIST:,} colours, not {reprlib.repr(colors)}"
        )
    return [whole_number(f"{where}: a colour", color, 0, 2**31 - 1) for color in colors]
