"""Enrolments in every shape that an office keeps them in."""

import collections
import csv
import io
import json

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pytest
import scipy.sparse

import kempe
from kempe.inputs.enrolments.reader import read_enrolments
from kempe.inputs.hints import Hints
from kempe.inputs.ledger import keeping_ledger

TAKES = {
    "Ada": ["maths", "law", "art"],
    "Bo": ["law", "art"],
    "Cy": ["maths"],
    "Di": ["art", "music"],
    "Ed": ["law", "art"],
    "Flo": ["music", "maths"],
}
EXAMS = ["maths", "law", "art", "music"]
PAIRS = [(student, exam) for student, exams in TAKES.items() for exam in exams]
MARKS = [[int(exam in exams) for exam in EXAMS] for exams in TAKES.values()]
PADDED = [[student, *exams, None, None][:4] for student, exams in TAKES.items()]
LONG = pd.DataFrame(PAIRS, columns=["student", "exam"])
Enrolment = collections.namedtuple("Enrolment", ["exam", "student"])


def grid(yes, no):
    return [
        [student, *(yes if cell else no for cell in row)] for student, row in zip(TAKES, MARKS, strict=True)
    ]


TABLES = {
    "long": [["student", "exam"], *PAIRS],
    "repeats": [["student", "exam"], *PAIRS, *PAIRS[:3], ["student", "exam"], PAIRS[0]],
    "turned": [["Course code", "Room", "Student ID"], *([exam, "A1", student] for student, exam in PAIRS)],
    "namesakes": [["Name", "Student No", "Module"], *(["Kim", *pair] for pair in PAIRS)],
    "two names": [["First name", "Surname", "Exam"], *(["Kim", *pair] for pair in PAIRS)],
    "resits": [["student", "exam", "resit", "paid"], *([*pair, "no", "yes"] for pair in PAIRS)],
    "titled": [["Summer session"], [], ["student", "exam"], *PAIRS],
    "one known name": [["Matrikel", "Exam"], *PAIRS],
    "bare pairs": PAIRS,
    "wide": [["student", "exam 1", "exam 2", "exam 3"], *PADDED],
    "wide without students": [["exam1", "exam2", "exam3"], *TAKES.values()],
    "running on": [["student", "exams"], *([student, *exams] for student, exams in TAKES.items())],
    "bare rows": [[student, *exams] for student, exams in TAKES.items()],
    "bare exams": list(TAKES.values()),
    "semicolons": [["student", "exams"], *([student, "; ".join(exams)] for student, exams in TAKES.items())],
    "commas": [["student", "courses"], *([student, ", ".join(exams)] for student, exams in TAKES.items())],
    "printed lists": [["student", "exams"], *([student, str(exams)] for student, exams in TAKES.items())],
    "crosses": [["student", *EXAMS], *grid("x", "")],
    "ticks": [["", *EXAMS], *grid("\N{CHECK MARK}", "-")],
    "ones with totals": [["name", *EXAMS, "Total"], *([*row, sum(row[1:])] for row in grid(1, 0))],
    "grid with a year": [["id", "year", *EXAMS], *([row[0], 2026, *row[1:]] for row in grid("yes", "no"))],
    "turned grid": [["exam", *TAKES], *zip(EXAMS, *MARKS, strict=True)],
}
OBJECTS = {
    "mapping": TAKES,
    "sets": [set(exams) for exams in TAKES.values()],
    "lists": list(TAKES.values()),
    "values": TAKES.values(),
    "items": list(TAKES.items()),
    "pairs": PAIRS,
    "named tuples": [Enrolment(exam, student) for student, exam in PAIRS],
    "records": LONG.to_dict("records"),
    "columns": LONG.to_dict("list"),
    "rows under a header": [["student", "exam"], *map(list, PAIRS)],
    "array of pairs": np.array(PAIRS),
    "pandas": LONG,
    "indexed": LONG.set_index("student"),
    "series": LONG.set_index("student")["exam"],
    "series of lists": LONG.groupby("student")["exam"].agg(list),
    "crosstab": pd.crosstab(LONG["student"], LONG["exam"]),
    "booleans": pd.DataFrame(MARKS, index=list(TAKES), columns=EXAMS).astype(bool),
    "wide frame": pd.DataFrame(PADDED, columns=["student", "exam_1", "exam_2", "exam_3"]),
    "unnamed frame": pd.DataFrame([row[1:] for row in PADDED]),
    "polars": pl.DataFrame(LONG.to_dict("list")).lazy(),
    "polars lists": pl.DataFrame({"student": list(TAKES), "exams": list(TAKES.values())}),
}


def read(source, **hints):
    with keeping_ledger():
        exams, students, taken, _ = read_enrolments(source, Hints(**hints))
    return sorted(sorted(exams[exam] for exam in taken[students == student]) for student in set(students))


def saved(path, rows, delimiter=","):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    path.write_text(text.getvalue(), "utf-8")
    return path


EXPECTED = sorted(map(sorted, TAKES.values()))


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("shape", TABLES)
def test_a_table_in_text(tmp_path, shape, delimiter):
    assert read(saved(tmp_path / "enrolments.csv", TABLES[shape], delimiter)) == EXPECTED


