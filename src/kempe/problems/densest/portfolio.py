"""Which searches each method runs."""

import functools

from kempe.graph.adjacency import Adjacency
from kempe.graph.cores import Cores
from kempe.methods import Auto, Dgls, SwapTabu, refuse_tenure
from kempe.search.portfolio import Arm, proof, waning
from kempe.search.run import Run
from .bounds import branch_and_bound
from .methods.search import restarting_search

METHODS = (Auto, Dgls, SwapTabu)
SMALL, HEAD_START = 40, 0.05  # Vertices, and effort.


def arms(run: Run, graph: Adjacency, cores: Cores, k: int) -> list[Arm]:
    refuse_tenure(run.settings.method)
    is_auto = isinstance(run.settings.method, Auto)
    methods = [Dgls(), SwapTabu()] if is_auto else [run.settings.method]
    searches = [Arm(each.name, functools.partial(restarting_search, run, graph, k, each)) for each in methods]
    head_start = HEAD_START if graph.size <= SMALL else 0.0
    exact = proof(
        "exact", lambda _: waning(branch_and_bound(cores, k, run.incumbent), 1), head_start=head_start
    )
    return [exact, *searches] if is_auto else searches
