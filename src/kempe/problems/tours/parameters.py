"""The parameters of a tour."""

from collections.abc import Hashable

from kempe.inputs.kinds import CITIES
from kempe.problems.parameters import Flag, Parameters, parameter
from kempe.shapes.lists import Order


class TourParameters(Parameters, problem="tour", function="tour"):
    """Find a shortest round trip or path through cities."""

    shape = Order()
    reads = CITIES
    verifies_k = False

    start: Hashable | None = parameter(None, Flag("--start", str, "CITY", "The first city."))
    end: Hashable | None = parameter(
        None, Flag("--end", str, "CITY", "The last city, which makes it a path.")
    )
    closed: bool = parameter(True, Flag("--open", bool, None, "Do not return: a path that may end anywhere."))
