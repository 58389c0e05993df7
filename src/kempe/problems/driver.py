"""The one driver: from an instance and a problem's parts to a checked result."""

import dataclasses
import math
from typing import Any, Self

from kempe.errors import InputError
from kempe.inputs.side_data.candidates import Candidate, load_candidate
from kempe.long_runs.fingerprints import Fields, digest, identity_of
from kempe.long_runs.job import Checked, Match, StoredRun
from kempe.problems.legacy_checkpoints import legacy_fingerprint
from kempe.problems.solver import Solver
from kempe.problems.verdict import Verdict, confirm
from kempe.search.parameters import is_real
from kempe.search.result import Result
from kempe.search.run import Labelled, Run, Start
from kempe.search.settings import Settings
from kempe.search.shape import Shape
from kempe.search.state import RunState
from kempe.variations.protocol import Earlier, Variations

NAMED = "named:"  # Starts a fingerprint of named fields. Older ones hashed them by position.
ROUNDING = 1e-13  # The share by which two orders of adding may differ.


@dataclasses.dataclass(frozen=True)
class Driver:
    """An instance with its problem's parts. It is the `Job` that checkpoints and islands work with."""

    solver: Solver[Any, Any]
    instance: Any
    keeps_names: bool = False

    @property
    def problem(self) -> str:
        return self.solver.parameters.problem

    @property
    def sense(self) -> int:
        return self.solver.sense

    @property
    def polishes(self) -> bool:
        return self.solver.polishes is not None and self.solver.polishes(self.instance)

    @property
    def shape(self) -> Shape:
        return self.solver.shape(self.instance) if self.solver.shape else self.solver.parameters.shape

    def variations(self, earlier: Earlier | None) -> Variations:
        return self.solver.variations(self.instance, earlier)

    def new_run(self, settings: Settings, state: RunState) -> Run:
        return Run(self.problem, settings, self.sense, state)

    def run(self, settings: Settings, state: RunState) -> Result[Any]:
        if self.solver.admit:
            self.solver.admit(self.instance, settings.method)
        start = self.start(settings.initial)
        run = self.new_run(settings, state)
        return run.search(self.solver.prepare(self.instance, run, start), self.present)

    def checked(self, answer: Candidate) -> Checked:
        start = self.start(answer)
        assert start is not None
        # The search's own sum meets its bound exactly, where a recount may differ in the last digit.
        is_rounded = isinstance(start.value, float) and is_real(answer.value)
        is_rounded = is_rounded and math.isclose(answer.value, start.value, rel_tol=ROUNDING)
        value = answer.value if is_rounded else start.value
        return Checked(value, self._label(start.solution, start.value), (self.sense * value,))

    def settled(self, run: Run) -> Self:
        if self.solver.settle is None:
            return self
        instance = self.solver.settle(self.instance, run, self.start(run.settings.initial))
        return self if instance is self.instance else dataclasses.replace(self, instance=instance)

    def settled_near(self, run: Run, earlier: Earlier) -> Self:
        """Make those choices so that they leave room for the earlier answer."""
        settled = self.settled(run)
        if settled is self or self.solver.widen is None:
            return settled
        return dataclasses.replace(self, instance=self.solver.widen(settled.instance, earlier))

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

    def start(self, answer: Any) -> Start | None:
        """Return an answer as a solution to start from. One that breaks a rule is an error."""
        if answer is None:
            return None
        candidate = load_candidate(answer)
        solution = self.solver.parse(self.instance, candidate)
        if self.solver.normalise:
            solution = self.solver.normalise(self.instance, solution)
        solution = self.renamed(solution)
        verdict = self.solver.evaluate(self.instance, solution)
        if not verdict:
            raise InputError(f"{candidate.name} cannot start the search: {verdict.reason}")
        assert verdict.value is not None
        return Start(verdict.value, solution)

    def present(self, solution: Any, value: float) -> Labelled:
        """Check a solution that the search found, and return it in the user's labels."""
        confirm(self.solver.evaluate(self.instance, solution), value)
        return self._label(solution, value)

    def renamed(self, solution: Any) -> Any:
        if self.solver.rename is None or self.keeps_names:
            return solution
        return self.solver.rename(self.instance, solution)

    def value_if_valid(self, solution: Any) -> float | None:
        verdict = self.solver.evaluate(self.instance, solution)
        return verdict.value if verdict else None

    def labelled_plainly(self, solution: Any) -> Labelled:
        """Return a solution in the user's labels, as far as distances and changes need it."""
        return (self.solver.label_plainly or self.solver.label)(self.instance, solution)

    def _label(self, solution: Any, value: float) -> Labelled:
        labelled = self.solver.label(self.instance, solution)
        if labelled.recounted is not None:
            confirm(Verdict(labelled.recounted), value)
        return labelled
