"""The parameters of the two colouring problems."""

from typing import Any

from kempe.problems.parameters import ALLOWED, FIXED, WEIGHTS, Flag, Parameters, parameter
from kempe.shapes.assignments import Assignment


class ColorParameters(Parameters, problem="color", function="color"):
    """Colour the vertices with as few colours as possible."""

    shape = Assignment(is_partition=True)

    fixed: Any = parameter(None, FIXED)
    allowed: Any = parameter(None, ALLOWED)
    distance: int = parameter(
        1, Flag("--distance", int, "1|2", "2: vertices that share a neighbour differ too.")
    )
    balanced: bool = parameter(
        False, Flag("--balanced", bool, None, "Make the classes even, in size or in weight.")
    )
    weight: Any = parameter(None, *WEIGHTS, checked=False)


class KColorParameters(ColorParameters, problem="k-color", function="k_color"):
    """Use K colours, with as few conflicts as possible."""

    k: int | None = parameter(None, Flag("-k", int, "K", "The number of colours."), required=True)
    edge_weight: Any = parameter(
        None,
        Flag("--edge-weight", str, "NAME", "The column with each conflict's cost; true for the usual one."),
    )
