"""The terms of the densest subgraph problem."""

from kempe.problems.terms import Flag, Terms, term
from kempe.shapes.lists import Subset


class DensestTerms(Terms, problem="densest-subgraph", function="densest_subgraph"):
    """Choose K vertices with the most edges between them."""

    shape = Subset()

    k: int | None = term(None, Flag("-k", int, "K", "The number of vertices."), required=True)
