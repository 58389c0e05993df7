"""Every problem, by the name of its command."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from kempe.formats.answers import Claim
from kempe.problems.cliques import portfolio as clique_portfolio
from kempe.problems.cliques.check import judge_vertices
from kempe.problems.coloring import check as coloring_check
from kempe.problems.coloring import portfolio as coloring_portfolio
from kempe.problems.densest import solve as densest
from kempe.problems.edge_coloring.check import judge_edge_coloring
from kempe.problems.sum_coloring import portfolio as sum_portfolio
from kempe.problems.sum_coloring.check import judge_sum_coloring
from kempe.problems.verdict import Terms, Verdict
from kempe.search.parameters import Method


class Problem(NamedTuple):
    unit: str  # What the summary calls the value.
    methods: Sequence[type[Method]]
    judge: Callable[[str, Any, Claim, Terms], Verdict]


PROBLEMS = {
    "color": Problem("colours", coloring_portfolio.METHODS, coloring_check.judge_coloring),
    "k-color": Problem("conflicts", coloring_portfolio.METHODS, coloring_check.judge_coloring),
    "edge-color": Problem("colours", coloring_portfolio.METHODS, judge_edge_coloring),
    "sum-color": Problem("sum", sum_portfolio.METHODS, judge_sum_coloring),
    "clique": Problem("clique", clique_portfolio.METHODS, judge_vertices),
    "independent-set": Problem("independent set", clique_portfolio.METHODS, judge_vertices),
    "vertex-cover": Problem("cover", clique_portfolio.METHODS, judge_vertices),
    "densest-subgraph": Problem("edges", densest.METHODS, judge_vertices),
}
