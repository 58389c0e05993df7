"""From an input to a result: by the problem's own search, near an earlier answer, and with alternatives."""

import contextlib
from typing import Any

from kempe.compilation.helper import compiling_ahead
from kempe.errors import InputError, warn
from kempe.inputs.hints import Hints
from kempe.inputs.ledger import keeping_ledger
from kempe.inputs.recognition import is_path
from kempe.inputs.side_data.candidates import is_table, load_candidate, mismatch_as_bad_input
from kempe.long_runs.running import run_here_or_on_islands, run_job
from kempe.methods import Auto
from kempe.problems.alternatives import with_alternatives
from kempe.problems.driver import Driver
from kempe.problems.earlier import check_shape, report_items
from kempe.problems.parameters import Parameters
from kempe.problems.revision import Revision
from kempe.problems.solver import Solver
from kempe.search.result import Result
from kempe.search.settings import Options, Settings
from kempe.variations.protocol import Earlier
from kempe.wording import option


def solve(solver: Solver[Any, Any], source: Any, parameters: Parameters, options: Options) -> Result[Any]:
    settings = settings_for(solver, options)  # A wrong option is reported before a long read.
    with compiling_ahead(parameters.problem):
        instance = read_instance(solver, source, parameters, Hints.among(options), settings)
        return solve_instance(solver, instance, settings)


def settings_for(solver: Solver[Any, Any], options: Options) -> Settings:
    settings = Settings(options, solver.methods)
    if settings.near is not None:
        if solver.read_earlier is None:
            raise InputError(f"{solver.parameters.problem} does not take {option('near')}")
        if not isinstance(settings.method, Auto):
            raise InputError(f"{option('near')} has a search of its own, so {option('method')} must be auto")
    return settings


def read_instance(
    solver: Solver[Any, Any],
    source: Any,
    parameters: Parameters,
    hints: Hints,
    settings: Settings | None = None,
) -> Any:
    """Read an instance, and account for all of its tables.

    The answers among the settings may be tables too. The earlier one is replaced by what is read of it.
    """
    for name, term in parameters.declared().items():
        if term.required and getattr(parameters, name) is None:
            raise InputError(f"{parameters.problem} needs {option(name)}")
    with keeping_ledger(hints.ignore):
        instance = solver.read(source, parameters, hints)
        if settings is not None and is_table(settings.initial):
            with contextlib.suppress(InputError):  # The run says what is wrong with its start.
                solver.parse(instance, load_candidate(settings.initial))
        if settings is not None and settings.near is not None:
            settings.near = _read_earlier(solver, instance, settings.near)
    if solver.screen:
        solver.screen(instance)
    return instance


def _read_earlier(solver: Solver[Any, Any], instance: Any, answer: Any) -> Earlier:
    assert solver.read_earlier is not None
    candidate = load_candidate(answer)
    if not is_path(answer):
        candidate = candidate._replace(name="the earlier answer")
    check_shape(candidate, solver.parameters)
    with mismatch_as_bad_input():
        earlier = solver.read_earlier(instance, candidate)
    report_items(candidate, earlier)
    return earlier


def solve_instance(solver: Solver[Any, Any], instance: Any, settings: Settings) -> Result[Any]:
    driver = Driver(solver, instance, keeps_names=settings.near is not None)
    revision = None if settings.near is None else Revision(driver, settings.near, settings.max_changes)
    if revision is not None and (on_improve := settings.on_improve) is not None:
        settings = settings.varied(
            on_improve=lambda result: on_improve(result) if revision.allows(len(result.moves)) else None
        )
    if solver.admit and (revision is not None or settings.alternatives):
        solver.admit(instance, settings.method)  # Their clocks start before the problem's own search.
    search: Any = with_alternatives if settings.alternatives else run_here_or_on_islands
    result = run_job(revision or driver, settings, search)
    if revision is not None:
        revision.admitted(result)
    if solver.caveat and (caveat := solver.caveat(instance, result)):
        warn(caveat)
    return result
