"""An exam timetable from an enrolment list. Give a file name to save a picture."""

import sys

import kempe

ENROLMENTS = [  # One student's exams a row.
    ["algebra", "physics", "computing"],
    ["algebra", "statistics", "economics"],
    ["physics", "chemistry", "biology"],
    ["biology", "statistics", "geography"],
    ["history", "french", "art"],
    ["history", "economics", "law", "geography"],
    ["computing", "music", "french"],
    ["art", "music"],
    ["chemistry", "algebra"],
    ["law", "french", "latin"],
    ["latin", "history", "drama"],
    ["drama", "music", "biology"],
    ["computing", "statistics", "design"],
    ["design", "art", "physics"],
]

clashes = kempe.Graph.from_groups(ENROLMENTS)
timetable = kempe.color(clashes, fixed={"algebra": 0}, allowed={"chemistry": [2, 3]}, balanced=True)

for exams in timetable.classes():
    print(f"slot {timetable.solution[exams[0]]}: {', '.join(map(str, exams))}")
if all(len({timetable.solution[exam] for exam in exams}) == len(exams) for exams in ENROLMENTS):
    print(f"no student has a clash, and at least {timetable.bound} slots are needed")
if sys.argv[1:]:
    kempe.plot.coloring(clashes, timetable).figure.savefig(sys.argv[1], dpi=80)
