"""A hash of an instance, by which a checkpoint knows it. It must stay the same in every release."""

import hashlib
import json
from collections.abc import Iterator, Mapping, Set
from typing import Any

import numpy as np

from kempe.errors import InputError
from kempe.graph.adjacency import edge_ends
from kempe.inputs.labelled_graph import Graph, adjacency_of


class Fields(dict[str, Any]):
    """Parts that are hashed by name. One that is None does not count, so an instance may gain fields."""


def identity_of(instance: Any) -> Fields:
    """Return what defines an instance: its `identity`, if it holds more than that, or else all its fields."""
    if isinstance(instance, Graph):
        return Fields(graph=instance)
    fields: Mapping[str, Any] = instance.identity if hasattr(instance, "identity") else instance._asdict()
    return Fields({name: value for name, value in fields.items() if value is not None})


def digest(part: Any) -> str:
    hashed = hashlib.sha256()
    for piece in _pieces(part):
        hashed.update(len(piece).to_bytes(8, "little"))
        hashed.update(piece)
    return hashed.hexdigest()


def _pieces(part: Any) -> Iterator[bytes | memoryview]:
    if hasattr(part, "_asdict"):
        part = identity_of(part)
    if isinstance(part, Fields):
        for name in sorted(part):
            yield name.encode()
            yield from _pieces(part[name])
    elif isinstance(part, Graph):
        yield from _pieces((part.vertices, *edge_ends(adjacency_of(part))))
    elif isinstance(part, np.ndarray):
        numbers = part.astype("<f8" if part.dtype.kind == "f" else "<i8", copy=False)
        yield numbers.ravel().view(np.uint8).data  # A matrix may be too large to copy.
    elif isinstance(part, tuple) and any(isinstance(item, _NESTED) for item in part[:10]):
        for item in part:
            yield from _pieces(
                tuple(item) if isinstance(item, tuple) else item
            )  # A label may be a named tuple.
    else:
        yield json.dumps(part, sort_keys=True, default=_plain).encode()


_NESTED = (np.ndarray, Graph, tuple)


def _plain(value: object) -> object:
    if isinstance(value, Set):
        return sorted(map(str, value))
    if isinstance(value, np.number):
        return value.item()
    if " at 0x" in repr(value) and " at 0x" in str(value):
        raise InputError(f"another process cannot know the label {value}; give its class a __repr__")
    return list(value) if isinstance(value, range) else str(value)
