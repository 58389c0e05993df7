"""From the flags of `kempe bench` to its rows and its report."""

import contextlib
import hashlib
import itertools
import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from kempe.bench.pictures import pictures, possible_names
from kempe.bench.report import Experiment
from kempe.bench.rows import RowFiles, Trial
from kempe.bench.running import run_trials
from kempe.cli.flags import Design, Reading
from kempe.cli.interruption import INTERRUPTED
from kempe.cli.messages import say
from kempe.cli.output.overwriting import File, check_apart, side_files
from kempe.cli.output.pictures import save_pictures
from kempe.cli.output.progress_bar import with_progress_bar
from kempe.cli.processes import process_pool
from kempe.cli.reading import hints_of, reading_input
from kempe.errors import InputError
from kempe.inputs.files.source import read_source
from kempe.inputs.hints import Hints
from kempe.inputs.side_data.candidates import load_side_data
from kempe.inputs.side_data.vertices import named_numbers
from kempe.long_runs.cluster import Cluster, dask_client
from kempe.long_runs.sigterm import sigterm_as_interrupt
from kempe.machine import usable_cores
from kempe.outputs.files import check_folder, write_atomically
from kempe.problems.catalogue import solver_of
from kempe.problems.solving import read_instance
from kempe.search.parameters import real_number, whole_number
from kempe.search.settings import MAX_WORKERS, Options, Settings, described_method
from kempe.wording import listing, option

MAX_TRIALS, MAX_TARGET = 1_000_000, 1e200
REPORT = "report.md"


def run_experiment(design: Design, reading: Reading, terms: dict[str, Any]) -> None:
    _check_nothing_is_replaced(design, terms)
    hints = hints_of(reading)
    trials = _trials(design, hints, terms)
    rows = RowFiles(design.output)
    if design.report is not None:
        check_folder(design.report)
    rows.share(trials)
    if left := [trial for trial in trials if trial not in rows.row_of]:
        solver = solver_of(design.problem)

        def read(path: str) -> Any:
            with reading_input(reading):
                return read_instance(solver, path, solver.parameters(**terms), hints)

        try:
            with sigterm_as_interrupt(), _executor(design) as executor:
                finished = run_trials(left, read, Cluster(executor), design.jobs)
                for row in with_progress_bar(finished, "runs", len(left)):
                    rows.add(row)
        except KeyboardInterrupt:
            say(f"interrupted; the same command goes on from the runs in {listing(design.output)}")
            sys.exit(INTERRUPTED)
    _report(Experiment([rows.row_of[trial] for trial in trials]), design.report)


def _check_nothing_is_replaced(design: Design, terms: dict[str, Any]) -> None:
    inputs = [File("an instance", Path(instance)) for instance in design.instances]
    inputs += side_files(terms)
    if design.targets is not None:
        inputs.append(File("the file of --targets", design.targets))
    outputs = [File("the output", path) for path in design.output]
    if design.report is not None:
        names = [REPORT, *(f"{name}.png" for name in possible_names(len(design.instances)))]
        outputs.append(File("the report", design.report))
        outputs += [File("the report", design.report / name) for name in names]
    check_apart(outputs, inputs)


def _trials(design: Design, hints: Hints, terms: dict[str, Any]) -> list[Trial]:
    problem = solver_of(design.problem)
    declared = problem.parameters.declared()
    for name in sorted(terms.keys() - declared.keys()):
        raise InputError(f"{design.problem} takes no {option(name)}")
    for name, term in declared.items():
        if term.required and name not in terms:
            raise InputError(f"{design.problem} needs {term.flags[0].name}")
    settings = Settings(
        Options(time_limit=design.time, max_steps=design.steps, target=design.target, workers=design.workers),
        problem.methods,
    )
    methods, instances = (
        list(dict.fromkeys(names)) for names in (design.method or ["auto"], design.instances)
    )
    for method in methods:
        described_method(method, problem.methods)
    for instance in instances:
        if not Path(instance).is_file():
            raise InputError(f"{instance}: there is no such file")
    seeds = range(whole_number("--seeds", design.seeds, 1, MAX_TRIALS // len(methods) // len(instances)))
    targets = _targets(design, instances)
    seconds = None if settings.time_limit == float("inf") else settings.time_limit
    for target in (design.target, *targets.values()):
        real_number("a target", target or 0, -MAX_TARGET, MAX_TARGET)
    side_paths = [file.path for file in side_files(terms)]
    digests = [_digest(hints, Path(instance), *side_paths) for instance in instances]
    encoded = json.dumps(terms, sort_keys=True, default=str)
    trials = []
    for (index, instance), seed, method in itertools.product(enumerate(instances), seeds, methods):
        limits = seconds, design.steps, targets.get(index, design.target), design.workers
        trials.append(Trial(design.problem, instance, digests[index], encoded, method, seed, *limits))
    return trials


def _digest(hints: Hints, *paths: Path) -> str:
    """A file that is read in another way is another instance."""
    content = b"".join(read_source(path).content for path in paths)
    if given := hints.given():
        content += json.dumps(given, sort_keys=True).encode()
    return "sha256:" + hashlib.sha256(content).hexdigest()[:16]


def _targets(design: Design, instances: list[str]) -> dict[int, float]:
    """The file names each instance as the command does, or by its file's name alone."""
    if design.targets is None:
        return {}
    listed = named_numbers(
        load_side_data(design.targets), ("instance", "file", "graph", "name"), ("target", "value", "best")
    )
    names = [
        next((name for name in (instance, Path(instance).name) if name in listed), None)
        for instance in instances
    ]
    if None in names and design.target is None:
        raise InputError(f"{design.targets} gives {instances[names.index(None)]} no target")
    return {index: listed[name] for index, name in enumerate(names) if name is not None}


@contextlib.contextmanager
def _executor(design: Design) -> Iterator[Any]:
    if design.jobs is not None:
        whole_number("--jobs", design.jobs, 1, MAX_WORKERS)
    if design.scheduler is not None:
        with dask_client(design.scheduler) as client:
            yield client
        return
    with process_pool(design.jobs or max(1, usable_cores() // design.workers)) as pool:
        yield pool


def _report(experiment: Experiment, folder: Path | None) -> None:
    text = experiment.markdown()
    if folder is not None:
        links = "".join(f"\n![]({name})\n" for name in save_pictures(pictures(experiment), [folder]))
        write_atomically(folder / REPORT, (text + links).encode(errors="backslashreplace"))
    print(text, end="")
