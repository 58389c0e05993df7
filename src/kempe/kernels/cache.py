"""A disk cache for compiled kernels.

Numba's own cache misses a change to a callee in another file, fails without a writable folder or on a
damaged index, and can mix up two signatures that two processes save at once. This one has no index: each
signature gets a file of its own, with a checksum, in a folder named after all the kernels' sources.
"""

import contextlib
import functools
import hashlib
import logging
import os
import pickle
import re
import sys
import uuid
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core import compiler, serialize
from numba.core.caching import NullCache
from numba.core.runtime import rtsys

from kempe.version import __version__

PACKAGE = Path(__file__).parents[1]
COMPILES = re.compile(rb"@kernel|@inline|@view|by_state")
CHECKSUM_BYTES = hashlib.sha256().digest_size

compilation_log = logging.getLogger("kempe.compilation")
miss_listeners: list[Callable[[], None]] = []  # Called when a kernel must be compiled.


@functools.cache
def build_stamp() -> str:
    """Return a name that changes with anything that can change the compiled code."""
    versions = __version__, sys.version, numba.__version__, np.__version__
    settings = *versions, numba.config.BOUNDSCHECK, numba.config.OPT
    digest = hashlib.sha256(repr(settings).encode())
    for source in sorted(PACKAGE.rglob("*.py")):
        code = source.read_bytes()
        # A kernel's helpers and constants all live in this folder or in files that compile something.
        if source.parent.name == "kernels" or COMPILES.search(code):
            digest.update(code)
    return digest.hexdigest()[:16]


def cache_folders() -> Iterator[Path]:
    """Yield the folders to try, best first. None is shared between users: the files hold code."""
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen, "kempe", build_stamp())
        return
    with contextlib.suppress(RuntimeError):  # There may be no home folder.
        root = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".cache"
        yield Path(root, "kempe", build_stamp())
    yield PACKAGE / "__pycache__" / build_stamp()


def is_cached(kernel_name: str, folder: Path) -> bool:
    return any(folder.glob(f"{kernel_name}-*.bin"))


class KernelCache(NullCache):  # type: ignore[misc]
    """Stands in for a dispatcher's cache. Any failure only costs a compilation."""

    def __init__(self, kernel_name: str) -> None:
        self.kernel_name = kernel_name

    def load_overload(self, signature: Any, context: Any) -> Any:
        rtsys.initialize(context)
        for path in self._paths(signature, context):
            with contextlib.suppress(OSError):
                content = path.read_bytes()
                checksum, payload = content[:CHECKSUM_BYTES], content[CHECKSUM_BYTES:]
                if hashlib.sha256(payload).digest() == checksum:
                    return compiler.CompileResult._rebuild(context, *pickle.loads(payload))
        compilation_log.info("compiling %s", self.kernel_name)
        for listener in list(miss_listeners):
            listener()
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        payload = serialize.dumps(compiled._reduce())
        for path in self._paths(signature, compiled.target_context):
            draft = path.with_suffix(f".{uuid.uuid4().hex}")
            try:
                path.parent.mkdir(parents=True, exist_ok=True)
                draft.write_bytes(hashlib.sha256(payload).digest() + payload)
                draft.replace(path)
            except OSError:
                with contextlib.suppress(OSError):
                    draft.unlink()
            else:
                return

    def _paths(self, signature: Any, context: Any) -> Iterator[Path]:
        processor = context.codegen().magic_tuple()
        variant = hashlib.sha256(f"{signature}{processor}".encode()).hexdigest()[:16]
        return (folder / f"{self.kernel_name}-{variant}.bin" for folder in cache_folders())
