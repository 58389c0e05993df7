"""A result in a few words, for a terminal, a picture or a notebook."""

import html
import itertools
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from kempe.search.showing.tables import AnswerTable
from kempe.wording import counted, figure, shortened

if TYPE_CHECKING:
    from kempe.search.result import Result

ENDINGS = {
    "optimal": "proven optimal",
    "target": "reached the target",
    "time": "reached the time limit",
    "patience": "ran out of patience",
    "steps": "took its last step",
    "interrupt": "interrupted",
    None: "still searching",
}
FIRST_ROWS, MOST_LETTERS = 10, 80
NO_FORMULAS = "tex2jax_ignore mathjax_ignore"  # Or a notebook would typeset a label with two dollar signs.


def standing(
    unit: str, result: "Result[Any]", max_changes: int | None = None, alternatives: int | None = None
) -> list[str]:
    """Return the value, the bound, and why the search ended. The run's limits make that more precise."""
    ending = ENDINGS.get(result.stopped, str(result.stopped))
    if result.stopped == "complete":
        ending = _completion(result, max_changes, alternatives)
        if result.optimal:
            ending = f"{ENDINGS['optimal']}; {ending}"
    return [f"{unit}: {figure(result.value)}", f"bound: {figure(result.bound)}", ending]


def _completion(result: "Result[Any]", max_changes: int | None, alternatives: int | None) -> str:
    """Say what a search has completed. That alone never makes its answer optimal."""
    if alternatives and len(result.alternatives) < alternatives:
        return "no further alternative fits the limits"
    if result.alternatives or result.fewest_changes is None:
        return "finished the search for alternatives"
    if max_changes is not None:
        return f"no answer within {counted(max_changes, 'change')} is better"
    return "no answer with so few changes is better"


def variations_of(result: "Result[Any]") -> dict[str, int]:
    """Return the counts of changes and of alternatives, if a result has such, by their nouns."""
    counts = {}
    if result.fewest_changes is not None:
        counts["change"] = len(result.moves)
    if result.alternatives:
        counts["alternative"] = len(result.alternatives)
    return counts


def as_html(title: str, facts: Iterable[str], table: AnswerTable) -> str:
    rows = iter(table.rows)
    body = "".join(_row("td", row) for row in itertools.islice(rows, FIRST_ROWS))
    left = sum(1 for _ in rows)
    footer = f"<p>and {counted(left, 'more row')}; <code>to_frame()</code> has them all</p>" if left else ""
    return (
        f'<div class="{NO_FORMULAS}"><p><b>{html.escape(title)}</b> &middot;'
        f" {' &middot; '.join(map(html.escape, facts))}</p>"
        f"<table><thead>{_row('th', table.header)}</thead><tbody>{body}</tbody></table>{footer}</div>"
    )


def _row(tag: str, cells: Iterable[object]) -> str:
    texts = (html.escape(shortened(cell, MOST_LETTERS)) for cell in cells)
    return f"<tr>{''.join(f'<{tag}>{text}</{tag}>' for text in texts)}</tr>"
