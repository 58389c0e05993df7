"""Where lines join: the junctions, and the stretches of line between them."""

from typing import Any, NamedTuple

import numpy as np

from kempe.inputs.gis.globe import in_space, position_text, step_lengths
from kempe.inputs.gis.layer import Features
from kempe.kernels import Floats, Ints

DECIMALS = 7  # Of a degree, so about a centimetre. Vertices that agree so far are one.
REACH = 1.0  # Metres. Ends that are this near each other join.


class Stretches(NamedTuple):
    """Their order, and that of the junctions, depends on where they lie and not on the order of the lines."""

    junctions: Floats
    tails: Ints
    heads: Ints
    rows: Ints  # Of the layer.
    metres: Floats
    lines: list[Floats]

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(position_text(x, y, DECIMALS) for x, y in self.junctions.tolist())


def stretches_of(lines: Features) -> Stretches:
    """Cut lines where they share a vertex, and join their ends. A line without a length gives nothing."""
    points, vertices, owners, places = _vertices(lines)
    is_step = owners[:-1] == owners[1:]  # From each point to the next.
    is_first, is_last = np.append(True, ~is_step)[: len(points)], np.append(~is_step, True)[: len(points)]
    is_end = np.zeros(len(places), np.bool_)
    is_end[vertices[is_first | is_last]] = True
    # Neighbours are counted, and not lines, so that a line that is drawn twice is not cut at each bend.
    neighbours = _neighbour_counts(vertices[:-1][is_step], vertices[1:][is_step], len(places))
    is_cut = (is_end | (neighbours != 2))[vertices]
    starts, stops = np.flatnonzero(is_cut & ~is_last), np.flatnonzero(is_cut & ~is_first)
    metres = np.add.reduceat(np.append(step_lengths(points) * is_step, 0), starts).round(3)

    joined = _joined_ends(places, is_end, neighbours, vertices[starts], vertices[stops], metres)
    vertices = joined[vertices]
    points[is_cut] = places[vertices[is_cut]]
    junctions, ends = np.unique(np.append(vertices[starts], vertices[stops]), return_inverse=True)
    tails, heads = ends.astype(np.int32).reshape(2, -1)
    order = np.lexsort(
        (tails, *points[starts + 1].T, metres, np.maximum(tails, heads), np.minimum(tails, heads))
    )
    spans = zip(starts[order].tolist(), stops[order].tolist(), strict=True)
    return Stretches(
        junctions=places[junctions],
        tails=tails[order],
        heads=heads[order],
        rows=lines.rows[owners[starts[order]]],
        metres=metres[order],
        lines=[points[start : stop + 1] for start, stop in spans],
    )


def components(count: int, tails: Any, heads: Any, connection: Any = "weak") -> Ints:
    """Return for each of so many vertices the number of its connected component."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    ends = np.array([tails, heads], np.int32).reshape(2, -1)
    matrix = csr_array((np.ones(ends.shape[1]), (ends[0], ends[1])), shape=(count, count))
    found: Ints = connected_components(matrix, connection=connection)[1]
    return found


def _vertices(lines: Features) -> tuple[Floats, Any, Any, Floats]:
    """Return the points without repeats, each one's vertex and line, and where each vertex lies."""
    owners = np.repeat(np.arange(len(lines.sizes)), lines.sizes)
    rounded = np.rint(lines.points * 10**DECIMALS).astype(np.int64)
    keys = (rounded[:, 0] << 31) + rounded[:, 1]
    _, firsts, vertices = np.unique(keys, return_index=True, return_inverse=True)
    is_kept = np.append(True, (np.diff(vertices) != 0) | (np.diff(owners) != 0))
    is_kept &= np.bincount(owners[is_kept])[owners] > 1
    return lines.points[is_kept], vertices[is_kept], owners[is_kept], rounded[firsts] / 10**DECIMALS


def _neighbour_counts(tails: Any, heads: Any, count: int) -> Any:
    pairs = np.unique(np.minimum(tails, heads) * count + np.maximum(tails, heads))
    return np.bincount(np.concatenate(np.divmod(pairs, count)), minlength=count)


def _joined_ends(places: Floats, is_end: Any, neighbours: Any, tails: Any, heads: Any, metres: Floats) -> Any:
    """Return the vertex that each vertex becomes: of ends that join, the one with the most neighbours."""
    from scipy.spatial import KDTree

    ends = np.flatnonzero(is_end)
    pairs = ends[KDTree(in_space(places[ends])).query_pairs(REACH, output_type="ndarray")]
    # Ends that tiny streets link stay apart, or a curve that is drawn in tiny lines would shrink away.
    is_tiny = metres <= 2 * REACH
    linked = components(len(places), tails[is_tiny], heads[is_tiny])
    groups = components(len(places), *pairs[linked[pairs[:, 0]] != linked[pairs[:, 1]]].T)
    ranked = np.argsort(-neighbours, kind="stable")
    _, firsts = np.unique(groups[ranked], return_index=True)
    return ranked[firsts][groups]
