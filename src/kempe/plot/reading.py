"""From a picture's arguments to what it draws."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple

from kempe.errors import InputError
from kempe.inputs.hints import KEYWORDS, Hints
from kempe.inputs.ledger import keeping_ledger
from kempe.inputs.positions import Positions, positions_in
from kempe.problems.catalogue import solver_of
from kempe.search.parameters import one_of
from kempe.search.result import Result
from kempe.wording import listing
from .parts.layouts import given_positions


class Scene(NamedTuple):
    instance: Any  # As the problem's solver reads it.
    result: Result[Any]
    source: Any
    hints: Hints
    positions: Mapping[Hashable, Any] | None = None

    def places(self, labels: Sequence[Hashable]) -> Positions | None:
        if self.positions is not None:
            return given_positions(labels, self.positions)
        return positions_in(self.source, self.hints, labels)


def check_problem(result: Any, problems: Sequence[str]) -> None:
    if not isinstance(result, Result):
        raise InputError(f"expected a Result, not a {type(result).__name__}")
    if result.problem not in problems:
        raise InputError(f"this picture is for answers to {listing(problems)}, not to {result.problem}")


def scene_of(
    source: Any,
    result: Result[Any],
    problems: Sequence[str],
    keywords: Mapping[str, Any],
    positions: Mapping[Hashable, Any] | None = None,
) -> Scene:
    """The keywords are the terms that the solver had, and its options for reading."""
    check_problem(result, problems)
    solver = solver_of(result.problem)
    declared = solver.parameters.declared()
    for name in keywords:
        one_of("a keyword of the picture", name, [*declared, *KEYWORDS])
    parameters, hints = {name: keywords[name] for name in declared if name in keywords}, Hints.among(keywords)
    with keeping_ledger("*"):  # The solver has said what is left over.
        instance = solver.read(source, solver.parameters(**parameters), hints)
    return Scene(instance, result, source, hints, positions)
