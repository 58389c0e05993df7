"""The flags that commands share, declared once."""

import dataclasses
import functools
import inspect
from collections.abc import Callable, Sequence
from inspect import Parameter
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from kempe.inputs.kinds import Kind
from kempe.problems.catalogue import PARAMETERS, PROBLEMS
from kempe.problems.parameters import Parameters, ParameterSpec
from kempe.wording import listing


def option(metavar: str, help: str) -> Any:
    return Option(metavar=metavar, help=help)


def problem_names() -> list[str]:
    """Return what the shell offers for an argument that names a problem."""
    return list(PROBLEMS)


def number(text: str) -> float:
    """Keep every digit of a whole number that a float would round."""
    return int(text) if text.isdecimal() and float(text) >= 2**53 else float(text)


def share(text: str) -> float:
    """Read a fraction, such as 0.05, or a percentage, such as 5%."""
    return float(text[:-1]) / 100 if text.endswith("%") else float(text)


STANDARD_OUTPUT = Path("-")
Command = Callable[..., None]
Time = Annotated[float | None, option("SECONDS", "Time to search; 10 by default.")]
Steps = Annotated[int | None, option("N", "Steps to take. Given alone, it lifts the time limit.")]
Target = Annotated[float | None, Option(metavar="VALUE", parser=number, help="Stop at this value.")]
Scheduler = Annotated[str | None, option("ADDRESS", "Run on this Dask scheduler's workers.")]


@dataclasses.dataclass
class Reading:
    format: Annotated[str | None, option("NAME", "As for the problem's own command.")] = None
    header: Annotated[
        bool | None, Option("--header/--no-header", help="Whether a table has a header row.")
    ] = None
    columns: Annotated[str | None, option("A,B", "The two columns to use: names, or numbers from 1.")] = None
    delimiter: Annotated[str | None, option("CHAR", "What separates a table's fields.")] = None
    encoding: Annotated[str | None, option("NAME", "The text's encoding, such as cp1251.")] = None
    sheet: Annotated[
        str | None, option("NAME", "A workbook's sheet or a map's layer: its name or number.")
    ] = None
    spelling: Annotated[
        str | None, option("exact|loose", "Whether labels such as Ann and ann differ, or are merged.")
    ] = None
    ignore: Annotated[
        list[str] | None, option("A,B", "Columns that do not matter, or '*' for all that is left over.")
    ] = None
    strict: Annotated[bool, Option("--strict", help="Take a warning about the input for an error.")] = False


@dataclasses.dataclass(kw_only=True)
class Instance(Reading):
    graph: Annotated[str, Argument(metavar="INSTANCE", help="Its file, or - for standard input.")]


@dataclasses.dataclass
class Search:
    time: Time = None
    steps: Steps = None
    patience: Annotated[
        float | None, option("SECONDS", "Stop after so long without a better answer or bound.")
    ] = None
    target: Target = None
    seed: Annotated[int, option("N", "The random seed.")] = 0
    workers: Annotated[int | None, option("N", "Threads; by default one a core.")] = None
    method: Annotated[str, option("NAME", "See 'kempe methods'.")] = "auto"
    param: Annotated[
        list[str] | None, option("NAME=VALUE", "A parameter of the method; may be repeated.")
    ] = None
    initial: Annotated[str | None, option("FILE", "An answer to start from, as JSON or a table.")] = None
    near: Annotated[str | None, option("FILE", "An earlier answer, to change as little as possible.")] = None
    max_changes: Annotated[
        int | None,
        option("N", "With --near: the best value within so many changes."),
    ] = None
    alternatives: Annotated[int | None, option("N", "Find up to so many further answers.")] = None
    min_distance: Annotated[
        int | None, option("N", "The items that differ between any two answers; a tenth by default.")
    ] = None
    within: Annotated[
        float | None,
        Option(
            metavar="SHARE",
            parser=share,
            help="How much worse an alternative may be; 5% by default.",
        ),
    ] = None
    output: Annotated[
        list[Path] | None,
        Option(
            "--output",
            "-o",
            metavar="FILE",
            help="Write the answer as .json, .csv or .xlsx, a timetable or groups as .html, or a route as"
            " .geojson or .gpx; - prints CSV. May be repeated.",
        ),
    ] = None
    plot: Annotated[Path | None, option("FILE", "Draw the answer, as .png, .svg or .pdf.")] = None
    checkpoint: Annotated[Path | None, option("FILE", "Save the run here, and resume it from here.")] = None
    scheduler: Scheduler = None
    json: Annotated[bool, Option("--json", help="Print the result as one JSON object.")] = False
    quiet: Annotated[bool, Option("--quiet", "-q", help="Show no progress.")] = False

    @property
    def answer_files(self) -> list[Path]:
        return [path for path in self.output or () if path != STANDARD_OUTPUT]

    @property
    def prints_csv(self) -> bool:
        return STANDARD_OUTPUT in (self.output or ())


