"""From the rows of a table to streets."""

import collections
import contextlib
import itertools
import math
import reprlib
from collections.abc import Hashable, Iterator, Sequence
from typing import Any

import numpy as np

from kempe.errors import InputError, warn
from kempe.inputs.gis.geometry import parsed_line
from kempe.inputs.streets.columns import Columns
from kempe.inputs.streets.table import StreetTable
from kempe.inputs.tables.cells import yes_or_no
from kempe.inputs.tables.marks import Ways, as_list, is_closing
from kempe.search.parameters import is_real, real_number
from kempe.wording import counted
from ..network import Arc, Street

MAX_AMOUNT = 1e12  # For a cost or a demand.
SAME_COST = 1e-6  # As a share.


def streets_of(given: StreetTable, chosen: Sequence[bool] | None = None) -> list[Street]:
    """Return the streets that a table's rows describe.

    In a directed graph, two opposite arcs that are not one-way are one street. Only the `chosen` rows
    may be required.
    """
    streets: list[Street] = []
    opposed = 0  # The two-way streets that are listed in both directions.
    copies: collections.Counter[frozenset[int]] = collections.Counter()
    unpaired: dict[Arc, list[int]] = collections.defaultdict(list)
    for street in _open_rows(given, chosen):
        opposite = [] if street.one_way else unpaired[street.arc(True)]
        if given.directed and (place := _twin(given.columns, street, streets, opposite)) is not None:
            opposite.remove(place)
            streets[place] = _merged(streets[place], street)
            continue
        if street.tail != street.head and any(_cost_alike(streets[at], street) for at in opposite):
            opposed += 1
        if not street.one_way:
            unpaired[street.arc(False)].append(len(streets))
        pair = frozenset(street.arc(False))
        key = copies[pair] if given.keys is None else given.keys[street.row]
        copies[pair] += 1
        streets.append(street._replace(key=key, one_way=street.one_way or given.directed))
    if 4 * opposed > len(streets) and not given.directed:
        warn(f"listed in both directions: {counted(opposed, 'two-way street')}; each row counts as a street")
    return [_with_one_cost(street) if len(street.directions) == 1 else street for street in streets]


def without_signs(streets: list[Street], columns: Columns[list[Any]]) -> list[Street]:
    """Return the streets with each open both ways. Two opposite arcs of one street become that street."""
    opened: list[Street] = []
    unpaired: dict[Arc, list[int]] = collections.defaultdict(list)
    keys: dict[frozenset[int], set[Hashable]] = collections.defaultdict(set)
    for street in streets:
        if street.one_way and street.tail != street.head:
            opposite = unpaired[street.arc(True)]
            twins = [at for at in opposite if _are_one_street(columns, street.row, opened[at].row)]
            if twins:
                place = min(twins, key=lambda at: abs(opened[at].cost - street.cost))
                opposite.remove(place)
                opened[place] = _merged(opened[place], street)
                continue
            unpaired[street.arc(False)].append(len(opened))
        # Opposite arcs of a multigraph may share a key, as their directions told them apart.
        taken = keys[frozenset(street.arc(False))]
        key = next(key for key in itertools.chain([street.key], itertools.count()) if key not in taken)
        taken.add(key)
        opened.append(street._replace(one_way=False, key=key))
    return opened


def _are_one_street(columns: Columns[list[Any]], row: int, other: int) -> bool:
    """Return whether nothing tells two rows apart, as their shapes do the halves of a roundabout."""
    if any(str(column[row]) != str(column[other]) for column in (columns.name, columns.way)):
        return False
    shapes = columns.shape[row], columns.shape[other]
    with contextlib.suppress(ValueError):
        line, other_line = (parsed_line(shape)[0] for shape in shapes)
        return np.array_equal(line, other_line[::-1]) or np.array_equal(line, other_line)
    return all(shape is None for shape in shapes)


