"""The page: a map of the network and the trips, and each trip's sheet."""

from kempe.outputs.changes import Marks
from kempe.outputs.map_pages import Journey, Leg, Mark, Streets, map_page
from kempe.outputs.pages import Page
from kempe.search.result import Result
from kempe.wording import counted, figure
from ..network import Network
from ..presentation import Served
from .layout import line_of
from .tables import TripTables, length_of


def page_of(network: Network, result: Result[Served], marks: Marks) -> Page:
    tables = TripTables(network, result, marks)
    journeys = [_journey(tables, number) for number in tables.driven]
    every_stretch = [stretch for trip in tables.trips for stretch in trip]
    facts = [counted(len(journeys), "trip"), *_size(tables, length_of(every_stretch), result.value)]
    appendices = {}
    if network.skipped:
        facts.append(f"{counted(len(network.skipped), 'street')} skipped")
        appendices["Skipped, as they cannot be reached or left"] = tables.skipped()
    return map_page("Routes", facts, _streets(tables), journeys, appendices)


def _size(tables: TripTables, length: float, cost: float) -> list[str]:
    facts = []
    if tables.layout.are_degrees:
        facts.append(f"{length / 1000:,.1f} km")
    if tables.shows_costs or not facts:
        facts.append(f"cost {figure(cost)}")
    return facts


def _streets(tables: TripTables) -> Streets | None:
    lines = tables.layout.lines
    if not lines:
        return None
    streets = tables.network.streets
    names = tables.junctions.names
    point_of = {street.tail: line[0] for street, line in zip(streets, lines, strict=True)}
    point_of |= {street.head: line[-1] for street, line in zip(streets, lines, strict=True)}
    label = tables.junctions.label
    depots = [
        Mark(point_of[node], label(node) or "depot") for node in tables.network.depots if node in point_of
    ]
    marks = []
    if not any(names):  # The sheets then name the nodes, unless their labels are positions.
        others = point_of.keys() - {*tables.network.depots, tables.network.end}
        marks = [Mark(point_of[node], label(node)) for node in sorted(others) if label(node)]
    skipped_rows = {street.row for street in tables.network.skipped or ()}
    skipped = [number for number, street in enumerate(streets) if street.row in skipped_rows]
    return Streets(lines, tables.layout.are_degrees, names, marks, depots, skipped)


def _journey(tables: TripTables, number: int) -> Journey:
    trip = tables.result.trips[number]
    stretches = tables.trips[number]
    facts = _size(tables, length_of(stretches), trip.cost)
    if trip.load:
        facts.append(f"load {figure(trip.load)}")
    journey = Journey(f"Trip {number + 1}", facts, tables.sheet(number))
    if not (lines := tables.layout.lines):
        return journey
    legs = [
        Leg(drive.arc, drive.serves, step, tables.signs(drive))
        for step, stretch in enumerate(stretches, 1)
        for drive in stretch.drives
    ]
    start, end = (tables.junctions.label(node) for node in tables.ends(number))
    return journey._replace(
        legs=legs,
        start=Mark(line_of(stretches[0].drives[0], lines)[0], start or "depot"),
        end=Mark(line_of(stretches[-1].drives[-1], lines)[-1], end or "end"),
    )
