"""What a street may say of itself, and under which names."""

import re
from collections.abc import Sequence
from typing import Generic, NamedTuple, TypeVar

from kempe.inputs.gis.opening import SHAPE_COLUMN
from kempe.inputs.hints import Hints
from kempe.inputs.ledger import column_key
from kempe.inputs.tables.marks import ONE_WAY_COLUMN, REVERSE_COLUMN
from kempe.inputs.tables.schema import Column, Content, Schema
from kempe.inputs.tables.table import Table
from kempe.inputs.valued_edges import valued_schema

Each = TypeVar("Each")
# What OSMnx and pgRouting say of a street, beside what is read.
MAP_COLUMNS = (
    "[uv]|from|to|highway|lanes|maxspeed.*|ref|bridge|tunnel|junction|access|service|(est)?width|area|landuse"
    "|speedkph|traveltime|bearing|grade(abs)?|(source|target)osm|tagid|classid|clazz|flags|kmh?|priority|rule"
    "|lengthm|(reverse)?costs"
)


class Columns(NamedTuple, Generic[Each]):
    cost: Each
    demand: Each
    one_way: Each
    required: Each
    back_cost: Each
    forward_sign: Each  # pgRouting's own costs close a direction, even if the caller has chosen others.
    back_sign: Each
    way: Each  # OSMnx's, like the next two. The arcs of one street agree in it, and in their length.
    length: Each
    is_reversed: Each
    name: Each
    shape: Each
    tail_x: Each
    tail_y: Each
    head_x: Each
    head_y: Each


def street_schema(cost: str | None, demand: str | None, hints: Hints, choosing: Sequence[str] = ()) -> Schema:
    """Return the schema of a table of streets. Further columns may be `choosing` those to serve."""
    further = [Column((name,), required=False, by_name_only=True, is_verbatim=True) for name in choosing]
    schema = valued_schema([*_columns(cost, demand), *further], hints)

    def advice(table: Table, column: int, content: Content) -> str:
        if re.search("oneway|direction|einbahn|^dir$", column_key(table.name_of(column))):
            return f"If {table.name_of(column)!r} marks one-way streets, call it oneway"
        if content is Content.MARKS:
            return "If it marks one-way streets, call it oneway; if those to serve, call it required"
        return schema.advice(table, column, content) if schema.advice else ""

    known_formats = {"osmid|highway|tagid|clazz": MAP_COLUMNS}
    schema = schema._replace(
        harmless=f"{schema.harmless}|from|to"
    )  # OSMnx notes an undirected street's ends so.
    return schema._replace(significant=".*(oneway|einbahn).*", known_formats=known_formats, advice=advice)


def _columns(cost: str | None, demand: str | None) -> Columns[Column]:
    def extra(*names: str, is_verbatim: bool = False) -> Column:
        return Column(names, required=False, by_name_only=True, is_verbatim=is_verbatim)

    return Columns(
        cost=Column(("cost", "length", "distance", "weight"), True, "cost", cost, may_be_duration=True),
        demand=Column(("demand", "demands", "load"), demand is not None, "demand", demand),
        one_way=Column(ONE_WAY_COLUMN, required=False),
        required=extra("required", "is_required"),
        back_cost=extra(
            *REVERSE_COLUMN if cost in (None, "cost") else (f"reverse_{cost}", f"{cost}_reverse")
        ),
        forward_sign=extra("cost", is_verbatim=True),
        back_sign=extra(*REVERSE_COLUMN),
        way=extra("osmid", is_verbatim=True),
        length=extra("length", is_verbatim=True),
        is_reversed=extra("reversed", is_verbatim=True),
        name=extra("name", "street_name", "street", is_verbatim=True),
        shape=extra(*SHAPE_COLUMN, is_verbatim=True),
        tail_x=extra("x1", "lon1", "from_lon", "source_lon", "start_lon", is_verbatim=True),
        tail_y=extra("y1", "lat1", "from_lat", "source_lat", "start_lat", is_verbatim=True),
        head_x=extra("x2", "lon2", "to_lon", "target_lon", "end_lon", is_verbatim=True),
        head_y=extra("y2", "lat2", "to_lat", "target_lat", "end_lat", is_verbatim=True),
    )
