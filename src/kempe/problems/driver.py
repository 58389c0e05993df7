"""The one driver: from an input and a problem's parts to a checked result."""

import contextlib
import dataclasses
import math
from typing import Any, Self

from kempe.compilation.helper import compiling_ahead
from kempe.errors import InputError, warn
from kempe.inputs.hints import Hints
from kempe.inputs.ledger import keeping_ledger
from kempe.inputs.side_data.candidates import Candidate, is_table, load_candidate
from kempe.long_runs.fingerprints import Fields, digest, identity_of
from kempe.long_runs.job import Checked, Match, StoredRun
from kempe.long_runs.running import run_job
from kempe.problems.legacy_checkpoints import legacy_fingerprint
from kempe.problems.parameters import Parameters
from kempe.problems.solver import Solver
from kempe.problems.verdict import Verdict, confirm
from kempe.search.parameters import is_real
from kempe.search.result import Result
from kempe.search.run import Labelled, Run, Start
from kempe.search.settings import Options, Settings
from kempe.search.state import RunState
from kempe.wording import option

NAMED = "named:"  # Starts a fingerprint of named fields. Older ones hashed them by position.
ROUNDING = 1e-13  # The share by which two orders of adding may differ.


def solve(solver: Solver[Any, Any], source: Any, parameters: Parameters, options: Options) -> Result[Any]:
    settings = Settings(options, solver.methods)  # A wrong option is reported before a long read.
    with compiling_ahead(parameters.problem):
        instance = read_instance(solver, source, parameters, Hints.among(options), settings.initial)
        return solve_instance(solver, instance, settings)


def read_instance(
    solver: Solver[Any, Any], source: Any, parameters: Parameters, hints: Hints, initial: Any = None
) -> Any:
    """Read an instance, and account for all of its tables. An `initial` answer may be one."""
    for name, term in parameters.declared().items():
        if term.required and getattr(parameters, name) is None:
            raise InputError(f"{parameters.problem} needs {option(name)}")
    with keeping_ledger(hints.ignore):
        instance = solver.read(source, parameters, hints)
        if is_table(initial):
            with contextlib.suppress(InputError):  # The run says what is wrong with its start.
                solver.parse(instance, load_candidate(initial))
    if solver.screen:
        solver.screen(instance)
    return instance


def solve_instance(solver: Solver[Any, Any], instance: Any, settings: Settings) -> Result[Any]:
    result = run_job(Driver(solver, instance), settings)
    if solver.caveat and (caveat := solver.caveat(instance, result)):
        warn(caveat)
    return result


@dataclasses.dataclass(frozen=True)
class Driver:
    """An instance with its problem's parts. It is the `Job` that checkpoints and islands work with."""

    solver: Solver[Any, Any]
    instance: Any

    @property
    def problem(self) -> str:
        return self.solver.parameters.problem

    @property
    def sense(self) -> int:
        return self.solver.sense

    @property
    def polishes(self) -> bool:
        return self.solver.polishes is not None and self.solver.polishes(self.instance)

    def run(self, settings: Settings, state: RunState) -> Result[Any]:
        if self.solver.admit:
            self.solver.admit(self.instance, settings.method)
        start = self._start(settings.initial)
        run = Run(self.problem, settings, self.sense, state)
        return run.search(self.solver.prepare(self.instance, run, start), self._present)

    def checked(self, answer: Candidate) -> Checked:
        start = self._start(answer)
        assert start is not None
        # The search's own sum meets its bound exactly, where a recount may differ in the last digit.
        is_rounded = isinstance(start.value, float) and is_real(answer.value)
        is_rounded = is_rounded and math.isclose(answer.value, start.value, rel_tol=ROUNDING)
        return Checked(answer.value if is_rounded else start.value, self._label(start.solution, start.value))

    def settled(self, run: Run) -> Self:
        if self.solver.settle is None:
            return self
        instance = self.solver.settle(self.instance, run, self._start(run.settings.initial))
        return self if instance is self.instance else dataclasses.replace(self, instance=instance)

    def fingerprint(self) -> str:
        return NAMED + digest(Fields(problem=self.problem, instance=identity_of(self.instance)))

    def matches(self, stored: StoredRun) -> Match:
        if stored.result.problem != self.problem:
            return Match(same_instance=False)
        instance, bound_holds = self.instance, True
        if self.solver.as_once_stored:
            instance, bound_holds = self.solver.as_once_stored(instance, stored)
        if stored.fingerprint.startswith(NAMED):
            return Match(stored.fingerprint == Driver(self.solver, instance).fingerprint(), bound_holds)
        return Match(stored.fingerprint == legacy_fingerprint(self.problem, instance), bound_holds)

    def _start(self, answer: Any) -> Start | None:
        """Return an answer as a solution to start from. One that breaks a rule is an error."""
        if answer is None:
            return None
        candidate = load_candidate(answer)
        solution = self.solver.parse(self.instance, candidate)
        if self.solver.normalise:
            solution = self.solver.normalise(self.instance, solution)
        verdict = self.solver.evaluate(self.instance, solution)
        if not verdict:
            raise InputError(f"{candidate.name} cannot start the search: {verdict.reason}")
        assert verdict.value is not None
        return Start(verdict.value, solution)

    def _present(self, solution: Any, value: float) -> Labelled:
        """Check a solution that the search found, and return it in the user's labels."""
        confirm(self.solver.evaluate(self.instance, solution), value)
        return self._label(solution, value)

    def _label(self, solution: Any, value: float) -> Labelled:
        labelled = self.solver.label(self.instance, solution)
        if labelled.recounted is not None:
            confirm(Verdict(labelled.recounted), value)
        return labelled
