"""`max_clique`, `max_independent_set` and `min_vertex_cover`."""

import dataclasses
import itertools
from collections.abc import Hashable
from typing import Any, TypeAlias, Unpack

import numpy as np

from kempe.graph.adjacency import induced
from kempe.inputs.labelled_graph import adjacency_of
from kempe.inputs.side_data.claims import load_claim
from kempe.inputs.side_data.vertices import vertex_flags
from kempe.kernels import Bytes
from kempe.outputs.outlines import as_one_line
from kempe.problems.solver import Solver
from kempe.problems.verdict import confirm
from kempe.search.incumbent import MAXIMISE, MINIMISE
from kempe.search.result import Result
from kempe.search.run import Run
from kempe.search.settings import Options, Settings
from .check import judge_set, judge_vertices
from .clique_goal import CliqueGoal
from .goal import SetGoal
from .independent_goal import IndependentGoal
from .instance import Instance, read_instance, unmarked
from .portfolio import METHODS, arms
from .reductions.decisions import decided
from .scale import CoverScale, Scale
from .terms import CliqueTerms, IndependentSetTerms, SetTerms, VertexCoverTerms

Vertices: TypeAlias = list[Hashable]


def max_clique(
    graph: Any, *, weight: Any = None, include: Any = None, exclude: Any = None, **options: Unpack[Options]
) -> Result[Vertices]:
    """Find as large or as heavy a set as possible in which every two vertices are joined.

    Args:
        graph: A graph, as `color` takes it.
        weight: Each vertex's weight, from 0 up: a mapping, a sequence in the graph's order, the name of a
            node attribute, the `Path` of a CSV or JSON file, or True for a DIMACS file's `n` lines.
        include: Vertices that must be in the answer: a collection, or the path of a file.
        exclude: Vertices that must not be in it.
        options: As for `color`.

    Returns:
        The size or the weight as `value`, and the vertices, in the graph's order, as `solution`.

    Raises:
        InputError: The graph or an option cannot be used, or a weight is negative, NaN or missing.
        ImpossibleError: No answer can meet `include` and `exclude`.

    Examples:
        >>> max_clique([(1, 2), (2, 3), (3, 1), (3, 4)]).solution
        [1, 2, 3]
    """
    return CLIQUE.solve(graph, CliqueTerms(weight=weight, include=include, exclude=exclude), options)


def max_independent_set(
    graph: Any, *, weight: Any = None, include: Any = None, exclude: Any = None, **options: Unpack[Options]
) -> Result[Vertices]:
    """Find as large or as heavy a set as possible in which no two vertices are joined.

    It takes what `max_clique` takes.

    Examples:
        >>> max_independent_set([("a", "b")], weight={"a": 0.4, "b": 0.45}).solution
        ['b']
    """
    return INDEPENDENT_SET.solve(
        graph, IndependentSetTerms(weight=weight, include=include, exclude=exclude), options
    )


def min_vertex_cover(
    graph: Any, *, weight: Any = None, include: Any = None, exclude: Any = None, **options: Unpack[Options]
) -> Result[Vertices]:
    """Find as small or as light a set as possible that holds an end of every edge.

    It takes what `max_clique` takes. A vertex with a loop is in every cover.

    Examples:
        >>> min_vertex_cover([(1, 2), (2, 3)]).solution
        [2]
    """
    return VERTEX_COVER.solve(
        graph, VertexCoverTerms(weight=weight, include=include, exclude=exclude), options
    )


def _search(instance: Instance, settings: Settings) -> Result[Vertices]:
    problem, graph, weights, looped, *_ = instance
    cover, initial = problem == "vertex-cover", None
    decisions, size = decided(instance), len(graph.vertices)
    adjacency = adjacency_of(graph) if decisions is None else induced(adjacency_of(graph), decisions.free)
    if settings.initial is not None:
        claim = load_claim(settings.initial)
        chosen = vertex_flags(claim, graph.vertices)
        chosen[[] if looped is None else looped] = True
        claim.check_as_start(judge_set(instance, chosen).reason)
        initial = ((chosen if decisions is None else chosen[decisions.free]) != cover).view(np.uint8)

    def checked(chosen: Bytes, value: float) -> Vertices:
        confirm(judge_set(instance, chosen.view(np.bool_)), value)
        return list(itertools.compress(graph.vertices, chosen.tolist()))

    run = Run[Vertices](problem, settings, MINIMISE if cover else MAXIMISE)
    scale = CoverScale(adjacency, size, weights, decisions) if cover else Scale(size, weights, decisions)
    shared = adjacency, scale, run.incumbent, run.budget
    goal: SetGoal = CliqueGoal(*shared) if problem == "clique" else IndependentGoal(*shared)
    run.prepare(goal.prepare(initial))
    return run.search(arms(goal, settings.method), checked)


CLIQUE = Solver[SetTerms, Instance, Vertices](
    terms=CliqueTerms,
    unit="clique",
    methods=METHODS,
    read=read_instance,
    search=_search,
    judge=judge_vertices,
    sense=MAXIMISE,
    outline=as_one_line,
    unmarked=unmarked,
)
INDEPENDENT_SET = dataclasses.replace(CLIQUE, terms=IndependentSetTerms, unit="independent set")
VERTEX_COVER = dataclasses.replace(CLIQUE, terms=VertexCoverTerms, unit="cover", sense=MINIMISE)
