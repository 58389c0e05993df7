"""A timetable's workbook, and its page in a real browser."""

import base64
import collections
import datetime
import json

import openpyxl
import pytest
from selenium.webdriver.common.by import By
from support import ROOT, run_kempe

SAMPLE = ROOT / "examples" / "session.xlsx"
MARKUP = ["<script>document.title='x'</script>", "</script><img src=x>", "=1+1", "{{ 7*7 }}", "<!--"]


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    folder = tmp_path_factory.mktemp("documents")
    outputs = [flag for suffix in ("xlsx", "html", "json", "csv") for flag in ("-o", f"a.{suffix}")]
    done = run_kempe("timetable", SAMPLE, "--steps", 2000, "--workers", 1, *outputs, cwd=folder)
    assert (done.returncode, done.stderr.count("warning")) == (0, 0), done.stderr
    return folder, json.loads((folder / "a.json").read_text()), done.stdout


def records(book, name):
    header, *rows = book[name].values
    return [dict(zip(header, row, strict=True)) for row in rows]


def searched(browser, query):
    box = browser.find_element(By.ID, "search")
    box.clear()
    box.send_keys(query)
    rows = browser.find_elements(By.CSS_SELECTOR, "#found tbody tr")
    return [[cell.text for cell in row.find_elements(By.TAG_NAME, "td")] for row in rows]


def test_the_sheets_agree_with_the_answer_and_the_enrolments(written):
    folder, answer, _ = written
    book = openpyxl.load_workbook(folder / "a.xlsx")
    assert book.sheetnames == ["Answer", "Timetable", "Rooms", "Students", "Worst off", "Penalty"]
    assert list(book["Answer"].values) == [("exam", "slot"), *answer["solution"].items()]
    by_date = records(book, "Timetable")
    moments = [(row["date"], row["start"]) for row in by_date]
    assert moments == sorted(moments)
    assert moments[0] == (datetime.datetime(2027, 5, 20), "09:30")
    assert next(row for row in by_date if row["exam"] == "MA101")["title"] == "Calculus"
    students = records(book, "Students")
    enrolled = list(openpyxl.load_workbook(SAMPLE)["Enrolments"].values)[1:]
    assert sorted((row["student"], row["exam"]) for row in students) == sorted(enrolled)
    seated = {(row["exam"], row["room"]): row["students"] for row in records(book, "Rooms")}
    assert collections.Counter((row["exam"], row["room"]) for row in students) == seated
    assert [seated["MA101", room] for room in answer["rooms"]["MA101"]] == answer["seated"]["MA101"]
    penalties = [row["penalty"] for row in records(book, "Worst off")]
    assert penalties == sorted(penalties, reverse=True) != []
    *parts, total = (row["penalty"] for row in records(book, "Penalty"))
    assert sum(parts) == total == answer["value"]


def test_the_summary_gives_each_part_of_the_penalty(written):
    _, answer, summary = written
    parts = [
        line.split(": ")[1].split()[0] for line in summary.splitlines() if " for " in line and line[0] == " "
    ]
    assert (len(parts), sum(int(part.replace(",", "")) for part in parts)) == (4, answer["value"])


@pytest.mark.parametrize("suffix", ["xlsx", "csv", "json"])
def test_each_answer_is_read_back_without_a_warning(written, suffix):
    folder, answer, _ = written
    done = run_kempe("verify", SAMPLE, f"a.{suffix}", "--problem", "timetable", "--strict", cwd=folder)
    assert (done.stdout, done.stderr) == (f"valid, with value {answer['value']}\n", "")


def test_an_edited_workbook_is_checked(written, tmp_path):
    folder, answer, _ = written
    book = openpyxl.load_workbook(folder / "a.xlsx")
    book["Answer"].cell(2 + list(answer["solution"]).index("MA102"), 2, answer["solution"]["MA101"])
    book["Rooms"]["A2"] = "Shed"
    book.save(tmp_path / "b.xlsx")
    done = run_kempe("verify", SAMPLE, tmp_path / "b.xlsx", "--problem", "timetable")
    assert "sheet 'Rooms', cell A2: there is no room 'Shed'" in done.stdout
    book["Rooms"]["A2"] = "Great Hall"
    book.save(tmp_path / "b.xlsx")
    done = run_kempe("verify", SAMPLE, tmp_path / "b.xlsx", "--problem", "timetable")
    assert done.returncode == 1
    for line in (
        "rules are broken\n  the exams 'MA101' and 'MA102' share",
        "\n  the rule 'MA101' before 'MA102'",
    ):
        assert line in done.stdout
    assert done.stderr == ""
    moved = book["Timetable"]["E2"].value
    book["Timetable"]["D2"] = "Tue pm"
    book.save(tmp_path / "b.xlsx")
    done = run_kempe("verify", SAMPLE, tmp_path / "b.xlsx", "--problem", "timetable")
    assert f"row 2: the exam {moved!r} has another slot here" in done.stderr


