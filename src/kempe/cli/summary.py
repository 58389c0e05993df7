"""The few lines that tell a person what was read and what was found."""

import sys
from pathlib import Path
from typing import Any

from kempe.cli.flags import Search
from kempe.problems.catalogue import solver_of
from kempe.search.result import Result

STANDARD_OUTPUT = Path("-")
ENDINGS = {
    "optimal": "proven optimal",
    "target": "reached the target",
    "time": "reached the time limit",
    "patience": "ran out of patience",
    "steps": "took its last step",
    "interrupt": "interrupted",
}


class Summary:
    """It goes to standard error if the answer takes standard output, and nowhere beside JSON."""

    def __init__(self, search: Search) -> None:
        is_piped = search.output == STANDARD_OUTPUT
        self._stream = sys.stderr if is_piped else sys.stdout
        self._is_shown = not search.json and not (is_piped and search.quiet)
        self._pending: list[str] = []

    def open_with(self, line: str) -> None:
        """A person sees it before the search. A program gets nothing if the search fails."""
        self._pending.append(line)
        if self._stream.isatty():
            self.close_with([])

    def close_with(self, lines: list[str]) -> None:
        if self._is_shown:
            print("\n".join([*self._pending, *lines]), file=self._stream, flush=True)
        self._pending = []


def outcome(result: Result[Any], details: list[str], output: Path | None) -> list[str]:
    bound = "none" if result.bound is None else _shown(result.bound)
    ending = ENDINGS[str(result.stopped)]
    effort = f"{result.steps:,} steps by {result.method}"
    lines = [
        f"{solver_of(result.problem).unit}: {_shown(result.value)}   bound: {bound}   {ending}",
        *details,
        f"found after {result.seconds_to_best:.2f} of {result.seconds:.2f} s; {effort}",
    ]
    if output == STANDARD_OUTPUT:
        return lines
    return [
        *lines,
        "add -o FILE or --json for the answer itself" if output is None else f"written to {output}",
    ]


def _shown(number: float) -> str:
    return f"{number:,}" if isinstance(number, int) else f"{number:,.12g}"
