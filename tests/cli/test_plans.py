"""The commands that plan exams, groups and channels, on the manual's samples."""

import csv
import json

import openpyxl
from support import ROOT, run_kempe

EXAMPLES = ROOT / "examples"


def test_a_timetable_is_summarised_written_and_verified(tmp_path):
    given = [EXAMPLES / "enrolments.csv", "--slots", EXAMPLES / "slots.csv", "--penalties", "3,1"]
    done = run_kempe("timetable", *given, "--steps", 20_000, "-o", tmp_path / "plan.xlsx")
    header, *rows = openpyxl.load_workbook(tmp_path / "plan.xlsx").active.values
    slots = dict(rows)
    assert (done.returncode, header, len(slots)) == (0, ("exam", "slot"), 16)
    takes = [row["exams"].split("; ") for row in csv.DictReader(given[0].read_text().splitlines())]
    hurried = sum(len({slots[exam][:3] for exam in exams}) < len(exams) for exams in takes)
    first_load = sum(slots[exam] == "Mon am" for exams in takes for exam in exams)
    assert f"back to back: {hurried} of 60 students" in done.stdout
    assert f"students in each slot:  Mon am: {first_load}  " in done.stdout
    checked = run_kempe("verify", given[0], tmp_path / "plan.xlsx", *given[1:], "--problem", "timetable")
    assert f"penalty: {checked.stdout.split()[-1]} " in done.stdout


def test_an_impossible_timetable_has_status_1():
    done = run_kempe("timetable", EXAMPLES / "enrolments.csv", "--slots", 4)
    assert done.returncode == 1
    assert "share students pairwise, and outnumber the 4 slots" in done.stderr


def test_an_experiment_knows_when_the_slots_have_changed(tmp_path):
    for seats in (40, 50):
        (tmp_path / "slots.csv").write_text("slot,seats\n" + "".join(f"s{at},{seats}\n" for at in range(9)))
        flags = ["--slots", "slots.csv", "--seeds", 1, "--steps", 100, "-o", "rows.jsonl"]
        assert (
            run_kempe("bench", "timetable", EXAMPLES / "enrolments.csv", *flags, cwd=tmp_path).returncode == 0
        )
    assert len((tmp_path / "rows.jsonl").read_text().splitlines()) == 2


def test_a_fixed_band_names_its_worst_pairs(tmp_path):
    (tmp_path / "masts.csv").write_text("from,to,separation\na,b,9\nb,c,5\n")
    done = run_kempe("k-bandwidth-color", tmp_path / "masts.csv", "-k", 4)
    assert done.returncode == 1
    assert "  a and b: short by 6, of a separation of 9\n  b and c: short by 2," in done.stdout


def test_the_usual_weights_are_asked_for_by_true(tmp_path):
    (tmp_path / "costs.csv").write_text(",a,b,c\na,0,5,9\nb,5,0,2.5\nc,9,2.5,0\n")
    done = run_kempe("k-color", tmp_path / "costs.csv", "-k", 2, "--edge-weight", "true", "--json")
    assert json.loads(done.stdout)["value"] == 2.5
