"""An experiment's rows, and the CSV or JSON Lines file that they are added to."""

import csv
import io
import json
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple, get_args, get_type_hints

from kempe.errors import InputError
from kempe.inputs.files.source import Source, read_source
from kempe.inputs.files.text import as_text
from kempe.inputs.tables.cells import parse_number, unescaped
from kempe.outputs.files import check_writable, reporting_failure
from kempe.outputs.spreadsheet import as_csv
from kempe.search.parameters import is_real

FORMAT = 1
SUFFIXES = (".csv", ".jsonl")
# How a row that a crash cut short can read.
TORN_CSV = re.compile(rb'1(?:,(?:".*)?)?')
TORN_JSON = re.compile(
    rb'\{"format": 1, "problem": "[\w-]+", "instance(?!.*"steps_to_best": \w+\}).*'
    rb'|\{"[\w ":,-]{0,55}'
)


class Trial(NamedTuple):
    """What is run. A trial that has a row is not run again."""

    problem: str
    instance: str
    digest: str  # Of the files, so that a changed instance is another one.
    terms: str  # What else defines the instance, as JSON.
    method: str
    seed: int
    time_limit: float | None
    max_steps: int | None
    target: float | None
    workers: int


class Outcome(NamedTuple):
    value: float | None  # None if no answer was found.
    bound: float | None
    stopped: str
    seconds: float
    steps: int
    seconds_to_best: float | None
    steps_to_best: int | None


class Row(NamedTuple):
    trial: Trial
    outcome: Outcome


TYPES = {"format": int, **get_type_hints(Trial), **get_type_hints(Outcome)}


class RowFile:
    def __init__(self, path: Path) -> None:
        """Read the rows. A last line that a crash cut short is dropped when the next is added."""
        if path.suffix.lower() not in SUFFIXES:
            raise InputError(f"{path}: the name must end in {' or '.join(SUFFIXES)}")
        check_writable(path)
        self._path = path
        self._is_csv = path.suffix.lower() == ".csv"
        source = read_source(path, unpack=False) if path.exists() else Source(str(path), b"")
        self._torn_from = None
        tail = source.content.rpartition(b"\n")[2]
        try:
            self.rows = list(self._read(source))
        except InputError:
            below_header = tail != source.content
            if self._is_csv:
                torn = below_header and TORN_CSV.fullmatch(tail) is not None
            else:
                torn = TORN_JSON.fullmatch(tail) is not None
            if not torn:
                raise
            self._torn_from = len(source.content) - len(tail)
            self.rows = list(self._read(source._replace(content=source.content[: self._torn_from])))

    def add(self, row: Row) -> None:
        """Append a row to the file. Several commands may do so at once."""
        cells = [FORMAT, *row.trial, *row.outcome]
        header = b""
        content = json.dumps(dict(zip(TYPES, cells, strict=True))).encode() + b"\n"
        if self._is_csv:
            lines = as_csv(list(TYPES), [["" if cell is None else cell for cell in cells]])
            header, content = (line + b"\n" for line in lines.removesuffix(b"\n").split(b"\n", 1))
        with reporting_failure(self._path), self._path.open("ab+") as stream:
            if self._torn_from is not None:
                stream.seek(self._torn_from)
                if b"\n" not in stream.read():
                    stream.truncate(self._torn_from)
            size = stream.seek(0, os.SEEK_END)
            stream.seek(max(0, size - 1))
            last_byte = stream.read(1)
            if not last_byte:
                content = header + content
            elif last_byte != b"\n":
                content = b"\n" + content
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        self._torn_from = None
        self.rows.append(row)

    def _read(self, source: Source) -> Iterator[Row]:
        text = as_text(source, "utf-8").content.decode()
        read_records = _csv_records if self._is_csv else _json_records
        for line, record in read_records(source, text):
            if record.get("format") != FORMAT:
                raise source.fault(f"the row is in format {record.get('format')!r}, not {FORMAT}", line)
            for name, kind in TYPES.items():
                if name not in record or not _fits(record[name], kind, signed=name == "target"):
                    raise source.fault(f"the row's {name} is missing or damaged", line)
            yield Row(Trial(*map(record.pop, Trial._fields)), Outcome(*map(record.pop, Outcome._fields)))


class RowFiles:
    """Several files that each get every row of an experiment."""

    def __init__(self, paths: Sequence[Path]) -> None:
        self._files = [RowFile(path) for path in paths]
        # Where files differ on a trial, the first counts.
        self.row_of = {row.trial: row for file in reversed(self._files) for row in file.rows}

    def share(self, trials: Iterable[Trial]) -> None:
        """Copy the rows of these trials to the files that lack them."""
        rows = [self.row_of[trial] for trial in trials if trial in self.row_of]
        for file in self._files:
            present = {row.trial for row in file.rows}
            for row in rows:
                if row.trial not in present:
                    file.add(row)

    def add(self, row: Row) -> None:
        for file in self._files:
            file.add(row)
        self.row_of[row.trial] = row


def _csv_records(source: Source, text: str) -> Iterator[tuple[int, dict[str, Any]]]:
    reader = csv.reader(io.StringIO(text), strict=True)
    try:
        if next(reader, list(TYPES)) != list(TYPES):
            raise source.fault("its header is not that of an experiment's rows, which are split by commas", 1)
        for cells in filter(any, reader):
            where = f"{source.name}, line {reader.line_num}"
            record = {
                name: unescaped(cell) if kind is str else parse_number(cell, where) if cell else None
                for (name, kind), cell in zip(TYPES.items(), cells, strict=False)
            }
            yield reader.line_num, record
    except csv.Error as error:
        raise source.fault(f"a field is wrongly quoted ({error})", reader.line_num) from None


def _json_records(source: Source, text: str) -> Iterator[tuple[int, dict[str, Any]]]:
    for line, content in enumerate(text.split("\n"), 1):
        try:
            if content.strip():
                yield line, dict(json.loads(content))
        except (RecursionError, TypeError, ValueError):
            raise source.fault("it is not an object in JSON", line) from None


def _fits(value: Any, kind: Any, *, signed: bool) -> bool:
    """Return whether a value may stand in a field of this type."""
    if value is None:
        return type(None) in get_args(kind)
    if kind is str:
        return isinstance(value, str)
    return is_real(value) and abs(value) < 1e300 and (signed or value >= 0)
