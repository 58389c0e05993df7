"""Of a file with alternatives, the best answer is read."""

import openpyxl
import pandas as pd
import pytest

import kempe

PATH = [("a", "b"), ("b", "c")]
COLORINGS = "vertex,color,answer\na,0,1\nb,1,1\nc,0,1\na,0,2\nb,1,2\nc,2,2\n"


@pytest.mark.parametrize("load", [lambda path: path, pd.read_csv])
@pytest.mark.parametrize(
    ("problem", "text", "value"),
    [
        ("color", COLORINGS, 2),
        ("independent-set", "vertex,answer\na,1\nc,1\nb,2\n", 2),
        ("edge-color", "source,target,color,answer\na,b,0,1\nb,c,1,1\na,b,1,2\nb,c,0,2\n", 2),
        ("color", "vertex,answer\na,1\nb,2\nc,3\n", 3),  # Here it holds the colours.
    ],
)
def test_verify_reads_the_rows_of_the_first_answer(saved, load, problem, text, value):
    assert kempe.verify(PATH, load(saved(text, "a.csv")), problem) == kempe.Verdict(value)


def test_a_message_keeps_its_line(saved):
    assert "line 8" in kempe.verify(PATH, saved(COLORINGS + "x,0,1\n", "a.csv")).reason


def test_near_and_initial_read_the_first_answer(saved, read_near):
    path = saved(COLORINGS, "a.csv")
    earlier, report, warning = read_near("color", PATH, path)
    assert (earlier.solution, warning) == ({"a": 0, "b": 1, "c": 0}, "")
    assert "the rows whose answer is not 1 (alternatives)" in report
    assert kempe.color(PATH, initial=path, max_steps=1, workers=1).value == 2


def test_a_workbook_is_read_from_its_first_sheet(tmp_path):
    book = openpyxl.Workbook()
    book.active.title = "Answer"
    for row in [("exam", "slot"), ("a", 0), ("b", 1)]:
        book.active.append(row)
    for title in ("Changes", "Alternatives", "Alternative 2"):
        sheet = book.create_sheet(title)
        for row in [("exam", "slot", "room"), ("a", 1, "Shed"), ("b", 1, "Shed")]:
            sheet.append(row)
    book.save(tmp_path / "a.xlsx")
    verdict = kempe.verify([["a", "b"]], tmp_path / "a.xlsx", "timetable", slots=2, rooms={"Hall": 9})
    assert "Shed" not in verdict.reason
    assert kempe.verify([["a", "b"]], tmp_path / "a.xlsx", "timetable", slots=2)


def test_alternatives_in_json_are_ignored():
    answer = {
        "problem": "color",
        "solution": {"a": 0, "b": 1, "c": 0},
        "alternatives": [{"solution": {"x": 0}}],
    }
    assert kempe.verify(PATH, answer) == kempe.Verdict(2)


def test_a_side_table_keeps_all_its_rows(saved):
    fixed = saved("vertex,color,answer\na,3,1\nb,4,2\n", "fixed.csv")
    assert kempe.color(PATH, fixed=fixed, ignore="answer", max_steps=10, workers=1).solution["b"] == 4
