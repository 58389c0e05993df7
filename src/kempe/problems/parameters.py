"""What defines an instance beside its source. The command builds its flags from this, without NumPy."""

import dataclasses
from pathlib import Path
from typing import Any, ClassVar, NamedTuple, dataclass_transform

from kempe.inputs.kinds import GRAPH, Kind
from kempe.search.shape import Shape


class Flag(NamedTuple):
    name: str
    kind: type  # A Path is a file whose content is part of the instance.
    metavar: str | None
    help: str
    may_be_file: bool = False  # Its text is a value, or else the name of such a file.


class ParameterSpec(NamedTuple):
    default: Any
    flags: tuple[Flag, ...]  # If several are given, the last counts.
    required: bool
    checked: bool
    plural: str | None  # The parameter that takes the values of its flag, if that is repeated.

    def is_set(self, value: Any) -> bool:
        if self.default is True:
            return value is not None and value is not True
        return value is not None and value is not False and not (type(value) is int and value == self.default)

    def of_flag(self, value: Any) -> Any:
        """A parameter that holds by default has a flag that switches it off."""
        return not value if self.default is True else value


def parameter(
    default: Any, *flags: Flag, required: bool = False, checked: bool = True, plural: str | None = None
) -> Any:
    """Declare a field of `Parameters`. `verify` refuses one that is not `checked`, and may do without any."""
    return dataclasses.field(
        default=default, metadata={"term": ParameterSpec(default, flags, required, checked, plural)}
    )


@dataclass_transform(frozen_default=True, kw_only_default=True)
class Parameters:
    """A problem's parameters, as the caller gave them. A subclass's docstring is the help of its command."""

    problem: ClassVar[str]  # The command's name.
    function: ClassVar[str]  # The name of the public function, in the `solve.py` beside the subclass.
    reads: ClassVar[Kind] = GRAPH
    shape: ClassVar[Shape]  # Of its answers.
    verifies_k: ClassVar[bool] = True
    __dataclass_fields__: ClassVar[dict[str, Any]]

    def __init_subclass__(cls, problem: str = "", function: str = "") -> None:
        cls.problem, cls.function = problem, function
        dataclasses.dataclass(kw_only=True, repr=False, eq=False)(cls)  # Each method made slows the start.

    @classmethod
    def declared(cls) -> dict[str, ParameterSpec]:
        return {field.name: field.metadata["term"] for field in dataclasses.fields(cls)}


# Flags that several problems share.
WEIGHTS = (
    Flag("--weighted", bool, None, "Weigh the vertices by a DIMACS file's n lines."),
    Flag("--weights", Path, "FILE", "Weigh them by a table or a JSON file."),
)
FIXED = Flag("--fixed", Path, "FILE", "The colours of some vertices, as a table or JSON.")
ALLOWED = Flag("--allowed", Path, "FILE", "The colours that some vertices may take.")
