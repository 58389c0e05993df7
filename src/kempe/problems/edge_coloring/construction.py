"""Colours edges one by one, making room along alternating paths (Kőnig) and in fans (Misra and Gries).

A bipartite multigraph takes as many colours as its highest degree, and a simple graph at most one more.
"""

from typing import NamedTuple

import numpy as np

from kempe.graph.edges import Edges
from kempe.kernels import NONE, Ints, Longs, inline, ints, kernel, kernel_state, longs

SLICE_WORK = 2_000_000
NEARBY_COLORS = 64  # So many colours are tried before a path is.


@kernel_state
class Construction(NamedTuple):
    tails: Ints
    heads: Ints
    colors: Ints
    starts: Longs  # Vertex v's part of the next two arrays is from `starts[v]` up to `starts[v + 1]`.
    incident: Ints  # Its edges.
    holder: Ints  # For each colour below its degree, its edge of that colour, or NONE.
    first_free: Longs  # No lower colour is free at the vertex.
    fan_place: Ints  # Scratch: one more than a vertex's index in the fan.
    fan: Ints  # Scratch: edges.
    path: Ints
    max_degree: int
    simple: bool


def constructed_colors(edges: Edges, *, simple: bool) -> Ints:
    size, count = len(edges.labels), len(edges.tails)
    ends = np.concatenate((edges.tails, edges.heads))
    degrees = np.bincount(ends, minlength=size)
    state = Construction(
        tails=edges.tails,
        heads=edges.heads,
        colors=ints(count, NONE),
        starts=np.append(0, np.cumsum(degrees)),
        incident=(np.argsort(ends, kind="stable") % max(count, 1)).astype(np.int32),
        holder=ints(2 * count, NONE),
        first_free=longs(size),
        fan_place=ints(size),
        fan=ints(size),
        path=ints(size + 1),
        max_degree=int(degrees.max(initial=0)),
        simple=simple,
    )
    done = 0
    while done < count:  # Ctrl-C is seen between slices.
        done = _color_edges(state, done)
    return state.colors


@kernel
def _color_edges(state: Construction, edge: int) -> int:
    work = 0
    while edge < len(state.colors) and work < SLICE_WORK:
        u, v = state.tails[edge], state.heads[edge]
        free_at_u, free_at_v = _free_color(state, u), _free_color(state, v)
        lowest = max(free_at_u, free_at_v)
        color = _common_color(state, u, v, lowest, min(lowest + NEARBY_COLORS, state.max_degree))
        if color == NONE:
            length, end = _trace_path(state, v, free_at_u, free_at_v)
            work += length
            if end != u:
                _flip_path(state, length, free_at_u + free_at_v)
                color = free_at_u
            elif not state.simple:
                color = _common_color(state, u, v, lowest, 2 * state.max_degree)
        if color == NONE:
            _color_by_fan(state, edge)
        else:
            _paint(state, edge, color)
        edge, work = edge + 1, work + NEARBY_COLORS
    return edge


@inline
def _color_by_fan(state: Construction, edge: int) -> None:
    """Colour an edge by rotating a fan (Misra and Gries).

    In a fan around u, each edge has a colour that is free at the far end of the edge before it.
    """
    u, length, color = state.tails[edge], 0, NONE
    while edge != NONE and not state.fan_place[_far_end(state, edge, u)]:
        state.fan[length], length = edge, length + 1
        state.fan_place[_far_end(state, edge, u)] = length
        color = _free_color(state, _far_end(state, edge, u))
        edge = _edge_of_color(state, u, color)
    last = length - 1
    if edge != NONE:  # The fan has closed on itself: free the colour at u.
        spare = _free_color(state, u)
        before = state.fan_place[_far_end(state, edge, u)] - 2
        _flip_path(state, _trace_path(state, u, color, spare)[0], color + spare)
        if _edge_of_color(state, _far_end(state, state.fan[before], u), color) == NONE:
            last = before
    for index in range(last, -1, -1):
        passed_on = state.colors[state.fan[index]]
        _paint(state, state.fan[index], NONE)
        _paint(state, state.fan[index], color)
        color = passed_on
    for index in range(length):
        state.fan_place[_far_end(state, state.fan[index], u)] = 0


@inline
def _trace_path(state: Construction, vertex: int, color: int, other_color: int) -> tuple[int, int]:
    """List the path that leaves the vertex by the first colour, and alternates. Return its length and end."""
    length, edge = 0, _edge_of_color(state, vertex, color)
    while edge != NONE:
        state.path[length], length = edge, length + 1
        vertex, color, other_color = _far_end(state, edge, vertex), other_color, color
        edge = _edge_of_color(state, vertex, color)
    return length, vertex


@inline
def _flip_path(state: Construction, length: int, both_colors: int) -> None:
    color = state.colors[state.path[0]]
    for edge in state.path[:length]:
        _paint(state, edge, NONE)
    for edge in state.path[:length]:
        color = both_colors - color
        _paint(state, edge, color)


@inline
def _paint(state: Construction, edge: int, color: int) -> None:
    """Colour an uncoloured edge, or with NONE uncolour any."""
    concerned = state.colors[edge] if color == NONE else color
    for vertex in (state.tails[edge], state.heads[edge]):
        if 0 <= concerned < state.starts[vertex + 1] - state.starts[vertex]:
            state.holder[state.starts[vertex] + concerned] = NONE if color == NONE else edge
            state.first_free[vertex] = min(state.first_free[vertex], concerned)
    state.colors[edge] = color


@inline
def _free_color(state: Construction, vertex: int) -> int:
    color = state.first_free[vertex]
    while _edge_of_color(state, vertex, color) != NONE:
        color += 1
    state.first_free[vertex] = min(color, state.starts[vertex + 1] - state.starts[vertex])
    return int(color)


@inline
def _common_color(state: Construction, u: int, v: int, lowest: int, limit: int) -> int:
    for color in range(lowest, limit):
        if _edge_of_color(state, u, color) == NONE and _edge_of_color(state, v, color) == NONE:
            return color
    return NONE


@inline
def _edge_of_color(state: Construction, vertex: int, color: int) -> int:
    if state.starts[vertex] + color < state.starts[vertex + 1]:
        return int(state.holder[state.starts[vertex] + color])
    for edge in state.incident[state.starts[vertex] : state.starts[vertex + 1]]:
        if state.colors[edge] == color:
            return int(edge)
    return NONE


@inline
def _far_end(state: Construction, edge: int, vertex: int) -> int:
    return int(state.tails[edge] + state.heads[edge] - vertex)
