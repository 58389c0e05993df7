"""The ledger of an input: what was used, skipped and left over, and the one warning that follows."""

import collections
import contextlib
import re
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextvars import ContextVar
from typing import NamedTuple

from kempe.errors import InputError, holding_back_warnings, warn
from kempe.wording import listing, option

MOST_LISTED = 8


class Part(NamedTuple):
    """A row, a column or a sheet that no reader used."""

    description: str  # Such as "column 'status'".
    skipped_as: str = ""  # The checked reason why it holds no data, such as "a title".
    names: Sequence[object] = ()  # That `ignore` may call it by, best first.
    values: str = ""  # A few of them, if they could change the answer.
    advice: str = ""  # How to have it read.


Audit = Callable[[], Iterable[Part]]


class Ledger:
    def __init__(self, ignore: object = None) -> None:
        self.used: list[str] = []  # The main input's format and columns, and at last its counts.
        self.remarks: list[str] = []  # Further lines on the main input.
        self.side_tables: dict[str, str] = {}  # What was used of each.
        self.unused: dict[str, list[Part]] = {}  # By origin. It is filled when the ledger is closed.
        self._audits: dict[Hashable, dict[str, tuple[str, Audit]]] = collections.defaultdict(dict)
        self._ignored = {_ignore_key(name): name for name in _ignored_names(ignore)}

    def enter(self, source: Hashable, purpose: str, origin: str, audit: Audit) -> None:
        """Enter a table or a workbook. What any one of its purposes uses is not left over."""
        self._audits[source][purpose] = origin, audit

    def ignores(self, name: object) -> bool:
        return _ignore_key(name) in self._ignored

    @property
    def ignores_names(self) -> bool:
        return bool(self._ignored.keys() - {"*"})

    def close(self) -> list[str]:
        """Audit all that was entered, and return the warnings."""
        for purposes in self._audits.values():
            origin = next(iter(purposes.values()))[0]
            parts = _common_parts([audit for _, audit in purposes.values()])
            self.unused.setdefault(origin, []).extend(parts)
        self._check_ignored()
        warnings = []
        for origin, parts in self.unused.items():
            doubtful = [part for part in parts if part.values and not any(map(self.ignores, part.names))]
            if doubtful and not self.ignores("*"):
                warnings.append(located(origin, _warning_of(doubtful)))
        return warnings

    def report(self) -> list[str]:
        """Return the lines that say what was read."""
        *how, counts = self.used
        lines = [f"read {', '.join(how)}: {counts}", *self.remarks]
        lines += [f"read {origin}, {columns}" for origin, columns in self.side_tables.items()]
        for origin, parts in self.unused.items():
            if left_over := [part.description for part in parts if not part.skipped_as]:
                lines.append(f"left over in {origin}: {listing(left_over)}")
            if skipped := [f"{part.description} ({part.skipped_as})" for part in parts if part.skipped_as]:
                lines.append(f"skipped in {origin}: {listing(skipped)}")
        return lines

    def _check_ignored(self) -> None:
        parts = [part for parts in self.unused.values() for part in parts if part.names]
        known = {_ignore_key(name) for part in parts for name in part.names} | {"*"}
        if unknown := [name for key, name in self._ignored.items() if key not in known]:
            left_over = listing(part.description for part in parts[:MOST_LISTED]) if parts else "nothing"
            raise InputError(f"{option('ignore')} names {unknown[0]!r}, but what is left over is {left_over}")


_open_ledger = ContextVar[Ledger | None]("open_ledger", default=None)


@contextlib.contextmanager
def keeping_ledger(ignore: object = None) -> Iterator[Ledger]:
    """Account for all that is read inside, and end with at most one warning. An outer ledger stays open."""
    if (outer := _open_ledger.get()) is not None:
        yield outer
        return
    ledger = Ledger(ignore)
    token = _open_ledger.set(ledger)
    try:
        with holding_back_warnings() as warnings:
            yield ledger
            warnings += ledger.close()
    finally:
        _open_ledger.reset(token)
        if warnings:
            warn(". Also, ".join(dict.fromkeys(warnings)))


def open_ledger() -> Ledger:
    """Return the open ledger; or a spare one, where input is read for a second time."""
    return _open_ledger.get() or Ledger()


def report(part: str) -> None:
    """Add to the report of the main input."""
    open_ledger().used.append(part)


def column_key(name: object) -> str:
    """Reduce a column's name to lower-case letters and digits."""
    return re.sub(r"[\W_]", "", str(name).lower())


def located(where: str, message: str) -> str:
    return f"{where}: {message}" if where else message


def _ignore_key(name: object) -> str:
    """Return what `ignore` matches a name by. One without letters or digits, such as "*", stays as it is."""
    return column_key(name) or str(name)


def _ignored_names(ignore: object) -> Sequence[object]:
    if ignore is None:
        return []
    names = list(ignore) if isinstance(ignore, Iterable) and not isinstance(ignore, str) else [ignore]
    if not all(isinstance(name, str | int) and not isinstance(name, bool) for name in names):
        raise InputError(f"{option('ignore')} must list columns by name or number, or be '*'; not {ignore!r}")
    return names


def _common_parts(audits: Sequence[Audit]) -> list[Part]:
    """Return the parts that every audit finds. One that any of them finds harmless is so."""
    found = [{part.description: part for part in audit()} for audit in audits]
    common = [description for description in found[0] if all(description in parts for parts in found)]
    return [min((parts[each] for parts in found), key=lambda part: bool(part.values)) for each in common]


def _warning_of(parts: Sequence[Part]) -> str:
    shown = [f"{part.description} ({part.values})" for part in parts[:MOST_LISTED]]
    if len(parts) > MOST_LISTED:
        shown.append(f"{len(parts) - MOST_LISTED} more")
    can_be_named = len(parts) <= MOST_LISTED and all(part.names for part in parts)
    ignore = option("ignore", [part.names[0] for part in parts] if can_be_named else "*")
    advice = dict.fromkeys(part.advice for part in parts[:MOST_LISTED] if part.advice)
    settling = f"If {'it does' if len(parts) == 1 else 'they do'} not matter, pass {ignore}"
    return ". ".join([f"nothing reads {listing(shown)}", *list(advice)[:2], settling])
