"""The picture of a timetable."""

from typing import Any

import numpy as np

from kempe.errors import InputError
from kempe.inputs.hints import Hints
from kempe.inputs.side_data.claims import load_claim
from kempe.inputs.side_data.slots import MAX_SLOTS
from kempe.problems.timetable.check import claimed_slots, loads_of, slots_of
from kempe.problems.timetable.instance import read_session
from kempe.problems.timetable.terms import TimetableTerms
from kempe.search.result import Result
from .canvas import MOST_LABELS, new_axes

BLOCKS = ("#9ecae9", "#ffcf8b")
LETTERS_ACROSS = 85


def timetable(enrolments: Any, result: Result[Any], ax: Any = None, *, slots: Any = None) -> Any:
    """Draw a bar for each slot, with a block for each exam as long as its students are many.

    With the `slots` that the solver was given, empty slots, nights and seats show too.
    """
    if result.problem != "timetable":
        raise InputError(f"an answer to {result.problem} is no timetable")
    used = list(dict.fromkeys(result.solution.values()))
    are_numbered = all(type(slot) is int and 0 <= slot < MAX_SLOTS for slot in used)
    slots = slots if slots is not None else max(used, default=0) + 1 if are_numbered else used
    session, ax = read_session(enrolments, TimetableTerms(slots=slots), Hints()), ax or new_axes()
    places, sizes = claimed_slots(session, load_claim(result)), session.enrolments.sizes
    names, positions, seats = slots_of(session, places)
    heights = np.cumsum(np.minimum(np.diff(positions, prepend=positions[0] - 1), 1.6))
    widest = max(1, loads_of(session, places).max(), *filter(None, seats))
    for slot, height in enumerate(heights):
        exams = sorted(np.flatnonzero(places == slot).tolist(), key=lambda exam: -sizes[exam])
        starts = np.cumsum(sizes[exams]) - sizes[exams]
        blocks = list(zip(starts, sizes[exams], strict=True))
        ax.broken_barh(blocks, (height - 0.4, 0.8), facecolors=BLOCKS, edgecolor="white", linewidth=0.5)
        for exam, (start, size) in zip(exams, blocks, strict=True) if len(names) <= MOST_LABELS else ():
            if len(name := str(session.exams[exam])) <= LETTERS_ACROSS * size / widest:
                ax.text(
                    start + size / 2, height, name, ha="center", va="center", fontsize=7, parse_math=False
                )
        if seats[slot]:
            ax.vlines(seats[slot], height - 0.5, height + 0.5, color="black", linewidth=1)
    every = -(-len(names) // MOST_LABELS)
    ax.set_yticks(heights[::every], map(str, names[::every]), fontsize=8, parse_math=False)
    ax.set(xlabel="students", xlim=(0, 1.02 * widest), ylim=(heights[-1] + 0.6, heights[0] - 0.6))
    ax.set_title(f"{len(places):,} exams, penalty {result.value:,}")
    return ax