@dataclasses.dataclass
class Design:
    problem: Annotated[
        str, Argument(metavar="COMMAND", help="The problem, such as color.", autocompletion=problem_names)
    ]
    instances: Annotated[list[str], Argument(metavar="FILE...", help="The instances.")]
    output: Annotated[
        list[Path],
        Option("--output", "-o", metavar="FILE", help="The rows: a .csv or .jsonl file. May be repeated."),
    ]
    method: Annotated[
        list[str] | None, option("NAME[:PARAM=VALUE,...]", "May be repeated; auto by default.")
    ] = None
    seeds: Annotated[int, option("N", "Runs of each method on each instance.")] = 10
    time: Time = None
    steps: Steps = None
    target: Target = None
    targets: Annotated[Path | None, option("FILE", "Each instance's own target, as CSV or JSON.")] = None
    workers: Annotated[int, option("N", "Threads of each run.")] = 1
    jobs: Annotated[int | None, option("N", "Runs at once; by default as many as fit.")] = None
    scheduler: Scheduler = None
    report: Annotated[Path | None, option("DIR", "Write the report and its pictures here.")] = None


def with_flags(
    *problems: type[Parameters],
    keep: Callable[[ParameterSpec], bool] = lambda _: True,
    reads: Kind | None = None,
) -> Callable[[Command], Command]:
    """Show Typer the flags of these problems' terms, and the fields of each parameter that is a dataclass.

    The command gets the dataclasses, and as `terms` those that were given.
    """
    flags = _flags_of(problems, keep)
    reworded = _in_words_of(reads) if reads else {}

    def decorate(command: Command) -> Command:
        own = inspect.signature(command).parameters
        groups = {name: kind for name in own if dataclasses.is_dataclass(kind := own[name].annotation)}

        @functools.wraps(command)
        def collect(**values: Any) -> None:
            for name, group in groups.items():
                fields = {field.name: values.pop(field.name) for field in dataclasses.fields(group)}
                values[name] = group(**fields)  # type: ignore[operator]
            if "terms" in own:
                passed = (_term(name, values.pop(flag.name)) for name, flag in flags)
                values["terms"] = {name: value for name, value in passed if PARAMETERS[name].is_set(value)}
            command(**values)

        expansions = {name: [*inspect.signature(group).parameters.values()] for name, group in groups.items()}  # type: ignore[arg-type]
        expansions["terms"] = [flag for _, flag in flags]
        expanded = (parameter for name in own for parameter in expansions.get(name, [own[name]]))
        flat = [
            each.replace(kind=Parameter.KEYWORD_ONLY, annotation=reworded.get(each.name, each.annotation))
            for each in expanded
        ]
        collect.__signature__ = inspect.Signature(flat)  # type: ignore[attr-defined]
        collect.__annotations__ = {parameter.name: parameter.annotation for parameter in flat}
        return collect

    return decorate


def _term(name: str, value: Any) -> tuple[str, Any]:
    """Return the parameter that a flag's value sets, and what it is set to."""
    term = PARAMETERS[name]
    if term.plural and value:
        return (name, value[0]) if len(value) == 1 else (term.plural, value)
    return name, term.of_flag(value)


def _in_words_of(kind: Kind) -> dict[str, Any]:
    """Return the annotations that differ with what a command reads."""
    formats = f"{listing(kind.formats, 'or')}. By default it is recognised."
    columns = f"The columns with {kind.pair}: names, or numbers from 1."
    source = Argument(
        metavar=kind.name.upper(), help=f"The file with the {kind.name}, or - for standard input."
    )
    return {
        "graph": Annotated[str, source],
        "format": Annotated[str | None, option("NAME", formats)],
        "columns": Annotated[str | None, option("A,B", columns)],
    }


def _flags_of(
    problems: Sequence[type[Parameters]], keep: Callable[[ParameterSpec], bool]
) -> list[tuple[str, Parameter]]:
    """Return each flag once, with its term's name. Among several problems, its help names its own."""
    declared = [(terms.problem, *item) for terms in problems for item in terms.declared().items()]
    uses = [(flag, problem, name) for problem, name, term in declared if keep(term) for flag in term.flags]
    flags = {}
    for flag, _, name in uses:
        users = {problem: other.help for other, problem, _ in uses if other.name == flag.name}
        meaning = flag.help if len(set(users.values())) == 1 else ""
        text = meaning if len(problems) == 1 else f"{meaning} For {', '.join(users)}.".lstrip()
        required = PARAMETERS[name].required and len(problems) == 1
        parameter = Parameter(
            flag.name.lstrip("-").replace("-", "_"),
            Parameter.KEYWORD_ONLY,
            default=Parameter.empty if required else None,
            annotation=Annotated[flag.kind | None, Option(flag.name, metavar=flag.metavar, help=text)],
        )
        flags[flag.name] = name, parameter
    return list(flags.values())
