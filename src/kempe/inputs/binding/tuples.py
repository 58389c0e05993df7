"""Edges as (u, v, value, ...), (u, v, attributes) or named tuples, as a table."""

import reprlib
from collections.abc import Mapping, Sequence, Set
from typing import Any

import numpy as np

from kempe.errors import InputError
from kempe.inputs.binding.binder import Binding, enter_table
from kempe.inputs.ledger import column_key, open_ledger
from kempe.inputs.recognition import in_stable_order, is_collection
from kempe.inputs.tables.columns import OTHER_COLUMNS, column_indices, named_ends
from kempe.inputs.tables.schema import Schema
from kempe.inputs.tables.table import Table


def bind_tuples(edges: Sequence[Any], schema: Schema, noun: str, expected: str) -> Binding:
    """Return the edges as a table. It has names if they have attributes."""
    fields = getattr(edges[0], "_fields", ()) if edges else ()
    if fields and len(set(map(type, edges))) == 1 and len(fields) > 1:
        binding = _bind_named(edges, fields, schema)
    else:
        binding = _bind_plain(edges, schema, noun, expected)
    binding.table.use(binding.keys, binding.indices)
    enter_table(binding.table, schema)
    return binding


def _bind_named(edges: Sequence[Any], fields: Sequence[str], schema: Schema) -> Binding:
    """Bind by position, unless the fields' names show another order or more columns."""
    named = column_indices(schema.columns, fields)
    unclaimed = [at for at, field in enumerate(fields) if not OTHER_COLUMNS.fullmatch(column_key(field))]
    has_index = fields[0] == "Index" and len(unclaimed) > 1  # From pandas' `itertuples`.
    ends = ("start" not in fields and named_ends(fields)) or (unclaimed[:2] if has_index else (0, 1))
    is_swapped = bool(named) and named[0] is not None and 2 in named[1 : schema.positional]
    has_more = any(named[schema.positional :]) or len(fields) > 2 + schema.positional
    if not (has_index or is_swapped or has_more) and set(ends) == {0, 1}:
        ends, named = (0, 1), [None] * len(named)
    free = set(range(has_index, len(fields))).difference(ends, named)
    indices = [
        position if index is None and position in free and not column.by_name_only else index
        for position, (index, column) in enumerate(zip(named, schema.columns, strict=True), has_index + 2)
    ]
    return Binding(Table(list(map(list, zip(*edges, strict=True))), fields), schema, ends, indices)


def _bind_plain(edges: Sequence[Any], schema: Schema, noun: str, expected: str) -> Binding:
    widest = 2 + max(1, schema.positional)
    tails, heads, rests = [], [], []
    for number, edge in enumerate(edges, 1):
        row = edge if type(edge) is tuple else _as_row(edge)
        if len(row) == 4 and isinstance(row[3], Mapping):
            row = row[0], row[1], row[3]  # A multigraph's key stood between.
        if not 2 <= len(row) <= widest:
            raise InputError(f"{noun} {number} is not {expected}: {reprlib.repr(row or edge)}")
        tails.append(row[0])
        heads.append(row[1])
        rests.append(row[2] if len(row) == 3 and isinstance(row[2], Mapping) else row[2:])
    if not schema.columns:  # Attributes do not concern a plain graph.
        thirds = [_item(rest, 0, None) for rest in rests] if any(rests) else []
        columns = [[third if np.isscalar(third) else None for third in thirds]] if thirds else []
        return Binding(Table([tails, heads, *columns]), schema, (0, 1), ())
    # Each column comes from one attribute: the best of the names that any edge has.
    present = list(dict.fromkeys(name for rest in rests if not isinstance(rest, tuple) for name in rest))
    free = ["" if open_ledger().ignores(name) else name for name in present]
    names = [None if index is None else present[index] for index in column_indices(schema.columns, free)]
    names += [name for name in present if name not in names]
    columns = [[_item(rest, position, name) for rest in rests] for position, name in enumerate(names)]
    table = Table([tails, heads, *columns], ["from", "to", *names] if present else ())
    return Binding(table, schema, (0, 1), range(2, 2 + len(schema.columns)))


def _as_row(edge: Any) -> tuple[Any, ...]:
    if not is_collection(edge) or isinstance(edge, Mapping) or (isinstance(edge, Set) and len(edge) != 2):
        return ()
    return tuple(in_stable_order(edge))


def _item(rest: Any, position: int, name: object) -> Any:
    if isinstance(rest, tuple):
        return rest[position] if position < len(rest) else None
    return rest.get(name)
