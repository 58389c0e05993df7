"""What a run takes over from an earlier one, and how it stays in touch with whoever started it."""

import dataclasses
from collections.abc import Callable, Sequence
from typing import Any

from kempe.search.pool import Memories, Pool
from kempe.search.result import Result

# Takes anything that changes with the answer or the bound, and the ways to the result and the pool so far.
Saver = Callable[[object, Callable[[], Result[Any]], Callable[[], Memories]], None]


@dataclasses.dataclass
class RunState:
    bound: float | None = None  # Proven by an earlier run.
    pool: Pool = dataclasses.field(default_factory=Pool)
    saver: Saver | None = None
    recall: Callable[[], bool] | None = None  # Returns whether the answer is wanted now.
    alternatives: Sequence[Result[Any]] = ()  # That an earlier run found.
    is_complete: bool = False  # A search has shown that nothing better is left to find.

    @property
    def is_recalled(self) -> bool:
        return self.recall is not None and self.recall()
