"""`timetable`."""

from collections.abc import Hashable
from typing import Any, Unpack

import numpy as np

from kempe.kernels import Ints
from kempe.problems.driver import solve
from kempe.problems.solver import Solver
from kempe.search.result import Result
from kempe.search.run import Labelled, Run, Search, Start
from kempe.search.settings import Options
from .bounds import students_bound
from .check import evaluate_timetable, parse_timetable
from .fewest import with_fewest_slots
from .goal import TimetableGoal
from .instance import Session, read_session
from .obstacles import check_plain_obstacles, explanation
from .parameters import TimetableParameters
from .portfolio import METHODS, arms, place_briefly
from .summary import by_slot, describe

Timetable = dict[Hashable, Hashable]


def timetable(
    enrolments: Any,
    slots: Any = None,
    *,
    seats: int | None = None,
    penalties: Any = None,
    fixed: Any = None,
    allowed: Any = None,
    **options: Unpack[Options],
) -> Result[Timetable]:
    """Give each exam a slot, so that no student has two at once and each has them as far apart as can be.

    Args:
        enrolments: Who takes what: a mapping from students to exams, lists of exams, (student, exam) tuples,
            a data frame, a grid of marks, or the path of a table, a workbook or a Toronto file.
        slots: Their number, their names in order, or a table with the column `slot` and perhaps `seats` and
            `position`. By default, the fewest that are found in a quarter of the time.
        seats: The most students in a slot that has no seats of its own.
        penalties: What a student's two exams cost if they are 1, 2, ... slots apart; 16, 8, 4, 2 and 1.
        fixed: The slots of some exams: a mapping, a table with the columns `exam` and `slot`, or a path.
        allowed: For some exams, the slots that they may take, likewise.
        options: As for `color`.

    Returns:
        All students' penalties as `value`, and as `solution` each exam's slot, by its name or its number
        from 0, in the order of time. There is no bound if fewer slots than were found may do.

    Raises:
        InputError: The enrolments or an option cannot be used.
        ImpossibleError: It is proven that there is no timetable. The message says why.
        NotFoundError: None was found in time.

    Examples:
        >>> result = timetable({"Ada": ["maths", "law"], "Bo": ["law", "art"]}, ["Mon", "Tue", "Wed"],
        ...                    fixed={"law": "Mon"})
        >>> result.value, result.solution
        (16, {'law': 'Mon', 'maths': 'Wed', 'art': 'Wed'})
    """
    parameters = TimetableParameters(
        slots=slots, seats=seats, penalties=penalties, fixed=fixed, allowed=allowed
    )
    return solve(TIMETABLE, enrolments, parameters, options)


def _prepare(given: Session, run: Run, start: Start | None) -> Search:
    session = with_fewest_slots(given, run, start)
    assert session.slots is not None
    goal = TimetableGoal(session, session.slots, run)
    if start is not None and given.slots is not None:
        goal.offer(start.solution)
    elif session.opening is not None:
        goal.offer(session.opening)
    else:
        place_briefly(goal, np.random.default_rng(run.settings.seed))
    run.states_bound = not session.may_need_fewer
    goal.prove(students_bound(goal))
    return Search(arms(goal, run.settings.method), explain=lambda: explanation(goal))


def _label(session: Session, slots: Ints) -> Labelled:
    in_order_of_time = np.argsort(slots, kind="stable").tolist()
    names = session.slot_names
    return Labelled({session.exams[exam]: names[slots[exam]] for exam in in_order_of_time})


TIMETABLE = Solver(
    parameters=TimetableParameters,
    unit="penalty",
    methods=METHODS,
    read=read_session,
    screen=check_plain_obstacles,
    parse=parse_timetable,
    evaluate=evaluate_timetable,
    label=_label,
    prepare=_prepare,
    settle=with_fewest_slots,
    describe=describe,
    outline=by_slot,
)
