"""The terms of a tour."""

from collections.abc import Hashable

from kempe.inputs.kinds import CITIES
from kempe.problems.terms import Flag, Terms, term
from kempe.shapes.lists import Order


class TourTerms(Terms, problem="tour", function="tour"):
    """Find a shortest round trip or path through cities."""

    shape = Order()
    reads = CITIES
    verifies_k = False

    start: Hashable | None = term(None, Flag("--start", str, "CITY", "The first city."))
    end: Hashable | None = term(None, Flag("--end", str, "CITY", "The last city, which makes it a path."))
    closed: bool = term(True, Flag("--open", bool, None, "Do not return: a path that may end anywhere."))
