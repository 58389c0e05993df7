"""What a kind of table declares: its columns, their names, and what else it may hold."""

import enum
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from kempe.inputs.tables.sheet import Row
from kempe.inputs.tables.table import Table

Names = Sequence[object]
Indices = Sequence[int]


class Column(NamedTuple):
    """The specification of a column of values."""

    names: Sequence[str]  # That a header or an attribute may have, best first.
    required: bool = True
    keyword: str | None = None  # The option that names another column for it.
    chosen: str | None = None  # By that option.
    by_name_only: bool = False  # It is never known by its position. Such columns come last.
    is_verbatim: bool = False  # Its text stays text, whatever it looks like.
    may_be_duration: bool = False  # Cells such as 1:30 are read as minutes.

    @property
    def wanted(self) -> Sequence[str]:
        return self.names if self.chosen is None else [self.chosen]


class Content(enum.Flag):
    """What a column may hold that could change an answer."""

    NOTHING = 0
    NUMBERS = enum.auto()
    TIMES = enum.auto()
    MARKS = enum.auto()
    LABELS = enum.auto()
    CATEGORIES = enum.auto()
    UNNAMED = enum.auto()  # Without a name, cells that all differ may be further labels.
    ANYTHING = NUMBERS | TIMES | MARKS | LABELS | CATEGORIES | UNNAMED


class Schema(NamedTuple):
    """A kind of table. Its key columns, such as the ends of an edge, come before its columns of values."""

    purpose: str
    columns: Sequence[Column] = ()
    # The key columns under their usual names, or None. The option `columns` chooses others.
    named_keys: Callable[[Names], Indices | None] | None = None
    # Those under any other names, or none. It gets the names that are still free.
    guessed_keys: Callable[[Table, Names], Indices] | None = None

    # Rows.
    is_header: Callable[[Row, list[Row]], bool] | None = None  # A further sign in a row and those below it.
    is_data: Callable[[Row], bool] | None = None  # Such a row is never a total or a note.
    labels_resemble_names: bool = False  # As the vertices "source" and "node1" do.

    # Columns that are left over. The patterns are for names in lower case, without spaces and signs.
    is_label: Callable[[str], bool] | None = None  # If another table has the labels.
    harmless: str = ""
    known_formats: Mapping[str, str] = {}  # Where a column has a key's name, the value's are harmless.
    harmless_if_positive: str = ""
    significant: str = ""  # These are questioned whatever they hold.
    settled: Content = Content.NOTHING  # What the caller's options have declared not to matter.
    advice: Callable[[Table, int, Content], str] | None = None  # How to have such a column read.

    @property
    def positional(self) -> int:
        """The number of columns of values that a row without names may fill."""
        return sum(not column.by_name_only for column in self.columns)

    @property
    def needed(self) -> str:
        keys = ["from", "to"] if self.named_keys else []
        return ", ".join([*keys, *(column.wanted[0] for column in self.columns if column.required)])
