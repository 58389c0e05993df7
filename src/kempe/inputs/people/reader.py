"""The one way in for people, with the options that name their columns, further sheets or other tables."""

import itertools
import os
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any

from kempe.errors import InputError
from kempe.inputs.files.source import Source, read_source
from kempe.inputs.files.workbook import Workbook, is_workbook
from kempe.inputs.hints import Hints, checked_hints
from kempe.inputs.kinds import PEOPLE
from kempe.inputs.ledger import column_key, open_ledger, report
from kempe.inputs.recognition import is_collection, is_path
from kempe.inputs.side_data.candidates import Candidate, parse_json
from kempe.inputs.side_data.color_lists import named
from kempe.inputs.side_data.label_lists import LabelIndex
from kempe.inputs.tables.cells import is_blank
from kempe.inputs.tables.opening import as_sheet, opened
from kempe.inputs.tables.sheet import Sheet
from kempe.inputs.tables.worksheet import Worksheet, enter_other_sheets, sheet_named
from kempe.wording import option
from .columns import (
    Categories,
    Numbers,
    balanced_column,
    column_called,
    no_such_column,
    sets_in_column,
    where_in,
)
from .groups import listed_groups
from .roster import Roster, read_roster
from .side_tables import read_sets, read_wishes
from .wishes import Wish, sign_of, wishes_in_cell

BY_PERSON = ("together", "apart", "likes", "dislikes", "fixed", "allowed")  # A column may give each.
SHEET_TITLES = {name: (name,) for name in BY_PERSON} | {"groups": ("groups", "tables")}
PRIVATE = ("apart", "likes", "dislikes")  # Their columns are not copied into a plan.
MAX_PAIRS = 10**7


