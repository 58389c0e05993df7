"""A few exams whose shared students alone leave them no timetable."""

import itertools
from collections.abc import Mapping, Set

import numpy as np

from kempe.graph.adjacency import induced
from kempe.kernels import Ints
from kempe.problems.coloring.engine import clique_bound, encode, raise_bound
from kempe.search.run import Run
from kempe.search.work import StepBudget
from kempe.wording import counted
from ..choices import restricted_lists
from ..goal import TimetableGoal
from .naming import named

TRIAL_EFFORT = 0.02
MOST_TRIALS = 150


def explanation_by_clashes(goal: TimetableGoal) -> str | None:
    """Return which exams cannot be kept apart, if a brief search finds some."""
    session = goal.session
    lists: Mapping[int, Set[int]] = {}
    exams = _few_without_slots(goal, lists)
    if exams is None and (lists := restricted_lists(session)):
        exams = _few_without_slots(goal, lists)
    if exams is None:
        return None
    slots = counted(goal.k, "slot")
    these = f"the {len(exams):,} exams {named(session, exams)}"
    are_listed = all(lists.get(exam) == session.lists.get(exam) for exam in exams.tolist())
    cause = "" if are_listed or not lists else ", given their lengths and sizes"
    if induced(goal.clashes.graph, exams).arc_count == len(exams) * (len(exams) - 1):
        allowed = set().union(*(lists.get(exam, range(goal.k)) for exam in exams.tolist()))
        if len(exams) > goal.k:
            return f"{these} share students pairwise, and outnumber the {slots}"
        if len(exams) > len(allowed):
            return (
                f"{these} share students pairwise, and may take only {counted(len(allowed), 'slot')}{cause}"
            )
    room = "the slots that they may take" if lists else slots
    return f"{these} share students so that they cannot be kept apart in {room}{cause}"


def _few_without_slots(goal: TimetableGoal, lists: Mapping[int, Set[int]]) -> Ints | None:
    """Return a few exams that cannot be coloured, or None if a brief search proves no such thing.

    It leaves out ever smaller runs of exams, for as long as the rest still cannot be coloured.
    """
    exams = _refuted(goal, np.arange(goal.clashes.graph.size, dtype=np.int32), lists, 50 * TRIAL_EFFORT)
    if exams is None:
        return None
    trials = 0
    for halvings in range(1, len(exams).bit_length() + 1):
        for part in np.array_split(exams, min(len(exams), 2**halvings)):
            trials += 1
            is_smallest_possible = not lists and len(exams) == goal.k + 1
            if trials > MOST_TRIALS or is_smallest_possible:
                return exams
            fewer = _refuted(goal, np.setdiff1d(exams, part), lists, TRIAL_EFFORT)
            if fewer is not None:
                exams = fewer
    return exams


def _refuted(goal: TimetableGoal, exams: Ints, lists: Mapping[int, Set[int]], effort: float) -> Ints | None:
    """Return those of the exams that are proven to have no colouring, if so much effort shows any."""
    inner: Run = goal.run.inner()
    own = {place: lists[exam] for place, exam in enumerate(exams.tolist()) if exam in lists}
    coloring, _ = encode(inner, induced(goal.clashes.graph, exams), goal.k, own, None)
    for work in (clique_bound(coloring), raise_bound(coloring, StepBudget(None))):
        spent = itertools.accumulate(step for step in work if not isinstance(step, list))
        while not (inner.incumbent.bound or inner.incumbent.optimal) and next(spent, effort) < effort:
            pass
    if len(coloring.clique) > goal.k:
        return np.sort(exams[coloring.cores.original_name[coloring.clique[: goal.k + 1]]])
    return exams if inner.incumbent.bound else None
