"""Where a solver's answer goes: the paths are checked before the search, and written after it."""

import codecs
import sys
from pathlib import Path
from typing import Any

from kempe.cli.flags import STANDARD_OUTPUT, Instance, Search
from kempe.cli.messages import say, shown_warnings
from kempe.cli.output.overwriting import File, check_apart, side_files
from kempe.cli.output.pictures import check_picture_path
from kempe.cli.output.streams import require_output
from kempe.errors import InputError
from kempe.outputs.answers import Documents, check_answer_path, write_answer
from kempe.outputs.comparison import table_of_all
from kempe.outputs.spreadsheet import as_csv
from kempe.problems.parameters import Parameters
from kempe.problems.solver import Solver
from kempe.search.result import Result, plain_json


def check_outputs(
    solver: Solver[Any, Any], parameters: Parameters, instance: Instance, search: Search
) -> None:
    """Find out whether every output can be written, and replaces nothing that the run needs."""
    if search.prints_csv and search.json:
        raise InputError("-o - and --json both print the answer; choose one")
    if (search.output or []).count(STANDARD_OUTPUT) > 1:
        raise InputError("-o - is given more than once")
    if not search.answer_files and search.checkpoint is None:
        require_output()
    _check_nothing_is_replaced(parameters, instance, search)
    for path in search.answer_files:
        check_answer_path(path, has_maps=solver.chart is not None, has_page=solver.page is not None)
    if search.plot is not None:
        check_picture_path(search.plot)


def _check_nothing_is_replaced(parameters: Parameters, instance: Instance, search: Search) -> None:
    inputs = [File("the input", Path(instance.graph)), *side_files(vars(parameters))]
    if search.near is not None:  # It is the user's record of what was published.
        inputs.append(File("the earlier answer", Path(search.near)))
    answers = [File("the output", path) for path in search.answer_files]
    named = {"the checkpoint": search.checkpoint, "the picture": search.plot}
    others = [File(role, path) for role, path in named.items() if path is not None]
    check_apart([*others, *answers], inputs)
    if search.initial is not None:  # Only an answer may replace it, as that is never worse.
        check_apart(others, [File("the initial answer", Path(search.initial))])


def deliver(result: Result[Any], search: Search, documents: Documents) -> None:
    """Write the answer to every output. If a file fails, print the whole answer before raising the error.

    The files come first, as the reader of a pipe may be gone.
    """
    failures = []
    for path in search.answer_files:
        try:
            write_answer(path, result, documents)
        except InputError as failure:
            failures.append(str(failure))
    if failures:
        say("the answer follows on standard output")
    if search.prints_csv:
        table = table_of_all(result)
        sys.stdout.buffer.write(as_csv(table.header, table.rows).removeprefix(codecs.BOM_UTF8))
        sys.stdout.flush()
    elif search.json or failures:
        print(plain_json(result, warnings=shown_warnings), flush=True)
    if failures:
        raise InputError("; ".join(failures))
