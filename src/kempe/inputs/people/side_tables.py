"""Rules and wishes that stand apart from the people's table: sets of people, pairs and matrices."""

from collections.abc import Iterator, Mapping
from typing import Any

from kempe.errors import InputError
from kempe.inputs.binding.binder import open_table
from kempe.inputs.hints import Hints
from kempe.inputs.ledger import column_key, open_ledger
from kempe.inputs.recognition import in_stable_order, is_collection, is_networkx, is_path
from kempe.inputs.side_data.candidates import load_side_data
from kempe.inputs.tables.cells import is_number
from kempe.inputs.tables.frames import FrameTable, frame_table, table_of_records
from kempe.inputs.tables.schema import Schema
from kempe.inputs.tables.sheet import SPACES, Row, Sheet
from kempe.inputs.tables.table import Table
from kempe.inputs.tables.worksheet import sheet_with
from .columns import where_in
from .names import PersonIndex
from .opening import NAME, as_grid, as_square_array
from .wishes import (
    Wish,
    checked,
    names_somebody,
    sign_of,
    strength_of,
    wishes_in_cell,
    wishes_in_graph,
    wishes_in_matrix,
)


def read_sets(given: Any, keyword: str, index: PersonIndex) -> Iterator[tuple[list[int], bool]]:
    """Yield each set of people, and whether the rule holds among all of them, or only for the first."""
    content = _content(given, keyword, index)
    if isinstance(content, Sheet | Table):
        table = _table(content, keyword, index)
        columns = _columns_of_people(table, index)
        _use(table, columns, [])
        for row in range(len(table)):
            cells = [index.find_all(table.cells(at)[row], where_in(table, row, at)) for at in columns]
            is_about_the_first = len(columns) == 2 and len(cells[0]) == 1
            yield [person for own in cells for person in own], not is_about_the_first
    elif isinstance(content, Mapping):
        for name, others in content.items():
            yield [index.find(name, keyword), *index.find_all(others, keyword)], False
    elif all(
        index.matches(item) or (isinstance(item, str) and len(index.parts(item)) < 2) for item in content
    ):
        yield index.find_all(content, keyword), True  # One flat list.
    else:
        yield from ((index.find_all(item, keyword), True) for item in content)


def read_wishes(given: Any, keyword: str, index: PersonIndex, count: int) -> list[Wish]:
    """Read the likes or the dislikes of so many people."""
    sign = sign_of(keyword) or 0
    if is_networkx(given):
        return wishes_in_graph(given, sign, index, keyword)
    if (
        (matrix := as_square_array(given)) is not None
        and len(matrix) == count
        and not isinstance(given, list)
    ):
        return wishes_in_matrix(matrix.astype(float), range(count), sign)
    content = _content(given, keyword, index)
    if isinstance(content, Mapping):
        cells = ((index.find(name, keyword), cell) for name, cell in content.items())
        return [wish for person, cell in cells for wish in wishes_in_cell(person, cell, sign, index, keyword)]
    if not isinstance(content, Sheet | Table):
        return [wish for row in content for wish in _wishes_in_tuple(row, sign, index, keyword)]
    if (grid := as_grid(content)) is not None and grid.framed:
        return wishes_in_matrix(grid.entries, [index.find(name, keyword) for name in grid.labels], sign)
    return _wishes_in_table(_table(content, keyword, index), sign, index)


def _content(given: Any, keyword: str, index: PersonIndex) -> Any:
    """Return a sheet, a table, a mapping or a list."""
    content = load_side_data(given).solution if is_path(given) else given
    if isinstance(content, Sheet):
        sheet = sheet_with(content, [[keyword]], titles=[keyword.removesuffix("s")])
        is_spaced = sheet.delimiter == SPACES and not all(map(index.has_cell, sheet.sample[-1].fields[:2]))
        return Sheet(sheet.text, ",") if is_spaced else sheet
    if is_networkx(content):
        return list(content.edges())
    if (frame := frame_table(content, keyword)) is not None or isinstance(content, Mapping):
        return content if frame is None else frame
    if not is_collection(content):
        raise InputError(
            f"{keyword} must be the name of a column, a table or lists of people, not {content!r:.60}"
        )
    rows = list(in_stable_order(content.tolist() if hasattr(content, "tolist") else content))
    return table_of_records(rows, keyword) if rows and all(isinstance(row, Mapping) for row in rows) else rows


