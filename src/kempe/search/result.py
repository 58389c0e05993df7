"""What a solver returns."""

import dataclasses
import json
import reprlib
from collections.abc import Hashable, Mapping
from typing import TYPE_CHECKING, Any, Generic, Literal, NamedTuple, TypeAlias, TypeVar

from kempe.errors import InputError
from kempe.labels import as_tuples, plain_label
from kempe.search.shape import shape_of
from kempe.search.showing.display import as_html, standing, variations_of
from kempe.search.showing.tables import AnswerTable, as_frame
from kempe.wording import counted

if TYPE_CHECKING:
    from numpy.typing import NDArray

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
DETAILS = ("trips", "rooms", "seated", "fewest_changes")  # What an answer may say beside its solution.

Solution = TypeVar("Solution")
# An int if the input's numbers are whole, else a float. As `float`, it would fail to pass for a count.
Number: TypeAlias = Any
Stop: TypeAlias = Literal["optimal", "target", "time", "patience", "steps", "complete", "interrupt"]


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


class Move(NamedTuple):
    """One change to an earlier answer.

    Attributes:
        item: The vertex, exam, person, street or city.
        before: Its colour, channels, slot, group, trip or successor then; or whether it was in the set.
        after: The same now.
    """

    item: Hashable
    before: Any
    after: Any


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
        rooms: For a `timetable` with rooms, each exam's list of them.
        seated: Likewise, how many of each exam's students sit in each of its rooms.
        moves: With `near`, each change's `item`, `before` and `after`.
        fewest_changes: With `near`, a proven limit on the changes that any answer needs; otherwise None.
        alternatives: The further answers that `alternatives` asked for, best first.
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
    rooms: Mapping[Hashable, list[Hashable]] | None = None
    seated: Mapping[Hashable, list[int]] | None = None
    moves: tuple[Move, ...] = ()
    fewest_changes: int | None = None
    alternatives: tuple["Result[Solution]", ...] = ()

    @property
    def changes(self) -> list[Hashable]:
        """With `near`, the items that changed."""
        return [move.item for move in self.moves]

    @property
    def optimal(self) -> bool:
        """Whether the bound proves that no answer is better."""
        return bool(self.bound == self.value)

    def to_array(self) -> "NDArray[Any]":
        """Return the colours in the order of the graph's vertices, or the vertices of a set.

        A vertex's several colours make a row, which is filled up with zeros.
        """
        return shape_of(self.problem).array(self.solution)

    def to_frame(self) -> Any:
        """Return the answer as a pandas table, with the columns that its CSV file has."""
        return as_frame(table_of(self))

    def classes(self) -> list[list[Hashable]]:
        """Return the vertices of each colour that is used, lowest first; or the exams of each slot."""
        return list(classes_of(self).values())

    def to_json(self) -> str:
        """Return what `--json` prints, with the history and the labels' types added."""
        return json.dumps(_document_of(self, is_whole=True), default=plain_label)

    @staticmethod
    def from_json(text: str | bytes) -> "Result[Any]":
        """Read what `to_json` or `--json` wrote. It is not checked against any graph: `verify` does that."""
        try:
            return _result_of(json.loads(text))
        except (AttributeError, KeyError, RecursionError, TypeError, ValueError) as error:
            raise InputError(f"this is not a result in JSON: {error}") from None

    def __repr__(self) -> str:
        counts = "".join(f" {noun}s={count}," for noun, count in variations_of(self).items())
        return (
            f"<Result of {self.problem}: value={self.value}, bound={self.bound}, optimal={self.optimal},"
            f"{counts} stopped={self.stopped!r}, seconds={self.seconds:.2f}>"
        )

    def _repr_html_(self) -> str:
        counts = (counted(count, noun) for noun, count in variations_of(self).items())
        facts = [*standing("value", self), *counts, f"{self.seconds:.2f} s"]
        return as_html(self.problem, facts, table_of(self))


def table_of(result: Result[Any]) -> AnswerTable:
    return shape_of(result.problem).table(result)


def classes_of(result: Result[Any]) -> dict[Any, list[Hashable]]:
    return shape_of(result.problem).classes(result)


def plain_json(result: Result[Any], **extras: object) -> str:
    return json.dumps(_document_of(result, is_whole=False) | extras, default=plain_label)


def _document_of(result: Result[Any], *, is_whole: bool) -> dict[str, Any]:
    """Return the JSON fields of a result. Only a whole one has its history, and the types of its labels."""
    fields = {name: getattr(result, name) for name in JSON_FIELDS}
    document = {"format": FORMAT, **fields, **shape_of(result.problem).to_json(result)}
    if result.fewest_changes is not None:
        document["changes"] = result.changes
        document["moves"] = [move._asdict() for move in result.moves]
        document["fewest_changes"] = result.fewest_changes
    if result.alternatives:
        document["alternatives"] = [_document_of(each, is_whole=is_whole) for each in result.alternatives]
    if is_whole:
        document["history"] = result.history
        document["labels"] = list(result.solution) if isinstance(result.solution, Mapping) else None
    return document


def _result_of(document: Mapping[str, Any]) -> Result[Any]:
    check_format(document)
    moves = ([as_tuples(move[name]) for name in Move._fields] for move in document.get("moves", ()))
    return Result(
        **{name: document[name] for name in JSON_FIELDS if name != "optimal"},
        **shape_of(document["problem"]).from_json(document),
        history=tuple(Improvement(*entry) for entry in document.get("history", ())),
        moves=tuple(Move(*move) for move in moves),
        fewest_changes=document.get("fewest_changes"),
        alternatives=tuple(map(_result_of, document.get("alternatives", ()))),
    )


def check_format(document: Mapping[str, Any]) -> None:
    if (format := document.get("format", FORMAT)) != FORMAT:
        cause = "needs a newer Kempe" if type(format) is int and format > FORMAT else "does not exist"
        raise InputError(f"the answer is in format {reprlib.repr(format)}, which {cause}")
