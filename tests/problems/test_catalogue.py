"""Every problem is built alike, and all that takes its terms follows from one declaration."""

import inspect
import json
import shutil

import pytest
from support import ROOT, run_python
from surface import surface

import kempe
from kempe.problems.catalogue import FOLDERS, PROBLEMS, solver_of

SOURCE = ROOT / "src" / "kempe"


@pytest.mark.parametrize("folder", FOLDERS)
def test_every_problem_has_the_same_modules(folder):
    modules = {path.stem for path in (SOURCE / "problems" / folder).iterdir()}
    assert modules >= {"parameters", "instance", "check", "solve", "portfolio"}


def test_no_folder_is_crowded():
    assert max(len(list(path.parent.glob("*.py"))) for path in SOURCE.rglob("__init__.py")) <= 15


@pytest.mark.parametrize("terms", PROBLEMS.values())
def test_the_function_the_command_and_bench_take_the_declared_terms(terms):
    assert solver_of(terms.problem).parameters is terms
    _, *named, _ = inspect.signature(getattr(kempe, terms.function)).parameters.values()
    assert {each.name: each.default for each in named} == {
        name: inspect.Parameter.empty if term.required else term.default
        for name, term in terms.declared().items()
    }
    flags, commands = {flag.name for term in terms.declared().values() for flag in term.flags}, surface()
    assert flags <= commands[f"kempe {terms.problem}"].keys() & commands["kempe bench"].keys()


def test_a_folder_and_a_line_add_a_problem(tmp_path):
    """The copy of a problem under another name stands for a new one."""
    problems = (
        shutil.copytree(SOURCE, tmp_path / "kempe", ignore=shutil.ignore_patterns("*.pyc")) / "problems"
    )
    shutil.copytree(problems / "densest", problems / "teams", ignore=shutil.ignore_patterns("methods"))
    changes = {
        "catalogue.py": [('"tours",', '"tours", "teams",')],
        "teams/portfolio.py": [("from .methods", "from ..densest.methods")],
        "teams/parameters.py": [("densest-subgraph", "team"), ('"-k"', '"--size"')],
        "teams/solve.py": [
            ("DENSEST_SUBGRAPH", "TEAM"),
            ("densest-subgraph", "team"),
            (".methods", "..densest.methods"),
        ],
    }
    for name, replacements in changes.items():
        for old, new in replacements:
            (problems / name).write_text((problems / name).read_text().replace(old, new))
    (tmp_path / "g.csv").write_text("from,to\na,b\nb,c\nc,a\nc,d\n")

    def run(command):
        return run_python("-m", "kempe", *command.split(), cwd=tmp_path).stdout

    assert run("team g.csv --size 3 -o a.json --checkpoint run").splitlines()[1].startswith("edges: 3")
    assert run("verify g.csv a.json") == "valid, with value 3\n"
    run("bench team g.csv --size 2 --seeds 1 -o rows.jsonl")
    assert json.loads((tmp_path / "rows.jsonl").read_text())["value"] == 1
