"""The drivers' sheets, as the tables that the workbook and the page share."""

import itertools
import math
from collections.abc import Sequence
from decimal import Decimal

from kempe.outputs.changes import Marks
from kempe.outputs.workbook import number_cell, rounded_cell
from kempe.search.result import Result, Trip
from kempe.search.showing.tables import AnswerTable
from ..drives import Drive
from ..network import Network
from ..presentation import Served
from .changes import serving_drives
from .layout import layout_of
from .stretches import Guide, Stretch

ALIKE = 0.01  # As a share. Costs so near to the metres are metres, and need no columns of their own.
LARGE = 1000
UNNAMED = "unnamed road"
Columns = dict[str, Sequence[object]]


class TripTables:
    def __init__(self, network: Network, result: Result[Served], marks: Marks) -> None:
        self.network = network
        self.result = result
        self.layout = layout_of(network)
        guide = Guide(network, self.layout)
        self.junctions = guide.junctions
        self.trips = guide.trips(result)
        # An empty trip is only there so that the later ones keep their numbers.
        self.driven = [number for number, trip in enumerate(self.trips) if trip]
        stretches = list(itertools.chain(*self.trips))
        self._marks = marks
        served = serving_drives(result, (stretch.drives for stretch in stretches))
        self._served_on = {drive.arc: street for street, drive in served}
        self._distance = "metres" if self.layout.are_degrees else "distance"
        self._has_lengths = self.layout.lengths is not None
        self._has_names = any(self.junctions.names)
        self._has_loads = any(trip.load for trip in result.trips)
        misses = math.fsum(abs(stretch.cost - stretch.length) for stretch in stretches)
        misses += math.fsum(map(_cost_of_turns, result.trips, self.trips))
        self.shows_costs = not self._has_lengths or misses > ALIKE * result.value

    def signs(self, *drives: Drive) -> str:
        """Return the signs of the streets that these drives serve."""
        return self._marks.signs(*(self._served_on[drive.arc] for drive in drives if drive.serves))

    def ends(self, number: int) -> tuple[int, int]:
        """Return the nodes where a trip starts and ends. Trips are numbered from 0."""
        stretches = self.trips[number]
        return self.junctions.head(stretches[0].drives[0].arc ^ 1), self.junctions.head(
            stretches[-1].drives[-1].arc
        )

    def sheet(self, number: int) -> AnswerTable:
        """Return a trip's sheet: a line for its start, one for each stretch, and one for its end."""
        stretches = self.trips[number]
        start, end = map(self.junctions.address, self.ends(number))
        columns: Columns = {
            "step": ["", *range(1, len(stretches) + 1), ""],
            "turn": [f"start at {start}", *(stretch.turn for stretch in stretches), f"arrive at {end}"],
        }
        if self._has_names or any(stretch.is_roundabout for stretch in stretches):
            columns["street"] = ["", *map(_street, stretches), ""]
        columns["as far as"] = ["", *(stretch.until for stretch in stretches), ""]
        columns["action"] = ["", *("serve" if stretch.serves else "pass" for stretch in stretches), ""]
        columns |= self._figures(self.result.trips[number], stretches)
        notes = ["; ".join(stretch.forks) for stretch in stretches]
        turn_note = (
            "the cost is that of all the turns" if self.shows_costs and columns["cost"][-1] != "" else ""
        )
        if any(notes) or turn_note:
            columns["note"] = ["", *notes, turn_note]
        signs = ["", *(self.signs(*stretch.drives) for stretch in stretches), ""]
        return _table(columns)._replace(signs=signs)

    def _figures(self, trip: Trip, stretches: Sequence[Stretch]) -> Columns:
        columns: Columns = {}
        if self._has_lengths:
            lengths = [stretch.length for stretch in stretches]
            columns[self._distance] = ["", *map(self._length_cell, lengths), ""]
            columns[f"{self._distance} so far"] = list(map(self._length_cell, _running([*lengths, 0])))
        if self.shows_costs:
            costs = [stretch.cost for stretch in stretches]
            turns = _cost_of_turns(trip, stretches)
            columns["cost"] = ["", *map(rounded_cell, costs), rounded_cell(turns) if turns else ""]
            columns["cost so far"] = _totals([*costs, turns])
        if self._has_loads:
            demands = [stretch.demand for stretch in stretches]
            columns["load so far"] = _totals([*demands, 0])
        return columns

    def overview(self) -> AnswerTable:
        numbers = self.driven
        trips = [self.trips[number] for number in numbers]
        totals = [self.result.trips[number] for number in numbers]
        columns: Columns = {
            "trip": [number + 1 for number in numbers],
            "start": [self.junctions.address(self.ends(number)[0]) for number in numbers],
            "end": [self.junctions.address(self.ends(number)[1]) for number in numbers],
        }
        if self._has_lengths:
            columns[self._distance] = [self._length_cell(length_of(trip)) for trip in trips]
            served = (length_of([stretch for stretch in trip if stretch.serves]) for trip in trips)
            columns[f"{self._distance} served"] = list(map(self._length_cell, served))
        columns["cost"] = [number_cell(trip.cost) for trip in totals]
        if self._has_loads:
            columns["load"] = [number_cell(trip.load) for trip in totals]
        return _table(columns)

    def skipped(self) -> AnswerTable:
        """Return the required streets that no trip can reach or leave."""
        atlas = self.network.atlas
        assert atlas is not None
        streets = self.network.skipped or []
        columns: Columns = {}
        if self._has_names:
            columns["street"] = [atlas.name(street.row) or UNNAMED for street in streets]
        columns["from"] = [self.network.labels[street.tail] for street in streets]
        columns["to"] = [self.network.labels[street.head] for street in streets]
        columns["cost"] = [rounded_cell(street.cost) for street in streets]
        return _table(columns)

    def _length_cell(self, length: float) -> Decimal:
        return Decimal(round(length)) if self.layout.are_degrees else rounded_cell(length)


def length_of(stretches: Sequence[Stretch]) -> float:
    return math.fsum(stretch.length for stretch in stretches)


def _street(stretch: Stretch) -> str:
    if stretch.is_roundabout:
        return f"{stretch.name} (roundabout)" if stretch.name else "roundabout"
    return stretch.name or UNNAMED


def _cost_of_turns(trip: Trip, stretches: Sequence[Stretch]) -> float:
    on_streets = math.fsum(stretch.cost for stretch in stretches)
    return 0 if math.isclose(trip.cost, on_streets) else trip.cost - on_streets


def _running(amounts: Sequence[float]) -> list[float]:
    return list(itertools.accumulate(amounts, initial=0))


def _totals(amounts: Sequence[float]) -> list[Decimal]:
    """Return the running totals as cells. Beside large ones, fractions would only be in the way."""
    totals = _running(amounts)
    return [rounded_cell(round(total) if totals[-1] >= LARGE else total) for total in totals]


def _table(columns: Columns) -> AnswerTable:
    return AnswerTable(list(columns), list(zip(*columns.values(), strict=True)))
