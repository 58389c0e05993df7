"""The picture of a timetable."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from kempe.inputs.hints import Hints
from kempe.inputs.recognition import is_path
from kempe.inputs.side_data.candidates import load_candidate
from kempe.problems.timetable.check.candidates import parse_slots
from kempe.problems.timetable.solution import Timetable, loads_of, slots_of
from kempe.search.result import Result
from kempe.wording import counted, shortened
from .parts.canvas import entitle, new_axes, size_for_rows, whole_ticks
from .parts.labels import label_rows
from .reading import Scene, check_problem, scene_of

PROBLEMS = ("timetable",)
MOST_NAMED = 50  # Slots, whose exams show their names.
BLOCKS = ("#9ecae9", "#cfe5f4")  # They alternate only to set neighbours apart.
LETTERS_ACROSS = 115
MOST_CELLS = 7  # In a row of the grid.
NIGHT = 1.6  # Rows: the most that two slots are drawn apart.
NAME_STYLE = {"ha": "center", "va": "center", "fontsize": 7, "parse_math": False}


def timetable(enrolments: Any, result: Result[Any], ax: Any = None, **keywords: Any) -> Any:
    """Draw a bar for each slot, with a block for each exam as long as its students are many.

    With the solver's `slots` and `seats` among the `keywords`, empty slots, nights and seats show too. If a
    small timetable's names do not fit their blocks, it becomes a grid of equal cells.
    """
    check_problem(result, PROBLEMS)
    if keywords.get("slots") is None and not _has_own_slots(enrolments, result, keywords):
        used = list(dict.fromkeys(result.solution.values()))
        are_numbered = all(type(slot) is int and 0 <= slot < len(used) + MOST_NAMED for slot in used)
        keywords |= {"slots": max(used, default=0) + 1 if are_numbered else used, "allowed": None}
    return draw(scene_of(enrolments, result, PROBLEMS, keywords), ax)


def _has_own_slots(source: Any, result: Result[Any], keywords: Mapping[str, Any]) -> bool:
    """Return whether a file holds the timetable's slots, as a workbook or a session of ITC 2007 may."""
    if not is_path(source):
        return False
    slots = scene_of(source, result, PROBLEMS, Hints.among(keywords).given()).instance.slots
    return slots is not None and set(result.solution.values()) <= set(slots.names)


def draw(scene: Scene, ax: Any) -> Any:
    session, result = scene.instance, scene.result
    places = parse_slots(session, load_candidate(result))
    sizes = session.enrolments.sizes
    slots = slots_of(session, Timetable(places))
    names, positions, seats = slots.names, slots.positions, slots.seats
    ax = ax or new_axes(size_for_rows(len(names)))
    loads = loads_of(session, Timetable(places))
    heights = np.cumsum(np.minimum(np.diff(positions, prepend=[min(positions, default=1) - 1]), NIGHT))
    texts = [shortened(exam, LETTERS_ACROSS // 2) for exam in session.exams]
    widths = sizes
    widest = max(1, loads.max(initial=0), *filter(None, seats))
    fullest = np.bincount(places, minlength=1).max()
    is_grid = fullest <= MOST_CELLS and not all(map(_fits, texts, sizes / widest))
    if is_grid:
        widths = np.ones(len(sizes))
        widest = fullest
        letters = LETTERS_ACROSS // fullest
        texts = [
            f"{shortened(exam, letters - len(str(size)) - 3)} ({size})"
            for exam, size in zip(session.exams, sizes, strict=True)
        ]
    for slot, height in enumerate(heights):
        exams = sorted(np.flatnonzero(places == slot).tolist(), key=lambda exam: -sizes[exam])
        blocks = list(zip(np.cumsum(widths[exams]) - widths[exams], widths[exams], strict=True))
        ax.broken_barh(blocks, (height - 0.4, 0.8), facecolors=BLOCKS, edgecolor="white", linewidth=0.5)
        for exam, (start, width) in zip(exams, blocks, strict=True):
            if len(names) <= MOST_NAMED and (is_grid or _fits(texts[exam], width / widest)):
                ax.text(start + width / 2, height, texts[exam], **NAME_STYLE)
        if seats[slot] and not is_grid:
            ax.vlines(seats[slot], height - 0.5, height + 0.5, color="black", linewidth=1)
    label_rows(ax, heights, names)
    ax.set(xlim=(0, 1.02 * widest), ylim=(heights.max(initial=1) + 0.6, 0.4))
    if is_grid:
        ax.set(xticks=[], xlabel="exams, with their students in brackets")
    else:
        ax.set_xlabel("students; black marks are the seats" if any(seats) else "students")
        whole_ticks(ax.xaxis)
    return entitle(ax, result, counted(len(places), "exam"))


def _fits(text: str, share: float) -> bool:
    return len(text) <= LETTERS_ACROSS * share
