"""The distances from the ends of services, which are rows, to their starts, which are columns.

A small network has them all in a matrix. A large one has them exactly for near pairs and for the depots.
Between far places it takes the shortest way by one of a few landmarks, which is never too short.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kempe.graph.dijkstra import Rows, Search, abandon, new_search, reach, scan, settle
from kempe.graph.hubs import busiest_first
from kempe.graph.limits import require_memory
from kempe.kernels import NONE, Floats, Ints, by_state, inline, ints, kernel, kernel_state, outline
from .graph import RoadGraph

MOST_CELLS = 12_000_000  # Of a matrix, which then takes 100 MB.
MOST_VISITS = 25_000_000  # To vertices, while a matrix is filled: about two seconds.
FEW_ROWS = 1000  # Their matrix is no more work than near pairs and landmarks.
SLOTS = 512  # Of a row's hash table, which is half full. With more, the answers are no better.
LANDMARKS = 64
OUT_OF_REACH = 2**14  # In units of the way to or from a landmark, so that two add up in 16 bits.
VISITS_AT_ONCE = 500_000  # Ctrl-C is seen between them.
COLUMN, DISTANCE = range(2)  # Of a slot.
GOLDEN = 0x9E3779B1  # Scatters the columns over the slots.

Units = NDArray[np.uint16]


@kernel_state
class Matrix(NamedTuple):
    cells: Floats
    no_way: float  # The distance where there is none: more than any trips cost.


@kernel_state
class Nearby(NamedTuple):
    slots: Floats  # [row, slot]: a near column or NONE, and its distance. They share a line of the cache.
    from_depots: Floats  # [depot, column]. The depots are the first rows and columns.
    to_depots: Floats  # [depot, row]
    to_landmarks: Units  # [row, landmark], in units, rounded up.
    from_landmarks: Units  # [column, landmark]
    unit: float
    no_way: float


Distances = Matrix | Nearby


def _in_matrix(distances: Matrix, row: int, column: int) -> float:
    return float(distances.cells[row, column])


def _near_or_estimated(distances: Nearby, row: int, column: int) -> float:
    slot = _first_slot(distances.slots, column)
    if distances.slots[row, slot, COLUMN] == column:
        return float(distances.slots[row, slot, DISTANCE])
    return _looked_for(distances, row, column)


distance = by_state({Matrix: _in_matrix, Nearby: _near_or_estimated})


@outline
def _looked_for(distances: Nearby, row: int, column: int) -> float:
    known = _near(distances, row, column)
    return known if known >= 0 else _by_landmarks(distances, row, column)


@inline
def _near(distances: Nearby, row: int, column: int) -> float:
    """Return the distance if it is known exactly, and else a negative number."""
    if row < len(distances.from_depots):
        return float(distances.from_depots[row, column])
    if column < len(distances.to_depots):
        return float(distances.to_depots[column, row])
    return float(distances.slots[row, _slot(distances.slots, row, column), DISTANCE])


@inline
def _slot(slots: Floats, row: int, column: int) -> int:
    """Return the slot that holds the column, or else the empty one where it belongs."""
    slot = _first_slot(slots, column)
    while slots[row, slot, COLUMN] != column and slots[row, slot, COLUMN] != NONE:
        slot = (slot + 1) & (slots.shape[1] - 1)
    return int(slot)


@inline
def _first_slot(slots: Floats, column: int) -> int:
    return int((column * GOLDEN >> 16) & (slots.shape[1] - 1))


@inline
def _by_landmarks(distances: Nearby, row: int, column: int) -> float:
    least = np.uint16(OUT_OF_REACH)
    for landmark in range(LANDMARKS):
        units = np.uint16(distances.to_landmarks[row, landmark] + distances.from_landmarks[column, landmark])
        least = min(least, units)
    return float(distances.unit * least) if least < OUT_OF_REACH else distances.no_way


def exact_distances(distances: Distances, rows: Ints, columns: Ints) -> Floats:
    """Return the distances of these pairs, with a negative number for each that is only estimated."""
    if isinstance(distances, Matrix):
        return distances.cells[rows, columns]
    found = np.empty(len(rows))
    _look_up_near(distances, rows, columns, found)
    return found


@kernel
def _look_up_near(distances: Nearby, rows: Ints, columns: Ints, found: Floats) -> None:
    for pair in range(len(rows)):
        found[pair] = _near(distances, rows[pair], columns[pair])


class Places(NamedTuple):
    """The vertices of the rows or of the columns, with the depots' first."""

    vertices: Ints
    of_vertex: Ints  # Its row or column, or NONE.

    @classmethod
    def among(cls, graph: RoadGraph, depots: Ints, of_services: Ints) -> "Places":
        vertices = np.append(depots, np.setdiff1d(of_services, depots)).astype(np.int32)
        of_vertex = ints(graph.size, NONE)
        of_vertex[vertices] = np.arange(len(vertices))
        return cls(vertices, of_vertex)


