"""`verify`: an answer from anywhere, checked against its instance."""

from typing import Any

from kempe.formats.answers import MismatchError, load_claim
from kempe.formats.graphs import Hints
from kempe.graph.graph import Graph
from kempe.problems.catalogue import PROBLEMS
from kempe.problems.verdict import Terms, Verdict, has_value
from kempe.search.parameters import one_of, whole_number


def verify(
    graph: Any,
    answer: Any,
    problem: str | None = None,
    *,
    k: int | None = None,
    format: str | None = None,
    **terms: Any,
) -> Verdict:
    """Check an answer, and count its value afresh.

    Args:
        graph: The instance, as the solvers take it.
        answer: A `Result`, a bare solution, or the path of a JSON or CSV file.
        problem: The name of the problem's command. By default the one the answer names, or "color".
        k: The most colours that the answer may use, or the vertices that a subgraph must have.
        format: The instance's format, if it is not to be recognised.
        terms: What else the solver was told of the instance, such as `weight`, `fixed` or `demands`.

    Returns:
        A verdict that is true if the answer breaks no rule and has the value it claims.

    Raises:
        InputError: The graph or the answer cannot be read.

    Examples:
        >>> verify([(1, 2), (2, 3)], {1: 0, 2: 1, 3: 1})
        Verdict(value=2, reason='the neighbours 2 and 3 share a colour')
    """
    claim = load_claim(answer)
    problem = one_of("problem", (claim.problem or "color") if problem is None else problem, PROBLEMS)
    for name in terms:
        one_of("a keyword of verify", name, Terms._fields)
    given = Terms(None if k is None else whole_number("k", k), **terms)
    if format is not None and not isinstance(graph, Graph):
        graph = PROBLEMS[problem].read(graph, Hints(format), terms)
    try:
        verdict = PROBLEMS[problem].judge(problem, graph, claim, given)
    except MismatchError as mismatch:
        return Verdict(None, str(mismatch))
    if (
        verdict
        and claim.problem == problem
        and claim.value is not None
        and not has_value(verdict, claim.value)
    ):
        return Verdict(verdict.value, f"it claims the value {claim.value!r}, but has {verdict.value}")
    return verdict
