"""A small answer as a few lines for a person to read."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from kempe.search.result import Result, classes_of
from kempe.wording import printable, quoted

Outline = Iterable[tuple[str, Sequence[object]]]  # Each line's heading, and its items.
MOST_LINES, MOST_ITEMS, WIDTH = 25, 300, 100
PLAIN = re.compile(r"""[^\s,'"]([^,]*[^\s,])?""")


def by_class(result: Result[Any]) -> Outline:
    return ((f"colour {color}", members) for color, members in classes_of(result).items())


def as_one_line(result: Result[Any], heading: str = "vertices") -> Outline:
    return [(heading, result.solution)]


def may_fit(result: Result[Any]) -> bool:
    """Return whether the answer is small enough to be worth outlining."""
    return len(result.solution) <= MOST_LINES * MOST_ITEMS


def lines_of(outline: Outline) -> list[str] | None:
    """Return None if they would not fit on a screen."""
    lines = list[str]()
    for heading, items in outline:
        if len(items) > MOST_ITEMS:
            return None
        lines += _wrapped(f"{printable(heading)}:", [_spelled(item) for item in items] or ["none"])
        if len(lines) > MOST_LINES:
            return None
    return lines


def _spelled(item: object) -> str:
    """Quote a label only where it would run into its neighbours."""
    if type(item) is tuple:
        return f"({', '.join(map(_spelled, item))})"
    return quoted(item) if isinstance(item, str) and not PLAIN.fullmatch(item) else printable(item)


def _wrapped(line: str, words: list[str]) -> Iterator[str]:
    for place, word in enumerate(words):
        word += "," if place + 1 < len(words) else ""
        if place and len(line) + len(word) >= WIDTH:
            yield line
            line = " "
        line += f" {word}"
    yield line
