"""The exact search for a largest clique, in slices."""

from collections.abc import Callable

import numpy as np

from kempe.graph.cores import Cores
from kempe.kernels.arrays import NONE, Ints, ints, longs, record
from kempe.kernels.bits import words_for
from kempe.problems.cliques.branch_and_bound import Cursor, Tree, explore
from kempe.search.work import NANOSECOND, SLICE, Work

MAX_FRONT = 4096
FRONT_DENSITY = 0.3
WORD_EFFORT = 0.6 * NANOSECOND


def leading_clique(cores: Cores) -> int:
    """Return how many of the first vertices form a clique."""
    joined_to_all = cores.earlier_degrees == np.arange(cores.graph.size)
    return int(np.argmin(np.append(joined_to_all, False)))


def larger_cliques(cores: Cores, to_beat: Callable[[], int], found: Callable[[Ints], object]) -> Work:
    """Pass on ever larger cliques. When it ends, none is larger than the last of them or `to_beat()`."""
    tree = _new_tree(cores)
    cursor, searching = tree.cursor, True
    while searching:
        cursor.to_beat = max(cursor.to_beat, to_beat())
        searching = explore(tree, int(SLICE / WORD_EFFORT))
        if cursor.found:
            found(tree.clique[: cursor.found].copy())
        yield SLICE / 10 if cursor.found or not searching else SLICE
        cursor.found = 0


def _new_tree(cores: Cores) -> Tree:
    edges_so_far = np.cumsum(cores.earlier_degrees[:MAX_FRONT])
    sizes = np.arange(1, len(edges_so_far) + 1)
    front = int(sizes[edges_so_far >= FRONT_DENSITY * sizes * (sizes - 1) / 2].max(initial=0))
    width, depths = max(front, cores.degeneracy), cores.degeneracy + 2
    words = words_for(width)
    branch_room = sum(range(width, max(width - depths, 0), -1)) + 1  # Each depth has a candidate fewer.
    cursor = record(Cursor)
    cursor.depth = NONE
    return Tree(
        graph=cores.graph,
        cursor=cursor,
        front=front,
        members=ints(width),
        place=ints(cores.graph.size),
        rows=longs((width, words)),
        candidates=longs((depths, words)),
        branches=ints(branch_room),
        bounds=ints(branch_room),
        branches_end=longs(depths + 2),
        chosen=ints(depths),
        uncolored=longs(words),
        available=longs(words),
        clique=ints(depths),
    )
