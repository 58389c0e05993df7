"""The picture that belongs to each problem, for `--plot`."""

from typing import Any

from kempe.inputs.hints import Hints
from kempe.search.result import Result
from . import bands, colorings, edge_colorings, groupings, routes, sets, timetables, tours
from .reading import Scene

DRAWINGS = {
    problem: module.draw
    for module in (bands, colorings, edge_colorings, groupings, routes, sets, timetables, tours)
    for problem in module.PROBLEMS
}


def draw_answer(instance: Any, result: Result[Any], source: Any, hints: Hints) -> Any:
    return DRAWINGS[result.problem](Scene(instance, result, source, hints), None)
