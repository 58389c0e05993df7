"""Star colourings of Hessians in 10 s, and the first of a mesh of a million vertices."""

import resource

import numpy as np
import scipy.sparse
from common import path_of, print_header, print_row, timed

import kempe

MATRICES = (
    "bcspwr10",
    "dwt_878",
    "dwt_992",
    "bcsstk13",
    "hangGlider_2",
    "tumorAntiAngiogenesis_2",
    "STCQP1_kkt",
    "4elt",
    "CONT-050_kkt",
    "AUG3DC_kkt",
    "Q25FV47_kkt",
)
SIDE = 1000


def mesh(*, has_dense_row):
    """One triangle of the pattern of a triangular mesh."""
    cells = np.arange(SIDE**2, dtype=np.int32).reshape(SIDE, SIDE)
    pairs = [(cells[:, :-1], cells[:, 1:]), (cells[:-1], cells[1:]), (cells[:-1, :-1], cells[1:, 1:])]
    if has_dense_row:
        pairs.append((np.zeros_like(cells), cells))
    ends = tuple(np.concatenate([pair[side].ravel() for pair in pairs]) for side in range(2))
    return scipy.sparse.coo_array((np.ones(len(ends[0]), bool), ends), shape=(SIDE**2,) * 2)


if __name__ == "__main__":
    kempe.star_color(path_of(MATRICES[0]), time_limit=1)  # Compiles the kernels.
    print_header("Mesh", "Colours", "Seconds", "MB")
    for has_dense_row in (False, True):
        result, seconds = timed(kempe.star_color, mesh(has_dense_row=has_dense_row), time_limit=0)
        memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1000
        print_row(["With a dense row" if has_dense_row else "Plain", result.value, f"{seconds:.1f}", memory])
    print_header("Matrix", "In 10 s", "Found after", "Bound")
    for name in MATRICES:
        result = kempe.star_color(path_of(name), time_limit=10)
        print_row([name, result.value, f"{result.seconds_to_best:.2f} s", result.bound])
