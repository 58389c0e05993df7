"""`bandwidth_color`."""

import dataclasses
from collections.abc import Hashable
from typing import Any, Unpack

import numpy as np

from kempe.errors import ImpossibleError
from kempe.kernels import Longs
from kempe.methods import Lhs, SlotTabu, TsR
from kempe.outputs.outlines import Outline
from kempe.problems.solver import Solver
from kempe.problems.solving import solve
from kempe.search.result import Result
from kempe.search.run import Labelled, Run, Search, Start
from kempe.search.settings import Options
from .band import band_of
from .check import (
    Plan,
    evaluate_plan,
    evaluate_shortfall,
    first_interference,
    parse_plan,
    verify_fixed_band,
    verify_plan,
)
from .earlier import read_earlier_plan
from .fixed_band.search import METHODS as FIXED_BAND_METHODS
from .fixed_band.search import prepare_fixed_band, worst_pairs
from .fixed_band.start import check_room
from .instance import Network, read_network
from .opening import opened_goal, plan_of
from .parameters import BandwidthParameters, KBandwidthParameters
from .portfolio import METHODS, arms
from .variations import PlanVariations

Channels = dict[Hashable, list[int]]


def bandwidth_color(
    graph: Any,
    *,
    separation: str | None = None,
    demands: Any = None,
    ignore_demands: bool = False,
    fixed: Any = None,
    allowed: Any = None,
    **options: Unpack[Options],
) -> Result[Channels]:
    """Give each vertex its colours, from 1 up and far enough apart, with the highest as low as can be found.

    Args:
        graph: Edges with separations: a graph, (u, v, separation) tuples, a data frame, a matrix, or the path
            of a `p band` file or a table. A loop gives the separation of a vertex's own colours.
        separation: The attribute or column that holds them, if it is not called "separation" or the like.
        demands: How many colours some vertices need, the others needing one: a mapping, the name of a node
            attribute, or the path of a file. By default the attribute "demand", or a file's `n` lines.
        ignore_demands: Give every vertex one colour.
        fixed: For some vertices, a colour or a list of colours that they must have: a mapping, or a path.
        allowed: For some vertices, the colours that they may take: a mapping, or a path.
        options: As for `color`.

    Returns:
        The highest colour as `value`, and each vertex's ascending colours as `solution`.

    Raises:
        InputError: The instance or an option cannot be used.
        ImpossibleError: It is proven that `fixed` and `allowed` cannot be met.
        NotFoundError: No plan that meets them was found in time.

    Examples:
        >>> result = bandwidth_color([("a", "b", 2), ("a", "a", 5)], demands={"a": 2})
        >>> result.value, result.solution["a"], result.optimal
        (6, [1, 6], True)
    """
    parameters = BandwidthParameters(
        separation=separation, demands=demands, ignore_demands=ignore_demands, fixed=fixed, allowed=allowed
    )
    return solve(BANDWIDTH_COLOR, graph, parameters, options)


def k_bandwidth_color(
    graph: Any,
    k: int,
    *,
    separation: str | None = None,
    demands: Any = None,
    ignore_demands: bool = False,
    fixed: Any = None,
    allowed: Any = None,
    **options: Unpack[Options],
) -> Result[Channels]:
    """Give each vertex its colours from 1 to `k`, so that they miss their separations by as little as can be.

    It takes what `bandwidth_color` takes. The result's `value` adds up, over all pairs of colours, how much
    nearer they are than they should be. A vertex's own colours always differ.

    Examples:
        >>> result = k_bandwidth_color([("a", "b", 3), ("b", "c", 3), ("a", "c", 3)], 5)
        >>> result.value, result.optimal
        (2, True)
    """
    parameters = KBandwidthParameters(
        k=k,
        separation=separation,
        demands=demands,
        ignore_demands=ignore_demands,
        fixed=fixed,
        allowed=allowed,
    )
    return solve(K_BANDWIDTH_COLOR, graph, parameters, options)


def _prepare(network: Network, run: Run, start: Start | None) -> Search:
    band, unit = band_of(network)
    initial = None if start is None else _free_colors(network, start.solution) // unit
    goal = opened_goal(network, band, unit, run, initial)

    def as_plan(colors: Longs) -> Plan:
        return plan_of(network, band, colors * unit + 1)

    return Search(arms(goal, run.settings.method), decode=as_plan, start=start)


def _free_colors(network: Network, plan: Plan) -> Longs:
    """Return the colours that are not fixed, vertex after vertex and from 0."""
    free = (sorted(set(plan[vertex]).difference(network.fixed.get(vertex, ()))) for vertex in sorted(plan))
    return np.array([color - 1 for colors in free for color in colors], np.int64)


def _in_order(network: Network, plan: Plan) -> Plan:
    return {vertex: sorted(plan.get(vertex, ())) for vertex in range(len(network.labels))}


def _label(network: Network, plan: Plan) -> Labelled:
    return Labelled(dict(zip(network.labels, map(list, plan.values()), strict=True)))


def _by_vertex(result: Result[Channels]) -> Outline:
    return ((str(vertex), colors) for vertex, colors in result.solution.items())


def _check_fixed(network: Network) -> None:
    if fault := first_interference(network, network.fixed):
        raise ImpossibleError(f"the fixed {fault}")
    _check_fixed_are_allowed(network)


def _check_band(network: Network) -> None:
    _check_fixed_are_allowed(network)
    check_room(network)


def _check_fixed_are_allowed(network: Network) -> None:
    for vertex, colors in network.fixed.items():
        if barred := set(colors).difference(network.allowed.get(vertex, colors)):
            raise ImpossibleError(
                f"vertex {network.labels[vertex]!r} is fixed to colour {min(barred)}, which it is not allowed"
            )


BANDWIDTH_COLOR = Solver(
    parameters=BandwidthParameters,
    unit="highest colour",
    methods=METHODS,
    reference_methods=(Lhs, SlotTabu, TsR),
    read=read_network,
    screen=_check_fixed,
    parse=parse_plan,
    normalise=_in_order,
    evaluate=evaluate_plan,
    verify=verify_plan,
    label=_label,
    prepare=_prepare,
    variations=PlanVariations,
    read_earlier=read_earlier_plan,
    outline=_by_vertex,
)
K_BANDWIDTH_COLOR = dataclasses.replace(
    BANDWIDTH_COLOR,
    parameters=KBandwidthParameters,
    unit="shortfall",
    methods=FIXED_BAND_METHODS,
    reference_methods=(),
    screen=_check_band,
    evaluate=evaluate_shortfall,
    verify=verify_fixed_band,
    prepare=prepare_fixed_band,
    describe=worst_pairs,
    wants_zero=True,
)
