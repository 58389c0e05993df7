"""The parts that a problem supplies. The driver, `verify`, the command and `bench` are built on them."""

import dataclasses
from collections.abc import Callable, Sequence
from typing import Any, Generic, TypeVar

from kempe.inputs.hints import Hints
from kempe.inputs.side_data.candidates import Candidate
from kempe.long_runs.job import StoredRun
from kempe.outputs.answers import Chart
from kempe.outputs.changes import Change, Marks, color_changes
from kempe.outputs.outlines import Outline, by_class
from kempe.outputs.pages import Page
from kempe.outputs.workbook import Sheets
from kempe.problems.parameters import Parameters
from kempe.problems.verdict import Verdict
from kempe.search.incumbent import MINIMISE
from kempe.search.parameters import Method
from kempe.search.result import Result
from kempe.search.run import Labelled, Run, Search, Start
from kempe.search.shape import Shape
from kempe.variations.protocol import Earlier, Variations

Instance = TypeVar("Instance")
Solution = TypeVar("Solution")  # In the instance's own numbers, such as an array of colours.


@dataclasses.dataclass(frozen=True, kw_only=True)
class Solver(Generic[Instance, Solution]):
    """Every part is a module's function, so that a solver can be sent to another process."""

    parameters: type[Parameters]
    unit: str  # What the summary calls the value.
    sense: int = MINIMISE
    methods: Sequence[type[Method]]
    # Those of the methods that are there to reproduce a paper. `auto` does without them.
    reference_methods: Sequence[type[Method]] = ()

    # From the input to an instance.
    read: Callable[[Any, Any, Hints], Instance]
    screen: Callable[[Instance], None] | None = None  # Explains what plainly has no answer.

    # From an answer in the user's labels to a solution, its value, and back.
    parse: Callable[[Instance, Candidate], Solution]
    evaluate: Callable[[Instance, Solution], Verdict]  # It shares nothing with the search.
    label: Callable[[Instance, Solution], Labelled]
    # Mends what is only notation in an initial answer, such as the city at which a tour begins.
    normalise: Callable[[Instance, Solution], Solution] | None = None
    # Closes the gaps between its colours, unless `near` has them keep their names.
    rename: Callable[[Instance, Solution], Solution] | None = None
    # Replaces `evaluate` in `verify`, where that has further rules. It gets the `k` of `verify`.
    verify: Callable[[Instance, Solution, int | None], Verdict] | None = None
    verify_details: Callable[[Instance, Solution, Candidate], str | None] | None = (
        None  # What else it claims.
    )

    # The search.
    admit: Callable[[Instance, Method], None] | None = None  # Refuses a method, before the clock starts.
    prepare: Callable[[Instance, Run, Start | None], Search]
    polishes: Callable[[Instance], bool] | None = None  # Whether the search has a `polish`.
    settle: Callable[[Instance, Run, Start | None], Instance] | None = None  # See `Job.settled`.
    # The instance as an old checkpoint knew it, and whether that checkpoint's bound holds.
    as_once_stored: Callable[[Instance, StoredRun], tuple[Instance, bool]] | None = None

    # Answers near an earlier one, and alternatives.
    variations: Callable[[Instance, Earlier | None], Variations]
    read_earlier: Callable[[Instance, Candidate], Earlier] | None = None  # Without it, `near` is refused.
    widen: Callable[[Instance, Earlier], Instance] | None = None  # After `settle`, for the earlier answer.
    shape: Callable[[Instance], Shape] | None = None  # If the instance has a say in what differs.
    label_plainly: Callable[[Instance, Solution], Labelled] | None = None  # If `label` takes long.

    # What people are told.
    describe: Callable[[Instance, Result[Any]], list[str]] | None = None  # For the summary.
    outline: Callable[[Result[Any]], Outline] = by_class  # How the command prints a small answer.
    changes: Callable[[Instance, Result[Any]], list[Change]] = color_changes  # Its moves in words.
    chart: Callable[[Instance], Chart] | None = None  # It refuses an instance that has no map.
    sheets: Callable[[Instance, Result[Any]], Sheets] | None = None  # Of its workbook.
    page: Callable[[Instance, Result[Any], Marks], Page] | None = None
    telling_share: float = 0  # The summary leaves out a bound below this share of the value.
    caveat: Callable[[Instance, Result[Any]], str | None] | None = None  # A wish that is not met.
    wants_zero: bool = False  # Any other value means that the constraints are not met.
