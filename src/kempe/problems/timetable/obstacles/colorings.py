"""A few exams whose shared students alone leave them no timetable."""

from collections.abc import Mapping, Set

from kempe.graph.adjacency import induced
from kempe.problems.coloring.engine import few_uncolorable
from kempe.wording import counted
from ..choices import restricted_lists
from ..goal import TimetableGoal
from .naming import named


def explanation_by_clashes(goal: TimetableGoal) -> str | None:
    """Return which exams cannot be kept apart, if a brief search finds some."""
    session = goal.session
    lists: Mapping[int, Set[int]] = {}
    exams = few_uncolorable(goal.run, goal.clashes.graph, goal.k, lists)
    if exams is None and (lists := restricted_lists(session)):
        exams = few_uncolorable(goal.run, goal.clashes.graph, goal.k, lists)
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
