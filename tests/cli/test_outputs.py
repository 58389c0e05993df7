"""Every output is written, and none replaces an input or another output."""

import json
import os

import pytest
from support import run_kempe, run_python

PAIRS = "source,target\na,b\nb,c\n"
FILES = {
    "g.csv": PAIRS,
    "exams.csv": "student,exam\n1,art\n1,law\n",
    "in.csv": "slot\nMon\nTue\n",
    "in.svg": "vertex,color\na,0\nb,1\nc,0\n",
    "empty.csv": "",
    "maps/distances.csv": PAIRS,
    "maps/report.md": PAIRS,
    "maps/run-times-1.png": PAIRS,
}


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "maps").mkdir()
    for name, content in FILES.items():
        (tmp_path / name).write_text(content)
    return tmp_path


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_every_output_is_written_in_its_own_format(tmp_path):
    cities = "city,lon,lat\na,0,0\nb,2,0\nc,1,1\n"
    flags = "-o a.gpx -o a.xlsx --output a.json -o -"
    done = run_kempe("tour", "-", *flags.split(), input=cities, cwd=tmp_path)
    assert "written to a.gpx, a.xlsx and a.json" in done.stderr
    assert "warning" not in done.stderr
    assert len(done.stdout.splitlines()) == 4
    assert "<gpx" in (tmp_path / "a.gpx").read_text()
    assert (tmp_path / "a.xlsx").read_bytes().startswith(b"PK")
    assert json.loads((tmp_path / "a.json").read_text())["problem"] == "tour"


def test_an_output_that_fails_does_not_cost_the_others(folder):
    code = (
        "import os, sys\nfrom kempe.__main__ import main\n"
        "def fail(event, details):\n"
        "    if event == 'os.rename' and str(details[1]).endswith('a.csv'):\n"
        "        raise OSError('the disk is full')\n"
        "sys.addaudithook(fail)\nmain()"
    )
    done = run_python("-c", code, "color", "g.csv", "-o", "a.csv", "-o", "b.json", cwd=folder)
    assert (done.returncode, "a.csv: cannot be written" in done.stderr) == (2, True)
    assert json.loads(done.stdout) == {**json.loads((folder / "b.json").read_text()), "warnings": []}


def test_an_experiment_fills_every_file_and_repeats_no_run(folder):
    command = ["bench", "color", "g.csv", "--jobs", 1]
    run_kempe(*command, "--seeds", 1, "-o", "a.jsonl", cwd=folder)
    first = (folder / "a.jsonl").read_text()
    done = run_kempe(*command, "--seeds", 2, "-o", "b.jsonl", "-o", "a.jsonl", cwd=folder)
    assert (done.returncode, done.stderr) == (0, "")
    rows = (folder / "b.jsonl").read_text()
    assert rows == (folder / "a.jsonl").read_text()
    assert (rows.startswith(first), rows.count("\n")) == (True, 2)


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("color g.csv -o a.txt -o a.csv", "a.txt: the output's name must end in"),
        ("color g.csv -o a.csv -o none/a.csv", "cannot be written"),
        ("color g.csv -o - -o -", "more than once"),
        ("color g.csv -o a.csv -o maps/../a.csv", "the output would overwrite another output, a.csv"),
        ("color g.csv -o a.csv -o none/../g.csv", "the output would overwrite the input, g.csv"),
        ("color g.csv --checkpoint a.json -o a.json", "the output would overwrite the checkpoint"),
        ("color g.csv --checkpoint a.svg --plot a.svg", "the picture would overwrite the checkpoint"),
        ("color g.csv --initial in.svg --plot in.svg", "the picture would overwrite the initial answer"),
        ("color g.csv --fixed in.svg --plot in.svg", "the picture would overwrite the file of --fixed"),
        ("color g.csv --fixed in.csv --initial in.csv -o in.csv", "the file of --fixed"),
        ("clique g.csv --weights in.csv -o in.csv", "the file of --weights"),
        ("clique g.csv --exclude empty.csv --checkpoint empty.csv", "the checkpoint would overwrite"),
        ("timetable exams.csv --slots in.csv -o in.csv", "the output would overwrite the file of --slots"),
        ("bench color g.csv empty.csv -o empty.csv", "the output would overwrite an instance"),
        ("bench color g.csv --targets in.csv -o in.csv", "the file of --targets"),
        ("bench color g.csv -o a.csv -o ./a.csv", "another output"),
        ("bench color g.csv -o a.csv --report a.csv", "the report would overwrite another output"),
        ("bench color maps/report.md -o a.csv --report maps", "the report would overwrite an instance"),
        ("bench color g.csv --fixed maps/run-times-1.png -o a.csv --report maps", "the file of --fixed"),
        ("landscape maps/distances.csv -k 2 -o maps", "the output would overwrite the input"),
        ("landscape g.csv -k 2 -o maps -o maps/.", "another output"),
    ],
)
def test_a_bad_output_is_refused_before_anything_is_written(folder, command, message):
    before = contents(folder)
    done = run_kempe(*command.split(), cwd=folder)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
    assert contents(folder) == before


@pytest.mark.skipif(os.name != "posix", reason="makes links")
@pytest.mark.parametrize("link", [os.link, os.symlink])
def test_a_link_to_a_side_file_is_no_output(folder, link):
    link(folder / "in.csv", folder / "out.csv")
    done = run_kempe("timetable", "exams.csv", "--slots", "in.csv", "-o", "out.csv", cwd=folder)
    assert (done.returncode, (folder / "out.csv").read_text()) == (2, FILES["in.csv"])


def test_the_file_behind_standard_input_is_no_output(folder):
    with (folder / "g.csv").open() as stream:
        done = run_kempe("color", "-", "-o", "g.csv", stdin=stream, cwd=folder)
    assert (done.returncode, (folder / "g.csv").read_text()) == (2, PAIRS)


def test_an_answer_may_replace_its_start(folder):
    (folder / "a.json").write_text('{"a": 0, "b": 1, "c": 2}')
    done = run_kempe("color", "g.csv", "--initial", "a.json", "-o", "a.json", cwd=folder)
    assert (done.returncode, json.loads((folder / "a.json").read_text())["value"]) == (0, 2)
