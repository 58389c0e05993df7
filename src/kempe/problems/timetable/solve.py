"""`timetable`."""

from collections.abc import Hashable
from typing import Any, Unpack

import numpy as np

from kempe.problems.solver import Solver
from kempe.problems.solving import solve
from kempe.search.result import Result
from kempe.search.run import Run, Search, Start
from kempe.search.settings import Options
from .bounds.counting import counting_bound
from .check.candidates import label_timetable, parse_timetable
from .check.faults import evaluate_timetable, verify_timetable
from .documents.page import page_of
from .documents.sheets import sheets_of
from .documents.summary import by_slot, describe, slot_changes
from .earlier import read_earlier_timetable, with_earlier_slots
from .fewest import with_fewest_slots
from .goal import TimetableGoal
from .instance import Session, read_session
from .layout import plan_of
from .obstacles.counting import check_plain_obstacles
from .obstacles.culprits import explanation
from .parameters import TimetableParameters
from .portfolio import METHODS, arms, place_briefly, with_rooms
from .variations import TimetableVariations

TELLING_SHARE = 0.1  # Of the value. A lower bound than that says nothing of how good a timetable is.


def timetable(
    enrolments: Any,
    slots: Any = None,
    *,
    seats: int | None = None,
    penalties: Any = None,
    fixed: Any = None,
    allowed: Any = None,
    rooms: Any = None,
    exams: Any = None,
    rules: Any = None,
    costs: Any = None,
    **options: Unpack[Options],
) -> Result[dict[Hashable, Hashable]]:
    """Give each exam a slot, so that no student has two at once and each has them as far apart as can be.

    Args:
        enrolments: Who takes what: a mapping from students to exams, lists of exams, (student, exam) tuples,
            a data frame, a grid of marks, or the path of a table, a workbook, a Toronto file or an ITC 2007
            file. A workbook's further sheets may hold the slots, rooms, exams, rules and costs.
        slots: Their number, their names in order, or a table with the column `slot` and perhaps `date`,
            `start`, `minutes`, `seats`, `position` and `penalty`. By default, the fewest that are found in a
            quarter of the time.
        seats: The most students in a slot that has no seats of its own.
        penalties: What a student's two exams cost if they are 1, 2, ... slots apart; 16, 8, 4, 2 and 1.
        fixed: The slots of some exams: a mapping, a table with the columns `exam` and `slot`, or a path.
        allowed: For some exams, the slots that they may take, likewise.
        rooms: A mapping from rooms to seats, or a table with `room`, `seats` and perhaps `penalty` and the
            `slots` in which it is free. An exam that no room holds is split over as few as can.
        exams: A mapping from exams to their minutes, or a table with `exam`, `minutes` and perhaps `title`.
        rules: Tuples or a table of `exam`, `rule` and `other`. A rule is "together", "apart", "before",
            "after", or "alone" in its room.
        costs: In place of `penalties`, a mapping with some of `back_to_back`, `same_day`,
            `three_in_24_hours`, `spread`, `mixed_lengths`, `large_late`, `large_exams` and `late_slots`.
        options: As for `color`.

    Returns:
        The sum of all penalties as `value`, and as `solution` each exam's slot, by its name or its number
        from 0, in the order of time. With rooms, `rooms` and `seated` give each exam's rooms and its students
        in each. There is no bound if fewer slots than were found may do.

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
        slots=slots,
        seats=seats,
        penalties=penalties,
        fixed=fixed,
        allowed=allowed,
        rooms=rooms,
        exams=exams,
        rules=rules,
        costs=costs,
    )
    return solve(TIMETABLE, enrolments, parameters, options)


def _prepare(given: Session, run: Run, start: Start | None) -> Search:
    session = with_fewest_slots(given, run, start)
    goal = TimetableGoal(session, run)
    if start is not None and given.slots is not None:
        goal.offer(plan_of(start.solution))
    elif session.opening is not None:
        goal.offer(session.opening)
    else:
        place_briefly(goal, np.random.default_rng(run.settings.seed))
    run.states_bound = not session.may_need_fewer
    goal.prove(counting_bound(goal))
    return Search(
        arms(goal, run.settings.method), decode=goal.layout.timetable, explain=lambda: explanation(goal)
    )


TIMETABLE = Solver(
    parameters=TimetableParameters,
    unit="penalty",
    methods=METHODS,
    read=read_session,
    screen=check_plain_obstacles,
    parse=parse_timetable,
    evaluate=evaluate_timetable,
    label=label_timetable,
    normalise=with_rooms,
    verify=verify_timetable,
    prepare=_prepare,
    variations=TimetableVariations,
    settle=with_fewest_slots,
    read_earlier=read_earlier_timetable,
    widen=with_earlier_slots,
    describe=describe,
    outline=by_slot,
    changes=slot_changes,
    sheets=sheets_of,
    page=page_of,
    telling_share=TELLING_SHARE,
)
