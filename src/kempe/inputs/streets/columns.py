"""What a street may say of itself, and under which names."""

from typing import Generic, NamedTuple, TypeVar

from kempe.inputs.tables.columns import Role
from kempe.inputs.tables.marks import ONE_WAY_COLUMN, REVERSE_COLUMN

Each = TypeVar("Each")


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


def street_roles(cost: str | None, demand: str | None) -> Columns[Role]:
    def extra(*names: str, is_verbatim: bool = False) -> Role:
        return Role(names, required=False, is_extra=True, is_verbatim=is_verbatim)

    return Columns(
        cost=Role(("cost", "length", "distance", "weight"), True, "cost", cost),
        demand=Role(("demand", "demands", "load"), demand is not None, "demand", demand),
        one_way=Role(ONE_WAY_COLUMN, required=False),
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
        shape=extra("geometry", "geom", "the_geom", "geom_way", "wkt", "wkb_geometry", is_verbatim=True),
        tail_x=extra("x1", "lon1", "from_lon", "source_lon", "start_lon", is_verbatim=True),
        tail_y=extra("y1", "lat1", "from_lat", "source_lat", "start_lat", is_verbatim=True),
        head_x=extra("x2", "lon2", "to_lon", "target_lon", "end_lon", is_verbatim=True),
        head_y=extra("y2", "lat2", "to_lat", "target_lat", "end_lat", is_verbatim=True),
    )
