"""The terms of the three set problems."""

from pathlib import Path
from typing import Any

from kempe.problems.terms import WEIGHTS, Flag, Terms, term
from kempe.shapes.lists import Subset


class SetTerms(Terms):
    shape = Subset()

    weight: Any = term(None, *WEIGHTS)
    include: Any = term(None, Flag("--include", Path, "FILE", "Vertices that must be in the answer."))
    exclude: Any = term(None, Flag("--exclude", Path, "FILE", "Vertices that must not be in it."))


class CliqueTerms(SetTerms, problem="clique", function="max_clique"):
    """Find a largest set of vertices that are all joined."""


class IndependentSetTerms(SetTerms, problem="independent-set", function="max_independent_set"):
    """Find a largest set of vertices of which none are joined."""


class VertexCoverTerms(SetTerms, problem="vertex-cover", function="min_vertex_cover"):
    """Find a smallest set of vertices that meets every edge."""
