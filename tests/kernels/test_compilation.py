"""Kernels are compiled ahead from their inventory. If it is stale, run `python tests/inventory.py`."""

import json
import os
import re

import pytest
from support import ROOT, run_kempe, run_python

from kempe.compilation.inventory import usual_variants, variants
from kempe.compilation.signatures import described, restored
from kempe.machine import usable_cores
from kempe.problems.catalogue import PROBLEMS

CALLS = """
import instances, inventory
from kempe.kernels.cache import KernelCache
load = KernelCache.load_overload
def noting(cache, signature, context):
    print(inventory.key_of(cache.kernel_name, signature))
    return load(cache, signature, context)
KernelCache.load_overload = noting
for solve in instances.SOLVERS.values():
    solve(max_steps=20_000, workers=1)
"""
UNGUARDED = """
import kempe
from kempe.compilation import helper
start, helpers = helper._start_helper, []
helper._start_helper = lambda problem: helpers.append(start(problem)) or helpers[-1]
print(kempe.densest_subgraph([(1, 2), (2, 3)], 2).value, [process.poll() is not None for process in helpers])
"""


def test_the_inventory_has_every_kernel():
    source = ROOT / "src"
    kernels = {
        f"{'.'.join(path.relative_to(source).with_suffix('').parts)}:{name}"
        for path in source.rglob("*.py")
        for name in re.findall(r"(?m)^@kernel\ndef (\w+)", path.read_text("utf-8"))
    }
    assert {variant.kernel for variant in variants()} == kernels
    assert all(map(usual_variants, PROBLEMS))


def test_argument_types_survive_their_description():
    for variant in variants():
        assert [described(restored(each)) for each in variant.arguments] == variant.arguments


def test_the_solvers_call_no_kernel_with_other_types():
    done = run_python("-c", CALLS, cwd=ROOT / "tests")
    called = set(done.stdout.splitlines())
    assert len(called) > 40, done.stderr
    assert called <= {json.dumps([variant.kernel, variant.arguments]) for variant in variants()}


def test_nothing_is_compiled_after_the_command_compile():
    done = run_kempe("compile", "densest-subgraph")
    assert re.fullmatch(r"\d+ kernels in .*\n", done.stdout), done.stderr
    assert run_kempe("densest-subgraph", ROOT / "examples" / "queens.col", "-k", 9, "--time", 1).stderr == ""
    assert run_kempe("compile", "colour").returncode == 2


@pytest.mark.skipif(usable_cores() < 2, reason="one core has no helper")
def test_a_helper_needs_no_guard_and_ends_with_the_run(saved, tmp_path):
    done = run_python(saved(UNGUARDED, "script.py"), env={"NUMBA_CACHE_DIR": os.fspath(tmp_path)})
    assert (done.stdout, done.stderr) == ("1 [True]\n", "")