@pytest.mark.parametrize("shape", TABLES)
def test_a_table_in_a_workbook(tmp_path, shape):
    book = openpyxl.Workbook()
    for row in TABLES[shape]:
        book.active.append(row)
    book.save(tmp_path / "enrolments.xlsx")
    assert read(tmp_path / "enrolments.xlsx") == EXPECTED


@pytest.mark.parametrize("shape", OBJECTS)
def test_an_object(shape):
    assert read(OBJECTS[shape]) == EXPECTED


@pytest.mark.parametrize("make", [list, np.array, scipy.sparse.csr_array])
def test_a_matrix_of_marks(make):
    assert read(make(MARKS)) == sorted(sorted(map(EXAMS.index, exams)) for exams in TAKES.values())


def test_json_and_toronto_files(tmp_path):
    (tmp_path / "a.json").write_text(json.dumps(TAKES))
    (tmp_path / "a.stu").write_text("0001 0002\n\n0003 0004\n")
    assert read(tmp_path / "a.json") == EXPECTED
    assert read(tmp_path / "a.stu") == [["0001", "0002"], ["0003", "0004"]]


def test_a_name_may_hold_a_comma(tmp_path):
    rows = [["student", "exam"], ["Ada", "Law, Ethics"], ["Ada", "art"], ["Bo", "art"]]
    assert read(saved(tmp_path / "a.csv", rows)) == [["Law, Ethics", "art"], ["art"]]


def test_students_and_exams_may_have_the_same_numbers(tmp_path):
    rows = [(1, 1), (1, 2), (2, 2), (2, 3)]
    assert read(saved(tmp_path / "a.csv", [("student", "exam"), *rows])) == [[1, 2], [2, 3]]
    assert read(rows, format="groups") == [[1, 2], [2, 3]]
    assert read(rows, format="toronto") == [[1], [1, 2], [2], [2, 3]]
    with pytest.warns(kempe.KempeWarning, match="first entry is read as a student"):
        assert read(rows) == [[1, 2], [2, 3]]


def test_merged_cells_are_read_with_a_warning(tmp_path):
    rows = [["student", "exam"], ["Ada", "law"], ["", "art"], ["Bo", "art"]]
    with pytest.warns(kempe.KempeWarning, match="line 3: a row without a student"):
        assert read(saved(tmp_path / "a.csv", rows)) == [["art"], ["art", "law"]]


def test_remarks_beside_a_grid_are_left_out_with_a_warning(tmp_path):
    rows = [
        ["student", *EXAMS, "state"],
        *([*row, "left" if row[0] == "Bo" else "here"] for row in grid("x", "")),
    ]
    with pytest.warns(kempe.KempeWarning, match="nothing reads column 'state'"):
        assert read(saved(tmp_path / "a.csv", rows)) == EXPECTED


def test_lists_of_codes_and_lines_in_a_cell(tmp_path):
    for cells in (["M1 L2", "L2"], ["M1\nL2", "L2;"]):
        rows = [["student", "exams"], *zip(["Ada", "Bo"], cells, strict=True)]
        assert read(saved(tmp_path / "a.csv", rows)) == [["L2"], ["L2", "M1"]]


def test_spelling():
    takes = {"Ada": ["Law", "art"], "Bo": ["law"]}
    with pytest.warns(kempe.KempeWarning, match="'Law' and 'law' are read as different"):
        assert read(takes) == [["Law", "art"], ["law"]]
    assert read(takes, spelling="loose") == [["Law"], ["Law", "art"]]


def test_columns_with_other_names_must_be_chosen(tmp_path):
    path = saved(
        tmp_path / "a.csv", [["Raum", "Fach", "Kennung"], *(["A1", exam, name] for name, exam in PAIRS)]
    )
    with pytest.raises(kempe.InputError, match="which of the columns Raum, Fach, Kennung"):
        read(path)
    assert read(path, columns=["Kennung", "Fach"]) == read(path, columns=[3, 2]) == EXPECTED


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([["student", "exam"]], "it lists no exams"),
        ([["student", "exam"], ["Ada", "#N/A"], ["Ada", "art"]], "line 2: #N/A is a spreadsheet's error"),
        ([["student", "exam"], ["", "law"], ["Ada", "art"]], "line 2: the student is missing"),
        ([["student", "exam"], ["Ada", "Law", "Ethics"], ["Ada", "art"]], "line 2: expected 2 fields"),
        ([["student", *EXAMS], *grid("x", ""), ["Gus", "x", "maybe"]], "line 8: 'maybe' is no mark"),
        ([["student", *EXAMS], *grid("x", ""), ["Gus", "maybe", "x"]], "line 8: 'maybe' is no mark"),
    ],
)
def test_a_faulty_table(tmp_path, rows, cause):
    with pytest.raises(kempe.InputError, match=cause):
        read(saved(tmp_path / "a.csv", rows))


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (nx.path_graph(3), "a graph does not tell"),
        (["maths", "law"], "enrolment 1 is not a collection of exams"),
        ({"Ada": [["law"]]}, "cannot be the name of an exam"),
        (7, "cannot use an object of type int as the enrolments"),
    ],
)
def test_a_faulty_object(source, cause):
    with pytest.raises(kempe.InputError, match=cause):
        read(source)
