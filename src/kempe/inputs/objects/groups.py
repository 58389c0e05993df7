"""Groups whose members are all joined: enrolments, and the rows of a Jacobian."""

import reprlib
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from kempe.errors import InputError
from kempe.graph.edges import Edges
from kempe.graph.groups import joined_within_groups
from kempe.graph.limits import check_size
from kempe.inputs.binding.binder import enter_table
from kempe.inputs.edge_tables import edge_schema
from kempe.inputs.hints import Hints
from kempe.inputs.ledger import report
from kempe.inputs.recognition import (
    column_cells,
    has_columns,
    in_stable_order,
    is_collection,
    is_column,
    is_sparse,
    library_of,
    type_name,
)
from kempe.inputs.tables.cells import as_label, is_blank
from kempe.inputs.tables.table import Table


def from_groups(groups: Any) -> Edges:
    if has_columns(groups):
        raise InputError("for a table with a group and a member in each row, use read_graph(table, 'groups')")
    groups = column_cells(groups) if is_column(groups) else groups
    if not is_collection(groups) or (
        library_of(groups) in ("pandas", "polars") and "GroupBy" in type_name(groups)
    ):
        raise InputError(f"groups must be a collection of collections, not a {type_name(groups)}")
    index: dict[Hashable, int] = {}
    pairs: list[tuple[int, int]] = []
    for number, group in enumerate(
        groups.values() if isinstance(groups, Mapping) else in_stable_order(groups)
    ):
        if not is_collection(group):
            raise InputError(f"group {number + 1} is not a collection of vertices: {reprlib.repr(group)}")
        pairs += [
            (index.setdefault(as_label(member), len(index)), number) for member in in_stable_order(group)
        ]
    return joined_within_groups(tuple(index), *np.array(pairs, np.int64).reshape(-1, 2).T)


def groups_in_rows(table: Table, columns: Sequence[int], hints: Hints) -> Edges:
    """Join the members of each row, who stand in these columns."""
    table.use(columns)
    enter_table(table, edge_schema(hints)._replace(advice=None))
    report(table.describe(columns))
    rows = zip(*map(table.listed, columns), strict=True)
    return from_groups([cell for cell in row if not is_blank(cell)] for row in rows)


def from_jacobian(matrix: Any) -> Edges:
    """In a sparse matrix every stored entry counts: a zero now may not be one later."""
    if is_sparse(matrix) and matrix.ndim == 2:
        entries = matrix.tocoo()
        rows, columns = entries.row, entries.col
    elif isinstance(matrix, np.ndarray) and matrix.ndim == 2:
        rows, columns = np.nonzero(matrix)
    else:
        raise InputError(f"a Jacobian must be a SciPy or NumPy matrix, not {reprlib.repr(matrix)}")
    check_size(sum(matrix.shape))
    return joined_within_groups(range(matrix.shape[1]), columns, rows)
