"""The changes to an earlier answer in a problem's words, and the marks that documents give them."""

from collections.abc import Callable, Collection, Hashable, Iterable
from typing import Any, NamedTuple, Self

from kempe.search.result import Result
from kempe.search.showing.tables import AnswerTable
from kempe.wording import counted

CHANGED, DIFFERS = "\N{BLACK UP-POINTING TRIANGLE}", "\N{BLACK DIAMOND}"


class Change(NamedTuple):
    item: Hashable
    before: Hashable
    after: Hashable
    phrase: str = ""  # If "from ... to ..." does not fit.

    @property
    def text(self) -> str:
        return self.phrase or f"from {self.before} to {self.after}"


def changes_in_words(result: Result[Any], words: Callable[[Any], str]) -> list[Change]:
    return [Change(move.item, words(move.before), words(move.after)) for move in result.moves]


def color_changes(_: Any, result: Result[Any]) -> list[Change]:
    def words(colors: Any) -> str:
        own = colors if isinstance(colors, tuple) else (colors,)
        return f"{'colour' if len(own) == 1 else 'colours'} {', '.join(map(str, own)) or 'none'}"

    return changes_in_words(result, words)


def set_changes(_: Any, result: Result[Any]) -> list[Change]:
    return [
        Change(move.item, "out", "in", "enters") if move.after else Change(move.item, "in", "out", "leaves")
        for move in result.moves
    ]


def count_of_changes(result: Result[Any], allowed: int | None = None) -> str:
    """Say how many changes an answer has, and what is proven of their number."""
    count = len(result.moves)
    text = counted(count, "change") if count else "no changes"
    if not count:
        return text
    if allowed is not None:
        text += f" of at most {allowed:,}"
    if result.fewest_changes == count:
        return f"{text}, proven to be the fewest"
    if fewest := result.fewest_changes:
        return f"{text}; at least {fewest:,} {'is' if fewest == 1 else 'are'} needed"
    return text if allowed is not None else f"{text}, not proven to be the fewest"


class Marks(NamedTuple):
    """The items that a document points out."""

    changed: Collection[Hashable]  # Since the earlier answer.
    differing: Collection[Hashable] = ()  # From the best answer.

    @classmethod
    def of_changes(cls, result: Result[Any]) -> Self:
        return cls(set(result.changes))

    def signs(self, *items: Hashable) -> str:
        """Return the signs that any of the items has. They need no colour, so they survive printing."""
        signs = ((CHANGED, self.changed), (DIFFERS, self.differing))
        return "".join(sign for sign, marked in signs if any(item in marked for item in items))

    def on_rows(self, table: AnswerTable, items: Iterable[Hashable]) -> AnswerTable:
        """Return a table with the signs of these items, one for each row."""
        if not (self.changed or self.differing):
            return table
        return table._replace(signs=[self.signs(item) for item in items])

    def on_column(self, table: AnswerTable, name: str) -> AnswerTable:
        """Return a table with the signs of the items in one of its columns."""
        column = list(table.header).index(name)
        rows = list(table.rows)
        return self.on_rows(table._replace(rows=rows), (row[column] for row in rows))
