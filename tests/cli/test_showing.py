"""The command prints a small answer, and draws any."""

import json
import xml.etree.ElementTree as ET

import pytest
from support import run_kempe, run_python

from kempe.outputs.outlines import lines_of
from kempe.plot.answers import DRAWINGS
from kempe.problems.catalogue import PROBLEMS

PAIRS = "source,target\na,b\nb,c\n"
CASES = {
    "color": (PAIRS, "", "colour 1: b"),
    "k-color": (PAIRS, "-k 1", "colour 0: a, b, c"),
    "sum-color": (PAIRS, "", "colour 2: b"),
    "star-color": ("source,target\na,b\n", "", "colour 1: b"),
    "edge-color": ("source,target\na,b\n", "", "colour 0: (a, b)"),
    "bandwidth-color": ("from,to,separation\na,a,3\n", "", "a: 1"),
    "k-bandwidth-color": ("from,to,separation\na,a,3\n", "-k 1", "a: 1"),
    "timetable": ("student,exam\n1,art\n2,law\n", "--slots 1", "slot 0: art, law"),
    "group": ("name\nAnn Lee\nBo\n", "--groups 1", "group 1: Ann Lee, Bo"),
    "clique": (PAIRS + "c,a\n", "", "vertices: a, b, c"),
    "independent-set": (PAIRS, "", "vertices: a, c"),
    "vertex-cover": (PAIRS, "", "vertices: b"),
    "densest-subgraph": (PAIRS, "-k 3", "vertices: a, b, c"),
    "route": ("from,to,cost\na,b,2\n", "--depot a", "trip 1 (cost 4): a, b, a"),
    "tour": ("city,x,y\na,0,0\nb,2,0\nc,1,0\n", "--start a --open", "in order: a, c, b"),
}


@pytest.mark.parametrize("command", PROBLEMS)
def test_every_command_prints_and_draws_its_answer(command, tmp_path):
    content, flags, line = CASES[command]
    done = run_kempe(command, "-", *flags.split(), "--plot", "answer.svg", input=content, cwd=tmp_path)
    assert {line, "drawn in answer.svg"} <= set(done.stdout.splitlines()), done.stdout + done.stderr
    assert "proven optimal" in "".join(ET.parse(tmp_path / "answer.svg").getroot().itertext())
    assert DRAWINGS.keys() == PROBLEMS.keys()


def test_a_large_answer_is_one_line_of_advice(saved):
    done = run_kempe("color", saved("p edge 400 1\ne 1 2\n"))
    assert done.stdout.splitlines()[3:] == [
        "the answer is too long to show: add -o FILE to save it, or -o - to print it"
    ]


def test_labels_stay_apart_and_away_from_the_terminal():
    assert lines_of([("x\n", ["Lee, Ann", "", "\x1b[2J", "two words"])]) == [
        r"x\n: 'Lee, Ann', '', \x1b[2J, two words"
    ]
    lines = lines_of([("x", range(100, 160))])
    assert (len(lines), max(map(len, lines)) <= 100, " ".join(lines).count(",")) == (4, True, 59)


@pytest.mark.parametrize(("suffix", "start"), [("PNG", b"\x89PNG"), ("pdf", b"%PDF")])
def test_a_picture_beside_json_leaves_the_output_clean(saved, tmp_path, suffix, start):
    done = run_kempe("color", saved("source,target\n東,西\n"), "--json", "--plot", tmp_path / f"a.{suffix}")
    assert (json.loads(done.stdout)["value"], (tmp_path / f"a.{suffix}").read_bytes()[:4]) == (2, start)
    assert done.stderr.count("warning") == 1
    assert "the font lacks" in done.stderr


@pytest.mark.parametrize(
    ("name", "cause"),
    [("a.gif", ".png, .svg or .pdf"), ("none/a.png", "none/a.png"), ("in.svg", "overwrite the input")],
)
def test_a_picture_that_cannot_be_saved_is_refused_before_the_search(saved, tmp_path, name, cause):
    done = run_kempe("color", saved(PAIRS, "in.svg"), "--plot", tmp_path / name)
    assert (done.returncode, done.stdout, cause in done.stderr) == (2, "", True)


def patched(code, *arguments):
    return run_python("-c", f"import sys; {code}; from kempe.cli.app import main; main()", *arguments)


def test_without_matplotlib_it_says_what_to_install(saved, tmp_path):
    done = patched("sys.modules['matplotlib'] = None", "color", saved(PAIRS), "--plot", tmp_path / "a.png")
    assert (done.returncode, done.stdout, "kempe[plot]" in done.stderr) == (2, "", True)


def test_a_picture_that_fails_does_not_cost_the_answer(saved, tmp_path):
    full = "from unittest import mock; mock.patch('os.fsync', side_effect=OSError(28, 'disk full')).start()"
    done = patched(full, "color", saved(PAIRS), "--plot", tmp_path / "a.png")
    assert (done.returncode, "colour 1: b" in done.stdout, "drawn" in done.stdout) == (2, True, False)


@pytest.mark.parametrize(
    ("command", "content"),
    [
        ("tour", "city,x,y\n東京,0,0\nb,2,0\nc,1,1\n"),
        ("independent-set", "source,target\n東京,b\nb,c\n"),
        ("edge-color", "source,target\n東京,b\nb,c\n"),
    ],
)
def test_labels_are_text_in_an_svg_file(saved, tmp_path, command, content):
    done = run_kempe(command, saved(content), "-q", "--plot", tmp_path / "a.svg")
    assert (done.returncode, done.stderr) == (0, "")
    assert "東京" in [text.text for text in ET.parse(tmp_path / "a.svg").findall(".//{*}text")]
