"""What checkpoints and islands need of an instance and its problem."""

from typing import Any, NamedTuple, Protocol, Self

from kempe.inputs.side_data.candidates import Candidate
from kempe.search.result import Result
from kempe.search.run import Labelled, Run
from kempe.search.settings import Settings
from kempe.search.state import RunState


class Checked(NamedTuple):
    value: float
    answer: Labelled
    rank: tuple[float, ...]  # It sorts the better answer first.


class StoredRun(NamedTuple):
    """What a checkpoint says of its run."""

    fingerprint: str
    result: Result[Any]
    names_version: bool  # Those of the first release do not.


class Match(NamedTuple):
    same_instance: bool
    bound_holds: bool = True


class Job(Protocol):
    """It can be pickled, to be sent to other processes."""

    @property
    def problem(self) -> str: ...

    @property
    def sense(self) -> int: ...

    @property
    def polishes(self) -> bool:
        """Whether a run spends the end of its time on an answer of the same value."""

    def new_run(self, settings: Settings, state: RunState) -> Run:
        """Return a run that knows when this job is done."""

    def run(self, settings: Settings, state: RunState) -> Result[Any]: ...

    def checked(self, answer: Candidate) -> Checked:
        """Return an answer with its value, without any search. A wrong one is an `InputError`."""

    def settled(self, run: Run) -> Self:
        """Make any choice that all islands must share. If it returns another job, that holds the start."""

    def fingerprint(self) -> str: ...

    def matches(self, stored: StoredRun) -> Match:
        """Return whether a checkpoint whose fingerprint differs knew this instance in an older form."""
