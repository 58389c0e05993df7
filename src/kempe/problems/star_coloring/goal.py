"""What the searches for a star colouring work towards."""

import numpy as np

from kempe.graph.cores import Cores
from kempe.graph.greedy import without_gaps
from kempe.kernels import Ints
from kempe.problems.cliques.engine import leading_clique
from kempe.search.incumbent import Incumbent
from kempe.search.work import StepBudget


class FewestStarColors:
    """The goal of a star colouring with the fewest colours. Its vertices are those of the cores."""

    def __init__(self, cores: Cores, incumbent: Incumbent, budget: StepBudget) -> None:
        self.cores = cores
        self.graph = cores.graph
        self.incumbent = incumbent
        self.budget = budget
        self.has_clique(np.arange(leading_clique(cores), dtype=np.int32))

    @property
    def k(self) -> int:
        """The colours of a better answer."""
        return int(self.incumbent.best.value) - 1

    @property
    def colors_needed(self) -> int:
        return int(self.incumbent.bound or 0)

    def offer(self, colors: Ints) -> None:
        colors = without_gaps(colors)
        self.incumbent.offer(int(colors.max(initial=-1)) + 1, colors)

    def has_clique(self, clique: Ints) -> None:
        self.clique = clique.copy()
        self.needs_colors(len(clique))

    def needs_colors(self, count: int) -> None:
        self.incumbent.prove(count)
