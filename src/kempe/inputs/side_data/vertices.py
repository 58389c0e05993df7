"""What an answer or a side file says of vertices: a value for each, or a set of them."""

import collections
import functools
import reprlib
import unicodedata
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kempe.errors import InputError
from kempe.inputs.binding.binder import enter_table
from kempe.inputs.ledger import column_key
from kempe.inputs.recognition import is_collection, is_instance
from kempe.inputs.side_data.best_answer import best_answer
from kempe.inputs.side_data.candidates import Candidate, Gone, MismatchError
from kempe.inputs.side_data.records import read_records
from kempe.inputs.tables.cells import PLAIN_INTEGER, as_label, as_python, is_blank, is_hashable, unescaped
from kempe.inputs.tables.columns import find_columns
from kempe.inputs.tables.frames import frame_table
from kempe.inputs.tables.schema import Schema
from kempe.inputs.tables.sheet import SPACES, Row, Sheet
from kempe.inputs.tables.spelling import loose_keys
from kempe.inputs.tables.table import Table
from kempe.inputs.tables.text_table import TextTable
from kempe.inputs.tables.worksheet import sheet_with
from kempe.labels import as_stored, as_tuples
from kempe.search.parameters import is_real
from kempe.wording import plural

VERTEX_COLUMN = ("vertex", "node", "id", "label", "name", "cell", "transmitter", "city")
COLOR_COLUMN = ("color", "colour", "class", "slot", "channel", "value")

Find = Callable[[Any, str], int]  # From a label and where it stands.


class VertexIndex:
    """Finds a vertex by its label, or by its label as a file spells it."""

    def __init__(self, labels: Sequence[Hashable], noun: str = "vertex") -> None:
        self._labels = labels
        self.noun = noun
        self._by_label = {label: index for index, label in enumerate(labels)}
        self._by_text: dict[str, int] = {}

    def find(self, label: Any, where: str) -> int:
        try:
            return self._by_label[label]
        except (KeyError, TypeError):
            label = as_tuples(label)
        if not self._by_text:
            compound = (known for known in self._by_label if isinstance(known, tuple | frozenset))
            stored = ((as_stored(known), self._by_label[known]) for known in compound)
            self._by_text = {_spelling(known): index for known, index in (*stored, *self._by_label.items())}
        if (index := self._by_text.get(_spelling(label))) is None:
            missing = "the graph has no vertex" if self.noun == "vertex" else f"there is no {self.noun}"
            raise MismatchError(f"{where}: {missing} {reprlib.repr(label)}")
        return index

    def find_column(self, table: Table, column: int, gone: Gone | None = None) -> list[int]:
        find = self.find_cell if isinstance(table, TextTable) and table.sheet.is_text else self.find_loosely
        cells = ((cell, table.where(row, column)) for row, cell in enumerate(table.listed(column)))
        return self.find_each(cells, find, gone)

    def find_each(self, cells: Iterable[tuple[Any, str]], find: Find, gone: Gone | None) -> list[int]:
        """Find labels, each given with where it stands. With `gone`, unknown ones are numbered there.

        So is one that only resembles a label which another cell spells exactly, as "a" beside "A".
        """
        if gone is None:
            return [find(cell, where) for cell, where in cells]
        found = [(cell, self._find_if_known(cell, where, find)) for cell, where in cells]
        spelled = {index for cell, index in found if index is not None and self._spells(cell, index)}
        indices = []
        for cell, index in found:
            if index is None or (index in spelled and not self._spells(cell, index)):
                indices.append(gone.setdefault(self._as_label(cell), len(self._labels) + len(gone)))
            else:
                indices.append(index)
        return indices

    def _find_if_known(self, cell: Any, where: str, find: Find) -> int | None:
        try:
            return find(cell, where)
        except MismatchError:
            if is_blank(cell) or not is_hashable(as_tuples(cell)):
                raise
        return None

    def _spells(self, cell: Any, index: int) -> bool:
        given = _spelling(as_tuples(cell))
        return _spelling(self._labels[index]) in (given, unescaped(given))

    def _as_label(self, cell: Any) -> Hashable:
        """Return an unknown label in the type of the known ones, which a file may have lost."""
        is_number = isinstance(cell, str) and PLAIN_INTEGER.fullmatch(cell)
        if is_number and type(next(iter(self._labels), None)) is int:
            return int(cell)
        return as_label(as_tuples(cell))

    def has_cell(self, cell: str) -> bool:
        try:
            self.find(unescaped(cell) if unescaped(cell) in self._by_label else cell, "")
        except MismatchError:
            return False
        return True

    def find_cell(self, cell: str, where: str) -> int:
        """Find a label that may have been escaped for a spreadsheet."""
        return self.find_loosely(unescaped(cell) if unescaped(cell) in self._by_label else cell, where)

    def find_loosely(self, cell: Any, where: str) -> int:
        """A cell may be in another case, or have lost its leading zeros, if only one label fits it then."""
        try:
            return self.find(cell, where)
        except MismatchError:
            fitting = self._by_loose_key.get(loose_keys([cell])[0].lstrip("0"), [])
            if len(fitting) != 1 or cell in ("", None):
                raise
        return fitting[0]

    @functools.cached_property
    def _by_loose_key(self) -> dict[str, list[int]]:
        vertices = collections.defaultdict(list)
        for vertex, key in enumerate(loose_keys(self._labels)):
            vertices[key.lstrip("0")].append(vertex)
        return vertices


