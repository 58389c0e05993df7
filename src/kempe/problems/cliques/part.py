"""A part of a set problem that can be proven on its own."""

from abc import ABC, abstractmethod
from typing import Any

from numpy.typing import NDArray

from kempe.graph.adjacency import Adjacency
from kempe.graph.cores import Cores
from kempe.kernels import Ints, Longs


class Part(ABC):
    """Its sets are the independent sets of `conflicts`, and the cliques of `agreements`."""

    is_searchable = True  # By branch and bound.

    def __init__(self, weights: Longs, bound: int, mean_conflicts: float) -> None:
        self.size = len(weights)
        self.weights = weights
        self.bound = bound
        self.mean_conflicts = mean_conflicts

    @property
    @abstractmethod
    def conflicts(self) -> Adjacency: ...

    @property
    @abstractmethod
    def agreements(self) -> tuple[Cores, Ints]:
        """A graph that starts with the part's vertices in smallest-last order, and their names here."""

    @property
    @abstractmethod
    def enough(self) -> int:
        """The bound at which no set is better than the best, by more than rounding."""

    @abstractmethod
    def offer(self, members: NDArray[Any]) -> None: ...

    @abstractmethod
    def limit(self, bound: int) -> None:
        """Record the proof that no set of this part has more units."""

    @property
    def is_settled(self) -> bool:
        return self.bound <= self.enough
