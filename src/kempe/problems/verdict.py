"""What `verify` returns."""

import dataclasses
import math
from typing import Any, NamedTuple

from kempe.errors import KempeError


class Terms(NamedTuple):
    """What an instance holds beside its graph, as the caller gave it."""

    k: int | None = None
    weight: Any = None
    fixed: Any = None
    allowed: Any = None
    distance: int = 1
    separation: str | None = None
    demands: Any = None
    ignore_demands: bool = False
    depot: Any = None
    capacity: float | None = None
    cost: str | None = None
    demand: str | None = None


@dataclasses.dataclass(frozen=True)
class Verdict:
    """True if the answer is valid.

    Attributes:
        value: The answer's value, counted afresh; None if it has none.
        reason: Why the answer is rejected; None if it is valid.
    """

    value: float | None
    reason: str | None = None

    @property
    def valid(self) -> bool:
        return self.reason is None

    def __bool__(self) -> bool:
        return self.valid


def has_value(verdict: Verdict, claimed: object) -> bool:
    return claimed == verdict.value or (
        isinstance(claimed, float) and math.isclose(claimed, verdict.value or 0)
    )


def confirm(verdict: Verdict, claimed: float) -> None:
    """Keep a wrong answer from ever leaving a solver."""
    if not verdict or not has_value(verdict, claimed):
        raise KempeError(
            f"the search returned a wrong answer ({verdict.reason or 'its value'}); please report this"
        )
