"""Every problem, by the name of its command. A problem's code is only imported when it is used."""

import importlib
from types import ModuleType
from typing import TYPE_CHECKING, Any

from kempe.problems.parameters import Parameters, ParameterSpec
from kempe.search.parameters import one_of

if TYPE_CHECKING:
    from kempe.problems.solver import Solver

FOLDERS = (
    "coloring",
    "edge_coloring",
    "sum_coloring",
    "star_coloring",
    "bandwidth",
    "timetable",
    "grouping",
    "cliques",
    "densest",
    "arc_routing",
    "tours",
)

PROBLEMS: dict[str, type[Parameters]] = {
    kind.problem: kind
    for folder in FOLDERS
    for kind in vars(importlib.import_module(f"kempe.problems.{folder}.parameters")).values()
    if isinstance(kind, type) and issubclass(kind, Parameters) and getattr(kind, "problem", None)
}
PARAMETERS: dict[str, ParameterSpec] = {
    name: term for kind in PROBLEMS.values() for name, term in kind.declared().items()
}


def solve_module(parameters: type[Parameters]) -> ModuleType:
    return importlib.import_module(parameters.__module__.removesuffix("parameters") + "solve")


def problem_named(problem: str) -> type[Parameters]:
    return PROBLEMS[one_of("the problem", problem, PROBLEMS)]


def solver_of(problem: str) -> "Solver[Any, Any]":
    """Return a problem's solver, which is named after its command: K_COLOR for k-color."""
    parameters = problem_named(problem)
    solver: Solver[Any, Any] = getattr(solve_module(parameters), problem.upper().replace("-", "_"))
    return solver
