"""From the flags that say how to read, to hints and a ledger."""

import contextlib
from collections.abc import Iterator

from kempe.cli.flags import Reading
from kempe.cli.messages import shown_warnings
from kempe.errors import InputError, holding_back_warnings, warn
from kempe.inputs.hints import Hints
from kempe.inputs.ledger import Ledger, keeping_ledger


def hints_of(reading: Reading) -> Hints:
    columns = None if reading.columns is None else _names_in(reading.columns)
    ignore = [name for names in reading.ignore or () for name in _names_in(names)] or None
    delimiter = "\t" if reading.delimiter in ("\\t", "tab") else reading.delimiter
    return Hints.among({**vars(reading), "columns": columns, "ignore": ignore, "delimiter": delimiter})


@contextlib.contextmanager
def reading_input(reading: Reading) -> Iterator[Ledger]:
    """Keep a ledger of what is read inside. With `--strict`, any warning up to its end is an error."""
    try:
        with holding_back_warnings() as held_back, keeping_ledger(hints_of(reading).ignore) as ledger:
            yield ledger
        if reading.strict and (held_back or shown_warnings):
            cause = held_back.pop() if held_back else shown_warnings[0]
            raise InputError(f"{cause} (an error under --strict)")
    finally:
        for message in held_back:
            warn(message)


def _names_in(text: str) -> list[str]:
    return [name.strip() for name in text.split(",")]
