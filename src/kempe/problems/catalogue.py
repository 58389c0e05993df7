"""Every problem, by the name of its command."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from kempe.problems.coloring import check as coloring_check
from kempe.problems.coloring import portfolio as coloring_portfolio
from kempe.problems.verdict import Verdict
from kempe.search.parameters import Method


class Problem(NamedTuple):
    unit: str  # What the value counts.
    methods: Sequence[type[Method]]
    judge: Callable[..., Verdict]


PROBLEMS = {
    "color": Problem("colours", coloring_portfolio.METHODS, coloring_check.judge_coloring),
    "k-color": Problem("conflicts", coloring_portfolio.METHODS, coloring_check.judge_k_coloring),
}
