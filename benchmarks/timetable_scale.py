"""50,000 students and 3,000 exams, by the whole command from CSV files: with seats, and with 100 rooms."""

import tempfile
from pathlib import Path

import numpy as np
from common import compile_kernels, print_header, print_row, run_command, write_apart

STUDENTS, EXAMS, DEPARTMENTS, ROOMS = 50_000, 3000, 100, 100
WITH_SEATS = "--slots 45 --seats 7000"
WITH_ROOMS = "--slots slots.csv --rooms rooms.csv --exams exams.csv --costs back_to_back=5,mixed_lengths=10"
RUNS = {
    "Seats, first timetable": f"{WITH_SEATS} --target 1e18",
    "Seats, limit 10 s": WITH_SEATS,
    "Rooms, first timetable": f"{WITH_ROOMS} --target 1e18",
    "Rooms, limit 10 s": WITH_ROOMS,
    "Rooms, first timetable as a page": f"{WITH_ROOMS} --target 1e18 -o timetable.html",
    "Rooms, first timetable as a workbook": f"{WITH_ROOMS} --target 1e18 -o timetable.xlsx",
}


def enrolments(rng: np.random.Generator) -> list[str]:
    """Each student takes five exams of a department, of which some are popular, and one of any."""
    width = EXAMS // DEPARTMENTS
    popularity = 1 / np.arange(2, width + 2)
    lines = ["student,exam"]
    for student in range(STUDENTS):
        own = student % DEPARTMENTS * width + rng.choice(width, 5, False, popularity / popularity.sum())
        lines += [f"S{student},E{exam}" for exam in (*own, rng.integers(EXAMS))]
    return lines


def write_session(folder: Path) -> None:
    """The rooms have 30 to 300 seats, so the most popular exams are split."""
    rng = np.random.default_rng(0)
    days = [day for day in range(3, 22) if day % 7 not in (1, 2)]
    tables = {
        "enrolments": enrolments(rng),
        "slots": [
            "date,start,minutes",
            *(f"2027-05-{day:02},{hour}:00,180" for day in days for hour in (9, 13, 17)),
        ],
        "rooms": ["room,seats", *(f"R{room},{30 * 10 ** rng.random():.0f}" for room in range(ROOMS))],
        "exams": ["exam,minutes", *(f"E{exam},{rng.choice([90, 120, 180])}" for exam in range(EXAMS))],
    }
    for name, lines in tables.items():
        (folder / f"{name}.csv").write_text("\n".join(lines))


if __name__ == "__main__":
    compile_kernels("timetable")
    with tempfile.TemporaryDirectory() as folder:
        write_apart(write_session, Path(folder))
        print_header("Run", "Penalty", "Seconds", "Peak MB")
        for title, flags in RUNS.items():
            answer, seconds, megabytes = run_command(f"timetable enrolments.csv {flags}", Path(folder))
            print_row([title, f"{answer['value']:,}", f"{seconds:.1f}", megabytes])
