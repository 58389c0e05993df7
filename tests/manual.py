"""Follows a page of the manual as a reader would."""

import re
import shlex
import shutil

from support import ROOT, run_kempe, run_python

BLOCK = re.compile(r"```(\w+)\n(.*?)```", re.DOTALL)
BREAK = "--- the next block ---\n"


def follow(page, folder):
    """Run its commands and code beside a copy of the examples. Yield each output shown, with the real one."""
    shutil.copytree(ROOT / "examples", folder / "examples")
    blocks = BLOCK.findall(page.read_text("utf-8"))
    script = f"print({BREAK!r}, end='')\n".join(code for kind, code in blocks if kind == "python")
    done = run_python("-c", script, cwd=folder, env={"MPLBACKEND": "agg"})
    assert (done.returncode, "KempeWarning" in done.stderr) == (0, False), done.stderr
    printed, latest = iter(done.stdout.split(BREAK)), None
    for kind, content in blocks:
        if kind == "python":
            latest = next(printed)
        elif kind == "sh":
            latest = "".join(_run(line, folder) for line in content.splitlines() if line.startswith("kempe "))
        elif kind == "text":
            yield content, latest


def _run(line, folder):
    arguments = shlex.split(line)[1:]
    done = run_kempe(*arguments, cwd=folder)
    may_fall_short = arguments[0].startswith("k-")
    assert done.returncode <= may_fall_short, done.stderr
    assert not re.search("warning|error|Traceback", done.stderr), done.stderr
    return done.stdout
