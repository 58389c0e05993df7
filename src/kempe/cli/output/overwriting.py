"""Refuses an output that would replace an input or another output."""

import contextlib
import os
import sys
from collections.abc import Hashable, Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from kempe.errors import InputError
from kempe.problems.catalogue import PARAMETERS
from kempe.wording import option


class File(NamedTuple):
    role: str  # What a message calls it, such as "the input".
    path: Path


def check_apart(outputs: Iterable[File], inputs: Iterable[File]) -> None:
    """Raise an error if an output is the same file as an input or an earlier output, by any of its names."""
    taken = {_input_identity(file.path): file for file in inputs}
    for output in outputs:
        identity = _identity(output.path)
        if identity in taken:
            other = taken[identity]
            other_name = "" if other.path == output.path else f", {other.path}"
            raise InputError(f"{output.path}: {output.role} would overwrite {other.role}{other_name}")
        taken[identity] = output._replace(role="another output") if output.role == "the output" else output


def side_files(parameters: Mapping[str, Any]) -> list[File]:
    """Return the files that the terms name, in the order of the terms' names."""
    return [
        File(f"the file of {option(name)}", Path(value))
        for name, given in sorted(parameters.items())
        for value in (given if isinstance(given, list) else [given])
        if _names_file(name, value)
    ]


def _names_file(term: str, value: object) -> bool:
    """Whether a value is a file's name, and not a column's or the term's value itself."""
    if not isinstance(value, str | Path):
        return False
    may_be_file = isinstance(value, Path) or any(flag.may_be_file for flag in PARAMETERS[term].flags)
    is_there = value == Path("-") or os.path.exists(value)  # noqa: PTH110 - `Path` fails on a long name.
    return may_be_file and is_there


def _input_identity(path: Path) -> Hashable:
    if path != Path("-"):
        return _identity(path)
    with contextlib.suppress(AttributeError, OSError, ValueError):  # Standard input may be closed.
        status = os.fstat(sys.stdin.fileno())
        return status.st_dev, status.st_ino
    return None


def _identity(path: Path) -> Hashable:
    """Return what all names of one file share, whether or not it exists yet."""
    real = Path(os.path.realpath(path))
    with contextlib.suppress(OSError):
        status = real.stat()
        if status.st_ino:  # Some file systems number no files.
            return status.st_dev, status.st_ino
    return os.path.normcase(real)
