"""The few lines that tell a person what was read and what was found."""

import sys
from pathlib import Path
from typing import Any

from kempe.cli.flags import Search
from kempe.outputs.outlines import lines_of, may_fit
from kempe.problems.catalogue import solver_of
from kempe.search.result import Result
from kempe.search.showing.display import standing
from kempe.wording import counted, listing, printable

MOST_LINES_OF_ALTERNATIVES = 120


class Summary:
    """It goes to standard error if the answer takes standard output, and nowhere beside JSON."""

    def __init__(self, search: Search) -> None:
        is_piped = search.prints_csv
        self._stream = sys.stderr if is_piped else sys.stdout
        self._is_shown = not search.json and not (is_piped and search.quiet)
        self._pending: list[str] = []

    @property
    def shows_warnings(self) -> bool:
        """Whether its reader sees standard error too."""
        return self._stream is sys.stderr or (self._stream.isatty() and sys.stderr.isatty())

    def open_with(self, line: str) -> None:
        """Show a person this line before the search. A program gets nothing if the search fails."""
        self._pending.append(line)
        if self._stream.isatty():
            self.close_with([])

    def close_with(self, lines: list[str]) -> None:
        if self._is_shown:
            print("\n".join([*self._pending, *lines]), file=self._stream, flush=True)
        self._pending = []


def outcome(result: Result[Any], details: list[str], search: Search) -> list[str]:
    effort = f"{result.steps:,} steps by {result.method}"
    solver = solver_of(result.problem)
    value, bound, ending = standing(solver.unit, result, search.max_changes, search.alternatives)
    is_weak = (
        solver.telling_share
        and result.bound is not None
        and result.bound < solver.telling_share * result.value
    )
    return [
        "   ".join([value, ending] if is_weak else [value, bound, ending]),
        *map(printable, details),
        f"found after {result.seconds_to_best:.2f} of {result.seconds:.2f} s; {effort}",
    ]


def whereabouts(result: Result[Any], search: Search, picture: Path | None) -> list[str]:
    """Say where the answer went. If it went nowhere, give it, or say how to get it."""
    drawn = [] if picture is None else [printable(f"drawn in {picture}")]
    if search.answer_files:
        return [printable(f"written to {listing(search.answer_files)}"), *drawn]
    if search.prints_csv:
        return drawn
    lines = None if search.json else _outlined(result)
    if lines is None:
        return [*drawn, "the answer is too long to show: add -o FILE to save it, or -o - to print it"]
    if not result.alternatives:
        return [*drawn, *([""] if lines else []), *lines]
    return [*drawn, "", "answer 1", *lines, *_outlined_alternatives(result)]


def _outlined(result: Result[Any]) -> list[str] | None:
    return lines_of(solver_of(result.problem).outline(result)) if may_fit(result) else None


def _outlined_alternatives(result: Result[Any]) -> list[str]:
    """Return as many of them as a few screens hold."""
    lines = list[str]()
    for number, answer in enumerate(result.alternatives, 2):
        own = _outlined(answer)
        if own is None or len(lines) > MOST_LINES_OF_ALTERNATIVES:
            left = counted(len(result.alternatives) + 2 - number, "more answer")
            return [*lines, "", f"and {left}: add -o FILE to save all, or -o - to print them"]
        lines += ["", f"answer {number}", *own]
    return lines
