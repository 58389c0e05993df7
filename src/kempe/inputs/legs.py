"""Cities that are given by the lengths of the legs between them."""

import math
import re

import numpy as np

from kempe.errors import InputError
from kempe.graph.distance_list import completed, distance_list, suits_a_matrix
from kempe.inputs.formats.tsplib import Cities
from kempe.inputs.hints import Hints
from kempe.inputs.ledger import located, open_ledger
from kempe.inputs.matrices.distances import NO_DISTANCE
from kempe.inputs.tables.columns import column_indices, named_ends, paired_names
from kempe.inputs.tables.marks import ONE_WAY_COLUMN, REVERSE_COLUMN, Ways, is_closing, open_ways
from kempe.inputs.tables.schema import Column, Names, Schema
from kempe.inputs.valued_edges import ValuedEdges, valued_schema
from kempe.kernels import Floats
from kempe.search.parameters import is_real, real_number
from kempe.wording import listing, option

DISTANCE_COLUMN = (
    *("distance", "length", "cost", "weight", "dist", "km", "miles", "time", "minutes"),
    *("agg_cost", "total_length", "total_time", "travel_time", "duration"),
)
MAX_NUMBER = 1e12  # For a distance or a coordinate.


def names_legs(names: Names) -> bool:
    """Return whether a header has two ends and a column that may be their distance."""
    return bool((named_ends(names) or paired_names(names)) and _distance_names(names))


def leg_schema(names: Names, hints: Hints, origin: str = "") -> Schema:
    """Return the schema of legs under this header. Of several distances with unusual names, ask which."""
    distance = Column(DISTANCE_COLUMN, may_be_duration=True)
    free = [name for name in names if not open_ledger().ignores(name)]
    if column_indices([distance], free) == [None] and (rivals := _distance_names(free)):
        if len(rivals) > 1:
            choices = (
                f"{option('ignore', [other for other in rivals if other != name])} for {name}"
                for name in rivals
            )
            raise InputError(located(origin, f"which column is the distance? Pass {listing(choices, 'or')}"))
        distance = distance._replace(names=rivals)
    extras = (Column(each, required=False, by_name_only=True) for each in (ONE_WAY_COLUMN, REVERSE_COLUMN))
    return valued_schema([distance, *extras], hints)


def _distance_names(names: Names) -> list[str]:
    """Return the names that are a distance's, or have such a word, as distance_m does."""
    usual = column_indices([Column(DISTANCE_COLUMN)], names)
    return [
        str(name)
        for index, name in enumerate(names)
        if index in usual or set(re.split(r"[\W_]+", str(name).lower())).intersection(DISTANCE_COLUMN)
    ]


def cities_of_legs(legs: ValuedEdges, *, directed: bool | None = None) -> Cities:
    """A leg holds both ways, unless it says otherwise or is listed back. A missing one is a shortest path.

    A graph is `directed` or not, which settles the directions of its edges.
    """
    labels, tails, heads, *_ = legs.edges
    if directed is None:
        along, against = _both_lengths(legs)
    else:
        along = _lengths(legs, 0)
        against = along * math.nan if directed else along
    says_directions = any(value is not None for column in legs.values[1:] for value in column)
    listed = distance_list(tails, heads, along, against, prefer_along=not says_directions)
    if suits_a_matrix(len(labels), listed):
        return Cities(labels, "EXPLICIT", completed(len(labels), listed))
    return Cities(labels, "LEGS", listed)


def _both_lengths(legs: ValuedEdges) -> tuple[Floats, Floats]:
    """Return NaN for a direction that a row closes: another way may lead there."""
    _, marks, reverse = legs.values
    has_signs = reverse.count(None) < len(reverse)
    along = _lengths(legs, 0, has_signs=has_signs)
    against = np.where([each is None for each in reverse], along, _lengths(legs, 2, has_signs=True))
    if marks.count(None) < len(marks):
        for leg, ways in enumerate(open_ways(marks, legs.where, beside_reverse_costs=has_signs)):
            for way, lengths in ((Ways.ALONG, along), (Ways.AGAINST, against)):
                lengths[leg] = lengths[leg] if ways is None or way in ways else math.nan
    return along, against


def _lengths(legs: ValuedEdges, role: int, *, has_signs: bool = False) -> Floats:
    """An empty cell forbids its leg, but an edge without the attribute is more likely a slip."""
    given = legs.values[role]
    if not role and None in given and (legs.has_attributes or given.count(None) == len(given)):
        raise InputError(f"{legs.where(given.index(None))}: it has no distance")
    lengths = np.full(len(given), math.inf)
    for leg, length in enumerate(given):
        if length is None:
            continue
        if is_real(length) and 0 <= length <= MAX_NUMBER:
            lengths[leg] = length
        elif has_signs and is_closing(length):
            lengths[leg] = math.nan
        elif str(length).lower() not in NO_DISTANCE:
            real_number(f"{legs.where(leg, role)}: a distance", length, 0, MAX_NUMBER)
    return lengths


def look_like_legs(rows: Floats) -> bool:
    """Whether rows of three numbers join a few whole numbers, each to two others or more, as cities are."""
    ends = rows[:, :2]
    if len(rows) < 3 or not np.isfinite(rows).all() or rows.min() < 0 or np.any(ends % 1):
        return False
    pairs = {(tail, head) for tail, head, length in rows.tolist() if (tail != head) == (length > 0)}
    names, counts = np.unique(ends, return_counts=True)
    are_numbered = names[0] <= 1 and names[-1] - names[0] == len(names) - 1
    are_all_joined = len({frozenset(pair) for pair in pairs}) >= math.comb(len(names), 2)
    return len(pairs) == len(rows) and counts.min() > 1 and bool(are_numbered or are_all_joined)
