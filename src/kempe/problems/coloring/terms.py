"""The terms of the two colouring problems."""

from typing import Any

from kempe.problems.terms import ALLOWED, FIXED, WEIGHTS, Flag, Terms, term
from kempe.shapes.assignments import Assignment


class ColorTerms(Terms, problem="color", function="color"):
    """Colour the vertices with as few colours as possible."""

    shape = Assignment(is_partition=True)

    fixed: Any = term(None, FIXED)
    allowed: Any = term(None, ALLOWED)
    distance: int = term(1, Flag("--distance", int, "1|2", "2: vertices that share a neighbour differ too."))
    balanced: bool = term(
        False, Flag("--balanced", bool, None, "Make the classes even, in size or in weight.")
    )
    weight: Any = term(None, *WEIGHTS, checked=False)


class KColorTerms(ColorTerms, problem="k-color", function="k_color"):
    """Use K colours, with as few conflicts as possible."""

    k: int | None = term(None, Flag("-k", int, "K", "The number of colours."), required=True)
    edge_weight: Any = term(
        None,
        Flag("--edge-weight", str, "NAME", "The column with each conflict's cost; true for the usual one."),
    )
