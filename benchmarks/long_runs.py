"""Kills a checkpointed run at random moments, and then watches the memory of a long one."""

import random
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from common import path_of

import kempe

KILLS, MINUTES = 100, 20


def start(name: str, checkpoint: Path, seconds: float) -> subprocess.Popen[bytes]:
    options = ["--checkpoint", str(checkpoint), "--time", str(seconds)]
    command = "tour" if path_of(name).name.endswith((".tsp", ".tsp.gz")) else "color"
    return subprocess.Popen([sys.executable, "-m", "kempe", command, path_of(name), *options])


def kill_often(checkpoint: Path) -> None:
    """A large tour improves all the time, so the kills fall among many saves."""
    values = [kempe.tour(path_of("fnl4461"), checkpoint=checkpoint, max_steps=0).value]
    for _ in range(KILLS):
        process, saved_at = start("fnl4461", checkpoint, 100), checkpoint.stat().st_mtime_ns
        while checkpoint.stat().st_mtime_ns == saved_at:
            time.sleep(0.002)
        time.sleep(random.uniform(0, 0.25))
        process.kill()
        process.wait()
        values.append(kempe.tour(path_of("fnl4461"), checkpoint=checkpoint, max_steps=0).value)
    print(
        f"{KILLS} kills: it always opened; never worse: {values == sorted(values, reverse=True)}", flush=True
    )


def watch_memory(checkpoint: Path) -> None:
    process = start("DSJC500.5", checkpoint, 60 * MINUTES + 5)
    for minute in range(1, MINUTES + 1):
        time.sleep(60)
        resident = re.findall(r"VmRSS:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())[0]
        print(f"minute {minute}: {int(resident) // 1024} MB", flush=True)
    process.wait()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        kill_often(Path(folder, "tour"))
        watch_memory(Path(folder, "color"))
