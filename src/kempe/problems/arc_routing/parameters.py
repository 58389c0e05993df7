"""The parameters of arc routing."""

from pathlib import Path
from typing import Any

from kempe.inputs.kinds import STREETS
from kempe.problems.parameters import Flag, Parameters, parameter
from kempe.shapes.trips import Trips


class RouteParameters(Parameters, problem="route", function="route"):
    """Plan the cheapest trips that serve a network's streets."""

    shape = Trips()
    reads = STREETS
    verifies_k = False

    depot: Any = parameter(
        None,
        Flag(
            "--depot", list[str], "NODE", "Where trips start: a node, or LON,LAT on a map. May be repeated."
        ),
        plural="depots",
    )
    depots: Any = parameter(None)
    capacity: float | None = parameter(
        None, Flag("--capacity", float, "LOAD", "The most that one trip may serve.")
    )
    cost: str | None = parameter(None, Flag("--cost", str, "COLUMN", "The column with the streets' costs."))
    demand: str | None = parameter(None, Flag("--demand", str, "COLUMN", "The column with their demands."))
    vehicles: int | None = parameter(None, Flag("--vehicles", int, "N", "The most trips."))
    max_cost: float | None = parameter(
        None, Flag("--max-cost", float, "COST", "The most that one trip may cost.")
    )
    end: Any = parameter(None, Flag("--end", str, "NODE", "Where trips end, if not at the depot."))
    skip_unreachable: bool = parameter(
        False, Flag("--skip-unreachable", bool, None, "Leave out the streets that cannot be reached or left.")
    )
    turn_costs: Any = parameter(
        None,
        Flag(
            "--turn-costs", list[str], "NAME=NUMBER", "What a turn costs: u, left or right. May be repeated."
        ),
    )
    banned_turns: Any = parameter(
        None, Flag("--banned-turns", Path, "FILE", "A table of the turns to avoid: from, via and to.")
    )
    two_way: bool = parameter(False, Flag("--two-way", bool, None, "Ignore one-way signs, as on foot."))
    serve: Any = parameter(
        None,
        Flag("--serve", list[str], "COLUMN=VALUE,...", "Serve only the streets with one of these values."),
    )
