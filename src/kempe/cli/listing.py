"""The text of `kempe methods`."""

import dataclasses
import inspect
from collections.abc import Iterator

from kempe.problems.catalogue import PROBLEMS, solver_of


def method_listing(problem: str | None) -> Iterator[str]:
    chosen = {name: solver_of(name).methods for name in (PROBLEMS if problem is None else [problem])}
    for methods in dict.fromkeys(chosen.values()):
        problems = [name for name in chosen if chosen[name] == methods]
        reference_methods = solver_of(problems[0]).reference_methods
        yield ", ".join(problems)
        for method in methods:
            mark = "*" if method in reference_methods else ""
            yield f"  {method.name + ' ' + mark:<15}{(inspect.getdoc(method) or '').splitlines()[0]}"
            for field in dataclasses.fields(method):
                default = "" if field.default is None else f"={field.default}"
                yield f"{'':<19}{field.name + default:<24} {field.metadata['meaning']}"
    if any(solver_of(name).reference_methods for name in chosen):
        yield "* It is there to reproduce a paper. auto does without it."
