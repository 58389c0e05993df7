"""The terms of edge colouring."""

from kempe.problems.terms import Terms
from kempe.shapes.assignments import EdgeAssignment


class EdgeColorTerms(Terms, problem="edge-color", function="edge_color"):
    """Colour the edges with as few colours as possible."""

    shape = EdgeAssignment(("source", "target", "color"), is_partition=True)
