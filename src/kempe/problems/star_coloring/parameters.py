"""The parameters of star colouring."""

from kempe.problems.parameters import Parameters
from kempe.shapes.assignments import Assignment


class StarColorParameters(Parameters, problem="star-color", function="star_color"):
    """Colour a Hessian's graph, so that no path of four vertices has two colours."""

    shape = Assignment(is_partition=True)
