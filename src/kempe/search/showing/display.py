"""A result in a few words, for a terminal, a picture or a notebook."""

import html
import itertools
from collections.abc import Iterable

from kempe.search.showing.tables import AnswerTable
from kempe.wording import counted, figure, shortened

ENDINGS = {
    "optimal": "proven optimal",
    "target": "reached the target",
    "time": "reached the time limit",
    "patience": "ran out of patience",
    "steps": "took its last step",
    "complete": "nothing is left to find",
    "interrupt": "interrupted",
    None: "still searching",
}
FIRST_ROWS, MOST_LETTERS = 10, 80
NO_FORMULAS = "tex2jax_ignore mathjax_ignore"  # Or a notebook would typeset a label with two dollar signs.


def standing(unit: str, value: float, bound: float | None, stopped: str | None) -> list[str]:
    return [f"{unit}: {figure(value)}", f"bound: {figure(bound)}", ENDINGS.get(stopped, str(stopped))]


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
