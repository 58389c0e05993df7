import contextlib
import json
import shutil

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from support import DAMAGE, ROOT, damaged, examples, run_kempe, write_dimacs

import kempe
from kempe.bench.report import Experiment, table
from kempe.bench.rows import Outcome, Row, RowFile, Trial
from kempe.bench.statistics import RunTimes, friedman

STORED = ROOT / "tests" / "stored"
ROWS = [
    Row(
        Trial(
            "clique",
            '=é, "a".col',
            "sha256:01",
            '{"weight": true}',
            "dls-mc:penalty_delay=2",
            0,
            1.5,
            None,
            7.5,
            1,
        ),
        Outcome(7.5, 9, "target", 0.25, 100, 0.125, 90),
    ),
    Row(
        Trial("clique", "007", "sha256:02", "{}", "auto", 1, None, 2**60 + 1, None, 2),
        Outcome(None, None, "no answer", 0, 5, None, None),
    ),
]


@pytest.mark.parametrize("name", ["rows.csv", "rows.jsonl"])
def test_stored_rows_open_and_a_torn_one_is_dropped(tmp_path, name):
    path = shutil.copy(STORED / name, tmp_path / name)
    assert RowFile(path).rows == ROWS
    path.write_bytes(path.read_bytes()[:-15])
    RowFile(path).add(ROWS[1])
    assert RowFile(path).rows == ROWS
    one, other = RowFile(path), RowFile(path)
    one.add(ROWS[0])
    other.add(ROWS[1])
    assert RowFile(path).rows == ROWS * 2


@pytest.mark.parametrize("name", ["rows.csv", "rows.jsonl"])
@examples(150)
@given(damage=DAMAGE)
def test_damaged_rows_are_read_or_refused_but_never_changed(tmp_path, name, damage):
    (tmp_path / name).write_bytes(content := damaged((STORED / name).read_bytes(), damage))
    with contextlib.suppress(kempe.InputError):
        assert len(RowFile(tmp_path / name).rows) <= 2
    assert (tmp_path / name).read_bytes() == content


def test_an_experiment_resumes_and_reports(tmp_path):
    graphs = [
        write_dimacs(tmp_path / f"g{seed}.col", nx.gnp_random_graph(70, 0.5, seed)) for seed in range(2)
    ]
    (tmp_path / "targets.csv").write_text("instance,target\ng0.col,13\ng1.col,13\n")
    rows, methods = tmp_path / "rows.csv", ["--method", "tabucol:tenure_factor=0.7", "--method", "dsatur"]
    command = [
        "bench",
        "color",
        *graphs,
        *methods,
        "--steps",
        20_000,
        "--targets",
        tmp_path / "targets.csv",
        "-o",
        rows,
    ]
    assert run_kempe(*command, "--seeds", 2).returncode == 0
    first = rows.read_bytes()
    report = run_kempe(*command, "--seeds", 6, "--report", tmp_path / "report").stdout
    assert rows.read_bytes().startswith(first)
    assert len({row.trial for row in RowFile(rows).rows}) == len(RowFile(rows).rows) == 24
    assert "tenure_factor=0.7 | 6 of 6 |" in report
    assert "| Mean rank |" in report
    assert {path.name for path in (tmp_path / "report").iterdir()} >= {
        "report.md",
        "ranks.png",
        "run-times-1.png",
    }


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["k-color"], "needs -k"),
        (["tour", "-k", 3], "takes no -k"),
        (["color", "--method", "head:cycle=0"], "cycle must be"),
    ],
)
def test_a_wrong_design_is_refused_before_any_run(tmp_path, arguments, message):
    done = run_kempe("bench", *arguments, ROOT / "examples" / "queens.col", "-o", tmp_path / "rows.csv")
    assert (done.returncode, message in done.stderr, list(tmp_path.iterdir())) == (2, True, [])


@pytest.mark.parametrize(
    ("problem", "text", "flags"),
    [
        ("bandwidth-color", "p band 2 1\ne 1 2 6\n", []),
        ("route", "from,to,cost\na,b,3.5\n", ["--depot", "a"]),
        ("tour", "0 0\n0 3.5\n", []),
    ],
)
def test_problems_with_readers_of_their_own(tmp_path, problem, text, flags):
    (tmp_path / "instance").write_text(text)
    done = run_kempe(
        "bench", problem, tmp_path / "instance", *flags, "--seeds", 1, "-o", tmp_path / "rows.jsonl"
    )
    assert "| 1 of 1 | 7 | 7 |" in done.stdout


def test_the_exponential_fit_allows_for_runs_that_were_stopped():
    seconds = np.random.default_rng(0).exponential(3, 2000)
    times = RunTimes(seconds[seconds < 4].tolist(), [4] * np.count_nonzero(seconds >= 4))
    assert times.mean == pytest.approx(3, rel=0.06)
    assert times.fit > 0.05 > RunTimes(np.linspace(2, 3, 50).tolist(), []).fit
    assert RunTimes([1, 3, 11], []).speed_up(4) == 2.5


def test_friedmans_ranks():
    ranking = friedman(np.array([[1, 2, 3], [1, 3, 2], [1, 2, 3], [2, 1, 3.0]]))
    assert ranking.mean_ranks.tolist() == [1.25, 2, 2.75]
    assert ranking.p_value == pytest.approx(
        np.exp(-4.5 / 2)
    )  # Chi-squared of 4.5, on two degrees of freedom.
    assert ranking.margin == pytest.approx(2.4469 * np.sqrt(2 * (4 * 56 - 210) / 6) / 8, rel=1e-4)
    assert friedman(np.full((3, 2), 1.5)).p_value == 1


def test_a_maximum_is_the_best_and_names_stay_text():
    worse = Row(ROWS[0].trial._replace(seed=1), ROWS[0].outcome._replace(value=6.5))
    assert "| 1 of 2 | 7.5 | 7 |" in Experiment([ROWS[0], worse, ROWS[1]]).markdown()
    assert table(["a"], [["<b>|_x_\n"]]).endswith(r"| \<b\>\|\_x\_  |")


def test_side_files_reach_the_runs_and_tell_instances_apart(tmp_path):
    (tmp_path / "g.csv").write_text("from,to\na,b\nb,c\n")
    command = ["bench", "color", "g.csv", "--fixed", "fixed.csv", "--seeds", 1, "-o", "rows.jsonl"]
    for last_color in (0, 1):
        (tmp_path / "fixed.csv").write_text(f"vertex,color\na,0\nc,{last_color}\n")
        assert run_kempe(*command, cwd=tmp_path).returncode == 0
    assert [json.loads(row)["value"] for row in (tmp_path / "rows.jsonl").read_text().splitlines()] == [2, 3]