class PeopleReader:
    """Each method reads one option. One that is not given takes a column or a sheet of its own name."""

    def __init__(self, source: Any, given: Mapping[str, Any], hints: Hints) -> None:
        hints = checked_hints(hints, PEOPLE)
        self._sources = {name: _sources(given[name]) for name in SHEET_TITLES}
        self._unasked = {name for name in SHEET_TITLES if given[name] is None}
        self._balanced = [] if given["balance"] is None else _balanced_names(given["balance"])
        content = self._open(read_source(source), hints) if is_path(source) else source
        if is_path(source) and not isinstance(content, Sheet):
            hints = hints._replace(encoding=None)
        expected = [str(each) for name in BY_PERSON for each in self._sources[name] if is_path(each)]
        self.roster: Roster = read_roster(content, hints, [*BY_PERSON[:4], *expected, *self._balanced])
        self._private: set[int] = set()

    @property
    def groups(self) -> Any:
        return next(iter(self._sources["groups"]), None)

    def pairs(self, keyword: str) -> list[tuple[int, int]]:
        """Return the pairs of `together` or `apart`. Those who are together only need to be linked."""
        pairs: set[tuple[int, int]] = set()
        for people, holds_among_all in self._sets(keyword):
            first, *others = people or [0]
            if keyword == "apart" and first in others:
                raise InputError(
                    f"{option(keyword)}: {self.roster.people[first]!r} cannot be apart from themselves"
                )
            is_complete = keyword == "apart" and holds_among_all
            if len(pairs) + (len(people) ** 2 // 2 if is_complete else len(people)) > MAX_PAIRS:
                raise InputError(f"{option(keyword)} makes more pairs than the limit of {MAX_PAIRS:,}")
            own = itertools.combinations(people, 2) if is_complete else ((first, other) for other in others)
            pairs |= {(min(pair), max(pair)) for pair in own if pair[0] != pair[1]}
        return sorted(pairs)

    def wishes(self, keyword: str) -> list[Wish]:
        roster = self.roster
        wishes = []
        for column in self._columns(keyword):
            assert roster.table is not None
            for person, cell in enumerate(roster.table.listed(column)):
                where = where_in(roster.table, person, column)
                wishes += wishes_in_cell(person, cell, sign_of(keyword) or 0, roster.finder, where)
        for table in self._tables(keyword):
            wishes += read_wishes(table, keyword, roster.finder, len(roster.people))
        return wishes

    def lists(self, keyword: str, names: Sequence[Hashable]) -> dict[int, set[int]]:
        """Return the groups that `fixed` or `allowed` lists for each person."""
        roster = self.roster
        lists: dict[int, list[int]] = {}
        groups = LabelIndex(names, "group")
        for column in self._columns(keyword):
            assert roster.table is not None
            for person, cell in enumerate(roster.table.listed(column)):
                if not is_blank(cell):
                    lists.setdefault(person, []).extend(
                        groups.find_all(cell, where_in(roster.table, person, column))
                    )
        for table in self._tables(keyword):
            candidate = (
                Candidate(table, name=table.text.name, is_rule=True)
                if isinstance(table, Sheet)
                else named(table, keyword)
            )
            for person, own in listed_groups(candidate, roster.finder, names).items():
                lists.setdefault(person, []).extend(own)
        return {person: set(own) for person, own in lists.items()}

    def balanced(self) -> list[Numbers | Categories]:
        columns = {}
        for name in self._balanced:
            whole = column_called(self.roster, name)
            for part in [name] if whole is not None else name.split(","):
                if (column := column_called(self.roster, part)) is None:
                    raise no_such_column(self.roster, part.strip(), option("balance"))
                assert self.roster.table is not None
                columns[column] = balanced_column(self.roster.table, column)
        return list(columns.values())

    def details(self) -> dict[str, list[Any]]:
        """Report the columns that were read, and return those that a plan shows beside each person."""
        table = self.roster.table
        if table is None:
            return {}
        report(
            table.describe(sorted(table.used))
            if table.header
            else f"as names, the first {self.roster.people[0]!r:.40}"
        )
        shown = [at for at in range(table.width) if at not in self._private and [at] != list(table.labelling)]
        return {
            str(table.name_of(at)): table.listed(at)
            for at in shown
            if not all(map(is_blank, table.listed(at)))
        }

    def _open(self, file: Source, hints: Hints) -> Any:
        if not is_workbook(file):
            text = opened(file, hints)
            if isinstance(text, Source) and text.suffix == ".json":
                report("JSON")
                return parse_json(text)
            return as_sheet(text, hints)
        hints.reject("a workbook", "delimiter", "encoding")
        book = Workbook(file)
        chosen = None if hints.sheet is None else sheet_named(book, hints.sheet)
        names = [name for name in book.names if name in book.visible or name == chosen]
        sheets = [sheet for name in names if (sheet := Worksheet(file, name, book.cells(name))).sample]
        free = [sheet for sheet in sheets if sheet.name != chosen]
        for keyword, titles in SHEET_TITLES.items():
            self._take_sheets(keyword, titles, free if len(sheets) > 1 else [])
        mains = (
            [sheet for sheet in sheets if sheet.name == chosen]
            if chosen
            else [each for each in free if each.shown] or free
        )
        if not mains:
            raise file.fault("it has no sheet of people")
        hidden = [name for name in book.names if name not in names]
        others = [sheet for sheet in free if sheet is not mains[0]]
        enter_other_sheets(file.name, "input", others, hidden, may_matter=chosen is None)
        return as_sheet(mains[0], hints)

    def _take_sheets(self, keyword: str, titles: Sequence[str], free: list[Worksheet]) -> None:
        """Let an option take the sheets that it names, or one of its own name if it is not given."""
        sources = self._sources[keyword]
        for sheet in list(free):
            key = column_key(sheet.name)
            naming = [
                at
                for at, each in enumerate(sources)
                if is_path(each) and not _exists(each) and column_key(each) == key
            ]
            if naming:
                sources[naming[0]] = sheet
                free.remove(sheet)
            elif not sources and key in titles and not open_ledger().ignores(sheet.name):
                sources.append(sheet)
                free.remove(sheet)

    def _column_names(self, source: Any, keyword: str) -> list[str]:
        """Return the names in an option's value, if they are those of columns."""
        header = {column_key(name) for name in self.roster.table.header} if self.roster.table else set()
        if not is_path(source):
            is_names = isinstance(source, list | tuple) and all(isinstance(name, str) for name in source)
            return list(source) if is_names and header.issuperset(map(column_key, source)) else []
        for names in ([str(source)], str(source).split(",")):
            if header.issuperset(map(column_key, names)):
                return names
        if not _exists(source):
            raise no_such_column(self.roster, source, option(keyword), " or file")
        return []

    def _columns(self, keyword: str) -> list[int]:
        names = [name for source in self._sources[keyword] for name in self._column_names(source, keyword)]
        if keyword in self._unasked and not open_ledger().ignores(keyword):
            names.append(keyword)
        found = dict.fromkeys(column_called(self.roster, name) for name in names)
        columns = [column for column in found if column is not None]
        if keyword in PRIVATE:
            self._private.update(columns)
        return columns

    def _tables(self, keyword: str) -> list[Any]:
        return [source for source in self._sources[keyword] if not self._column_names(source, keyword)]

    def _sets(self, keyword: str) -> Iterator[tuple[list[int], bool]]:
        for column in self._columns(keyword):
            assert self.roster.table is not None
            sets, are_parties = sets_in_column(self.roster.table, column, self.roster.finder, keyword)
            yield from ((people, are_parties) for people in sets)
        for table in self._tables(keyword):
            yield from read_sets(table, keyword, self.roster.finder)


def _sources(given: Any) -> list[Any]:
    """Return what an option gives: the value of each repeated flag, or else its one value."""
    if isinstance(given, list) and given and all(isinstance(each, os.PathLike) for each in given):
        return list(given)
    return [] if given is None else [given]


def _exists(path: Any) -> bool:
    return os.path.exists(path)  # noqa: PTH110 - `Path` raises an error for a long name.


def _balanced_names(given: Any) -> list[str]:
    names = list(given) if is_collection(given) else [given]
    if not all(isinstance(name, str) for name in names):
        raise InputError(f"{option('balance')} must name columns, not be {given!r:.60}")
    return names
