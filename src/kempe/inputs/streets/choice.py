"""The keyword `serve`: which streets are to be served, by the values in their columns."""

import collections
import reprlib
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from kempe.errors import InputError
from kempe.inputs.ledger import column_key, located
from kempe.inputs.recognition import in_stable_order, is_collection
from kempe.inputs.streets.columns import Columns
from kempe.inputs.tables.cells import is_blank
from kempe.inputs.tables.columns import column_indices
from kempe.inputs.tables.marks import as_list
from kempe.inputs.tables.schema import Column
from kempe.inputs.valued_edges import ValuedEdges
from kempe.wording import abridged, option

MOST_LISTED = 20


class Choice(NamedTuple):
    """A street is chosen if in each of the columns it has one of the values."""

    values: Mapping[str, Sequence[Any]] = {}  # By column.
    are_typed: bool = False  # Then commas may separate several.

    @property
    def columns(self) -> list[str]:
        return list(self.values)

    def values_of(self, column: str) -> list[str]:
        """Return the values that are asked of a column, in lower case."""
        own = (values for name, values in self.values.items() if column_key(name) == column)
        return [_key(value) for values in own for value in self._split(values, {})]

    def rows(self, table: ValuedEdges) -> list[bool] | None:
        """Return whether each row is chosen, or None if nothing is asked."""
        if not self.values:
            return None
        is_chosen = [True] * len(table.edges.tails)
        for place, (name, asked) in enumerate(self.values.items(), len(Columns._fields)):
            _check_column(table, name)
            cells = [{_key(value): value for value in _values_in(cell)} for cell in table.values[place]]
            present = {key: value for cell in cells for key, value in cell.items()}
            wanted = {_key(value): value for value in self._split(asked, present)}
            if absent := [value for key, value in wanted.items() if key not in present]:
                counts = collections.Counter(key for cell in cells for key in cell)
                known = [repr(str(present[key])) for key, _ in counts.most_common()]
                others = f"only {abridged(known, MOST_LISTED)}" if known else "as that column is empty"
                raise _fault(table, f"no street has the {name} {reprlib.repr(absent[0])}, {others}")
            is_chosen = [
                so_far and not wanted.keys().isdisjoint(cell)
                for so_far, cell in zip(is_chosen, cells, strict=True)
            ]
        return is_chosen

    def _split(self, values: Sequence[Any], present: Mapping[str, Any]) -> Iterator[Any]:
        """A value may itself hold a comma, so text is only taken apart if no street has it."""
        for value in values:
            yield from value.split(",") if self.are_typed and _key(value) not in present else [value]


def read_choice(given: Any) -> Choice:
    """Read a mapping from columns to a value or several, or texts such as "highway=primary,secondary"."""
    if given is None:
        return Choice()
    texts = [given] if isinstance(given, str) else given
    values = collections.defaultdict[str, list[Any]](list)
    if isinstance(given, Mapping):
        for name, own in given.items():
            values[str(name)] += in_stable_order(own) if is_collection(own) else [own]
    elif isinstance(texts, list | tuple) and all(isinstance(text, str) and "=" in text for text in texts):
        for name, _, own in (text.partition("=") for text in texts):
            values[name.strip()].append(own)
    else:
        raise InputError(
            f"{option('serve')} takes a column and its values, as COLUMN=A,B or a mapping, not {given!r:.60}"
        )
    if not values or not all(values.values()):
        raise InputError(f"{option('serve')} needs a column with at least one value")
    return Choice(dict(values), are_typed=not isinstance(given, Mapping))


def _check_column(table: ValuedEdges, name: str) -> None:
    if column_indices([Column([name])], table.names)[0] is None:
        names = [repr(str(each)) for each in dict.fromkeys(table.names) if each != ""]
        others = f"only {abridged(names, MOST_LISTED)}" if names else "nor any other with a name"
        raise _fault(table, f"the streets have no column {name!r}, {others}")


def _fault(table: ValuedEdges, cause: str) -> InputError:
    return InputError(located(table.file, f"{option('serve')}: {cause}"))


def _values_in(cell: Any) -> list[Any]:
    return [""] if cell is None else as_list(cell)


def _key(value: Any) -> str:
    """Return what a value is matched by: 2, 2.0 and "2" are one, and case does not count."""
    text = "" if is_blank(value) else str(value).strip().casefold()
    return text.removesuffix(".0") if text.removesuffix(".0").lstrip("-").isdecimal() else text
