"""Hard graph problems solved by local search, with checked answers and proven bounds."""

import importlib

from kempe.errors import ImpossibleError, InputError, KempeError, KempeWarning, NotFoundError
from kempe.version import __version__ as __version__

TYPE_CHECKING = False  # The command cannot handle Ctrl-C before this file has run, and `typing` is slow.

if TYPE_CHECKING:
    from kempe import derivatives as derivatives
    from kempe import distances as distances
    from kempe import guided as guided
    from kempe import landscape as landscape
    from kempe import methods as methods
    from kempe import plot as plot
    from kempe.inputs.graphs import read_graph
    from kempe.inputs.labelled_graph import Graph
    from kempe.problems.arc_routing.solve import route
    from kempe.problems.bandwidth.solve import bandwidth_color, k_bandwidth_color
    from kempe.problems.cliques.solve import max_clique, max_independent_set, min_vertex_cover
    from kempe.problems.coloring.solve import color, k_color
    from kempe.problems.densest.solve import densest_subgraph
    from kempe.problems.edge_coloring.solve import edge_color
    from kempe.problems.grouping.solve import group
    from kempe.problems.star_coloring.solve import star_color
    from kempe.problems.sum_coloring.solve import sum_color
    from kempe.problems.timetable.solve import timetable
    from kempe.problems.tours.solve import tour
    from kempe.problems.verdict import Verdict
    from kempe.problems.verify import verify
    from kempe.search.result import Result, Trip

__all__ = [
    "Graph",
    "ImpossibleError",
    "InputError",
    "KempeError",
    "KempeWarning",
    "NotFoundError",
    "Result",
    "Trip",
    "Verdict",
    "bandwidth_color",
    "color",
    "densest_subgraph",
    "edge_color",
    "group",
    "k_bandwidth_color",
    "k_color",
    "max_clique",
    "max_independent_set",
    "min_vertex_cover",
    "read_graph",
    "route",
    "star_color",
    "sum_color",
    "timetable",
    "tour",
    "verify",
]

# Importing NumPy and Numba takes half a second, so each name is imported when it is first used.
_HOMES = {
    "Graph": "inputs.labelled_graph",
    "Result": "search.result",
    "Trip": "search.result",
    "Verdict": "problems.verdict",
    "read_graph": "inputs.graphs",
    "verify": "problems.verify",
}
_PUBLIC_MODULES = ("derivatives", "distances", "guided", "landscape", "methods", "plot")

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name in _PUBLIC_MODULES:
            return importlib.import_module(f"kempe.{name}")
        if name in _HOMES:
            return getattr(importlib.import_module(f"kempe.{_HOMES[name]}"), name)
        if name in __all__:
            from kempe.problems.catalogue import PROBLEMS, solve_module

            terms = next(terms for terms in PROBLEMS.values() if terms.function == name)
            return getattr(solve_module(terms), name)
        raise AttributeError(f"module 'kempe' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, *_PUBLIC_MODULES]
