"""The list of all kernels with the argument types that they are called with, in `inventory.json`."""

import functools
import json
import pkgutil
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

from kempe.compilation.signatures import restored

PATH = Path(__file__).with_name("inventory.json")


class Variant(NamedTuple):
    """A kernel for one list of argument types."""

    kernel: str  # Its module, a colon and its name.
    arguments: list[Any]
    ranks: dict[str, int]  # For each problem whose hard instances need it, how many others they need first.

    @property
    def module(self) -> str:
        return self.kernel.partition(":")[0]


@functools.cache
def variants() -> list[Variant]:
    return [Variant(**entry) for entry in json.loads(PATH.read_bytes())]


def usual_variants(problem: str) -> list[Variant]:
    """Return those that a hard instance needs, in the order in which it does."""
    return sorted(
        (each for each in variants() if problem in each.ranks), key=lambda each: each.ranks[problem]
    )


def compile_variants(chosen: Iterable[Variant]) -> None:
    """Compile them into the cache, unless they are there."""
    for variant in chosen:
        pkgutil.resolve_name(variant.kernel).compile(tuple(map(restored, variant.arguments)))
