"""The benchmarks are too slow to run here, but what they import from each other and from Kempe must exist."""

import ast
import importlib
import re
import sys

import pytest
from support import ROOT

SCRIPTS = {path.stem: path for path in sorted((ROOT / "benchmarks").glob("*.py"))}
PROJECT = (ROOT / "pyproject.toml").read_text().replace("-", "_").lower()


@pytest.mark.parametrize("name", SCRIPTS)
def test_a_benchmark_imports_what_exists(name):
    for node in ast.walk(ast.parse(SCRIPTS[name].read_text("utf-8"))):
        if not isinstance(node, ast.ImportFrom):
            continue
        package = node.module.partition(".")[0]
        names = [alias.name for alias in node.names]
        if package == "kempe":
            module = importlib.__import__(node.module, fromlist=names)
            assert all(hasattr(module, each) for each in names), node.module
        elif package in SCRIPTS:
            text = SCRIPTS[package].read_text("utf-8")
            assert all(re.search(rf"^(def |class )?{each}\b", text, re.MULTILINE) for each in names), package
        else:
            assert package in sys.stdlib_module_names or f'"{package}' in PROJECT, package
