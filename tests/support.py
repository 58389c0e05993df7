"""What several test files need."""

import itertools
import os
import subprocess
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from hypothesis import settings
from hypothesis import strategies as st

import kempe
from kempe.graph.cores import Cores
from kempe.inputs.labelled_graph import adjacency_of
from kempe.kernels.arrays import ints
from kempe.problems.coloring.goal import FewestConflicts
from kempe.search.incumbent import Incumbent
from kempe.search.work import StepBudget

ROOT = Path(__file__).parents[1]
INSTANCES = ROOT.parent / "shared" / "instances"
needs_instances = pytest.mark.skipif(not INSTANCES.is_dir(), reason="the benchmark instances are absent")
PIECES = st.binary(max_size=2) | st.sampled_from(
    [b"\n", b" ", b",", b'"', b"0", b"-1", b"9" * 12, b"9" * 5000, b"#"]
)
DAMAGE = st.lists(
    st.tuples(st.floats(0, 1), st.integers(0, 4) | st.just(10**6), PIECES), min_size=1, max_size=3
)


def damaged(content, damage):
    for place, removed, inserted in damage:
        start = int(place * len(content))
        content = content[:start] + inserted + content[start + removed :]
    return content


def random_graphs(max_size, min_size=0):
    sizes, densities = st.integers(min_size, max_size), st.sampled_from([0.1, 0.3, 0.5, 0.7, 0.9])
    return st.builds(nx.gnp_random_graph, sizes, densities, seed=st.integers(0, 10**6))


def run_python(*arguments, env=None, **options):
    environment = {
        **os.environ,
        "PYTHONPATH": os.pathsep.join([str(ROOT / "src"), str(ROOT / "tests")]),
        **(env or {}),
    }
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, env=environment, timeout=300, **options)


def run_kempe(*arguments, **options):
    return run_python("-m", "kempe", *arguments, **options)


def write_dimacs(path, graph):
    lines = [
        f"p edge {len(graph)} {graph.number_of_edges()}",
        *(f"e {u + 1} {v + 1}" for u, v in graph.edges),
    ]
    path.write_text("\n".join(lines) + "\n")
    return path


def edge_set(edges):
    return {frozenset(edge) for edge in edges}


def conflicts(graph, colors):
    return sum(colors[u] == colors[v] for u, v in graph.edges)


def fewest_conflicts(graph, k):
    """Try every colouring in which the first vertex has the first colour."""
    if not graph.number_of_edges():
        return 0
    colorings = np.array([(0, *rest) for rest in itertools.product(range(k), repeat=len(graph) - 1)])
    tails, heads = np.array(graph.edges).T
    return int((colorings[:, tails] == colorings[:, heads]).sum(axis=1).min())


def chromatic_number(graph):
    def extend(colors, k):
        vertex = len(colors)
        if vertex == len(graph):
            return True
        free = set(range(min(k, max(colors, default=-1) + 2))) - {
            colors[u] for u in graph[vertex] if u < vertex
        }
        return any(extend([*colors, color], k) for color in free)

    return next(k for k in itertools.count() if extend([], k))


def subproblem_of(graph, k):
    """Return the subproblem that a search for k colours works on, and its adjacency matrix."""
    cores = Cores(adjacency_of(kempe.Graph(graph)))
    goal = FewestConflicts(cores, Incumbent.private(), StepBudget(None), k)
    goal.offer(ints(0))
    subproblem = next(goal.subproblems())
    return subproblem, nx.to_numpy_array(graph, cores.original_name[: subproblem.graph.size], dtype=int)


def examples(count):
    """Give a property test so many examples, except in the long profile, which has its own number."""
    return settings(max_examples=count) if settings().derandomize else settings()


def weights_for(graph, kind):
    rng = np.random.default_rng(graph.number_of_edges())
    drawn = {
        "small": rng.integers(5, size=len(graph)),
        "huge": rng.integers(2**62, size=len(graph)),
        "float": rng.random(len(graph)) * 10.0 ** rng.integers(-3, 3, len(graph)),
    }
    return drawn[kind].tolist() if kind else None


def heaviest_independent_set(graph, weights=None):
    weight = dict(zip(graph, [1] * len(graph) if weights is None else weights, strict=True))
    return max(
        (sum(map(weight.get, members)) for members in nx.find_cliques(nx.complement(graph))), default=0
    )
