"""The terms of arc routing."""

from typing import Any

from kempe.inputs.kinds import STREETS
from kempe.problems.terms import Flag, Terms, term
from kempe.shapes.trips import Trips


class RouteTerms(Terms, problem="route", function="route"):
    """Plan the cheapest trips that serve a network's streets."""

    shape = Trips()
    reads = STREETS
    verifies_k = False

    depot: Any = term(None, Flag("--depot", str, "NODE", "Where each trip starts."))
    capacity: float | None = term(
        None, Flag("--capacity", float, "LOAD", "The most that one trip may serve.")
    )
    cost: str | None = term(None, Flag("--cost", str, "COLUMN", "The column with the streets' costs."))
    demand: str | None = term(None, Flag("--demand", str, "COLUMN", "The column with their demands."))
    vehicles: int | None = term(None, Flag("--vehicles", int, "N", "The most trips."))
    max_cost: float | None = term(None, Flag("--max-cost", float, "COST", "The most that one trip may cost."))
    end: Any = term(None, Flag("--end", str, "NODE", "Where trips end, if not at the depot."))
    skip_unreachable: bool = term(
        False, Flag("--skip-unreachable", bool, None, "Leave out the streets that cannot be reached or left.")
    )
