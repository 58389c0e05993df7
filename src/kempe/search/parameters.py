"""Checks on the numbers and names that users pass, and the base of every method's parameters."""

import dataclasses
import math
import numbers
import reprlib
from collections.abc import Callable, Collection
from typing import Any, ClassVar, dataclass_transform

from kempe.errors import InputError

LARGEST = 2**62


def whole_number(name: str, value: object, low: int = 0, high: int = LARGEST) -> int:
    whole = isinstance(value, numbers.Integral) or (isinstance(value, float) and value.is_integer())
    if whole and not isinstance(value, bool) and low <= (number := int(value)) <= high:  # type: ignore[call-overload]
        return int(number)
    raise InputError(f"{name} must be a whole number from {low} to {_limit(high)}, not {reprlib.repr(value)}")


def real_number(name: str, value: object, low: float = -math.inf, high: float = math.inf) -> float:
    if isinstance(value, numbers.Real) and not isinstance(value, bool) and low <= value <= high:  # type: ignore[operator]
        return float(value) if abs(value) < 1e300 else math.copysign(math.inf, 1 if value > 0 else -1)
    raise InputError(f"{name} must be a number from {low:g} to {high:g}, not {reprlib.repr(value)}")


def one_of(name: str, value: object, choices: Collection[Any]) -> Any:
    for choice in choices:
        if type(value) is type(choice) and value == choice:
            return choice
    raise InputError(f"{name} must be one of {', '.join(map(str, choices))}, not {reprlib.repr(value)}")


def _limit(high: int) -> str:
    return "2^62" if high == LARGEST else str(high)


def parameter(default: Any, meaning: str, check: Callable[..., Any], *limits: Any) -> Any:
    """Declare a field whose value must pass `check(name, value, *limits)`. A default of None is allowed."""
    return dataclasses.field(default=default, metadata={"meaning": meaning, "check": check, "limits": limits})


@dataclass_transform(frozen_default=True, kw_only_default=True)
class Method:
    """A method's name and parameters. Subclasses are frozen dataclasses that check their fields."""

    name: ClassVar[str]
    __dataclass_fields__: ClassVar[dict[str, Any]]

    def __init_subclass__(cls) -> None:
        dataclasses.dataclass(frozen=True, kw_only=True)(cls)

    def __post_init__(self) -> None:
        for field in dataclasses.fields(self):
            value = getattr(self, field.name)
            if value is not None or field.default is not None:
                checked = field.metadata["check"](field.name, value, *field.metadata["limits"])
                object.__setattr__(self, field.name, checked)
