"""From the keywords `turn_costs` and `banned_turns` to the rules for turns."""

import math
import reprlib
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from kempe.errors import InputError
from kempe.inputs.ledger import column_key
from kempe.inputs.side_data.assignments import assignments
from kempe.inputs.streets.atlas import Atlas
from kempe.inputs.streets.banned_turns import read_banned_turns
from kempe.inputs.streets.ground import Ground
from kempe.inputs.tables.cells import is_number, parse_number
from kempe.kernels import Floats
from kempe.search.parameters import is_real, real_number
from kempe.wording import option
from ..network import Street
from ..turns import TurnRules, headings_of
from .streets import MAX_AMOUNT

KINDS = {"u": "u", "uturn": "u", "left": "left", "leftturn": "left", "right": "right", "rightturn": "right"}


def read_turn_costs(given: Any) -> dict[str, float]:
    """Read a mapping, or texts such as "left=30"."""
    costs: dict[str, float] = {}
    for typed, number in _entries(given):
        kind = KINDS.get(column_key(typed).removesuffix("s"))
        if kind is None:
            cause = f"there is no turn {reprlib.repr(typed)}; choose u, left or right"
            raise InputError(f"{option('turn_costs')}: {cause}")
        what = f"{option('turn_costs')}: {kind}"
        cost = _cost(what, number)
        if costs.setdefault(kind, cost) != cost:
            raise InputError(f"{what} is given two different values")
    return costs


def turn_rules(
    costs: Mapping[str, float], banned: Any, streets: list[Street], ground: Ground
) -> TurnRules | None:
    """Return None if no turn costs anything or is banned."""
    arcs = {arc for street in streets for arc in street.directions}
    listed = [] if banned is None else read_banned_turns(banned, ground)
    # A turn against a one-way sign is banned already.
    possible = sorted({turn for turn in listed if turn[:2] in arcs and turn[1:] in arcs})
    if not possible and not any(costs.values()):
        return None
    needs_headings = bool(costs.get("left") or costs.get("right"))
    return TurnRules(
        **costs, banned=tuple(possible), headings=_headings(streets, ground.atlas, needs_headings)
    )


def _entries(given: Any) -> Iterator[tuple[Any, Any]]:
    texts = [given] if isinstance(given, str) else given
    if isinstance(given, Mapping):
        yield from given.items()
    elif isinstance(texts, list | tuple) and all(isinstance(text, str) for text in texts):
        for text in texts:
            yield from assignments(text, "turn_costs")
    elif given is not None:
        raise InputError(f"turn_costs must map u, left and right to numbers, not be {reprlib.repr(given)}")


def _cost(what: str, number: Any) -> float:
    if isinstance(number, str) and number.strip().lower() in ("inf", "infinity"):
        return math.inf
    if isinstance(number, str) and is_number(number.strip()):
        number = parse_number(number.strip(), what)
    if is_real(number) and number == math.inf:
        return math.inf
    return real_number(what, number, 0, MAX_AMOUNT)


def _headings(streets: list[Street], atlas: Atlas, are_needed: bool) -> Floats | None:
    """Return None unless every street's ends have coordinates."""
    try:
        drawing = atlas.drawing()
    except InputError:
        if are_needed:
            raise
        return None
    ends = np.array([street.arc(False) for street in streets], np.int64).ravel()
    unplaced = ends[np.isnan(drawing.points[ends, 0])]
    if not len(unplaced):
        return headings_of(drawing, [street.row for street in streets], [street.tail for street in streets])
    if are_needed:
        raise InputError(
            f"to tell left from right, {option('turn_costs')} needs coordinates, and"
            f" {atlas.node_title(int(unplaced[0]))} has none: give the nodes x and y, or the streets a"
            " geometry or the columns lon1, lat1, lon2 and lat2"
        )
    return None
