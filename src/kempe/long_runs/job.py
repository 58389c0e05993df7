"""An instance that has been read and checked, with the function that searches it."""

import hashlib
import json
from collections.abc import Callable, Iterator, Set
from typing import Any, Generic, NamedTuple

import numpy as np

from kempe.errors import InputError, NotFoundError
from kempe.graph.adjacency import edge_ends
from kempe.graph.edges import Edges
from kempe.inputs.labelled_graph import Graph, adjacency_of
from kempe.inputs.side_data.claims import Claim
from kempe.search.pool import Pool
from kempe.search.result import Result, Solution
from kempe.search.run import Run
from kempe.search.settings import Settings


class Job(NamedTuple, Generic[Solution]):
    problem: str
    search: Callable[[Any, Settings], Result[Solution]]
    instance: Any
    sense: int
    polishes: bool  # It spends the end of its time on an answer of the same value.
    # For checkpoints that name no version: the instance as they knew it, and whether their bound holds.
    unmarked: Callable[[Any, Result[Any]], tuple[Any, bool]] | None
    # Makes a choice that all islands must share. If it returns another instance, that holds the start.
    settle: Callable[[Any, Run[Any]], Any] | None = None

    def run(self, settings: Settings) -> Result[Solution]:
        return self.search(self.instance, settings)

    def checked(self, answer: Any, settings: Settings, seconds: float = 0) -> Result[Solution] | None:
        """Return this answer, or a better greedy one, without a search. A wrong one is an error."""
        quiet = settings.alone().varied(initial=answer, time_limit=seconds, max_steps=0, pool=Pool())
        try:
            result = self.run(quiet)
        except NotFoundError:
            return None
        if result.stopped == "interrupt":
            raise KeyboardInterrupt("while an answer was checked")
        return result

    def fingerprint(self) -> str:
        """Checkpoints hold this, so it must stay the same for the same instance in every release.

        Hence a field that an instance gains has the default None, and only counts where it is set. An
        instance that holds more than defines it offers the defining part as its `essence`.
        """
        instance = getattr(self.instance, "essence", self.instance)
        added = getattr(instance, "_field_defaults", {})
        if added:
            named = ((name, getattr(instance, name)) for name in added)
            instance = (*instance[: -len(added)], *(pair for pair in named if pair[1] is not None))
        digest = hashlib.sha256()
        for piece in _pieces((self.problem, instance)):
            digest.update(len(piece).to_bytes(8, "little"))
            digest.update(piece)
        return digest.hexdigest()

    def legacy_fingerprint(self, answer: Claim) -> str | None:
        """Return the fingerprint of the instance's `legacy_form`, if it has one that this answer may fit."""
        if answer.problem != self.problem or not hasattr(self.instance, "legacy_form"):
            return None
        legacy = self.instance.legacy_form(answer)
        return None if legacy is None else self._replace(instance=legacy).fingerprint()


def _pieces(part: Any) -> Iterator[bytes | memoryview]:
    if isinstance(part, Graph):
        yield from _pieces((part.vertices, *edge_ends(adjacency_of(part))))
    elif isinstance(part, Edges):
        yield from _pieces(part[:5])  # The others came later.
    elif isinstance(part, np.ndarray):
        numbers = part.astype("<f8" if part.dtype.kind == "f" else "<i8", copy=False)
        yield numbers.ravel().view(np.uint8).data  # A matrix may be too large to copy.
    elif isinstance(part, tuple) and any(isinstance(item, np.ndarray | Graph | tuple) for item in part[:10]):
        for item in part:
            yield from _pieces(item)
    else:
        yield json.dumps(part, sort_keys=True, default=_plain).encode()


def _plain(value: object) -> object:
    if isinstance(value, Set):
        return sorted(map(str, value))
    if isinstance(value, np.number):
        return value.item()
    if " at 0x" in repr(value) and " at 0x" in str(value):
        raise InputError(f"another process cannot know the label {value}; give its class a __repr__")
    return list(value) if isinstance(value, range) else str(value)
