"""Writes the inventory of kernels afresh, from a cache that the whole test suite has filled."""

import json
import pickle
import sys

import networkx as nx
import numpy as np
from support import run_python

import kempe
from kempe.compilation.inventory import PATH
from kempe.compilation.signatures import described
from kempe.kernels.cache import CHECKSUM_BYTES, KernelCache, cache_folders
from kempe.problems.catalogue import PROBLEMS


def hard_instance(problem):
    """Return the arguments of a call that no short search settles."""
    graph, rng = nx.gnp_random_graph(250, 0.5, 0), np.random.default_rng(0)
    sparse = nx.gnp_random_graph(80, 0.15, 0)
    separations = [(u, v, int(rng.integers(1, 9))) for u, v in sparse.edges]
    streets = [(u, v, *rng.integers(1, 9, 2).tolist()) for u, v in nx.grid_2d_graph(9, 9).edges]
    return {
        "k-color": ((graph, 26), {}),
        "edge-color": ((nx.complete_graph(21).edges - {(0, 1)},), {}),
        "bandwidth-color": ((separations,), {"demands": dict.fromkeys(sparse, 4)}),
        "k-bandwidth-color": ((separations, 40), {"demands": dict.fromkeys(sparse, 4)}),
        "timetable": (([set(rng.choice(150, 4).tolist()) for _ in range(500)], 20), {}),
        "group": ((nx.to_numpy_array(graph),), {"groups": 10}),
        "clique": ((nx.gnp_random_graph(400, 0.9, 0),), {}),
        "independent-set": ((nx.gnp_random_graph(400, 0.1, 0),), {}),
        "vertex-cover": ((nx.gnp_random_graph(400, 0.1, 0),), {}),
        "densest-subgraph": ((graph, 30), {}),
        "route": ((streets,), {"depot": (0, 0), "capacity": 60}),
        "tour": ((rng.random((400, 2)),), {"format": "coordinates"}),
    }.get(problem, ((graph,), {}))


def key_of(name, arguments):
    module, _, function = name.rpartition(".")
    return json.dumps([f"{module}:{function}", list(map(described, arguments))])


def print_kernels_in_order(problem):
    load = KernelCache.load_overload

    def noting(cache, signature, context):
        print(key_of(cache.kernel_name, signature), flush=True)
        return load(cache, signature, context)

    KernelCache.load_overload = noting
    arguments, keywords = hard_instance(problem)
    getattr(kempe, PROBLEMS[problem].function)(*arguments, **keywords, time_limit=1.5, workers=2)


def main():
    ranks = {}
    for problem in PROBLEMS:
        done = run_python(__file__, problem)
        assert done.returncode == 0, done.stderr
        for rank, key in enumerate(dict.fromkeys(done.stdout.splitlines())):
            ranks.setdefault(key, {})[problem] = rank
    for path in next(cache_folders()).glob("kempe.*.bin"):
        signature = pickle.loads(path.read_bytes()[CHECKSUM_BYTES:])[3]
        ranks.setdefault(key_of(path.name.partition("-")[0], signature.args), {})
    fields = ("kernel", "arguments", "ranks")
    entries = (dict(zip(fields, (*json.loads(key), ranks[key]), strict=True)) for key in sorted(ranks))
    PATH.write_text("[\n" + ",\n".join(map(json.dumps, entries)) + "\n]\n")


if __name__ == "__main__":
    print_kernels_in_order(sys.argv[1]) if sys.argv[1:] else main()
