"""Which searches each method runs."""

import functools

from kempe.graph.adjacency import Adjacency
from kempe.graph.cores import Cores
from kempe.methods import Auto, Dgls, SwapTabu, refuse_tenure
from kempe.search.parameters import Method
from kempe.search.portfolio import Arm, proof, waning
from kempe.search.run import Run
from .bounds import branch_and_bound
from .methods.search import restarting_search

METHODS = (Auto, Dgls, SwapTabu)
SMALL = 40  # Vertices.
HEAD_START = 0.05  # The effort that the exact search gets first, on a small graph.


def arms(run: Run, graph: Adjacency, cores: Cores, k: int) -> list[Arm]:
    """Return the method's search, or for `auto` branch and bound and both searches."""

    def search(method: Method) -> Arm:
        return Arm(method.name, functools.partial(restarting_search, run, graph, k, method))

    refuse_tenure(run.settings.method)
    if not isinstance(run.settings.method, Auto):
        return [search(run.settings.method)]
    head_start = HEAD_START if graph.size <= SMALL else 0.0
    exact = proof(
        "exact", lambda _: waning(branch_and_bound(cores, k, run.incumbent), 1), head_start=head_start
    )
    return [exact, search(Dgls()), search(SwapTabu())]
