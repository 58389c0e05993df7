"""All that the library, the command, `verify` and `bench` need of a problem."""

import contextlib
import dataclasses
from collections.abc import Callable, Sequence
from typing import Any, Generic, TypeVar

from kempe.errors import InputError, warn
from kempe.inputs.hints import Hints
from kempe.inputs.ledger import keeping_ledger
from kempe.inputs.side_data.claims import Claim, is_table, load_claim
from kempe.long_runs.conduct import carry_out
from kempe.long_runs.job import Job
from kempe.outputs.answers import Chart
from kempe.outputs.outlines import Outline, by_class
from kempe.problems.terms import Terms
from kempe.problems.verdict import Verdict
from kempe.search.incumbent import MINIMISE
from kempe.search.parameters import Method
from kempe.search.result import Result, Solution
from kempe.search.run import Run
from kempe.search.settings import Options, Settings
from kempe.wording import option

Given = TypeVar("Given", bound=Terms)
Instance = TypeVar("Instance")


@dataclasses.dataclass(frozen=True, kw_only=True)
class Solver(Generic[Given, Instance, Solution]):
    terms: type[Given]
    unit: str  # What the summary calls the value.
    methods: Sequence[type[Method]]
    read: Callable[[Any, Given, Hints], Instance]
    search: Callable[[Instance, Settings], Result[Solution]]
    judge: Callable[[Instance, Claim, int | None], Verdict]  # The last is the `k` of `verify`.
    sense: int = MINIMISE
    screen: Callable[[Instance], None] = lambda _: None  # Explains what plainly has no answer.
    polishes: Callable[[Instance], bool] = lambda _: False
    unmarked: Callable[[Instance, Result[Any]], tuple[Instance, bool]] | None = None  # See `Job`.
    outline: Callable[[Result[Solution]], Outline] = by_class  # How the command prints a small answer.
    chart: Callable[[Instance], Chart] | None = None  # It refuses an instance that has no map.
    settle: Callable[[Instance, Run[Any]], Instance] | None = None  # See `Job`.
    describe: Callable[[Instance, Result[Solution]], list[str]] = lambda *_: []  # For the summary.
    caveat: Callable[[Instance, Result[Solution]], str | None] = lambda *_: None  # A wish that is not met.
    wants_zero: bool = False  # Any other value means that the constraints are not met.

    def solve(self, source: Any, terms: Given, options: Options) -> Result[Solution]:
        settings = Settings(options, self.methods)  # A wrong option is reported before a long read.
        return self.solve_instance(
            self.instance(source, terms, Hints.among(options), settings.initial), settings
        )

    def instance(self, source: Any, terms: Given, hints: Hints, initial: Any = None) -> Instance:
        """Read an instance, and account for all of its tables. An `initial` answer may be one."""
        for name, term in terms.declared().items():
            if term.required and getattr(terms, name) is None:
                raise InputError(f"{terms.problem} needs {option(name)}")
        with keeping_ledger(hints.ignore):
            instance = self.read(source, terms, hints)
            if is_table(initial):
                with contextlib.suppress(InputError):  # The search says what is wrong with its start.
                    self.judge(instance, load_claim(initial), None)
        self.screen(instance)
        return instance

    def solve_instance(self, instance: Instance, settings: Settings) -> Result[Solution]:
        polishes = self.polishes(instance)
        job = Job(self.terms.problem, self.search, instance, self.sense, polishes, self.unmarked, self.settle)
        result = carry_out(job, settings)
        if caveat := self.caveat(instance, result):
            warn(caveat)
        return result
