"""What the caller says of how to read a source."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, Self

from kempe.errors import InputError, warn
from kempe.inputs.kinds import GRAPH, Kind
from kempe.search.parameters import one_of
from kempe.wording import option

ALIASES = {
    "mtx": "matrix-market",
    "col": "dimacs",
    "stu": "toronto",
    "edgelist": "edges",
    "edge-list": "edges",
    "snap": "edges",
}


class Hints(NamedTuple):
    format: str | None = None
    header: bool | None = None
    columns: Sequence[object] | None = None
    delimiter: str | None = None
    encoding: str | None = None
    sheet: str | int | None = None
    spelling: str | None = None
    ignore: Sequence[object] | str | None = None
    kind: Kind = GRAPH  # The reader sets this one.

    @classmethod
    def among(cls, keywords: Mapping[str, Any]) -> Self:
        return cls(**{name: keywords[name] for name in KEYWORDS if name in keywords})

    def given(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in KEYWORDS if getattr(self, name) is not None}

    def reject(self, source: str, *keywords: str) -> None:
        """Object to those of these options that are given, as they cannot apply."""
        for keyword in keywords:
            if keyword in self.given():
                fault = f"{option(keyword)} does not apply to {source}"
                if keyword not in ONCE_IGNORED:
                    raise InputError(fault)
                warn(f"{fault}; leave it out")


KEYWORDS = Hints._fields[:-1]
# Programs that pass these where they cannot apply must still run.
ONCE_IGNORED = ("format", "header", "columns", "delimiter", "encoding")


def checked_hints(hints: Hints, kind: Kind) -> Hints:
    format, header, columns, delimiter, encoding, sheet, spelling, *_ = hints
    if format is not None:
        format = one_of(option("format"), ALIASES.get(str(format).lower(), str(format).lower()), kind.formats)
    if header is not None:
        one_of("header", header, (True, False))
    if columns is not None and not (isinstance(columns, list | tuple) and len(columns) == 2):
        raise InputError(f"{option('columns')} must be two names or numbers, not {columns!r}")
    if delimiter is not None and not (isinstance(delimiter, str) and re.fullmatch(r'[^"\r\n\0]', delimiter)):
        raise InputError(f"{option('delimiter')} must be one character, not {delimiter!r}")
    if sheet is not None and type(sheet) not in (str, int):
        raise InputError(f"sheet must be a name or a number from 1, not {sheet!r}")
    if spelling is not None:
        one_of(option("spelling"), spelling, ("exact", "loose"))
    return hints._replace(format=format, encoding=encoding and str(encoding), kind=kind)