def _table(source: Sheet | Table, keyword: str, index: PersonIndex) -> Table:
    def is_data(row: Row) -> bool:
        return any(names_somebody(cell, index) for cell in row.fields)

    def is_header(first: Row, _: list[Row]) -> bool:
        """Two slips of the pen make no header."""
        cells = [cell for cell in first.fields[:2] if not NAME.fullmatch(column_key(cell))]
        return not is_data(first) and not (len(cells) == 2 and all(map(index.nearest, cells)))

    schema = Schema(
        keyword,
        is_header=is_header,
        is_data=is_data,
        is_label=index.has_cell,
    )
    return open_table(source.with_index() if isinstance(source, FrameTable) else source, schema, Hints())


def _columns_of_people(table: Table, index: PersonIndex, *, among: int | None = None) -> list[int]:
    """Return the columns that name somebody, or else the first two, which must."""
    free = [at for at in range(table.width)[:among] if not open_ledger().ignores(table.name_of(at))]
    if not table.header:
        return free
    naming = [at for at in free if any(names_somebody(cell, index) for cell in table.listed(at))]
    return naming if len(naming) > 1 else free[:2]


def _use(table: Table, people: list[int], values: list[int]) -> None:
    table.use(people, values)
    open_ledger().side_tables[table.origin] = table.describe([*people, *values])


def _wishes_in_table(table: Table, sign: int, index: PersonIndex) -> list[Wish]:
    """The first column has who wishes, and the others whom. A last one of numbers has the strengths."""
    strengths = [at for at in range(2, table.width) if _holds_strengths(table, at, index)][-1:]
    columns = _columns_of_people(table, index, among=min(strengths, default=None))
    if len(columns) < 2:
        raise table.fault("it needs two columns of people")
    _use(table, columns, strengths)
    factors = table.values(min(strengths, default=None))
    wishes = []
    for row in range(len(table)):
        where = where_in(table, row, columns[0])
        person = index.find(table.cells(columns[0])[row], where)
        factor = strength_of(factors[row], where_in(table, row, min(strengths, default=0)))
        for column in columns[1:]:
            own = wishes_in_cell(person, table.cells(column)[row], sign, index, where_in(table, row, column))
            wishes += [wish._replace(strength=factor * wish.strength) for wish in own]
    return wishes


def _holds_strengths(table: Table, column: int, index: PersonIndex) -> bool:
    """Return whether a column holds strengths. If people go by numbers too, its heading must say so."""
    cells = [
        str(cell)
        for cell, value in zip(table.listed(column), table.values(column), strict=True)
        if value is not None
    ]
    heading = str(table.name_of(column)).lower()
    is_called_so = bool(sign_of(heading)) or heading in ("strength", "weight", "score", "3")
    are_numbers = 2 * sum(map(is_number, cells)) > len(cells)
    return (
        are_numbers
        and not open_ledger().ignores(heading)
        and (is_called_so or not all(map(index.has_cell, cells)))
    )


def _wishes_in_tuple(row: Any, sign: int, index: PersonIndex, where: str) -> list[Wish]:
    cells = list(in_stable_order(row)) if is_collection(row) else []
    if len(cells) not in (2, 3):
        raise InputError(f"{where}: expected two people and perhaps a strength, not {row!r:.60}")
    person = index.find(cells[0], where)
    strength = sign * strength_of(cells[2] if len(cells) == 3 else None, where)
    return [checked(Wish(person, other, strength), where) for other in index.find_all(cells[1], where)]
