"""`max_clique`, `max_independent_set` and `min_vertex_cover`."""

import dataclasses
import itertools
from collections.abc import Hashable
from typing import Any, TypeAlias, Unpack

import numpy as np

from kempe.graph.adjacency import induced
from kempe.inputs.labelled_graph import adjacency_of
from kempe.outputs.changes import set_changes
from kempe.outputs.outlines import as_one_line
from kempe.problems.solver import Solver
from kempe.problems.solving import solve
from kempe.search.incumbent import MAXIMISE, MINIMISE
from kempe.search.result import Result
from kempe.search.run import Labelled, Run, Search, Start
from kempe.search.settings import Options
from kempe.shapes.lists import Subset
from .check import Flags, evaluate_set, parse_set, verify_set
from .clique_goal import CliqueGoal
from .earlier import read_earlier_set
from .goal import SetGoal
from .independent_goal import IndependentGoal
from .instance import Instance, as_once_stored, read_instance
from .parameters import CliqueParameters, IndependentSetParameters, VertexCoverParameters
from .portfolio import METHODS, arms
from .reductions.decisions import decided
from .scale import CoverScale, Scale
from .variations import SetVariations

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
    return solve(CLIQUE, graph, CliqueParameters(weight=weight, include=include, exclude=exclude), options)


def max_independent_set(
    graph: Any, *, weight: Any = None, include: Any = None, exclude: Any = None, **options: Unpack[Options]
) -> Result[Vertices]:
    """Find as large or as heavy a set as possible in which no two vertices are joined.

    It takes what `max_clique` takes.

    Examples:
        >>> max_independent_set([("a", "b")], weight={"a": 0.4, "b": 0.45}).solution
        ['b']
    """
    return solve(
        INDEPENDENT_SET,
        graph,
        IndependentSetParameters(weight=weight, include=include, exclude=exclude),
        options,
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
    return solve(
        VERTEX_COVER, graph, VertexCoverParameters(weight=weight, include=include, exclude=exclude), options
    )


def _prepare(instance: Instance, run: Run, start: Start | None) -> Search:
    is_cover = instance.problem == "vertex-cover"
    decisions = decided(instance)
    size = len(instance.graph.vertices)
    adjacency = adjacency_of(instance.graph)
    chosen = None if start is None else start.solution
    if decisions is not None:
        adjacency = induced(adjacency, decisions.free)
        chosen = None if chosen is None else chosen[decisions.free]
    scale: Scale
    if is_cover:
        scale = CoverScale(adjacency, size, instance.weights, decisions)
        chosen = None if chosen is None else ~chosen  # The search is for the set that a cover leaves out.
    else:
        scale = Scale(size, instance.weights, decisions)
    kind = CliqueGoal if instance.problem == "clique" else IndependentGoal
    goal: SetGoal = kind(adjacency, scale, run.incumbent, run.budget)
    run.prepare(goal.prepare(None if chosen is None else chosen.view(np.uint8)))
    return Search(arms(goal, run.settings.method), decode=lambda offered: offered.view(np.bool_))


def _with_loops(instance: Instance, chosen: Flags) -> Flags:
    """Add to a cover the vertices with a loop, which older answers lack."""
    if instance.forced is not None:
        chosen[instance.forced] = True
    return chosen


def _shape(instance: Instance) -> Subset:
    return Subset(len(instance.graph.vertices))


def _label(instance: Instance, chosen: Flags) -> Labelled:
    return Labelled(list(itertools.compress(instance.graph.vertices, chosen.tolist())))


CLIQUE = Solver(
    parameters=CliqueParameters,
    unit="clique",
    sense=MAXIMISE,
    methods=METHODS,
    read=read_instance,
    parse=parse_set,
    normalise=_with_loops,
    evaluate=evaluate_set,
    verify=verify_set,
    label=_label,
    prepare=_prepare,
    variations=SetVariations,
    shape=_shape,
    as_once_stored=as_once_stored,
    read_earlier=read_earlier_set,
    outline=as_one_line,
    changes=set_changes,
)
INDEPENDENT_SET = dataclasses.replace(CLIQUE, parameters=IndependentSetParameters, unit="independent set")
VERTEX_COVER = dataclasses.replace(CLIQUE, parameters=VertexCoverParameters, unit="cover", sense=MINIMISE)
