"""The sessions of ITC 2007: the penalty after 10 s, and the annealer's speed on one core."""

from statistics import mean

import numpy as np
from common import path_of, print_header, print_row, timed

import kempe
from kempe.inputs.hints import Hints
from kempe.inputs.side_data.candidates import load_candidate
from kempe.problems.solving import read_instance
from kempe.problems.timetable.goal import TimetableGoal
from kempe.problems.timetable.instance import Session
from kempe.problems.timetable.layout import plan_of
from kempe.problems.timetable.methods.annealing import SessionAnnealer
from kempe.problems.timetable.parameters import TimetableParameters
from kempe.problems.timetable.portfolio import METHODS
from kempe.problems.timetable.solution import Timetable
from kempe.problems.timetable.solve import TIMETABLE
from kempe.search.run import Run
from kempe.search.settings import Settings

SECONDS, SEEDS, STEPS = 10, range(3), 200_000


def trials_a_second(session: Session, timetable: Timetable) -> str:
    """A step prices the move of every exam in two slots. It is timed half way through the cooling."""
    goal = TimetableGoal(session, Run("timetable", Settings({}, METHODS)))
    goal.offer(plan_of(timetable))
    annealer = SessionAnnealer(goal, np.random.default_rng(0))
    temperature = (annealer.hot * annealer.cold) ** 0.5
    annealer.take_steps(temperature, STEPS)
    _, seconds = timed(annealer.take_steps, temperature, STEPS)
    return f"{STEPS * 2 * goal.layout.size / goal.k / seconds / 1e6:.0f}"


def main() -> None:
    print_header("Set", "Exams, slots, rooms", "Mean", "Best", "Million trials a second", "Without rooms")
    for number in range(1, 9):
        path = path_of(f"exam_comp_set{number}")
        results = [kempe.timetable(path, time_limit=SECONDS, seed=seed) for seed in SEEDS]
        values = [result.value for result in results]
        session = read_instance(TIMETABLE, path, TimetableParameters(), Hints())
        timetable = TIMETABLE.parse(session, load_candidate(results[0]))
        without_rooms = session._replace(rooms=None), Timetable(timetable.slots)
        sizes = f"{len(session.exams):,}, {len(session.slots.names)}, {len(session.rooms.names)}"
        speeds = trials_a_second(session, timetable), trials_a_second(*without_rooms)
        print_row([number, sizes, f"{mean(values):,.0f}", f"{min(values):,}", *speeds])


if __name__ == "__main__":
    main()
