"""Which generators each timetabling method runs, and `auto`'s portfolio of them."""

from functools import partial

import numpy as np

from kempe import methods
from kempe.kernels import Ints
from kempe.problems.coloring.engine import arms as coloring_arms
from kempe.problems.coloring.engine import encode
from kempe.search.annealing.population import anneal_together
from kempe.search.annealing.with_proof import ExactShare, annealing_and_exact
from kempe.search.parameters import Method
from kempe.search.portfolio import Arm, nested, overstated
from kempe.search.work import Rng, Sliced, Work, in_turns
from .bounds.complete import complete_search
from .choices import restricted_lists
from .goal import TimetableGoal
from .instance import Session
from .layout import layout_of
from .methods.annealing import annealer_for
from .methods.placing import Placing
from .obstacles.culprits import refute_by_culprits
from .solution import Timetable, slots_of

METHODS = (methods.Auto, methods.Annealing, methods.Exact)
FEW_EXAMS = 20
EXACT_SHARE = ExactShare(head_start=0.02, prior=0.05, patience=0.01)
REFUTING_WEIGHT = 5  # The search for exams that have no timetable gets that much less time.
SWEEPS_PER_EXAM = 5  # That one walk of the population needs.
FIRST_TRIES = 10  # For each exam, before the search and its budget begin.


def place_briefly(goal: TimetableGoal, rng: Rng) -> None:
    """Offer a first timetable, if a few steps for each exam find one."""
    placing = Placing(goal.layout, rng)
    placing.take_steps(FIRST_TRIES * goal.layout.size)
    if placing.plan is not None:
        goal.offer(placing.plan)


def with_rooms(session: Session, timetable: Timetable) -> Timetable:
    """Return an initial timetable that has no rooms with some, if a brief search finds them in its slots."""
    if session.rooms is None or len(timetable.exams):
        return timetable
    in_its_slots = session._replace(slots=slots_of(session, timetable))
    layout = layout_of(in_its_slots)
    barred = np.arange(layout.k) != timetable.slots[:, None]
    if len(layout.limits.barred) and layout.limits.barred[~barred].any():
        return timetable
    placing = Placing(
        layout._replace(limits=layout.limits._replace(barred=barred.astype(np.uint8))),
        np.random.default_rng(0),
    )
    placing.take_steps(100 * FIRST_TRIES + FIRST_TRIES * layout.size)
    return timetable if placing.plan is None else layout.timetable(placing.plan)


def arms(goal: TimetableGoal, method: Method) -> list[Arm]:
    is_small = goal.clashes.graph.size <= FEW_EXAMS
    searches = partial(_place_and_spread, goal), partial(complete_search, goal)
    return annealing_and_exact(method.name, *searches, goal.budget, EXACT_SHARE, is_small=is_small)


def _place_and_spread(goal: TimetableGoal, rng: Rng) -> Work:
    """Look for a first timetable, or a proof that there is none, and then lower its penalty by annealing."""
    if not goal.has_timetable:
        placing = Placing(goal.layout, rng)
        refuting = overstated(refute_by_culprits(goal, placing.most_evicted), REFUTING_WEIGHT)
        for effort in in_turns((_place(goal, placing), _color(goal, rng), refuting)):
            if goal.has_timetable:
                break
            yield effort
    if goal.has_timetable and (annealer := annealer_for(goal, rng)):
        yield from anneal_together(annealer, goal.run, SWEEPS_PER_EXAM * goal.layout.size, rng)


def _place(goal: TimetableGoal, placing: Placing) -> Sliced[None]:
    while placing.plan is None:
        yield goal.budget.spend(placing.take_steps, placing.step_effort)
    goal.offer(placing.plan)


def _color(goal: TimetableGoal, rng: Rng) -> Sliced[None]:
    """Look for a timetable by graph colouring, or prove that there is none.

    Colouring knows nothing of seats, rooms or rules, but is the stronger search for clashes.
    """
    inner = goal.run.inner()
    coloring, decode = encode(inner, goal.clashes.graph, goal.k, restricted_lists(goal.session), None)
    for effort in nested(coloring_arms(coloring, methods.Auto()), inner.incumbent, rng):
        if inner.incumbent.bound:
            break
        yield effort
    if inner.incumbent.bound:
        goal.refute()
    elif inner.incumbent.reaches(0):
        slots: Ints = decode(inner.incumbent.best.solution)
        if goal.layout.admits(slots):
            goal.offer(slots)
        else:
            yield from _place(goal, Placing(goal.layout, rng, wishes=slots))
