"""Edits in the sheets of a workbook that only present its answer, and are not read."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from kempe.errors import warn
from kempe.inputs.ledger import column_key, open_ledger
from kempe.inputs.side_data.candidates import Candidate
from kempe.inputs.tables.sheet import MAX_LINES_ABOVE, Sheet
from kempe.inputs.tables.spelling import loose_keys
from kempe.inputs.tables.worksheet import ANSWER_SHEET
from kempe.wording import counted, listing, plural


class Repeated(NamedTuple):
    """Something that several sheets of a workbook say of each item."""

    item: str  # The name of the items' column.
    noun: str  # Such as "slot".
    values: Callable[[Mapping[str, str]], Iterable[str]]  # Of a row, whose cells go by their columns.
    copies: Sequence[str]  # The sheets that repeat it...
    source: str = ANSWER_SHEET  # ...from the one that is read.
    long_copy: str = ""  # A copy with many rows for each item, which nobody edits in full.


class Shown(NamedTuple):
    """What one sheet says of an item."""

    line: int
    values: frozenset[str]


View = dict[str, Shown]  # By the item's label.


def question_further_sheets(candidate: Candidate, repeated: Repeated) -> None:
    """Warn of an item that was edited in a copy, and not in the sheet that is read.

    Where the copies agree with each other, the edit was probably made in the right sheet: that is reported.
    """
    sheets = candidate.solution.book if isinstance(candidate.solution, Sheet) else ()
    book = {sheet.name: sheet for sheet in sheets}
    if ANSWER_SHEET not in book or repeated.source not in book:
        return
    read = _view(book[repeated.source], repeated)
    names = [name for name in (repeated.long_copy, *repeated.copies) if name in book]
    views = {name: view for name in names if (view := _view(book[name], repeated))}
    outdated: dict[str, list[str]] = {}
    for name, view in views.items():
        witness = next((views[other] for other in views if other != name), None)
        is_long = name == repeated.long_copy
        # A deleted row frees its item, which only an earlier answer can do.
        items = view if is_long or candidate.gone is None else view | read
        for item in items:
            own, meant = _values(view, item), _values(read, item)
            if own == meant:
                continue
            if is_long:
                is_edit = bool(meant) and own > meant
            else:
                is_edit = witness is not None and own != _values(witness, item)
            if is_edit:
                _warn_of(book[name], view.get(item), item, repeated)
                return
            outdated.setdefault(item, []).append(name)
    if outdated:
        _report(outdated, repeated)


def _view(sheet: Sheet, repeated: Repeated) -> View:
    headers = (row for row in sheet.sample[:MAX_LINES_ABOVE] if repeated.item in map(column_key, row.fields))
    if (header := next(headers, None)) is None:
        return {}
    names = list(map(column_key, header.fields))
    first_lines: dict[str, int] = {}
    values: dict[str, set[str]] = {}
    for line, fields in sheet.rows():
        # Of two columns with one name the first counts: later ones are the input's own.
        cells = dict(reversed(list(zip(names, fields + [""] * len(names), strict=False))))
        if line > header.line and (label := cells[repeated.item]):
            first_lines.setdefault(label, line)
            values.setdefault(label, set()).update(filter(None, repeated.values(cells)))
    return {
        label: Shown(first_lines[label], frozenset(loose_keys(list(own))))
        for label, own in values.items()
        if own
    }


def _values(view: View, item: str) -> frozenset[str]:
    return view[item].values if item in view else frozenset()


def _warn_of(sheet: Sheet, shown: Shown | None, label: str, repeated: Repeated) -> None:
    where = sheet.text.name if shown is None else sheet.where(shown.line)
    edit = f"the {repeated.item} {label!r} has {'no' if shown is None else 'another'} {repeated.noun} here"
    advice = f"{plural(repeated.noun).capitalize()} are only read from the sheet {repeated.source!r}"
    warn(f"{where}: {edit}. {advice}, so change it there")


def _report(outdated: Mapping[str, Sequence[str]], repeated: Repeated) -> None:
    sheets = listing(map(repr, dict.fromkeys(name for names in outdated.values() for name in names)))
    items = f"{counted(len(outdated), repeated.item)}, such as {next(iter(outdated))!r}"
    source = f"{plural(repeated.noun)} are read from the sheet {repeated.source!r}"
    open_ledger().remarks.append(f"{source}, which differs from {sheets} for {items}")