def _spelling(label: object) -> str:
    return unicodedata.normalize("NFC", str(label).strip())


def vertex_values(
    candidate: Candidate, labels: Sequence[Hashable], column: Sequence[str], *, partial: bool = False
) -> dict[int, Any]:
    """Return each named vertex's value, from a mapping, a table, or a sequence in the graph's order.

    If partial, a table may leave a vertex's cell empty. An earlier answer may do so in any form.
    """
    vertices, given = VertexIndex(labels), candidate.solution
    is_earlier = candidate.gone is not None
    entries: Iterable[tuple[int, Any]]
    if records := read_records(
        candidate, (VERTEX_COLUMN, column), vertices.has_cell, fewest=1 if partial else 2
    ):
        table, (label, value) = records
        numbers = table.values(value) if partial else table.numbers(value)
        rows = zip(vertices.find_column(table, label, candidate.gone), numbers, strict=True)
        entries = (row for row in rows if row[1] is not None)
    elif is_instance(given, "networkx.classes.reportviews", "NodeDataView", "DiDegreeView"):
        entries = _by_index(vertices, given, candidate)
    elif hasattr(given, "items"):
        entries = _by_index(vertices, given.items(), candidate)
    elif isinstance(given, Sequence) or getattr(given, "ndim", 0) == 1:
        if len(given) > len(labels) or (len(given) < len(labels) and not is_earlier):
            raise MismatchError(f"{candidate.name} has {len(given)} entries for {len(labels)} vertices")
        entries = enumerate(given)
    else:
        raise InputError(
            f"{candidate.name} must give each vertex a {column[0]}, not be {reprlib.repr(given)}"
        )
    labels = candidate.with_gone(labels)
    values: dict[int, Any] = {}
    for vertex, value in entries:
        if is_earlier and is_blank(value):
            continue
        if not is_real(value):
            wrong = f"the {column[0]} of {labels[vertex]!r} is {reprlib.repr(value)}"
            raise InputError(f"{candidate.name}: {wrong}, not a number")
        value = as_python(np.asarray(value)) if isinstance(value, np.floating) else value
        if values.setdefault(vertex, value) != value:
            raise MismatchError(f"{candidate.name} gives vertex {labels[vertex]!r} two values")
    return values


def _by_index(
    vertices: VertexIndex, pairs: Iterable[tuple[Any, Any]], candidate: Candidate
) -> Iterable[tuple[int, Any]]:
    listed = list(pairs)
    found = vertices.find_each(
        ((label, candidate.name) for label, _ in listed), vertices.find, candidate.gone
    )
    return zip(found, (value for _, value in listed), strict=True)


def named_numbers(
    candidate: Candidate, name_column: Sequence[str], column: Sequence[str]
) -> dict[str, float]:
    """Return the number that a table or a mapping gives each name, whatever the names stand for."""
    given = candidate.solution
    if records := read_records(candidate, (name_column, column), lambda _: False):
        table, (label, value) = records
        numbers: dict[str, float] = {}
        for row, (name, number) in enumerate(zip(table.listed(label), table.numbers(value), strict=True)):
            if numbers.setdefault(name, number) != number:
                raise InputError(f"{table.where(row)}: {name!r} is given two different values")
        return numbers
    if not isinstance(given, Mapping) or not all(map(is_real, given.values())):
        raise InputError(f"{candidate.name} must give each {name_column[0]} a number")
    return dict(given)


