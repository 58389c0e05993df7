"""Checks on the numbers and names that users pass, and the base of every method's parameters."""

import dataclasses
import math
import numbers
import reprlib
from collections.abc import Callable, Collection
from typing import Any, ClassVar, dataclass_transform

from kempe.errors import InputError

LARGEST = 2**62


def whole_number(name: str, value: Any, low: int = 0, high: int = LARGEST) -> int:
    if is_between(value, low, high) and value == int(value):
        return int(value)
    raise InputError(f"{name} must be a whole number from {low} to {_limit(high)}, not {reprlib.repr(value)}")


def real_number(name: str, value: Any, low: float = -math.inf, high: float = math.inf) -> float:
    if is_between(value, low, high):
        if getattr(value, "itemsize", 8) < 8:
            return float(str(value))  # NumPy's narrow 0.1 is meant as 0.1.
        return float(value) if is_between(value, -1e300, 1e300) else math.inf if value > 0 else -math.inf
    raise InputError(f"{name} must be a number from {low:g} to {high:g}, not {reprlib.repr(value)}")


def exact_number(name: str, value: Any) -> float:
    """Return a real number, and keep a whole one whole."""
    checked = real_number(name, value)
    return int(value) if isinstance(value, numbers.Integral) else checked


def is_between(value: Any, low: float, high: float) -> bool:
    """A NumPy number is widened first: beside a narrow float, the limit would overflow."""
    return is_real(value) and bool(low <= (value.item() if hasattr(value, "item") else value) <= high)


def is_real(value: object) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, bool) and value == value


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


def choice(default: Any, meaning: str, *choices: object) -> Any:
    return parameter(default, meaning, one_of, choices)


@dataclass_transform(frozen_default=True, kw_only_default=True)
class Method:
    """A method's name and parameters. Subclasses are frozen dataclasses that check their fields."""

    name: ClassVar[str]
    __dataclass_fields__: ClassVar[dict[str, Any]]

    def __init_subclass__(cls, name: str | None = None) -> None:
        if name is not None:
            cls.name = name
        dataclasses.dataclass(frozen=True, kw_only=True)(cls)

    def __post_init__(self) -> None:
        for field in dataclasses.fields(self):
            value = getattr(self, field.name)
            if value is not None or field.default is not None:
                checked = field.metadata["check"](field.name, value, *field.metadata["limits"])
                object.__setattr__(self, field.name, checked)
