"""`verify`: an answer from anywhere, checked against its instance."""

from collections.abc import Mapping
from typing import Any

from kempe.errors import InputError
from kempe.inputs.hints import KEYWORDS, Hints
from kempe.inputs.ledger import keeping_ledger
from kempe.inputs.side_data.candidates import Candidate, MismatchError, load_candidate
from kempe.problems.catalogue import PARAMETERS, PROBLEMS, solver_of
from kempe.problems.parameters import Parameters
from kempe.problems.solver import Solver
from kempe.problems.verdict import Verdict, is_same_number
from kempe.search.parameters import is_real, one_of, whole_number
from kempe.wording import option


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
        k: The most colours that the answer may use, or the vertices that a set must have.
        format: The instance's format, if it is not to be recognised.
        terms: What else the solver was told of the instance, such as `weight`, `fixed` or `demands`; and
            how to read it, as for `read_graph`.

    Returns:
        A verdict that is true if the answer breaks no rule, and all that it says of itself holds.

    Raises:
        InputError: The graph or the answer cannot be read, or a term does not apply to the problem.

    Examples:
        >>> verify([(1, 2), (2, 3)], {1: 0, 2: 1, 3: 1})
        Verdict(value=2, reason='the neighbours 2 and 3 share a colour')
    """
    checked = [name for name in PARAMETERS if any(_checks(kind, name) for kind in PROBLEMS.values())]
    for name in terms:
        one_of("a keyword of verify", name, [*checked, *KEYWORDS])
    hints = Hints.among({"format": format, **terms})
    terms = {name: value for name, value in terms.items() if name in checked}
    return verify_answer(graph, load_candidate(answer), problem, k, terms, hints)


def verify_answer(
    source: Any,
    candidate: Candidate,
    problem: str | None,
    k: int | None,
    terms: Mapping[str, Any],
    hints: Hints,
) -> Verdict:
    problem = one_of(
        option("problem"), (candidate.problem or "color") if problem is None else problem, PROBLEMS
    )
    solver = solver_of(problem)
    given = {name: value for name, value in terms.items() if PARAMETERS[name].is_set(value)}
    refused = [name for name in given if not _checks(solver.parameters, name)]
    if k is not None and not solver.parameters.verifies_k:
        refused = ["k"]
    if refused:
        raise InputError(f"an answer to {problem} cannot be checked against {option(refused[0])}")
    k = None if k is None else whole_number(option("k"), k)
    try:
        with keeping_ledger(hints.ignore):
            verdict = _verdict(solver, solver.read(source, solver.parameters(**given), hints), candidate, k)
    except MismatchError as mismatch:
        return Verdict(None, str(mismatch))
    if verdict and candidate.problem == problem:
        return Verdict(verdict.value, _false_figure(candidate, verdict.value or 0, solver.sense))
    return verdict


def _verdict(solver: Solver[Any, Any], instance: Any, candidate: Candidate, k: int | None) -> Verdict:
    solution = solver.parse(instance, candidate)
    verdict = solver.verify(instance, solution, k) if solver.verify else solver.evaluate(instance, solution)
    if verdict and solver.verify_details:
        return Verdict(verdict.value, solver.verify_details(instance, solution, candidate))
    return verdict


def _checks(terms: type[Parameters], name: str) -> bool:
    return name in terms.declared() and terms.declared()[name].checked


def _false_figure(candidate: Candidate, value: float, sense: int) -> str | None:
    """Return what is false among an answer's figures. A bound cannot be proven again, but may be refuted."""
    if candidate.value is not None and not is_same_number(candidate.value, value):
        return f"it claims the value {candidate.value!r}, but has {value}"
    met = is_same_number(candidate.bound, value)
    if candidate.bound is not None and not (
        met or (is_real(candidate.bound) and sense * candidate.bound < sense * value)
    ):
        return f"it claims the bound {candidate.bound!r}, but has the value {value}"
    if candidate.optimal and not met:
        return f"it claims to be optimal, but its bound is {candidate.bound!r} and its value {value}"
    return None
