"""The text of `kempe methods`."""

import dataclasses
import inspect
from collections.abc import Iterator

from kempe.problems.catalogue import PROBLEMS
from kempe.search.parameters import one_of


def method_listing(problem: str | None) -> Iterator[str]:
    chosen = PROBLEMS if problem is None else [one_of("the problem", problem, PROBLEMS)]
    for methods in dict.fromkeys(PROBLEMS[name].methods for name in chosen):
        yield ", ".join(name for name in chosen if PROBLEMS[name].methods == methods)
        for method in methods:
            yield f"  {method.name:<15}{(inspect.getdoc(method) or '').splitlines()[0]}"
            for field in dataclasses.fields(method):
                default = "" if field.default is None else f"={field.default}"
                yield f"{'':<19}{field.name + default:<24} {field.metadata['meaning']}"
