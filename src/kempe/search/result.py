"""What a solver returns."""

import dataclasses
from typing import Generic, Literal, NamedTuple, TypeAlias, TypeVar

Solution = TypeVar("Solution")
Stop: TypeAlias = Literal["optimal", "target", "time", "steps", "interrupt"]


class Improvement(NamedTuple):
    seconds: float
    steps: int
    value: float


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
    """

    problem: str
    value: float
    bound: float | None
    stopped: Stop | None
    method: str
    seed: int
    seconds: float
    seconds_to_best: float
    steps: int
    solution: Solution
    history: tuple[Improvement, ...] = ()

    @property
    def optimal(self) -> bool:
        """Whether the bound proves that no answer is better."""
        return self.bound == self.value

    def __repr__(self) -> str:
        return (
            f"<Result of {self.problem}: value={self.value}, bound={self.bound}, optimal={self.optimal},"
            f" stopped={self.stopped!r}, seconds={self.seconds:.2f}>"
        )
