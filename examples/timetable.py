"""An exam timetable from an office's files. Give a file name to save a picture."""

import sys
from pathlib import Path

import kempe

ENROLMENTS, SLOTS = (Path(__file__).with_name(name) for name in ("enrolments.csv", "slots.csv"))

result = kempe.timetable(
    ENROLMENTS, SLOTS, fixed={"algebra": "Mon am"}, allowed={"chemistry": ["Tue am", "Tue pm"]}, patience=0.5
)

for exams in result.classes():
    print(f"{result.solution[exams[0]]}: {', '.join(map(str, exams))}")
print(f"penalty {result.value}, and no student has a clash")
if sys.argv[1:]:
    kempe.plot.timetable(ENROLMENTS, result, slots=SLOTS).figure.savefig(sys.argv[1], dpi=80)