def test_a_bound_that_tells_nothing_is_left_out_of_the_summary(tmp_path):
    pairs = [f"e{exam} e{(exam + 1) % 61}\n" for exam in range(61)]  # An odd ring cannot alternate.
    (tmp_path / "a.stu").write_text("".join(pairs))
    flags = ["--slots", 7, "--penalties", "1,1,1,1,1", "--method", "annealing", "--steps", 100]
    done = run_kempe("timetable", "a.stu", *flags, "-o", "a.json", cwd=tmp_path)
    assert (json.loads((tmp_path / "a.json").read_text())["bound"], "bound" in done.stdout) == (0, False)


def test_a_colouring_has_no_page():
    done = run_kempe("color", ROOT / "examples" / "queens.col", "-o", "a.html")
    assert (done.returncode, "must end in .json, .csv or .xlsx" in done.stderr) == (2, True)


def test_the_page_has_the_grid_and_finds_students_and_exams(written, browser):
    folder, answer, _ = written
    browser.get((folder / "a.html").as_uri())
    rows = browser.find_elements(By.CSS_SELECTOR, "#grid tbody tr")
    cells = [(row.text[:3], cell.text) for row in rows for cell in row.find_elements(By.TAG_NAME, "td")]
    for exam, slot in answer["solution"].items():
        places = [f"{day} {('am', 'pm')[at % 2]}" for at, (day, text) in enumerate(cells) if exam in text]
        assert places == [slot]
    own = [
        row
        for row in records(openpyxl.load_workbook(folder / "a.xlsx"), "Students")
        if row["student"] == "S007"
    ]
    assert [row[2:] for row in searched(browser, "s007")] == [
        [row["exam"], row["title"], row["room"]] for row in own
    ]
    assert len(browser.find_elements(By.CSS_SELECTOR, "li.found")) == len(own)
    assert [row[2] for row in searched(browser, "calcul")] == ["MA101"]
    assert searched(browser, "S01") == []
    browser.find_element(By.CSS_SELECTOR, "#found button").click()
    assert browser.find_element(By.CSS_SELECTOR, "#found h2").text == "Student S010"
    assert (searched(browser, "zz"), browser.find_element(By.ID, "found").text) == (
        [],
        "No student or exam matches.",
    )
    assert browser.execute_script("return performance.getEntriesByType('resource').length") == 0
    assert browser.get_log("browser") == []


def test_the_printed_page_has_the_grid_or_what_was_found(written, browser):
    def shown():
        return [browser.find_element(By.ID, name).is_displayed() for name in ("search", "grid")]

    browser.get((written[0] / "a.html").as_uri())
    printed = base64.b64decode(
        browser.execute_cdp_cmd("Page.printToPDF", {"preferCSSPageSize": True})["data"]
    )
    assert printed.count(b"/Type /Page\n") == 1
    for query, expected in (("", [False, True]), ("S007", [False, False])):
        searched(browser, query)
        browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": "print"})
        assert shown() == expected
        browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": ""})


def test_markup_stays_text(tmp_path, browser):
    (tmp_path / "takes.json").write_text(json.dumps({MARKUP[1]: MARKUP}))
    (tmp_path / "slots.json").write_text(json.dumps(MARKUP))
    (tmp_path / "rooms.json").write_text(json.dumps({MARKUP[0]: 5}))
    (tmp_path / "exams.json").write_text(json.dumps({exam: {"title": exam} for exam in MARKUP}))
    tables = [flag for name in ("slots", "rooms", "exams") for flag in (f"--{name}", f"{name}.json")]
    done = run_kempe(
        "timetable", "takes.json", *tables, "--steps", 0, "-o", "a.html", "-o", "a.xlsx", cwd=tmp_path
    )
    assert done.returncode == 0, done.stderr
    browser.get((tmp_path / "a.html").as_uri())
    assert all(text in browser.find_element(By.ID, "grid").text for text in MARKUP)
    assert sorted(row[1] for row in searched(browser, MARKUP[1])[:5]) == sorted(MARKUP)
    assert (browser.title, browser.find_elements(By.TAG_NAME, "img")) == ("Exam timetable", [])
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)