def distances_between(graph: RoadGraph, rows: Places, columns: Places) -> tuple[Distances, float]:
    """Return the distances, and the longest of them that is finite."""
    row_count = len(rows.vertices)
    is_small = row_count * len(columns.vertices) <= MOST_CELLS and row_count * graph.size <= MOST_VISITS
    return (_matrix if is_small or row_count <= FEW_ROWS else _nearby)(graph, rows, columns)


def _matrix(graph: RoadGraph, rows: Places, columns: Places) -> tuple[Matrix, float]:
    cells = _all_distances(graph.onward, rows.vertices, columns)
    np.fill_diagonal(cells[: len(graph.sources)], 0)  # An empty trip is not driven.
    longest = _longest(cells)
    no_way = _no_way(graph, longest)
    return Matrix(np.minimum(cells, no_way, out=cells), no_way), longest


def _nearby(graph: RoadGraph, rows: Places, columns: Places) -> tuple[Nearby, float]:
    row_count = len(rows.vertices)
    require_memory(16 * SLOTS * row_count, f"the distances between {row_count:,} ends of streets")
    slots = np.full((row_count, SLOTS, 2), NONE, float)
    _search_rows(graph.onward, rows.vertices, columns, slots)
    from_depots = np.ascontiguousarray(graph.from_depots[:, columns.vertices])
    to_depots = np.ascontiguousarray(graph.to_depots[:, rows.vertices])
    np.fill_diagonal(from_depots, 0)  # An empty trip is not driven.
    slots[: len(from_depots)] = NONE
    landmarks = np.resize(busiest_first([graph.onward], new_search(graph.size)), LANDMARKS)
    inward = _all_distances(graph.back, landmarks, rows)
    outward = _all_distances(graph.onward, landmarks, columns)
    by_landmarks = _longest(inward) + _longest(outward)
    longest = max(by_landmarks, slots[..., DISTANCE].max(), _longest(from_depots), _longest(to_depots))
    no_way = _no_way(graph, longest)
    unit = by_landmarks / (OUT_OF_REACH - 4) or 1.0

    def in_units(lengths: Floats) -> Any:
        return np.ascontiguousarray(np.minimum(np.ceil(lengths.T / unit), OUT_OF_REACH), np.uint16)

    nearby = Nearby(
        slots=slots,
        from_depots=np.minimum(from_depots, no_way),
        to_depots=np.minimum(to_depots, no_way),
        to_landmarks=in_units(inward),
        from_landmarks=in_units(outward),
        unit=unit,
        no_way=no_way,
    )
    return nearby, longest


def _longest(distances: Floats) -> float:
    return float(distances.max(where=distances < math.inf, initial=0))


def _no_way(graph: RoadGraph, longest: float) -> float:
    return 2 * len(graph.starts) * (longest or 1.0)


def _all_distances(graph: Rows, sources: Ints, columns: Places) -> Floats:
    cells = np.full((len(sources), len(columns.vertices)), math.inf)
    _search_rows(graph, sources, columns, cells[..., None])
    return cells


def _search_rows(graph: Rows, sources: Ints, columns: Places, table: Floats) -> None:
    """Fill a row for each source: with the nearest columns if an entry is a slot, and else with all."""
    search = new_search(len(columns.of_vertex))
    done = 0
    while done < len(sources):
        done = _fill_rows(graph, search, sources, columns.of_vertex, table, done)


@kernel
def _fill_rows(graph: Rows, search: Search, sources: Ints, column_of: Ints, table: Floats, row: int) -> int:
    """Go on from this row for a while, and return the next."""
    has_slots = table.shape[2] > 1
    visits = 0
    while row < len(sources) and visits < VISITS_AT_ONCE:
        wanted = table.shape[1] // 2 if has_slots else table.shape[1]
        settled = 0
        reach(search, sources[row], NONE, 0.0)
        while wanted and search.frontier.size[0]:
            vertex = settle(search, settled)
            settled += 1
            scan(graph, search, vertex)
            column = column_of[vertex]
            if column == NONE:
                continue
            wanted -= 1
            if has_slots:
                slot = _slot(table, row, column)
                table[row, slot, COLUMN] = column
                table[row, slot, DISTANCE] = search.distances[vertex]
            else:
                table[row, column, 0] = search.distances[vertex]
        abandon(search, settled)
        visits += settled
        row += 1
    return row
