"""The argument types of a kernel, as JSON and back."""

import pkgutil
import re
from typing import Any

import numba
import numpy as np

from kempe.kernels.state import StateType

types: Any = numba.types  # Its stubs lack the tuples.
ARRAY = re.compile(r"(readonly )?(\w+)\[(\d)([ACF])\]")  # Its items' type, its dimensions and its layout.


def described(kind: Any) -> Any:
    """Return a Numba type as text, or as a list that starts with what it is."""
    if isinstance(kind, StateType):
        fields = kind.instance_class
        return [f"{fields.__module__}:{fields.__qualname__}", *map(described, kind)]
    if isinstance(kind, types.BaseTuple):
        return ["tuple", *map(described, kind)]
    if isinstance(kind, types.Record):
        return ["record", *(f"{name} {member}" for name, member in kind.members)]
    if isinstance(kind, types.Array):
        return f"{'' if kind.mutable else 'readonly '}{kind.dtype}[{kind.ndim}{kind.layout}]"
    return str(kind)


def restored(description: Any) -> Any:
    """Return the Numba type that is described."""
    if isinstance(description, str):
        if array := ARRAY.fullmatch(description):
            return types.Array(restored(array[2]), int(array[3]), array[4], readonly=bool(array[1]))
        return types.boolean if description == "bool" else getattr(types, description)
    name, *members = description
    if name == "record":
        return numba.from_dtype(np.dtype([tuple(member.split()) for member in members], align=True))
    if name == "tuple":
        return types.BaseTuple.from_types(list(map(restored, members)))
    return StateType(list(map(restored, members)), pkgutil.resolve_name(name))
