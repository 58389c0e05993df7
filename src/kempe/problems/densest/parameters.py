"""The parameters of the densest subgraph problem."""

from kempe.problems.parameters import Flag, Parameters, parameter
from kempe.shapes.lists import Subset


class DensestParameters(Parameters, problem="densest-subgraph", function="densest_subgraph"):
    """Choose K vertices with the most edges between them."""

    shape = Subset()

    k: int | None = parameter(None, Flag("-k", int, "K", "The number of vertices."), required=True)
