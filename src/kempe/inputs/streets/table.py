"""A street network as it was given, row by row."""

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

from kempe.inputs.streets.atlas import Atlas, Drawing
from kempe.inputs.streets.columns import Columns
from kempe.inputs.tables.marks import Ways, open_ways
from kempe.inputs.valued_edges import ValuedEdges


class StreetTable(NamedTuple):
    table: ValuedEdges  # Its values are the `Columns`, and then those that choose the streets to serve.
    directed: bool = False  # Each row is an arc, so a two-way street has two.
    keys: Sequence[Hashable] | None = None  # A multigraph's.
    depot: Any = None
    capacity: float | None = None
    of_nodes: Sequence[Any] = ()
    crs: Any = None
    drawn: Drawing | None = None  # If the streets were lines on a map.

    @property
    def columns(self) -> Columns[list[Any]]:
        values = self.table.values[: len(Columns._fields)]
        absent = len(Columns._fields) - len(values)
        return Columns(*values, *[[None] * len(self.table.edges.tails)] * absent)

    @property
    def atlas(self) -> Atlas:
        crs = None if self.crs is None else str(self.crs)
        return Atlas(self.table.edges, self.columns, self.of_nodes, crs, self.drawn)

    def where(self, row: int, column: str) -> str:
        return self.table.where(row, Columns._fields.index(column))

    def has(self, column: str) -> bool:
        return any(value is not None for value in getattr(self.columns, column))

    def ways(self) -> list[Ways | None]:
        return open_ways(
            self.columns.one_way,
            lambda row: self.where(row, "one_way"),
            beside_reverse_costs=self.has("back_sign"),
        )
