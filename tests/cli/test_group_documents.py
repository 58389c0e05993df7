"""A plan of groups as a workbook, a page and a picture."""

import csv
import itertools
import json

import openpyxl
import pytest
from matplotlib import pyplot
from selenium.webdriver.common.by import By
from support import ROOT, run_kempe

import kempe

EXAMPLES = ROOT / "examples"
CLASSES = [
    EXAMPLES / "pupils.csv",
    "--groups",
    3,
    "--likes",
    "friends",
    "--balance",
    "gender,reading",
    "--balance",
    "support",
]


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    folder = tmp_path_factory.mktemp("groups")
    done = run_kempe(
        "group", *CLASSES, "--steps", 50_000, "-o", "a.xlsx", "-o", "a.html", "-o", "a.json", cwd=folder
    )
    assert (done.returncode, done.stderr.count("warning")) == (0, 0), done.stderr
    return folder, json.loads((folder / "a.json").read_text()), done.stdout


def test_the_workbook_and_the_summary_agree_with_the_answer(written):
    folder, answer, summary = written
    group_of, book = answer["solution"], openpyxl.load_workbook(folder / "a.xlsx")
    pupils = list(csv.DictReader((EXAMPLES / "pupils.csv").read_text().splitlines()))
    assert book.sheetnames == ["Answer", "By group", "By name", "Totals", "Unmet wishes"]
    rows = sorted(
        (own["name"], group_of[own["name"]], own["gender"], int(own["reading"]), own["support"])
        for own in pupils
    )
    assert list(book["By name"].values) == [("person", "group", "gender", "reading", "support"), *rows]
    totals = dict(zip(*list(book["Totals"].values)[:2], strict=True))
    first = [row for row in rows if row[1] == 1]
    assert totals["mean reading"] == pytest.approx(sum(row[3] for row in first) / 20)
    assert totals["gender: girl"] == sum(row[2] == "girl" for row in first)
    split = {
        (own["name"], "likes", friend, 1)
        for own in pupils
        for friend in own["friends"].split("; ")
        if group_of[friend] != group_of[own["name"]]
    }
    assert set(list(book["Unmet wishes"].values)[1:]) == split
    assert f"\n  likes split: {len(split)}\n  imbalance of reading: " in summary
    done = run_kempe(
        "verify", CLASSES[0], "a.xlsx", "--problem", "group", *CLASSES[1:], "--strict", cwd=folder
    )
    assert done.stdout == f"valid, with value {answer['value']}\n"


def test_the_page_has_a_card_for_each_group(written, browser):
    folder, answer, _ = written
    browser.get((folder / "a.html").as_uri())
    cards = enumerate(browser.find_elements(By.CSS_SELECTOR, ".card ul"), 1)
    assert {name: group for group, card in cards for name in card.text.splitlines()} == answer["solution"]
    headings = [heading.text for heading in browser.find_elements(By.TAG_NAME, "h2")]
    assert headings == ["By name", "Totals", "Wishes that are not met"]
    assert browser.get_log("browser") == []


def test_markup_stays_text(tmp_path, browser):
    names = ["<img src=x>", "{{ 7*7 }}", "</li><b>", "=1+1"]
    (tmp_path / "people.json").write_text(json.dumps([{"name": name, "<i>": name} for name in names]))
    done = run_kempe(
        "group", "people.json", "--groups", "<u>,&amp;", "--rounds", 4, "-o", "a.html", cwd=tmp_path
    )
    assert done.returncode == 0, done.stderr
    browser.get((tmp_path / "a.html").as_uri())
    assert all(
        text in browser.find_element(By.TAG_NAME, "main").text for text in (*names, "<u>", "&amp;", "<i>")
    )
    assert browser.find_elements(By.CSS_SELECTOR, "img, b, u, i") == []


def test_120_names_can_be_read_in_the_picture():
    result = kempe.group(EXAMPLES / "wedding.csv", EXAMPLES / "tables.csv", together="party", max_steps=1000)
    pyplot.switch_backend("agg")
    ax = kempe.plot.groups(result)
    ax.figure.draw_without_rendering()
    boxes = [text.get_window_extent() for text in ax.texts]
    pyplot.close(ax.figure)
    assert {text.get_text() for text in ax.texts} >= set(result.solution)
    assert not any(one.overlaps(other) for one, other in itertools.combinations(boxes, 2))


def test_an_experiment_takes_columns_for_files(tmp_path):
    rules = ["--fixed", "fixed", "--together", "party", "--groups", EXAMPLES / "tables.csv"]
    flags = [*rules, "--seeds", 1, "--steps", 100]
    done = run_kempe("bench", "group", EXAMPLES / "wedding.csv", *flags, "-o", "rows.jsonl", cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    assert json.loads((tmp_path / "rows.jsonl").read_text())["value"] > 0
