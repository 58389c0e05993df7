"""Fixed and allowed colours: from a mapping, or from a JSON or CSV file."""

import re
import reprlib
from collections.abc import Hashable, Sequence
from typing import Any

from kempe.errors import ImpossibleError, InputError
from kempe.inputs.recognition import is_collection
from kempe.inputs.side_data.candidates import Candidate, load_side_data, mismatch_as_bad_input
from kempe.inputs.side_data.records import listed_entries
from kempe.inputs.side_data.vertices import COLOR_COLUMN, VERTEX_COLUMN, VertexIndex, whole_colors
from kempe.inputs.tables.cells import is_blank, is_missing, parse_number
from kempe.search.parameters import is_real, whole_number

LIST_COLUMN = ("allowed", "colors", "colours", "allowedcolors", "allowedcolours", "channels", *COLOR_COLUMN)
MAX_LIST = 100_000


def read_lists(labels: Sequence[Hashable], fixed: Any, allowed: Any) -> dict[int, set[int]]:
    """Return the colours that each restricted vertex may take. A fixed vertex has one."""
    with mismatch_as_bad_input():
        pinned = {} if fixed is None else whole_colors(named(fixed, "fixed"), labels)
        listed = {} if allowed is None else color_lists(named(allowed, "allowed"), labels, 0, 2**31 - 1)
    lists = {vertex: set(colors) for vertex, colors in listed.items()}
    for vertex, color in pinned.items():
        if color not in lists.get(vertex, {color}):
            raise ImpossibleError(
                f"vertex {labels[vertex]!r} is fixed to colour {color}, which it is not allowed"
            )
        lists[vertex] = {color}
    return lists


def named(source: Any, name: str) -> Candidate:
    """Load a side file or an object, which is called after its option if it has no name of its own."""
    candidate = load_side_data(source)._replace(is_rule=name in ("fixed", "allowed"))
    return candidate._replace(name=name) if candidate.name == Candidate(None).name else candidate


def color_lists(
    candidate: Candidate, labels: Sequence[Hashable], lowest: int, highest: int, *, single: bool = False
) -> dict[int, list[int]]:
    """Return the colours that are listed for each vertex. If `single`, a bare colour is a list of one."""
    lists: dict[int, list[int]] = {}
    wanted = VERTEX_COLUMN, ("color", *LIST_COLUMN) if single else LIST_COLUMN
    entries = listed_entries(candidate, wanted, VertexIndex(labels), "vertices to collections of colours")
    for vertex, cells, where, in_table in entries:
        if candidate.gone is not None and all(map(is_blank, cells)):
            continue
        colors = _colors_in_row(cells, where) if in_table else cells[0]
        colors = [colors] if single and is_real(colors) else colors
        if not is_collection(colors) or (isinstance(colors, range) and colors[MAX_LIST:]):
            raise InputError(
                f"{where}: expected a collection of up to {MAX_LIST:,} colours, not {reprlib.repr(colors)}"
            )
        lists.setdefault(vertex, []).extend(
            whole_number(f"{where}: a colour", one, lowest, highest) for one in colors
        )
    return lists


def _colors_in_row(cells: Sequence[Any], where: str) -> Any:
    colors = [color for cell in cells for color in _colors_in(cell, where)]
    if len(set(map(str, colors))) < len(colors):
        raise InputError(f"{where}: a colour is listed twice; list the colours, not 0 or 1 for each")
    return colors


def _colors_in(cell: Any, where: str) -> list[Any]:
    if isinstance(cell, str):
        return [color for word in re.findall(r"[^\s,;|\[\]]+", cell) for color in _colors_of(word, where)]
    return list(cell) if is_collection(cell) else [] if is_missing(cell) else [cell]


def _colors_of(word: str, where: str) -> Sequence[float]:
    span = re.fullmatch(r"([0-9]{1,18})[-\u2013]([0-9]{1,18})", word)
    if span and 0 <= int(span[2]) - int(span[1]) < MAX_LIST:
        return range(int(span[1]), int(span[2]) + 1)
    return [parse_number(word, where)]
