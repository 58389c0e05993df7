"""The parameters of the three set problems."""

from pathlib import Path
from typing import Any

from kempe.problems.parameters import WEIGHTS, Flag, Parameters, parameter
from kempe.shapes.lists import Subset


class SetParameters(Parameters):
    shape = Subset()

    weight: Any = parameter(None, *WEIGHTS)
    include: Any = parameter(None, Flag("--include", Path, "FILE", "Vertices that must be in the answer."))
    exclude: Any = parameter(None, Flag("--exclude", Path, "FILE", "Vertices that must not be in it."))


class CliqueParameters(SetParameters, problem="clique", function="max_clique"):
    """Find a largest set of vertices that are all joined."""


class IndependentSetParameters(SetParameters, problem="independent-set", function="max_independent_set"):
    """Find a largest set of vertices of which none are joined."""


class VertexCoverParameters(SetParameters, problem="vertex-cover", function="min_vertex_cover"):
    """Find a smallest set of vertices that meets every edge."""