def whole_colors(candidate: Candidate, labels: Sequence[Hashable]) -> dict[int, int]:
    colors = vertex_values(candidate, labels, COLOR_COLUMN, partial=True)
    labels = candidate.with_gone(labels)
    for vertex, color in colors.items():
        if not 0 <= color < 2**31 or color != int(color):
            wrong = f"the colour of {labels[vertex]!r} is {reprlib.repr(color)}"
            raise MismatchError(f"{candidate.name}: {wrong}, not a whole number from 0 to 2^31 - 1")
    return {vertex: int(color) for vertex, color in colors.items()}


def every_color(candidate: Candidate, labels: Sequence[Hashable]) -> list[int]:
    colors = whole_colors(candidate, labels)
    if len(colors) < len(labels):
        missing = next(label for vertex, label in enumerate(labels) if vertex not in colors)
        raise MismatchError(f"{candidate.name} gives vertex {missing!r} no colour")
    return [colors[vertex] for vertex in range(len(labels))]


def vertex_set(
    candidate: Candidate, labels: Sequence[Hashable], noun: str = "vertex", *, may_repeat: bool = False
) -> list[int]:
    """Return the vertices that a collection or a table lists, without those that are gone."""
    vertices = VertexIndex(labels, noun)
    given = best_answer(candidate.solution, candidate.name, fewest_columns=1)
    if isinstance(given, Sheet):
        given = sheet_with(given, [VERTEX_COLUMN])
    if candidate.gone is not None and (annotated := _annotated(given, candidate.name)) is not None:
        chosen = vertices.find_column(annotated, annotated.labelling[0], candidate.gone)
    elif isinstance(given, Sheet):
        chosen = vertices.find_column(_one_column(given, labels, noun), 0, candidate.gone)
    elif (frame := frame_table(given, candidate.name)) is not None:
        if frame.width != 1:
            raise InputError(f"{candidate.name} must have one column, with a {noun} in each row")
        chosen = vertices.find_column(frame, 0, candidate.gone)
    elif is_collection(given) and not isinstance(given, Mapping) and getattr(given, "ndim", 1) == 1:
        members = list(given)
        if any(isinstance(member, bool | np.bool_) for member in members) and not any(
            label is True or label is False for label in labels
        ):
            raise InputError(f"{candidate.name} must list {plural(noun)}, not say True or False for each")
        chosen = vertices.find_each(
            ((member, candidate.name) for member in members), vertices.find, candidate.gone
        )
    else:
        raise InputError(
            f"{candidate.name} must be a collection of {plural(noun)}, not {reprlib.repr(given)}"
        )
    if len(set(chosen)) < len(chosen) and not may_repeat:
        raise MismatchError(f"{candidate.name} lists a {noun} twice")
    return [vertex for vertex in chosen if vertex < len(labels)]


def _annotated(given: Any, name: str) -> Table | None:
    """Return a table that names its column of vertices and has others, such as notes, for the ledger."""
    table: Table | None
    if isinstance(given, Sheet) and len(given.sample) > 1 and given.delimiter != SPACES:
        table = TextTable.from_line(given, given.sample[1].line, given.sample[0].fields)
    else:
        table = frame_table(given, name)
    if table is None or table.width < 2 or not (columns := find_columns(table.names, [VERTEX_COLUMN])):
        return None
    if find_columns(table.names, [COLOR_COLUMN]):
        return None  # It gives every vertex a value, and lists no set.
    enter_table(table, Schema("vertex"))
    table.use(columns)
    return table


def _one_column(sheet: Sheet, labels: Sequence[Hashable], noun: str) -> TextTable:
    """The vertices stand in one column, or in one row."""
    if sheet.delimiter == SPACES and len(sheet.sample) > 1:  # In a column, a space is part of a label.
        sheet = Sheet(sheet.text, ",")
    rows = list(sheet.rows())
    first = rows[0].fields if rows else []
    if first == ["vertex"] or (
        len(first) == 1 and column_key(first[0]) in VERTEX_COLUMN and first[0] not in labels
    ):
        del rows[0]
    for line, fields in rows if len(rows) > 1 else ():
        if len(fields) > 1:
            raise sheet.text.fault(f"expected one {noun} a {sheet.text.unit}", line)
    return TextTable(sheet, [Row(line, [cell]) for line, fields in rows for cell in fields])


def vertex_flags(candidate: Candidate, labels: Sequence[Hashable]) -> NDArray[np.bool_]:
    chosen = np.zeros(len(labels), np.bool_)
    chosen[vertex_set(candidate, labels)] = True
    return chosen
