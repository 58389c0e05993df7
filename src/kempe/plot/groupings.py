"""The picture of a plan of groups."""

import math
from typing import Any

from kempe.outputs.outlines import Outline
from kempe.problems.grouping.documents.summary import by_group
from kempe.search.result import Result
from kempe.wording import counted
from .parts.canvas import entitle, ink_on, new_axes, shade, whole_ticks
from .parts.labels import LETTER_WIDTH, SIZE, text_of
from .reading import Scene, check_problem

PROBLEMS = ("group",)
MOST_NAMES = 1200
LINE = 1.45 * SIZE / 72  # Inches.
ASPECT = 1.4  # The width that the cards are to fill, over the height.
GAP = 0.06  # Between two cards, as a share of their width.


def groups(result: Result[Any], ax: Any = None) -> Any:
    """Draw a card for each group, with its people's names. If they are too many, draw each group's size."""
    check_problem(result, PROBLEMS)
    return _draw(result, by_group(result), ax)


def draw(scene: Scene, ax: Any) -> Any:
    return _draw(scene.result, by_group(scene.result, scene.instance), ax)


def _draw(result: Result[Any], outline: Outline, ax: Any) -> Any:
    cards = [(text_of(name), list(map(text_of, people))) for name, people in outline]
    if sum(len(names) for _, names in cards) > MOST_NAMES:
        ax = ax or new_axes()
        ax.stairs([len(names) for _, names in cards], fill=True)
        ax.set(xlabel="groups", ylabel="people")
        whole_ticks(ax.yaxis)
    else:
        ax = _draw_cards(cards, ax, _rounds(result))
    return entitle(ax, result, counted(len(result.solution), "person"))


def _rounds(result: Result[Any]) -> int:
    own = next(iter(result.solution.values()))
    return len(own) if isinstance(own, list) else 1


def _draw_cards(cards: list[tuple[str, list[str]]], ax: Any, rounds: int) -> Any:
    """A unit across is one card, and a unit down one line. With rounds, each has a row if that fits."""
    from matplotlib.patches import Rectangle

    lines = 2 + max(len(names) for _, names in cards)
    letters = 3 + max(len(text) for heading, names in cards for text in (heading, *names))
    width = 1.1 * letters * LETTER_WIDTH * SIZE / 72
    columns = min(len(cards), math.ceil(math.sqrt(ASPECT * len(cards) * lines * LINE / width)))
    if rounds > 1 and len(cards) % rounds == 0 and len(cards) // rounds <= 2 * columns:
        columns = len(cards) // rounds
    rows = math.ceil(len(cards) / columns)
    ax = ax or new_axes((max(3.5, columns * width + 0.3), rows * lines * LINE + 0.7))
    style = {"va": "center", "fontsize": SIZE, "parse_math": False}
    for place, (heading, names) in enumerate(cards):
        row, left = divmod(place, columns)
        top, color = row * lines, shade(row if rounds > 1 else 0)
        ax.add_patch(Rectangle((left, top), 1 - GAP, lines - 0.6, fill=False, edgecolor=color, linewidth=0.8))
        ax.add_patch(Rectangle((left, top), 1 - GAP, 1.1, color=color, linewidth=0))
        ax.text(left + GAP, top + 0.6, heading, color=ink_on(color), fontweight="bold", **style)
        for line, name in enumerate(names):
            ax.text(left + GAP, top + 1.8 + line, name, **style)
    ax.set(xlim=(-GAP / 2, columns), ylim=(rows * lines, -0.1))
    ax.set_axis_off()
    return ax
