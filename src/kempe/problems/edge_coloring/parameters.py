"""The parameters of edge colouring."""

from kempe.problems.parameters import Parameters
from kempe.shapes.assignments import EdgeAssignment


class EdgeColorParameters(Parameters, problem="edge-color", function="edge_color"):
    """Colour the edges with as few colours as possible."""

    shape = EdgeAssignment(("source", "target", "color"), is_partition=True)
