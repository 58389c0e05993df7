"""What a strategy asks of a problem, and what it tells its caller."""

from collections.abc import Generator, Sequence
from typing import Generic, NamedTuple, Protocol, TypeAlias, TypeVar

from kempe.guided.watch import Rules
from kempe.search.work import Sliced

Solution = TypeVar("Solution")
Centre = TypeVar("Centre", contravariant=True)


class Point(NamedTuple, Generic[Solution]):
    solution: Solution
    cost: float


class Walk(NamedTuple, Generic[Solution]):
    best: Point[Solution]
    best_distance: float
    best_far: Point[Solution] | None
    last: Point[Solution]
    steps: int
    ending: int
    repelled: bool


class Visit(NamedTuple, Generic[Solution]):
    """A solution that a strategy has reached.

    Attributes:
        solution: The solution.
        cost: Its cost.
        steps: The steps of local search so far.
        number: Counts the visits, from 0.
        parent: The number of the visit it was reached from; None for a start or a child of several.
    """

    solution: Solution
    cost: float
    steps: int
    number: int
    parent: int | None

    @property
    def point(self) -> Point[Solution]:
        """The solution and its cost, as a pair."""
        return Point(self.solution, self.cost)


# A strategy yields its visits, and between them the effort of each slice of a walk.
Exploration: TypeAlias = Generator[float | Visit[Solution], None, None]


class Walker(Protocol[Solution]):
    steps: int  # Taken so far.
    steps_per_walk: float  # What it costs to begin and end a walk.

    def cost(self, solution: Solution) -> float: ...

    def distances(self, solution: Solution, others: Sequence[Solution], radius: float) -> Sequence[float]:
        """Return the distance from the solution to each of the others.

        A distance above `radius` may be given as any number above it.
        """

    def walk(self, centre: Point[Solution], rules: Rules, *, resume: bool = False) -> Sliced[Walk[Solution]]:
        """Run the local search from the centre, or on from where the last walk ended, with its memory."""


class Archive(Protocol[Centre]):
    """The centres of the spheres that were visited. When it is full, the oldest is forgotten."""

    radius: float
    distances_taken: int  # Since it was last reset.

    def record(self, solution: Centre) -> None: ...

    def move_latest(self, solution: Centre) -> None: ...

    def covers(self, solution: Centre) -> bool: ...


class Journal(Generic[Solution]):
    """Numbers a strategy's visits."""

    def __init__(self, walker: Walker[Solution]) -> None:
        self._walker = walker
        self._count = 0

    def start(self, solution: Solution) -> Visit[Solution]:
        return self.visit(Point(solution, self._walker.cost(solution)), None)

    def visit(self, point: Point[Solution], parent: Visit[Solution] | None) -> Visit[Solution]:
        number = self._count
        self._count += 1
        parent_number = None if parent is None else parent.number
        return Visit(point.solution, point.cost, self._walker.steps, number, parent_number)
