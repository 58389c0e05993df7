"""Labels on their way to JSON and back."""

import json
import numbers
import re
from typing import Any


def plain_label(label: Any) -> object:
    """Return what JSON should hold for a label of a type that it lacks."""
    if isinstance(label, frozenset):  # Its own order changes from one process to the next.
        return "{" + ", ".join(sorted(str(as_stored(member)) for member in label)) + "}"
    is_numpy_number = isinstance(label, numbers.Number) and hasattr(label, "item")
    return label.item() if is_numpy_number else str(label)


def as_stored(label: object) -> Any:
    """Return what a label comes back from JSON as."""
    return as_tuples(json.loads(json.dumps(label, default=plain_label)))


def as_tuples(label: Any) -> Any:
    """Undo what JSON does to a label that is a tuple."""
    return tuple(map(as_tuples, label)) if isinstance(label, list) else label


def natural_key(label: object) -> list[tuple[int, str]]:
    """Return a key that sorts S9 before S10, whatever the case."""
    parts = re.split(r"(\d+)", str(label).casefold())
    return [(len(part) if place % 2 else 0, part) for place, part in enumerate(parts)]
