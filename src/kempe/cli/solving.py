"""From flags to a solver's call, and from its result to output and an exit status."""

import contextlib
import sys
from collections.abc import Sequence
from functools import partial
from typing import Any

from kempe.cli.flags import Instance, Search
from kempe.cli.interruption import exit_interrupted
from kempe.cli.messages import NO_ANSWER, announce_compilation
from kempe.cli.output.comparing import alternatives_lines, changes_lines
from kempe.cli.output.delivery import check_outputs, deliver
from kempe.cli.output.pictures import save_answer_picture
from kempe.cli.output.summary import Summary, outcome, whereabouts
from kempe.cli.reading import hints_of, reading_input
from kempe.compilation.helper import compiling_ahead
from kempe.long_runs.cluster import dask_client
from kempe.outputs.answers import Documents, is_map
from kempe.outputs.comparison import Comparison
from kempe.problems.catalogue import solver_of
from kempe.problems.driver import Driver
from kempe.problems.parameters import Parameters
from kempe.problems.solver import Solver
from kempe.problems.solving import read_instance, settings_for, solve_instance
from kempe.search.parameters import Method
from kempe.search.settings import Options, parsed_method
from kempe.wording import printable


def solve(parameters: Parameters, instance: Instance, search: Search) -> None:
    solver = solver_of(parameters.problem)
    options = _options(solver.methods, search)
    settings = settings_for(solver, options)  # A wrong flag is reported before a cluster is called.
    check_outputs(solver, parameters, instance, search)
    saved = search.checkpoint
    resumed = saved is not None and saved.is_file() and saved.stat().st_size > 0
    if not search.quiet:
        announce_compilation()
    cluster = contextlib.nullcontext() if search.scheduler is None else dask_client(search.scheduler)
    with compiling_ahead(parameters.problem), cluster as client:
        with reading_input(instance) as ledger:
            given = read_instance(solver, instance.graph, parameters, hints_of(instance), settings)
        comparison = Comparison(solver.unit, Driver(solver, given).shape, partial(solver.changes, given))
        documents = _documents(solver, given, search, comparison)
        summary = Summary(search)
        opening, *accounts = map(printable, ledger.report())
        summary.open_with(opening)
        result = solve_instance(solver, given, settings.varied(executor=client))
        deliver(result, search, documents)
        drawn = None
        try:
            if search.plot is not None:
                save_answer_picture(search.plot, given, result, instance.graph, hints_of(instance))
                drawn = search.plot
        finally:  # A picture that fails must not cost the answer.
            lines = outcome(result, solver.describe(given, result) if solver.describe else [], search)
            lines += changes_lines(result, comparison, search)
            lines += alternatives_lines(result, comparison, search, shows_warnings=summary.shows_warnings)
            if resumed:
                lines.append(f"resumed from {saved}")
            summary.close_with(lines + accounts + whereabouts(result, search, drawn))
    if result.stopped == "interrupt":
        exit_interrupted()
    if solver.wants_zero and result.value:
        sys.exit(NO_ANSWER)


def _documents(solver: Solver[Any, Any], instance: Any, search: Search, comparison: Comparison) -> Documents:
    wants_map = any(map(is_map, search.answer_files))
    return Documents(
        chart=solver.chart(instance) if solver.chart and wants_map else None,
        sheets=partial(solver.sheets, instance) if solver.sheets else None,
        page=partial(solver.page, instance) if solver.page else None,
        comparison=comparison,
    )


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
        near=search.near,
        max_changes=search.max_changes,
        alternatives=search.alternatives,
        min_distance=search.min_distance,
        within=search.within,
        checkpoint=search.checkpoint,
        progress=not search.quiet and sys.stderr.isatty(),
    )
