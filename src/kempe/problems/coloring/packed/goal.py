"""What the methods for bit rows work towards."""

import numpy as np

from kempe.graph.greedy import by_class_size, color_count, without_gaps
from kempe.graph.packed import degrees_of, first_fit
from kempe.kernels import Ints, Longs
from kempe.search.incumbent import Incumbent
from kempe.search.work import StepBudget


class PackedGoal:
    """The goal of fewest colours, on a graph in bit rows.

    The best answer's classes are numbered from the largest down.
    """

    def __init__(self, rows: Longs, incumbent: Incumbent, budget: StepBudget, initial: Ints | None) -> None:
        self.rows, self.incumbent, self.budget = rows, incumbent, budget
        degrees = degrees_of(rows)
        self.mean_degree = float(degrees.mean())
        self.by_degree = np.argsort(-degrees, kind="stable").astype(np.int32)
        if initial is not None:
            self.offer(without_gaps(initial))
        self.offer(first_fit(rows, self.by_degree))
        incumbent.prove(2 if rows.any() else 1)

    def offer(self, colors: Ints) -> None:
        ranked = by_class_size(colors)
        self.incumbent.offer(color_count(ranked), ranked)
