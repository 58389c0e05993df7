"""Linear programmes, which HiGHS solves in slices. Its numbers are hints, from which bounds are recounted."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from kempe.kernels import Floats, Ints, Longs
from kempe.search.work import NANOSECOND, Sliced

OPTIONS: dict[str, Any] = {
    "output_flag": False,
    "threads": 1,
    "presolve": "off",
    "solver": "simplex",
    "simplex_scale_strategy": 0,
}
SLICE_EFFORT = 2e-2  # Each call factorises the basis anew, so slices are longer than others.
CALL_EFFORT = 2e-4
SETUP_EFFORT, PIVOT_EFFORT = 150 * NANOSECOND, 12 * NANOSECOND  # For each entry.


class LinearProgramme:
    """Maximises a sum over bounded variables, with rows that limit the sum of a few of them."""

    def __init__(self, gains: Floats, lowest: float, highest: float) -> None:
        import highspy

        self._highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        self._statuses = highspy.HighsModelStatus
        for name, value in OPTIONS.items():
            self._highs.setOptionValue(name, value)
        size = len(gains)
        self._highs.addVars(size, np.full(size, lowest), np.full(size, highest))
        self._highs.changeColsCost(size, np.arange(size, dtype=np.int32), -gains)

    def add_rows(self, starts: Longs, members: Ints, limits: Floats) -> None:
        """Add rows that limit the sums of their members. A row may list a variable several times."""
        rows = np.repeat(np.arange(len(starts)), np.diff(starts, append=len(members)))
        entries, counts = np.unique(rows << 32 | members, return_counts=True)
        firsts = np.searchsorted(entries >> 32, np.arange(len(starts))).astype(np.int32)
        lower = np.full(len(starts), -np.inf)
        columns = entries.astype(np.int32)
        self._highs.addRows(len(starts), lower, limits, len(entries), firsts, columns, counts.astype(float))

    def combinations(self, variables: Longs) -> Iterator[Floats]:
        """For each of these that is basic, yield the multiples of the rows that make its tableau row."""
        _, basic_variables = self._highs.getBasicVariables()
        row_of = {variable: row for row, variable in enumerate(basic_variables.tolist())}
        for variable in variables.tolist():
            if variable in row_of:
                _, multiples = self._highs.getBasisInverseRow(row_of[variable])
                yield multiples

    def drop_rows(self, rows: Longs) -> None:
        self._highs.deleteRows(len(rows), rows.astype(np.int32))

    def set_bounds(self, variables: Longs, lowest: Floats, highest: Floats) -> None:
        self._highs.changeColsBounds(len(variables), variables.astype(np.int32), lowest, highest)

    def solve(self) -> Sliced[tuple[Floats, Floats] | None]:
        """Resume from the last basis. Return the variables and the rows' prices, or None on failure."""
        highs = self._highs
        entries = highs.getNumNz() + highs.getNumCol()
        highs.setOptionValue("simplex_iteration_limit", max(400, int(SLICE_EFFORT / PIVOT_EFFORT / entries)))
        while True:
            highs.run()
            pivots = highs.getInfoValue("simplex_iteration_count")[1]
            yield CALL_EFFORT + entries * (SETUP_EFFORT + pivots * PIVOT_EFFORT)
            status = highs.getModelStatus()
            if status != self._statuses.kIterationLimit:
                break
        if status != self._statuses.kOptimal:
            return None
        solution = highs.getSolution()
        return np.array(solution.col_value), -np.array(solution.row_dual)