def _open_rows(given: StreetTable, chosen: Sequence[bool] | None) -> Iterator[Street]:
    """Yield a street for each row that is open in some direction.

    Without demands or a column that says which are required, all are.
    """
    tails, heads = given.table.edges.tails, given.table.edges.heads
    all_required = not given.has("demand") and not given.has("required")
    has_signs = given.has("back_sign")
    default_ways = Ways.ALONG if given.directed else Ways.BOTH
    closed = 0
    rows = zip(tails.tolist(), heads.tolist(), given.ways(), zip(*given.columns, strict=True), strict=True)
    for row, (tail, head, ways, values) in enumerate(rows):
        cells = Columns(*values)
        if ways is None:
            ways = default_ways
        if has_signs or cells.back_cost is not None:
            ways &= _by_signs(cells)
        demand = _amount(given, row, "demand", _as_demand(cells.demand))
        required = all_required or demand > 0
        if cells.required is not None:
            required = _flag(given, row, cells.required)
        if chosen is not None and not chosen[row]:
            required = False
        if not ways:
            closed += required
            continue
        back_column = "cost" if cells.back_cost is None else "back_cost"
        columns = []
        if Ways.ALONG in ways:
            columns.append("cost")
        if Ways.AGAINST in ways:
            columns.append(back_column)
        costs = [_amount(given, row, column, getattr(cells, column)) for column in columns]
        start, end = (head, tail) if ways is Ways.AGAINST else (tail, head)
        yield Street(
            tail=start,
            head=end,
            cost=costs[0],
            demand=demand if required else 0.0,
            required=required,
            one_way=ways is not Ways.BOTH,
            key=None,
            back_cost=costs[-1],
            row=row,
        )
    if closed:
        warn(f"left out as closed in both directions: {counted(closed, 'street')}")


def _by_signs(cells: Columns[Any]) -> Ways:
    """Return the directions of a row that no cost or sign closes."""
    along = not (is_closing(cells.cost) or is_closing(cells.forward_sign))
    against = not (is_closing(cells.back_cost) or is_closing(cells.back_sign))
    return Ways(along * Ways.ALONG | against * Ways.AGAINST)


def _twin(columns: Columns[list[Any]], arc: Street, streets: list[Street], opposite: list[int]) -> int | None:
    """Return the index of the opposite arc that is the same street as this one, or None.

    Of several, it is the most alike. An arc of another way only counts if it has the same cost.
    """

    def unlikeness(place: int) -> tuple[bool, bool, bool, float]:
        other = streets[place]
        ways, lengths = (
            [column[each.row] for each in (arc, other)] for column in (columns.way, columns.length)
        )
        same_way = len({frozenset(map(str, as_list(way))) for way in ways}) == 1
        same_length = str(lengths[0])[:8] == str(lengths[1])[:8]
        alike = _cost_alike(arc, other)
        return not (same_way or alike), not alike, not same_length, 0 if alike else abs(arc.cost - other.cost)

    best = min(opposite, key=unlikeness, default=None)
    return None if best is None or unlikeness(best)[0] else best


def _cost_alike(one: Street, other: Street) -> bool:
    return math.isclose(one.cost, other.cost, rel_tol=SAME_COST)


def _merged(first: Street, second: Street) -> Street:
    """Return the two-way street of two opposite arcs.

    Lengths that were added up in opposite orders differ in their last digits, but are one cost.
    """
    return first._replace(
        demand=max(first.demand, second.demand),
        required=first.required or second.required,
        one_way=False,
        back_cost=first.cost if _cost_alike(first, second) else second.cost,
    )


def _with_one_cost(street: Street) -> Street:
    cost = street.cost if street.one_way else min(street.cost, street.back_cost)
    return street._replace(cost=cost, back_cost=cost)


def _as_demand(value: Any) -> Any:
    """Return a cell as a demand: 1 for yes, and 0 for no or nothing."""
    if isinstance(value, str | bool | np.bool_) and (mark := yes_or_no(value)) is not None:
        return int(mark)
    return 0 if value is None else value


def _flag(given: StreetTable, row: int, value: Any) -> bool:
    flag = value > 0 if is_real(value) and value >= 0 else yes_or_no(value)
    if flag is None:
        raise InputError(
            f"{given.where(row, 'required')}: required must be true or false, not {reprlib.repr(value)}"
        )
    return bool(flag)


def _amount(given: StreetTable, row: int, column: str, value: Any) -> float:
    if type(value) in (int, float) and 0 <= value <= MAX_AMOUNT:
        return float(value)
    where = given.where(row, column)
    name = column.replace("back_", "reverse ")
    if value is None:
        raise InputError(f"{where}: it has no {name}")
    return real_number(f"{where}: a {name}", value, 0, MAX_AMOUNT)
