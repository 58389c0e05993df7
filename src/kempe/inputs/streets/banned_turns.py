"""The table of banned turns. A turn is given by nodes, by positions, or by the names of its two streets."""

import collections
import itertools
import reprlib
from typing import Any

import numpy as np

from kempe.errors import InputError
from kempe.inputs.gis.globe import distance_text, in_space
from kempe.inputs.side_data.candidates import MismatchError
from kempe.inputs.side_data.named_columns import side_table
from kempe.inputs.side_data.vertices import VertexIndex
from kempe.inputs.streets.ground import Ground, as_position
from kempe.inputs.tables.marks import as_list
from kempe.inputs.tables.schema import Column, Schema
from kempe.wording import abridged

Turn = tuple[int, int, int]  # The nodes from, via and to.

NEAR = 50.0  # Metres. A position must be so near its junction or its street.
COLUMNS = (
    Column(("from", "from_node", "source", "from_street")),
    Column(("via", "via_node", "at", "junction")),
    Column(("to", "to_node", "target", "to_street", "into")),
)


def read_banned_turns(given: Any, ground: Ground) -> list[Turn]:
    """Read a table from, via, to. A turn that no two streets make is an error."""
    finder = TurnFinder(ground)
    columns = side_table(given, Schema("banned turns", COLUMNS, is_label=finder.knows))
    turns = []
    for row, cells in enumerate(zip(*map(columns.cells, ("from", "via", "to")), strict=True)):
        try:
            turns += finder.turns(*cells)
        except InputError as error:
            raise InputError(f"{columns.table.where(row)}: {error}") from None
    return turns


class TurnFinder:
    def __init__(self, ground: Ground) -> None:
        self.ground = ground
        self.atlas = atlas = ground.atlas
        self.nodes = VertexIndex(atlas.edges.labels, "node")
        self.arms = collections.defaultdict[int, dict[int, int]](dict)  # By node and row, the other end.
        self.named = collections.defaultdict[str, set[int]](set)  # The rows of each street's name.
        ends = zip(atlas.edges.tails.tolist(), atlas.edges.heads.tolist(), atlas.columns.name, strict=True)
        for row, (tail, head, names) in enumerate(ends):
            self.arms[tail][row] = head
            self.arms[head][row] = tail
            for name in [] if names is None else as_list(names):
                self.named[_key(name)].add(row)

    def knows(self, cell: str) -> bool:
        return self.nodes.has_cell(cell) or _key(cell) in self.named or as_position(cell) is not None

    def turns(self, start: Any, via: Any, end: Any) -> list[Turn]:
        """Return the turns that a row means. A street that runs through the junction has two arms."""
        if start is None or end is None:
            raise InputError("a turn needs both from and to")
        junction = self._meeting(start, end) if via is None else self._junction(via, start, end)
        starts, ends = self._arms(start, junction), self._arms(end, junction)
        if _key(start) == _key(end):
            return [(node, junction, node) for node in starts]
        return [(before, junction, after) for before, after in itertools.product(starts, ends)]

    def _node(self, cell: Any) -> int | None:
        try:
            if self.atlas.is_map:
                return self.nodes.find(cell, "")
            return (self.nodes.find_cell if isinstance(cell, str) else self.nodes.find_loosely)(cell, "")
        except MismatchError:
            return None

    def _junction(self, via: Any, start: Any, end: Any) -> int:
        if (node := self._node(via)) is not None:
            return node
        position = as_position(via)
        if position is None or not self.ground.is_known:
            advice = "; give via as LON,LAT, or leave it empty between two names" if self.atlas.is_map else ""
            raise InputError(f"there is no node {reprlib.repr(via)}{advice}")
        meetings = self._meetings(start, end)
        metres, node = self.ground.nearest_node(position, meetings or list(self.arms))
        if metres > NEAR:
            nearest = f"the nearest junction{' of these streets' if meetings else ''}"
            raise InputError(f"{via} is {distance_text(metres)} from {nearest}; a position is LON,LAT")
        return node

    def _meetings(self, start: Any, end: Any) -> list[int]:
        """Return the nodes at which streets of both names end."""
        _, tails, heads, *_ = self.atlas.edges
        first, second = (list(self.named.get(_key(name), ())) for name in (start, end))
        ends = np.column_stack((tails, heads))
        nodes: list[int] = np.intersect1d(ends[first], ends[second]).tolist()
        return nodes

    def _meeting(self, start: Any, end: Any) -> int:
        for name in (start, end):
            if _key(name) not in self.named:
                raise InputError(f"via is missing, and there is no street called {reprlib.repr(name)}")
        meetings = self._meetings(start, end)
        if not meetings:
            raise InputError(f"there is no such turn, as {start} and {end} do not meet")
        if len(meetings) > 1:
            places = abridged([repr(self.atlas.edges.labels[node]) for node in meetings], 4)
            raise InputError(f"{start} and {end} meet at {places}; give one as via")
        return meetings[0]

    def _arms(self, cell: Any, junction: int) -> set[int]:
        """Return the next nodes along the streets that a cell means."""
        arms = self.arms.get(junction, {})
        node, position = self._node(cell), as_position(cell)
        if node is not None and node in arms.values():
            return {node}
        if named := {arms[row] for row in arms.keys() & self.named.get(_key(cell), set())}:
            return named
        place = self.atlas.node_title(junction)
        if node is not None:
            raise InputError(
                f"there is no such turn, as no street joins {self.atlas.node_title(node)} and {place}"
            )
        if _key(cell) in self.named:
            raise InputError(f"there is no such turn, as {cell} does not reach {place}")
        if position is None or not self.ground.is_known:
            raise InputError(f"there is no node{' or street' if self.named else ''} {reprlib.repr(cell)}")
        is_arm = np.isin(np.arange(len(self.atlas.edges.tails)), list(arms))
        metres, row = self.ground.nearest_street(in_space(position), is_arm)
        if metres > NEAR:
            raise InputError(f"there is no such turn, as {cell} is on no street that ends at {place}")
        return {arms[row]}


def _key(name: Any) -> str:
    return " ".join(str(name).casefold().split())
