"""The commands. Each imports the library only when it runs, so that `--help` is quick."""

import os
import sys
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Argument, Option

import kempe
from kempe.cli.flags import Design, Instance, Reading, Search, option, problem_names, with_flags
from kempe.cli.imports import long_lived
from kempe.cli.interruption import quiet_interrupts
from kempe.cli.messages import BAD_INPUT, NO_ANSWER, announce_compilation, say, show_warnings_briefly
from kempe.cli.output.streams import flushed_output, open_streams
from kempe.cli.repeats import RepeatWarningCommand
from kempe.inputs.kinds import GRAPH
from kempe.problems.catalogue import PROBLEMS, solver_of
from kempe.problems.parameters import Parameters
from kempe.wording import on_command_line

app = typer.Typer(no_args_is_help=True, rich_markup_mode=None, pretty_exceptions_enable=False)


def _print_version(context: typer.Context, asked: bool) -> None:
    if asked and not context.resilient_parsing:  # Completion parses the line too.
        from kempe.cli.output.versions import version_report

        print("\n".join(version_report()))
        raise typer.Exit


@app.callback(context_settings={"help_option_names": ["-h", "--help"]})
def overview(
    version: Annotated[
        bool, Option("--version", callback=_print_version, help="Print the versions that a bug report needs.")
    ] = False,
) -> None:
    """Solve hard graph problems by local search, with checked answers and proven bounds."""


def _add_solver(problem: type[Parameters]) -> None:
    @app.command(problem.problem, help=problem.__doc__, cls=RepeatWarningCommand)
    @with_flags(problem, reads=problem.reads)
    def command(terms: dict[str, Any], search: Search, instance: Instance) -> None:
        with long_lived():
            from kempe.cli.solving import solve

            solver_of(problem.problem)
        solve(problem(**terms), instance, search)


for _problem in PROBLEMS.values():
    _add_solver(_problem)


@app.command(cls=RepeatWarningCommand)
@with_flags(*PROBLEMS.values(), keep=lambda term: term.checked and not term.required)
def verify(
    instance: Instance,
    answer: Annotated[str, Argument(metavar="ANSWER", help="The answer, as JSON or a table.")],
    terms: dict[str, Any],
    problem: Annotated[
        str | None,
        Option(
            metavar="COMMAND",
            help="The problem, if the answer does not name it; else color.",
            autocompletion=problem_names,
        ),
    ] = None,
    k: Annotated[int | None, Option("-k", metavar="K", help="The k that the answer must keep to.")] = None,
    as_json: Annotated[bool, Option("--json", help="Print the verdict as one JSON object.")] = False,
) -> None:
    """Check an answer against its instance."""
    from kempe.cli.verifying import check_answer

    check_answer(instance, answer, problem, k, terms, as_json=as_json)


@app.command(cls=RepeatWarningCommand)
@with_flags(reads=GRAPH)
def landscape(
    output: Annotated[
        list[Path], Option("--output", "-o", metavar="DIR", help="The folder to write to. May be repeated.")
    ],
    instance: Instance,
    k: Annotated[int | None, Option("-k", metavar="K", help="The number of colours, for k-color.")] = None,
    problem: Annotated[str, option("NAME", "k-color, sum-color or sum-bound.")] = "k-color",
    count: Annotated[int, option("N", "Colourings to sample.")] = 300,
    steps: Annotated[int, option("N", "Tabu steps to sample them from.")] = 1_000_000,
    method: Annotated[str, option("NAME", "Whose tree of spheres: dgls or ts-int.")] = "dgls",
    seed: Annotated[int, option("N", "The random seed.")] = 0,
) -> None:
    """Map where the good colourings lie."""
    from kempe.cli.mapping import check_landscape_files, map_landscape
    from kempe.cli.reading import hints_of, reading_input
    from kempe.inputs.graphs import graph_of

    check_landscape_files(instance.graph, output)
    announce_compilation()
    with reading_input(instance):
        graph = graph_of(instance.graph, hints_of(instance))
    map_landscape(graph, problem, k, output, method, count=count, max_steps=steps, seed=seed)


@app.command(cls=RepeatWarningCommand)
@with_flags(*PROBLEMS.values())
def bench(design: Design, reading: Reading, terms: dict[str, Any]) -> None:
    """Run instances by methods by seeds, and report on them."""
    from kempe.cli.benching import run_experiment

    run_experiment(design, reading, terms)


@app.command(cls=RepeatWarningCommand)
def methods(
    problem: Annotated[
        str | None, Argument(help="Only this command's methods.", autocompletion=problem_names)
    ] = None,
) -> None:
    """List the methods and their parameters."""
    from kempe.cli.listing import method_listing

    print("\n".join(method_listing(problem)))


@app.command("compile")
def compile_kernels(
    commands: Annotated[
        list[str] | None, Argument(metavar="COMMAND...", help="By default all.", autocompletion=problem_names)
    ] = None,
) -> None:
    """Compile the kernels now, so that no later run has to."""
    from kempe.cli.compiling import compile_commands

    compile_commands(commands or [])


def main() -> None:
    """Run the command. The scripts of earlier installations start here."""
    with quiet_interrupts():
        _run()


def _run() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Its idle threads only slow the start.
    on_command_line.set(True)
    open_streams()
    show_warnings_briefly()
    try:
        with flushed_output():
            app(prog_name="kempe")
    except kempe.KempeError as error:
        say(f"error: {error}")
        sys.exit(NO_ANSWER if isinstance(error, kempe.ImpossibleError | kempe.NotFoundError) else BAD_INPUT)
    except MemoryError:
        say("error: the instance needs more memory than this process may use")
        sys.exit(BAD_INPUT)
    except OSError as error:
        say(f"error: {error.strerror or error}")
        sys.exit(BAD_INPUT)
