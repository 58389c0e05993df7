"""Limits on size, checked before anything that large is allocated."""

from kempe.errors import InputError
from kempe.machine import memory_limit

MAX_VERTICES = 100_000_000
MAX_EDGES = 1_000_000_000
BYTES_PER_VERTEX, BYTES_PER_EDGE = 200, 24  # The least that a whole run takes.


def check_size(vertices: int, edges: int = 0) -> None:
    """Raise an InputError if a graph of this size is beyond the limits, or the memory."""
    for count, limit, what in ((vertices, MAX_VERTICES, "vertices"), (edges, MAX_EDGES, "edges")):
        if count > limit:
            raise InputError(f"{count:,} {what} are more than the limit of {limit:,}")
    graph = f"a graph of {vertices:,} vertices"
    if edges:
        graph += f" and {edges:,} edges"
    require_memory(BYTES_PER_VERTEX * vertices + BYTES_PER_EDGE * edges, graph)


def require_memory(needed: int, purpose: str) -> None:
    if needed > (limit := memory_limit()):
        raise InputError(
            f"{purpose} needs {needed / 1e9:,.1f} GB of memory, and the limit is {limit / 1e9:,.1f} GB"
        )
