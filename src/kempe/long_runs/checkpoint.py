"""The checkpoint file: a line that names the format and holds a checksum, and then a line of JSON."""

import contextlib
import dataclasses
import hashlib
import json
import math
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from kempe.errors import InputError, warn
from kempe.inputs.files.source import read_source
from kempe.inputs.side_data.candidates import Candidate, load_candidate
from kempe.long_runs.job import Job, Match, StoredRun
from kempe.long_runs.lock import locked
from kempe.outputs.files import check_writable, remove_drafts, write_atomically
from kempe.search.parameters import is_real
from kempe.search.pool import Memories, Memory
from kempe.search.result import Result
from kempe.version import __version__

KIND, FORMAT = "kempe-checkpoint", 1
LONGEST_HEADER = 1000
INTERVAL = 30.0  # Seconds between saves while nothing improves.
REST = 10  # After a save, so many times its duration pass before the next.


class Saved(NamedTuple):
    answer: Candidate
    bound: float | None
    pool: Memories
    alternatives: tuple[Result[Any], ...]


class Checkpoint:
    def __init__(self, path: Path, job: Job) -> None:
        self._path = path
        self._job = job
        self._fingerprint = job.fingerprint()
        self._standing: object = None
        self._saved_at = -math.inf
        self._duration = 0.0
        self._failing = False
        self._alternatives: tuple[Result[Any], ...] = ()  # They stay stored until there are new ones.
        self._last_header = b""  # The file's first line when this run last read or wrote it.

    @contextlib.contextmanager
    def opened(self) -> Iterator[Saved | None]:
        """Keep other runs out, and yield what there is to resume, if anything.

        A file that cannot be resumed is refused, untouched.
        """
        check_writable(self._path, unless_full=True)
        with locked(self._path):
            self._last_header = self._stored_header()
            saved = self._read() if self._path.exists() and self._path.stat().st_size else None
            self._alternatives = saved.alternatives if saved else ()
            remove_drafts(self._path)
            yield saved

    def save_if_due(
        self, standing: object, result: Callable[[], Result[Any]], pool: Callable[[], Memories]
    ) -> None:
        """Save if `standing` has changed, as it does with the answer and the bound, or after a long while."""
        waited = time.monotonic() - self._saved_at
        if waited >= REST * self._duration and (standing != self._standing or waited >= INTERVAL):
            started = time.monotonic()
            self.save(result(), pool())
            self._standing = standing
            self._saved_at = time.monotonic()
            self._duration = self._saved_at - started

    def save(self, result: Result[Any], pool: Memories) -> None:
        """Write the file. A failure leaves the last checkpoint as it was, and earns one warning."""
        self._alternatives = result.alternatives or self._alternatives
        result = dataclasses.replace(result, alternatives=self._alternatives)
        try:
            run = {"result": json.loads(result.to_json()), "pool": pool}
            document = {"version": __version__, "instance": self._fingerprint, **run}
            body = json.dumps(document).encode()
            header = {"kind": KIND, "format": FORMAT, "sha256": hashlib.sha256(body).hexdigest()}
            first_line = json.dumps(header).encode() + b"\n"
            self._check_may_replace(result)
            write_atomically(self._path, first_line + body + b"\n")
            self._last_header = first_line
            self._failing = False
        except InputError as error:
            if not self._failing:
                warn(f"the checkpoint was not saved, and the search goes on: {error}")
            self._failing = True

    def _check_may_replace(self, result: Result[Any]) -> None:
        """Raise an error if another run has stored a better answer, or one to another instance.

        The lock does not stop an older Kempe, and some file systems have no locks.
        """
        if self._stored_header() in (b"", self._last_header):
            return
        if self._job.checked(self._read().answer).rank < self._job.checked(load_candidate(result)).rank:
            raise InputError(f"{self._path}: another run has stored a better answer there")

    def _stored_header(self) -> bytes:
        """Return the file's first line, whose checksum tells one save from another."""
        try:
            with self._path.open("rb") as stream:
                return stream.readline(LONGEST_HEADER)
        except OSError:
            return b""

    def _read(self) -> Saved:
        source = read_source(self._path)
        first_line, _, body = source.content.partition(b"\n")
        advice = "; name another file, or remove this one"
        try:
            header = json.loads(first_line[:LONGEST_HEADER])
            if header["kind"] != KIND:
                raise KeyError
        except (KeyError, RecursionError, TypeError, ValueError):
            raise source.fault(f"it is not a checkpoint, or its first line is damaged{advice}") from None
        if header.get("format") != FORMAT:
            raise source.fault(
                f"the checkpoint is in format {header.get('format')!r}, which needs a newer Kempe"
            )
        try:
            if header["sha256"] != hashlib.sha256(body.strip()).hexdigest():
                raise ValueError
            document = json.loads(body)
            result = Result.from_json(json.dumps(document["result"]))
            stored = StoredRun(str(document["instance"]), result, "version" in document)
            pool = {name: checked_memory(memory) for name, memory in document["pool"].items()}
            if result.bound is not None and not is_real(result.bound):
                raise ValueError
        except (AttributeError, KeyError, RecursionError, TypeError, ValueError):
            raise source.fault(f"the checkpoint is damaged{advice}") from None
        is_current = stored.names_version and stored.fingerprint == self._fingerprint
        match = Match(same_instance=True) if is_current else self._job.matches(stored)
        if not match.same_instance:
            same_problem = result.problem == self._job.problem
            other = "instance or other constraints" if same_problem else f"problem, {result.problem}"
            raise source.fault(f"the checkpoint belongs to another {other}{advice}")
        answer = load_candidate(result)._replace(name=source.name)
        return Saved(answer, result.bound if match.bound_holds else None, pool, result.alternatives)


def checked_memory(memory: Any) -> Memory:
    whole = all(type(color) is int and abs(color) < 2**31 for row in memory["solutions"] for color in row)
    if not whole or not 0 <= memory["length"] < 2**62:
        raise ValueError
    return Memory(solutions=memory["solutions"], length=memory["length"])
