"""`kempe --version` says what a bug report needs."""

import platform
import re
import tomllib

import numba
from support import ROOT, run_kempe

import kempe
from kempe.cli.output import versions

FOR_CONTRIBUTORS = {"docs", "lint", "peers", "test"}


def names(requirements):
    return {re.match(r"[\w-]+", requirement)[0] for requirement in requirements}


def test_the_first_line_is_kempes_version_and_the_others_follow():
    done = run_kempe("--version")
    lines = done.stdout.splitlines()
    assert (done.returncode, done.stderr, lines[0]) == (0, "", f"kempe {kempe.__version__}")
    assert lines[1].startswith(f"Python {platform.python_version()}")
    assert platform.machine() in lines[2]
    assert f"numba {numba.__version__}" in lines


def test_no_dependency_is_imported_for_its_version():
    imported = set(run_kempe("--version", env={"PYTHONPROFILEIMPORTTIME": "1"}).stderr.split())
    assert {"highspy", "llvmlite", "matplotlib", "numba", "numpy", "scipy", "typer"} & imported == {"typer"}


def test_a_missing_package_is_said_to_be_missing(monkeypatch):
    monkeypatch.setattr(versions, "EXTRAS", {"plot": ("no-such-package",)})
    assert list(versions.version_report())[-1] == "extra plot: no-such-package not installed"


def test_every_dependency_and_every_users_extra_is_reported():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    assert set(versions.REQUIRED) == names(project["dependencies"]) | {"llvmlite"}
    extras = project["optional-dependencies"]
    for_users = {extra: names(extras[extra]) for extra in extras.keys() - FOR_CONTRIBUTORS}
    assert {extra: set(packages) for extra, packages in versions.EXTRAS.items()} == for_users
