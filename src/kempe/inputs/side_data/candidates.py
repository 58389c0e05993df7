"""Answers as users hold them: a `Result`, a bare solution, or a JSON or CSV file."""

import contextlib
import json
import os
from collections.abc import Hashable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from kempe.errors import InputError
from kempe.inputs.files.source import FilePath, Source, read_source
from kempe.inputs.files.text import filled_text
from kempe.inputs.files.workbook import is_workbook
from kempe.inputs.recognition import column_cells, has_columns, is_column, is_path
from kempe.inputs.side_data.best_answer import best_answer
from kempe.inputs.tables.sheet import Sheet
from kempe.inputs.tables.worksheet import every_worksheet
from kempe.search.result import DETAILS, Result, check_format

Gone = dict[Hashable, int]  # Each label that no longer exists, and the index that stands for it.


class Candidate(NamedTuple):
    """A solution that has not been checked, and what is said of it."""

    solution: Any
    problem: str | None = None
    value: Any = None
    name: str = "the answer"
    bound: Any = None
    optimal: Any = None
    details: Mapping[str, Any] = {}  # The further fields of its `Result`, such as `rooms`.
    is_rule: bool = False  # It says what is fixed or allowed.
    # Of an earlier answer: the readers number here, after today's items, those that no longer exist.
    gone: Gone | None = None

    def with_gone(self, labels: Sequence[Hashable]) -> Sequence[Hashable]:
        """Return the labels of all the indices that the readers have given so far."""
        return [*labels, *self.gone] if self.gone else labels


class MismatchError(InputError):
    """An answer that can be read, but does not fit the instance."""


@contextlib.contextmanager
def mismatch_as_bad_input() -> Iterator[None]:
    """A side file that does not fit the instance is no verdict on an answer."""
    try:
        yield
    except MismatchError as mismatch:
        raise InputError(str(mismatch)) from None


def is_table(answer: Any) -> bool:
    """Return whether an answer is a data frame, or a file of rows that can be read more than once."""
    if is_path(answer):
        return Path(answer).suffix != ".json" and os.path.isfile(answer)  # noqa: PTH113
    return has_columns(answer)


def load_candidate(answer: Any) -> Candidate:
    """Load an answer. Of a file that holds alternatives too, that is the best."""
    candidate = load_side_data(answer)
    return candidate._replace(solution=best_answer(candidate.solution, candidate.name))


def load_side_data(answer: Any) -> Candidate:
    """Load anything that has one of an answer's forms, with all its rows and sheets."""
    if isinstance(answer, Candidate):
        return answer
    if isinstance(answer, Result):
        figures: dict[str, Any] = {"bound": answer.bound, "optimal": answer.stopped == "optimal"}
        details = {name: getattr(answer, name) for name in DETAILS}
        return Candidate(answer.solution, answer.problem, answer.value, details=details, **figures)
    if is_path(answer):
        return _read_candidate(answer)
    names_problem = isinstance(answer, Mapping) and "problem" in answer
    if names_problem and isinstance(answer.get("solution"), Mapping | list):
        check_format(answer)
        said: dict[str, Any] = {name: answer.get(name) for name in ("value", "bound")}
        said["details"] = {name: answer.get(name) for name in DETAILS}
        optimal = answer.get("optimal") or answer.get("stopped") == "optimal"
        return Candidate(answer["solution"], str(answer["problem"]), optimal=optimal, **said)
    return Candidate(column_cells(answer) if is_column(answer) else answer)


def _read_candidate(path: FilePath) -> Candidate:
    if is_workbook(file := read_source(path)):
        return Candidate(every_worksheet(file), name=file.name)
    text = filled_text(file)
    if text.suffix != ".json" and not text.content.lstrip().startswith((b"{", b"[")):
        return Candidate(Sheet(text), name=text.name)
    document = parse_json(text)
    if not isinstance(document, dict | list):
        raise text.fault("an answer in JSON must be an object or a list")
    return load_side_data(document)._replace(name=text.name)


def parse_json(text: Source) -> Any:
    def without_repeats(items: list[tuple[str, Any]]) -> dict[str, Any]:
        merged: dict[str, Any] = {}
        for key, value in items:
            if merged.setdefault(key, value) not in [value]:
                raise text.fault(f"{key!r} is given two different values")
        return merged

    try:
        return json.loads(text.content, object_pairs_hook=without_repeats)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        raise text.fault(f"it is not valid JSON: {error.msg}", error.lineno) from None
    except (RecursionError, ValueError):
        raise text.fault("it is nested too deeply, or holds too long a number") from None
