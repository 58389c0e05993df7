"""`kempe compile`: fills the cache of kernels, on all cores."""

import itertools
import sys
from collections.abc import Sequence
from concurrent.futures import as_completed

from kempe.cli.output.progress_bar import with_progress_bar
from kempe.cli.processes import process_pool
from kempe.compilation.inventory import Variant, compile_variants, variants
from kempe.errors import InputError
from kempe.kernels.cache import cache_folders, is_cached
from kempe.machine import usable_cores
from kempe.problems.catalogue import PROBLEMS, solver_of
from kempe.wording import counted


def compile_commands(commands: Sequence[str]) -> None:
    chosen = _variants_of(commands or list(PROBLEMS))
    # The kernels of one module share helpers, which a process compiles only once.
    modules = [list(own) for _, own in itertools.groupby(chosen, key=lambda variant: variant.module)]
    with process_pool(usable_cores()) as pool:
        done = as_completed([pool.submit(compile_variants, own) for own in modules])
        for future in with_progress_bar(done, "compiling", len(modules)):
            future.result()
    name = chosen[0].kernel.replace(":", ".")
    folder = next((folder for folder in cache_folders() if is_cached(name, folder)), None)
    if folder is None:
        raise InputError(f"the cache {next(cache_folders())} cannot be written; set NUMBA_CACHE_DIR")
    print(f"{counted(len(chosen), 'kernel')} in {folder}")


def _variants_of(commands: Sequence[str]) -> list[Variant]:
    """Return those outside any problem's folder, and those of the problems whose code the commands use."""
    for command in commands:
        solver_of(command)
    used = {
        _folder_of(name) for name in sys.modules if not name.endswith(".parameters") and name.count(".") > 2
    }
    return [each for each in variants() if _folder_of(each.module) in {None, *used}]


def _folder_of(module: str) -> str | None:
    return module.split(".")[2] if module.startswith("kempe.problems.") else None
