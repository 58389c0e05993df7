"""Which generators each timetabling method runs, and `auto`'s portfolio of them."""

from functools import partial

from kempe import methods
from kempe.problems.coloring.engine import arms as coloring_arms
from kempe.problems.coloring.engine import encode
from kempe.search.parameters import Method
from kempe.search.portfolio import Arm, nested, proof, waning
from kempe.search.work import Rng, Sliced, StepBudget, Work, in_turns
from .bounds import nested_search
from .goal import TimetableGoal
from .layout import keeps_rules
from .methods.placing import Placing
from .methods.population import annealing

METHODS = (methods.Auto, methods.Annealing, methods.Exact)
FEW_EXAMS = 20
FIRST_TRIES = 10  # For each exam, before the search and its budget begin.


def place_briefly(goal: TimetableGoal, rng: Rng) -> None:
    """Offer a first timetable, if a few steps for each exam find one."""
    placing = Placing(goal.clashes, goal.rules, rng)
    placing.take_steps(FIRST_TRIES * goal.clashes.graph.size)
    if placing.timetable is not None:
        goal.offer(placing.timetable)


def arms(goal: TimetableGoal, method: Method) -> list[Arm]:
    if isinstance(method, methods.Exact):
        return [Arm(method.name, lambda _: nested_search(goal, goal.budget), single=True)]
    search = Arm("annealing", partial(_place_and_spread, goal))
    if isinstance(method, methods.Annealing):
        return [search]

    def exact_search(patience: float) -> Work:
        return waning(nested_search(goal, StepBudget(None)), patience)

    if goal.clashes.graph.size <= FEW_EXAMS:
        exact = proof("exact", lambda _: exact_search(patience=3), assured=0.5, head_start=0.02)
    else:
        exact = proof("exact", lambda _: exact_search(patience=0.01), prior=0.05)
    return [search, exact]


def _place_and_spread(goal: TimetableGoal, rng: Rng) -> Work:
    """Look for a first timetable by two searches in turns, and then lower its penalty by annealing."""
    for effort in in_turns((_place(goal, rng), _color(goal, rng))):
        if goal.has_timetable:
            break
        yield effort
    if goal.has_timetable:
        yield from annealing(goal, rng)


def _place(goal: TimetableGoal, rng: Rng) -> Sliced[None]:
    while not goal.has_timetable:
        placing = Placing(goal.clashes, goal.rules, rng)
        while placing.timetable is None:
            yield goal.budget.spend(placing.take_steps, placing.step_effort)
        goal.offer(placing.timetable)


def _color(goal: TimetableGoal, rng: Rng) -> Sliced[None]:
    """Look for a timetable by graph colouring, or prove that there is none.

    Colouring knows nothing of seats, but is the stronger search for clashes.
    """
    if goal.has_timetable:
        return
    inner = goal.run.inner()
    coloring, decode = encode(inner, goal.clashes.graph, goal.k, goal.session.lists, None)
    for effort in nested(coloring_arms(coloring, methods.Auto()), inner.incumbent, rng):
        if inner.incumbent.bound:
            break
        yield effort
    if inner.incumbent.bound:
        goal.refute()
    elif inner.incumbent.reaches(0):
        timetable = decode(inner.incumbent.best.solution)
        if keeps_rules(goal.clashes, goal.rules, timetable):
            goal.offer(timetable)
