"""The searches that a problem supplies. Solutions here are in the instance's own numbers."""

import abc
import enum
import math
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, NamedTuple, Protocol

from kempe.search.work import Rng, Sliced, StepBudget


class Earlier(NamedTuple):
    """An earlier answer, as far as today's instance can read it. It may break any rule, and lack items.

    It has the form of a `Result`'s, with today's labels. A slot, room or group that is gone keeps its name.
    A round of which it says nothing has None.
    """

    solution: Any
    details: Mapping[str, Any] = {}
    gone: Sequence[Hashable] = ()  # The items that it names and that no longer exist. They are left out.
    new: Sequence[Hashable] = ()  # Today's items that it lacks. A set cannot tell.
    noun: str = "item"


class ValueRole(enum.Enum):
    """What a problem's value says, which decides how it ranks against changes."""

    COST = enum.auto()  # Changes come first.
    FAULTS = enum.auto()  # It counts broken constraints, and comes first.
    SIZE = enum.auto()  # It counts colours. Only those beyond the earlier answer's come first.


class Brief(NamedTuple):
    """What one local search is to look for."""

    start: Any  # A valid solution, or None for the earlier answer.
    effort: float
    budget: StepBudget
    offer: Callable[[Any], object]  # It takes solutions that may improve, and checks them.
    lowers_changes: bool = False  # Before all else. Otherwise it improves the value.
    most_changes: float = math.inf
    ceiling: float = math.inf  # On the value, unless that is a COST.
    rivals: Sequence[Any] = ()  # Solutions from which to keep...
    least_distance: int = 0  # ...this distance.


class Quest(Protocol):
    """What a complete search reports to."""

    def wants(self, value: float, changes: int) -> bool:
        """Return whether such an answer is of use. If not, none with a worse value or more changes is."""

    def offer(self, solution: Any) -> object: ...


class Variations(abc.ABC):
    """The searches for one instance, and perhaps one earlier answer. Several threads may run them at once."""

    role = ValueRole.COST
    earlier_size: float = 0  # For a SIZE: the value of the earlier answer.

    @abc.abstractmethod
    def search(self, brief: Brief, rng: Rng) -> Sliced[None]:
        """Search until the effort is spent, or no better solution can meet the brief."""

    @abc.abstractmethod
    def exhaust(self, quest: Quest, known: Any) -> Sliced[bool]:
        """Offer every solution that is wanted, and return True; or return False if there are too many.

        `known` is a valid solution, or None.
        """

    def least_changes(
        self, ceiling: float, accepts: Callable[[Any], bool], prove: Callable[[float], None]
    ) -> Sliced[None]:
        """Prove ever higher bounds on the changes of solutions within a ceiling; infinity if there are none.

        `accepts` takes a solution, and returns whether it is valid and within the ceiling.
        """
        yield from ()

    def best_value(self, changes: int) -> float | None:
        """Return a bound on the value of the solutions with so many changes, if one is at hand."""
        return None

    def admits(self, solution: Any) -> bool:
        """Return whether a valid solution also meets any wish that here counts as a rule."""
        return True

    def aligned(self, solution: Any) -> Any:
        """Return the solution under the names, or in the order, that are nearest to the earlier answer."""
        return solution
