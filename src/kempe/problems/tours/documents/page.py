"""The page: a map of the tour, and its stops in order."""

import itertools
from collections.abc import Hashable

import numpy as np

from kempe.inputs.side_data.candidates import load_candidate
from kempe.kernels import Floats
from kempe.outputs.changes import Marks
from kempe.outputs.map_pages import Journey, Leg, Mark, Streets, map_page
from kempe.outputs.pages import Page
from kempe.outputs.workbook import rounded_cell
from kempe.search.result import Result
from kempe.search.showing.tables import AnswerTable
from kempe.wording import counted, figure
from ..check import leg_lengths_of, parse_order
from ..instance import Visits
from .maps import is_on_globe, longitudes_and_latitudes


def page_of(visits: Visits, result: Result[list[Hashable]], marks: Marks) -> Page:
    order = parse_order(visits, load_candidate(result))
    lengths = leg_lengths_of(visits, order).tolist() if len(order) > 1 else []
    stops = np.append(order, order[:1])[: len(lengths) + 1]
    names = [str(visits.labels[city]) for city in stops.tolist()]
    # The way home leads to no new stop.
    numbers: list[object] = [*range(1, len(order) + 1), ""][: len(stops)]
    unit = "km" if is_on_globe(visits) else "length"
    legs = ["", *map(rounded_cell, lengths)]
    so_far = map(rounded_cell, itertools.accumulate(lengths, initial=0))
    rows = list(zip(numbers, names, legs, so_far, strict=False))
    size = f"{result.value:,.1f} km" if is_on_globe(visits) else f"length {figure(result.value)}"
    facts = [counted(len(order), "stop"), size]
    title = "Path" if visits.is_path else "Round trip"
    signs = [marks.signs(visits.labels[city]) for city in order.tolist()]
    sheet = AnswerTable(("stop", "place", unit, f"{unit} so far"), rows, [*signs, ""])
    journey = Journey(title, facts, sheet)
    if not visits.has_coordinates or not lengths:
        return map_page("Tour", facts, None, [journey])
    points = _points(visits)[stops]
    places = [Mark(points[stop], f"{stop + 1} {names[stop]}") for stop in range(len(order))]
    lines = [points[leg : leg + 2] for leg in range(len(lengths))]
    journey = journey._replace(
        legs=[Leg(2 * leg, True, signs=signs[leg]) for leg in range(len(lines))],
        start=places[0],
        end=places[-1] if visits.is_path else places[0],
    )
    stops_between = places[1:-1] if visits.is_path else places[1:]
    return map_page("Tour", facts, Streets(lines, is_on_globe(visits), marks=stops_between), [journey])


def _points(visits: Visits) -> Floats:
    return longitudes_and_latitudes(visits) if is_on_globe(visits) else visits.numbers[:, :2]
