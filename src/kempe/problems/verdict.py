"""What `verify` returns."""

import dataclasses
import math
from numbers import Integral
from typing import Any

from kempe.errors import KempeError
from kempe.search.arithmetic import EXACT_IN_FLOATS
from kempe.search.parameters import is_real
from kempe.search.result import Number


@dataclasses.dataclass(frozen=True)
class Verdict:
    """True if the answer is valid.

    Attributes:
        value: The answer's value, counted afresh; None if it has none.
        reason: Why the answer is rejected; None if it is valid.
            For a timetable or groups, a line for each broken rule.
    """

    value: Number | None
    reason: str | None = None

    @property
    def valid(self) -> bool:
        """Whether the answer breaks no rule."""
        return self.reason is None

    def __bool__(self) -> bool:
        return self.valid


def is_same_number(claimed: Any, counted: float | None) -> bool:
    """Whole numbers must be equal. Others may have been added up in another order."""
    if counted is None or not is_real(claimed) or abs(claimed) > 1e300:
        return False
    if not isinstance(counted, int):
        return math.isclose(claimed, counted)
    whole = isinstance(claimed, Integral) or (abs(claimed) < EXACT_IN_FLOATS and not claimed % 1)
    return bool(claimed == counted) if whole else math.isclose(claimed, counted, rel_tol=1e-13)


def within_k(verdict: Verdict, k: int | None, used: float | None) -> Verdict:
    if k is None or (used or 0) <= k:
        return verdict
    return Verdict(verdict.value, f"it uses {used} colours, which is more than k = {k}")


def of_size(verdict: Verdict, k: int | None, size: int) -> Verdict:
    fault = None if k in (None, size) else f"it has {size} vertices, not {k}"
    return Verdict(verdict.value, verdict.reason or fault)


def confirm(verdict: Verdict, claimed: float) -> None:
    """Keep a wrong answer from ever leaving a solver."""
    if not verdict or not is_same_number(claimed, verdict.value):
        raise KempeError(
            f"the search returned a wrong answer ({verdict.reason or 'its value'}); please report this"
        )
