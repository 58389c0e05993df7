"""Named tuples that helpers receive whole.

Numba passes a tuple as one argument for each number in it, seven an array, and most of the time it takes to
compile a search goes into taking the state apart and putting it together again.
"""

from typing import Any, TypeVar

from numba import types
from numba.extending import models, register_model, typeof_impl

Fields = TypeVar("Fields", bound=type)


class StateType(types.NamedTuple):  # type: ignore[misc]
    pass


class StateModel(models.TupleModel):  # type: ignore[misc]
    def get_argument_type(self) -> Any:
        return self.get_value_type()

    def as_argument(self, _builder: Any, value: Any) -> Any:
        return value

    def from_argument(self, _builder: Any, value: Any) -> Any:
        return value


register_model(StateType)(StateModel)


def kernel_state(fields: Fields) -> Fields:
    """Mark a named tuple as a kernel's state."""

    def type_of(state: Any, context: Any) -> Any:
        return StateType([typeof_impl(field, context) for field in state], fields)

    typeof_impl.register(fields)(type_of)
    return fields
