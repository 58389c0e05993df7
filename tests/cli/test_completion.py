"""Shell completion, through the installed script and in a temporary home folder."""

import os
import shutil
import subprocess
import sysconfig

import pytest
from support import ROOT


@pytest.fixture
def home(tmp_path):
    (tmp_path / "home").mkdir()
    return tmp_path / "home"


@pytest.fixture
def in_shell(home, tmp_path):
    def run(shell, script, **variables):
        if not shutil.which(shell):
            pytest.skip(f"{shell} is not installed")
        environment = {
            "HOME": str(home),
            "PATH": os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]]),
            "PYTHONPATH": str(ROOT / "src"),
            **variables,
        }
        # A shell may replace itself with its last command, which then cannot tell which shell ran it.
        command = [shell, "-c", f"{script} && true"]
        done = subprocess.run(
            command, capture_output=True, text=True, env=environment, cwd=tmp_path, timeout=300
        )
        assert done.returncode == 0, done.stderr
        return done

    return run


@pytest.mark.parametrize(
    ("line", "offered"),
    [
        ("kempe co", ["color", "compile"]),
        ("kempe route streets.csv --ban", ["--banned-turns"]),
        ("kempe bench cl", ["clique"]),
        ("kempe methods to", ["tour"]),
        ("kempe compile color ro", ["route"]),
        ("kempe verify a b --problem ti", ["timetable"]),
        ("kempe --version ro", ["route"]),
        ("kempe color a --seed 1 --seed 2 --ti", ["--time"]),
        # If nothing is offered, the shell offers its files.
        ("kempe color exa", []),
        ("kempe color a -o exa", []),
    ],
)
def test_bash_completes_a_line_and_prints_nothing_else(in_shell, home, line, offered):
    script = (
        f'eval "$(kempe --show-completion && true)"; COMP_WORDS=({line}); COMP_CWORD={line.count(" ")};'
        ' _kempe_completion kempe; echo "${COMPREPLY[@]}"'
    )
    done = in_shell("bash", script)
    assert (done.stdout.split(), done.stderr) == (offered, "")
    assert not list(home.iterdir())


@pytest.mark.parametrize(
    ("shell", "script"),
    [
        ("bash", ".bash_completions/kempe.sh"),
        ("zsh", ".zfunc/_kempe"),
        ("fish", ".config/fish/completions/kempe.fish"),
    ],
)
def test_completion_is_installed_for_the_shell_that_asks(in_shell, home, shell, script):
    assert str(home / script) in in_shell(shell, "kempe --install-completion").stdout
    assert f"_KEMPE_COMPLETE=complete_{shell}" in (home / script).read_text()


def test_installing_keeps_the_users_settings(in_shell, home):
    (home / ".bashrc").write_text("alias k=kempe\n")
    in_shell("bash", "kempe --install-completion && kempe --install-completion")
    settings = (home / ".bashrc").read_text()
    assert settings.startswith("alias k=kempe\n")
    assert settings.count("kempe.sh") == 1


@pytest.mark.parametrize("shell", ["zsh", "fish"])
def test_a_flag_is_offered_with_its_help_and_without_the_slow_imports(in_shell, shell):
    done = in_shell(
        "bash",
        "kempe",
        _KEMPE_COMPLETE=f"complete_{shell}",
        _TYPER_COMPLETE_ARGS="kempe color a --see",
        _TYPER_COMPLETE_FISH_ACTION="get-args",
        PYTHONPROFILEIMPORTTIME="1",
    )
    assert "--seed" in done.stdout
    assert "The random seed." in done.stdout
    assert {"numba", "numpy", "scipy", "typer"} & set(done.stderr.split()) == {"typer"}
