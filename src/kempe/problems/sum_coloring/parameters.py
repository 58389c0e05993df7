"""The parameters of sum colouring."""

from kempe.problems.parameters import Parameters
from kempe.shapes.assignments import Assignment


class SumColorParameters(Parameters, problem="sum-color", function="sum_color"):
    """Colour the vertices from 1 up, with the least sum."""

    shape = Assignment(is_partition=True)
