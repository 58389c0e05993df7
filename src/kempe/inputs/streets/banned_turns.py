"""The table of banned turns."""

from typing import Any

from kempe.errors import InputError
from kempe.inputs.side_data.candidates import mismatch_as_bad_input
from kempe.inputs.side_data.named_columns import side_table
from kempe.inputs.side_data.vertices import VertexIndex
from kempe.inputs.streets.atlas import Atlas
from kempe.inputs.tables.schema import Column, Schema

Turn = tuple[int, int, int]  # The nodes from, via and to.

BANNED_TURNS = Schema(
    "banned turns",
    (
        Column(("from", "from_node", "source", "from_street")),
        Column(("via", "via_node", "at", "junction")),
        Column(("to", "to_node", "target", "to_street")),
    ),
)


def read_banned_turns(given: Any, atlas: Atlas) -> list[Turn]:
    """Read a table from, via, to. A turn that no two streets make is an error."""
    labels, tails, heads, *_ = atlas.edges
    nodes = VertexIndex(labels, "node")
    columns = side_table(given, BANNED_TURNS._replace(is_label=nodes.has_cell))
    joined = set(map(frozenset, zip(tails.tolist(), heads.tolist(), strict=True)))
    with mismatch_as_bad_input():
        found = [nodes.find_column(columns.table, columns.indices[name]) for name in ("from", "via", "to")]
    turns = list(zip(*found, strict=True))
    for row, (start, via, end) in enumerate(turns):
        for other in (start, end):
            if frozenset((other, via)) not in joined:
                cause = f"no street joins {atlas.node_title(other)} and {atlas.node_title(via)}"
                raise InputError(f"{columns.table.where(row)}: there is no such turn, as {cause}")
    return turns
