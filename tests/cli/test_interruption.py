"""Ctrl-C ends the command with status 130 and no traceback, wherever it falls."""

import os
import signal
import threading
import tomllib

import pytest
from support import ROOT, run_python

from kempe.kernels.jit import off_main_thread

pytestmark = pytest.mark.skipif(os.name != "posix", reason="sends signals")

PRELUDE = """
import os, signal, sys, time

def press():
    os.kill(os.getpid(), signal.SIGINT)
    time.sleep(200)

def press_and_raise_another_error():
    try:
        press()
    except KeyboardInterrupt:
        sys.excepthook(*sys.exc_info())
    raise ImportError("as an extension module does")

def press_in_a_destructor():
    type("Doomed", (), {"__del__": lambda _: press()})()
    while True:
        time.sleep(0.01)

def press_in_generated_code():
    exec("press()")

def on_import(module, action):
    sys.addaudithook(lambda event, details: event == "import" and details[0] == module and action())
"""
SCRIPT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["scripts"]["kempe"]
PRESSES = ("press", "press_and_raise_another_error", "press_in_a_destructor", "press_in_generated_code")


def run_script(entry, setup, *arguments, **options):
    module, function = entry.split(":")
    code = f"{PRELUDE}\n{setup}\nfrom {module} import {function}\n{function}()"
    return run_python("-c", code, *arguments, input="source,target\na,b\n", **options)


@pytest.mark.parametrize("press", PRESSES)
@pytest.mark.parametrize(("entry", "module"), [(SCRIPT, "typer"), ("kempe.cli.app:main", "numpy")])
def test_a_press_during_an_import(entry, module, press):
    done = run_script(entry, f"on_import({module!r}, {press})", "color", "-")
    assert (done.returncode, done.stderr) == (130, "")


def test_a_press_before_the_handler_is_imported():
    done = run_script(SCRIPT, "on_import('kempe.cli.interruption', press)", "--version")
    assert (done.returncode, done.stderr) == (130, "")


def test_a_press_in_generated_code_under_dash_m(tmp_path):
    (tmp_path / "sitecustomize.py").write_text(f"{PRELUDE}\non_import('typer', press_in_generated_code)")
    done = run_python("-m", "kempe", "--version", env={"PYTHONPATH": str(tmp_path)})
    assert (done.returncode, done.stderr) == (130, "")


def test_a_press_while_the_compiler_calls_back(tmp_path):
    setup = (
        "from numba.core.codegen import JITCodeLibrary\n"
        "JITCodeLibrary._object_compiled_hook = lambda *_: press()"
    )
    done = run_script(SCRIPT, setup, "color", "-", "--quiet", env={"NUMBA_CACHE_DIR": str(tmp_path)})
    assert (done.returncode, done.stderr) == (130, "")


def test_the_processes_of_an_experiment_do_not_see_a_press_as_they_start(saved, tmp_path):
    saved("source,target\na,b\n", "g.csv")
    saved(
        "import os, signal, sys\nif '--multiprocessing-fork' in sys.argv:\n"
        "    signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "    os.kill(os.getpid(), signal.SIGINT)\n",
        "sitecustomize.py",
    )
    command = ["bench", "color", "g.csv", "--seeds", 1, "--jobs", 1, "-o", "rows.csv"]
    done = run_python("-m", "kempe", *command, cwd=tmp_path, env={"PYTHONPATH": str(tmp_path)})
    assert (done.returncode, done.stderr) == (0, "")


def test_a_press_reaches_the_caller_and_leaves_the_compilation_whole():
    may_finish, finished = threading.Event(), threading.Event()

    def compile_kernel():
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
        may_finish.wait(60)
        finished.set()

    try:
        with pytest.raises(KeyboardInterrupt):
            off_main_thread(compile_kernel)()
    finally:
        may_finish.set()
    assert finished.wait(60)


def test_a_failure_to_compile_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        off_main_thread(divmod)(1, 0)
