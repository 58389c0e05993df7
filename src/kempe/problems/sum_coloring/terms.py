"""The terms of sum colouring."""

from kempe.problems.terms import Terms
from kempe.shapes.assignments import Assignment


class SumColorTerms(Terms, problem="sum-color", function="sum_color"):
    """Colour the vertices from 1 up, with the least sum."""

    shape = Assignment(is_partition=True)
