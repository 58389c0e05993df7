"""What methods remember beside the best answer, so that a later run can go on where they were."""

from collections.abc import Iterable
from typing import TypedDict

import numpy as np

from kempe.kernels import NONE, Ints, ints

Memories = dict[str, "Memory"]


class Memory(TypedDict):
    """One method's saved state, as it is stored and sent.

    A solution has a colour for each of the caller's vertices, or NONE.
    """

    solutions: list[list[int]]
    length: float  # How long the method had found that its searches should be.


class Pool:
    """The methods' saved states: those inherited from an earlier run, and those kept in this one.

    Methods see colourings of the first so many vertices, in the search's own numbering.
    """

    def __init__(self, inherited: Memories | None = None) -> None:
        self._inherited = inherited or {}
        self._untaken = dict(inherited or {})
        self._kept: dict[str, tuple[list[Ints], float]] = {}
        self._names = ints(0)
        self._size = 0

    def inherit(self, memories: Memories, island: int) -> None:
        """Add an island's memories, under names that say which island they are from."""
        self._inherited = self._inherited | {name + _suffix(island): memories[name] for name in memories}

    def of_island(self, island: int) -> "Pool":
        """Return a pool with one island's memories, under their plain names."""
        names = {name.partition("@")[0] for name in self._inherited}
        stored = ((name, self._inherited.get(name + _suffix(island))) for name in sorted(names))
        return Pool({name: memory for name, memory in stored if memory})

    def number_by(self, names: Ints, size: int) -> "Pool":
        """Set the numbering of the vertices, and return this pool.

        The search's vertex i is the caller's `names[i]`, of `size`.
        """
        self._names, self._size = names, size
        return self

    def keep(self, method: str, solutions: Iterable[Ints], length: float = 0) -> None:
        """Save a method's solutions. The arrays must not change afterwards."""
        self._kept[method] = list(solutions), float(length)

    def take(self, method: str) -> tuple[list[Ints], float]:
        """Return what an earlier run kept, to the first worker that asks. Its colours may conflict."""
        memory = self._untaken.pop(method, Memory(solutions=[], length=0))
        solutions = []
        for row in memory["solutions"]:
            if len(row) == self._size:
                colors = np.array(row)[self._names]
                first_uncolored = np.argmax(np.append(colors, NONE) < 0)
                _, without_gaps = np.unique(colors[:first_uncolored], return_inverse=True)
                solutions.append(without_gaps.astype(np.int32))
        return solutions, memory["length"]

    def latest(self, method: str) -> list[Ints]:
        """Return what this run kept last, or else take what an earlier one did."""
        solutions, _ = self._kept[method] if method in self._kept else self.take(method)
        return solutions

    def memories(self) -> Memories:
        """Return all that is inherited or kept, in the caller's numbering."""
        memories = dict(self._inherited)
        for method, (solutions, length) in list(self._kept.items()):
            rows = ints((len(solutions), self._size), NONE)
            for row, solution in zip(rows, solutions, strict=True):
                row[self._names[: len(solution)]] = solution
            memories[method] = Memory(solutions=rows.tolist(), length=length)
        return memories


def _suffix(island: int) -> str:
    """Return what marks the names of an island's memories.

    The first island's memories are those that a run without islands takes.
    """
    return f"@{island}" if island else ""
