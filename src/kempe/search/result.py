"""What a solver returns."""

import dataclasses
import json
import reprlib
from collections.abc import Hashable, Mapping
from typing import Any, Generic, Literal, NamedTuple, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from kempe.errors import InputError
from kempe.search.showing.display import as_html, standing
from kempe.search.showing.tabulation import as_frame, members_of, tabulated

FORMAT = 1
JSON_FIELDS = (
    "problem",
    "value",
    "bound",
    "optimal",
    "stopped",
    "method",
    "seed",
    "seconds",
    "seconds_to_best",
    "steps",
)

Solution = TypeVar("Solution")
# An int if the input's numbers are whole, else a float. As `float`, it would fail to pass for a count.
Number: TypeAlias = Any
Stop: TypeAlias = Literal["optimal", "target", "time", "patience", "steps", "interrupt"]


class Improvement(NamedTuple):
    seconds: float
    steps: int
    value: Number


class Trip(NamedTuple):
    """One trip of a route.

    Attributes:
        load: The demand that it serves.
        cost: The cost of all its driving.
        walk: Every node on the way, from the depot to the end.
    """

    load: Number
    cost: Number
    walk: list[Hashable]


@dataclasses.dataclass(frozen=True, kw_only=True, repr=False)
class Result(Generic[Solution]):
    """A checked answer, and how it was found.

    Attributes:
        problem: The name of the command that solves the problem, such as "color".
        value: The answer's value.
        bound: A proven limit on the value of any answer, or None.
        stopped: Why the search ended; None in the results that `on_improve` receives.
        method: The method's name.
        seed: The seed.
        seconds: The time the search took, without reading and compiling.
        seconds_to_best: The time at which it found this answer.
        steps: The steps that all workers took.
        solution: The answer, in the caller's own labels.
        history: Each improvement's `seconds`, `steps` and `value`.
        trips: For `route`, each trip's `load`, `cost` and `walk`.
        skipped: For `route`, the streets (from, to) that `skip_unreachable` left out.
    """

    problem: str
    value: Number
    bound: Number | None
    stopped: Stop | None
    method: str
    seed: int
    seconds: float
    seconds_to_best: float
    steps: int
    solution: Solution
    history: tuple[Improvement, ...] = ()
    trips: tuple[Trip, ...] = ()
    skipped: tuple[tuple[Hashable, ...], ...] = ()

    @property
    def optimal(self) -> bool:
        """Whether the bound proves that no answer is better."""
        return bool(self.bound == self.value)

    def to_array(self) -> NDArray[Any]:
        """Return the colours in the order of the graph's vertices, or the vertices of a set.

        A vertex's several colours make a row, which is filled up with zeros.
        """
        solution: Any = self.solution
        if self.problem.endswith("bandwidth-color"):
            width = max(map(len, solution.values()), default=0)
            return np.array([colors + [0] * (width - len(colors)) for colors in solution.values()], np.int64)
        items = solution.values() if isinstance(solution, Mapping) else solution
        return np.fromiter(items, np.int64 if all(type(item) is int for item in items) else object)

    def to_frame(self) -> Any:
        """Return the answer as a pandas table, with the columns that its CSV file has."""
        return as_frame(tabulated(self.problem, self.solution))

    def classes(self) -> list[list[Hashable]]:
        """Return the vertices of each colour that is used, lowest first; or the exams of each slot."""
        if not isinstance(self.solution, Mapping):
            raise InputError(f"an answer to {self.problem} has no colour classes")
        members = members_of(self.solution)
        return [members[color] for color in (members if self.problem == "timetable" else sorted(members))]

    def to_json(self) -> str:
        """Return what `--json` prints, with the history and the labels' types added."""
        labels = list(self.solution) if isinstance(self.solution, Mapping) else None
        return plain_json(self, history=self.history, labels=labels)

    @staticmethod
    def from_json(text: str | bytes) -> "Result[Any]":
        """Read what `to_json` or `--json` wrote. It is not checked against any graph: `verify` does that."""
        try:
            document = json.loads(text)
            check_format(document)
            solution = document["solution"]
            if document["problem"] == "edge-color":
                edges = document.get("labels") or [row[:2] for row in solution]
                solution = dict(zip(map(as_tuples, edges), (row[2] for row in solution), strict=True))
            elif document["problem"] == "timetable":
                exams = map(as_tuples, document.get("labels") or solution)
                solution = dict(zip(exams, map(as_tuples, solution.values()), strict=True))
            elif document.get("labels") is not None:
                solution = dict(zip(map(as_tuples, document["labels"]), solution.values(), strict=True))
            elif document["problem"] == "route":
                solution = [list(map(as_tuples, trip)) for trip in solution]
            elif isinstance(solution, list):
                solution = list(map(as_tuples, solution))
            fields = {name: document[name] for name in JSON_FIELDS if name != "optimal"}
            history = tuple(Improvement(*entry) for entry in document.get("history", ()))
            trips = tuple(
                Trip(trip["load"], trip["cost"], list(map(as_tuples, trip["walk"])))
                for trip in document.get("trips", ())
            )
            skipped = as_tuples(list(document.get("skipped", ())))
        except (AttributeError, KeyError, RecursionError, TypeError, ValueError) as error:
            raise InputError(f"this is not a result in JSON: {error}") from None
        return Result(**fields, solution=solution, history=history, trips=trips, skipped=skipped)

    def __repr__(self) -> str:
        return (
            f"<Result of {self.problem}: value={self.value}, bound={self.bound}, optimal={self.optimal},"
            f" stopped={self.stopped!r}, seconds={self.seconds:.2f}>"
        )

    def _repr_html_(self) -> str:
        facts = [*standing("value", self.value, self.bound, self.stopped), f"{self.seconds:.2f} s"]
        return as_html(self.problem, facts, tabulated(self.problem, self.solution))


def plain_json(result: Result[Any], **extras: object) -> str:
    solution = result.solution
    if result.problem == "edge-color":
        solution = [[*edge[:2], color] for edge, color in solution.items()]
    elif isinstance(solution, Mapping):
        solution = {str(label): value for label, value in solution.items()}
        if len(solution) < len(result.solution):
            raise InputError("two vertices have labels that read the same, so JSON cannot tell them apart")
    if result.problem == "route":
        extras["trips"] = [trip._asdict() for trip in result.trips]
    if result.skipped:
        extras["skipped"] = result.skipped
    fields = {name: getattr(result, name) for name in JSON_FIELDS}
    return json.dumps({"format": FORMAT, **fields, "solution": solution, **extras}, default=_plain_label)


def check_format(document: Mapping[str, Any]) -> None:
    if (format := document.get("format", FORMAT)) != FORMAT:
        cause = "needs a newer Kempe" if type(format) is int and format > FORMAT else "does not exist"
        raise InputError(f"the answer is in format {reprlib.repr(format)}, which {cause}")


def _plain_label(label: object) -> object:
    if isinstance(label, frozenset):  # Its own order changes from one process to the next.
        return "{" + ", ".join(sorted(str(as_stored(member)) for member in label)) + "}"
    return label.item() if isinstance(label, np.number) else str(label)


def as_stored(label: object) -> Any:
    """Return what a label comes back from JSON as."""
    return as_tuples(json.loads(json.dumps(label, default=_plain_label)))


def as_tuples(label: Any) -> Any:
    """Undo what JSON does to a label that is a tuple."""
    return tuple(map(as_tuples, label)) if isinstance(label, list) else label
