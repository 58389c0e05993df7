"""From flags to a solver's call, and from its result to output and an exit status."""

import codecs
import contextlib
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from kempe.cli.flags import Instance, Reading, Search
from kempe.cli.interruption import exit_interrupted
from kempe.cli.messages import NO_ANSWER, announce_compilation, say
from kempe.cli.pictures import check_picture_path, save_answer_picture
from kempe.cli.streams import require_output
from kempe.cli.summary import STANDARD_OUTPUT, Summary, outcome, whereabouts
from kempe.errors import InputError
from kempe.inputs.account import listening
from kempe.inputs.hints import Hints
from kempe.long_runs.cluster import dask_client
from kempe.outputs.answers import Chart, check_answer_path, is_map, write_answer
from kempe.outputs.spreadsheet import as_csv
from kempe.problems.catalogue import solver_of
from kempe.problems.terms import Terms
from kempe.search.parameters import Method
from kempe.search.result import Result, plain_json
from kempe.search.settings import Options, Settings, parsed_method
from kempe.search.showing.tabulation import tabulated
from kempe.wording import printable


def hints_of(reading: Reading) -> Hints:
    columns = None if reading.columns is None else [name.strip() for name in reading.columns.split(",")]
    delimiter = "\t" if reading.delimiter in ("\\t", "tab") else reading.delimiter
    return Hints.among({**vars(reading), "columns": columns, "delimiter": delimiter})


def solve(terms: Terms, instance: Instance, search: Search) -> None:
    solver = solver_of(terms.problem)
    options = _options(solver.methods, search)
    Settings(options, solver.methods)  # A wrong flag is reported before a cluster is called.
    _check_output(instance, search, has_maps=solver.chart is not None)
    saved = search.checkpoint
    resumed = saved is not None and saved.is_file() and saved.stat().st_size > 0
    if not search.quiet:
        announce_compilation()
    with contextlib.nullcontext() if search.scheduler is None else dask_client(search.scheduler) as client:
        with listening() as account:
            given = solver.instance(instance.graph, terms, hints_of(instance))
        chart = solver.chart(given) if solver.chart and is_map(search.output) else None
        summary = Summary(search)
        summary.open_with(printable(f"read {', '.join(account[:-1])}: {account[-1]}"))
        result = solver.solve_instance(given, Settings({**options, "executor": client}, solver.methods))
        _deliver(result, search, chart)
        drawn = None
        try:
            if search.plot is not None:
                save_answer_picture(search.plot, given, result, instance.graph, hints_of(instance))
                drawn = search.plot
        finally:  # A picture that fails must not cost the answer.
            lines = outcome(result, solver.describe(given, result)) + [f"resumed from {saved}"] * resumed
            summary.close_with(lines + whereabouts(result, search, drawn))
    if result.stopped == "interrupt":
        exit_interrupted()
    if solver.wants_zero and result.value:
        sys.exit(NO_ANSWER)


def _check_output(instance: Instance, search: Search, *, has_maps: bool) -> None:
    if search.output == STANDARD_OUTPUT and search.json:
        raise InputError("-o - and --json both print the answer; choose one")
    if search.output in (None, STANDARD_OUTPUT):
        if search.checkpoint is None:
            require_output()
    elif search.output is not None:
        check_answer_path(search.output, has_maps=has_maps)
        _check_is_apart(search.output, "output", instance, search)
    if search.plot is not None:
        check_picture_path(search.plot)
        _check_is_apart(search.plot, "picture", instance, search)


def _check_is_apart(path: Path, noun: str, instance: Instance, search: Search) -> None:
    for name, other in (("input", Path(instance.graph)), ("checkpoint", search.checkpoint)):
        if other is not None and _is_same_file(path, other):
            raise InputError(f"{path}: the {noun} would overwrite the {name}")


def _is_same_file(path: Path, other: Path) -> bool:
    return path.samefile(other) if path.exists() and other.exists() else path.resolve() == other.resolve()


def _deliver(result: Result[Any], search: Search, chart: Chart | None) -> None:
    """Write the file first, as the reader of a pipe may be gone; if that fails, print the whole answer."""
    if search.output == STANDARD_OUTPUT:
        table = tabulated(result.problem, result.solution)
        sys.stdout.buffer.write(as_csv(*table).removeprefix(codecs.BOM_UTF8))
        sys.stdout.flush()
    elif search.output is not None:
        try:
            write_answer(search.output, result, chart)
        except InputError:
            say("the answer follows on standard output")
            print(plain_json(result), flush=True)
            raise
    if search.json:
        print(plain_json(result))


def _options(methods: Sequence[type[Method]], search: Search) -> Options:
    return Options(
        time_limit=search.time,
        max_steps=search.steps,
        patience=search.patience,
        target=search.target,
        seed=search.seed,
        workers=search.workers,
        method=parsed_method(search.method, search.param or [], methods),
        initial=search.initial,
        checkpoint=search.checkpoint,
        progress=not search.quiet and sys.stderr.isatty(),
    )
