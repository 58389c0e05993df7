"""Edge colouring has no searches of its own: it colours the line graph."""

from collections.abc import Callable

from kempe.graph.adjacency import from_pairs
from kempe.graph.edges import Edges
from kempe.graph.groups import line_graph
from kempe.kernels import Ints, Longs
from kempe.machine import memory_limit
from kempe.problems.coloring.engine import arms, encode
from kempe.search.portfolio import Arm
from kempe.search.run import Run

MAX_LINE_EDGES = 20_000_000  # With a larger line graph, the construction is the answer.
BYTES_PER_LINE_EDGE = 150


def fits_line_graph(degrees: Longs) -> bool:
    return bool(degrees @ degrees / 2 <= min(MAX_LINE_EDGES, memory_limit() // BYTES_PER_LINE_EDGE))


def line_graph_arms(
    run: Run, edges: Edges, colors: Ints, bound: int
) -> tuple[list[Arm], Callable[[Ints], Ints]]:
    """Return the arms that colour the line graph, and a function that decodes their colourings."""
    lines = line_graph(edges.tails, edges.heads)
    goal, decode = encode(run, from_pairs(len(colors), lines.tails, lines.heads), None, {}, colors)
    goal.needs_colors(bound)
    return arms(goal, run.settings.method), decode
