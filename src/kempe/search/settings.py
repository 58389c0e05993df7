"""The options that every solver takes."""

import contextlib
import copy
import dataclasses
import math
import os
from collections.abc import Callable, Collection, Iterable, Sequence
from pathlib import Path
from typing import Any, Self, TypedDict

from kempe.errors import InputError, warn
from kempe.machine import usable_cores
from kempe.search.parameters import Method, exact_number, one_of, real_number, whole_number
from kempe.search.result import Result
from kempe.wording import option

DEFAULT_SECONDS = 10.0
MAX_WORKERS = 1024
PATIENCE_A_VERTEX, LEAST_PATIENCE, MOST_PATIENCE = 0.004, 0.1, 2.0  # Seconds.
DEFAULT_WITHIN, MOST_WITHIN = 0.05, 1e6
NEEDS = {"max_changes": "near", "min_distance": "alternatives", "within": "alternatives"}


class Options(TypedDict, total=False):
    """The keywords of every solver. None stands for the default."""

    time_limit: float | None  # Seconds of search; 10, unless `max_steps` is given.
    max_steps: int | None  # A budget that does not depend on the machine.
    patience: float | None  # Stop after so many seconds without a better answer or bound.
    target: float | None  # Stop at this value.
    seed: int | None  # 0.
    workers: int | None  # The cores this process may use.
    method: str | Method | None  # "auto", a method's name, or its parameters.
    initial: Any  # An answer to start from: a solution, a `Result` or a file.
    near: Any  # An earlier answer, which today's data may break, to change as little as possible.
    max_changes: int | None  # With `near`: the best value within so many changes.
    alternatives: int | None  # The most further answers.
    min_distance: int | None  # Between any two answers; a tenth of the items.
    within: float | None  # The share by which an alternative may be worse than the best; 0.05.
    on_improve: Callable[[Result[Any]], object] | None  # Called in the caller's thread.
    progress: bool | None  # Show a live line on standard error.
    format: str | None  # The input's format, if it is not to be recognised.
    header: bool | None  # This and the next six settle how a table is read; see `read_graph`.
    columns: Sequence[str | int] | None
    delimiter: str | None
    encoding: str | None
    sheet: str | int | None
    spelling: str | None
    ignore: Sequence[str | int] | str | None  # Columns that do not matter; "*" for all that are left over.
    checkpoint: str | os.PathLike[str] | None  # A file to save the run in, and to resume it from.
    executor: Any  # A `concurrent.futures.Executor` or a Dask client to run on.


class Settings:
    """The user's options once they are checked, with the defaults filled in."""

    def __init__(self, options: Options, methods: Collection[type[Method]]) -> None:
        for name in options:
            one_of("an option", name, Options.__annotations__)
        given: dict[str, Any] = {name: value for name, value in options.items() if value is not None}
        default_seconds = math.inf if "max_steps" in given else DEFAULT_SECONDS
        self.time_limit = real_number(option("time_limit"), given.get("time_limit", default_seconds), 0)
        self.max_steps = _whole_if_given(given, "max_steps", 0)
        self.patience = real_number(option("patience"), given.get("patience", math.inf), 0)
        self.target = exact_number(option("target"), given["target"]) if "target" in given else None
        self.seed = whole_number(option("seed"), given.get("seed", 0), 0, 2**64 - 1)
        workers = given["workers"] if "workers" in given else min(usable_cores(), MAX_WORKERS)
        self.workers = whole_number(option("workers"), workers, 1, MAX_WORKERS)
        self.method = chosen_method(given.get("method", "auto"), methods)
        self.initial = given.get("initial")
        self.near = given.get("near")
        self.max_changes = _whole_if_given(given, "max_changes", 0)
        self.alternatives = _whole_if_given(given, "alternatives", 0)
        self.min_distance = _whole_if_given(given, "min_distance", 1)
        self.within = real_number(option("within"), given.get("within", DEFAULT_WITHIN), 0, MOST_WITHIN)
        for name, needed in NEEDS.items():
            if name in given and needed not in given:
                raise InputError(f"{option(name)} needs {option(needed)}")
        self.on_improve = given.get("on_improve")
        self.progress = bool(given.get("progress"))
        if self.on_improve is not None and not callable(self.on_improve):
            raise InputError(f"on_improve must be callable, not {self.on_improve!r}")
        if not isinstance(given.get("checkpoint", ""), str | os.PathLike):
            raise InputError(f"checkpoint must be the path of a file, not {given['checkpoint']!r}")
        self.checkpoint = Path(given["checkpoint"]) if "checkpoint" in given else None
        self.executor = given.get("executor")
        self.islands = self.workers if "workers" in given else None

    def varied(self, **changes: Any) -> Self:
        settings = copy.copy(self)
        vars(settings).update(changes)
        return settings

    def alone(self) -> Self:
        """Return the settings of one silent thread, which can be sent to another process."""
        return self.varied(workers=1, on_improve=None, progress=False, executor=None)


def usual_patience(vertices: int) -> float:
    """Return the patience of a call from which people expect a prompt answer."""
    return min(max(PATIENCE_A_VERTEX * vertices, LEAST_PATIENCE), MOST_PATIENCE)


def _whole_if_given(given: dict[str, Any], name: str, least: int) -> int | None:
    return whole_number(option(name), given[name], least) if name in given else None


def chosen_method(choice: Any, methods: Collection[type[Method]]) -> Method:
    by_name = {method.name: method for method in methods}
    if type(choice) in methods:
        chosen: Method = choice
        return chosen
    return by_name[one_of(option("method"), getattr(choice, "name", choice), by_name)]()


def parsed_method(name: str, assignments: Iterable[str], methods: Collection[type[Method]]) -> Method:
    """Return a method with parameters that each read NAME=VALUE."""
    method = type(chosen_method(name, methods))
    known = [field.name for field in dataclasses.fields(method)]
    parameters: dict[str, object] = {}
    for assignment in assignments:
        key, equals, text = assignment.partition("=")
        if not known or not equals:
            raise InputError(
                f"a parameter reads NAME=VALUE, not {assignment!r}" if known else f"{name} has no parameters"
            )
        key = one_of(f"a parameter of {name}", key.strip().replace("-", "_"), known)
        value = _value(text.strip())
        if key in parameters and parameters[key] != value:
            warn(f"{key}={parameters[key]} is dropped, as only the last counts: {key}={value}")
        parameters[key] = value
    return method(**parameters)


def described_method(text: str, methods: Collection[type[Method]]) -> Method:
    """Return the method that a text names, as METHOD or METHOD:NAME=VALUE,NAME=VALUE."""
    name, _, assignments = text.partition(":")
    return parsed_method(name, filter(None, assignments.split(",")), methods)


def _value(text: str) -> object:
    for number in (int, float):
        with contextlib.suppress(ValueError):
            return number(text)
    return {"true": True, "false": False}.get(text.lower(), text)
