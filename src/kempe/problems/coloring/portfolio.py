"""Which generators each colouring method runs, and `auto`'s portfolio of them."""

import functools
import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from kempe import methods
from kempe.graph.adjacency import Adjacency
from kempe.search.parameters import Method
from kempe.search.portfolio import Arm, proof, waning
from kempe.search.work import Rng, StepBudget, Work
from .bounds.counting import class_size_bound, clique_bound
from .bounds.covering.bound import covering_bound
from .bounds.dolls import nested_search
from .bounds.partitions import cheapest_partition
from .bounds.sat import SMALL_GRAPH, lower_answer, raise_bound
from .goal import FewestColors, FewestConflicts, Goal
from .methods.cyclic_exchange import ts_vlsn
from .methods.dsatur import dsatur
from .methods.extraction import extraction
from .methods.guided.methods import guided_search
from .methods.head import head
from .methods.impasse import impasse_annealing
from .methods.rcts import rcts
from .methods.rlf import rlf
from .methods.tabucol import partialcol, probes, tabucol, tuned_tabucol
from .methods.weighting.search import edge_weighting, vertex_weighting

# Those that each worker runs as one generator, from the goal, the parameters and random numbers.
SEARCHES: dict[type[Method], Callable[[Goal, Any, Rng], Work]] = {
    methods.TabuCol: tabucol,
    methods.PartialCol: partialcol,
    methods.Head: head,
    methods.Rcts: rcts,
    **dict.fromkeys((methods.Dgls, methods.TsDiv, methods.TsInt, methods.EvoDiv), guided_search),
    methods.TsVlsn: ts_vlsn,
}
METHODS: Sequence[type[Method]] = (
    methods.Auto,
    methods.Dsatur,
    methods.Rlf,
    methods.Weighting,
    *SEARCHES,
    methods.Exact,
)
REFERENCE_METHODS = (methods.Rcts, methods.Dgls, methods.TsDiv, methods.TsInt, methods.EvoDiv, methods.TsVlsn)
# Vertices times colours. With more, HEAD needs one long run, so two workers breed its children side by side.
# With fewer it restarts often, and runs that never wait for each other are worth more.
SHARED_HEAD_ABOVE = 90_000
OPENING_SLICES = 10  # A single method gets a brief search for a bound, and then all the time.

SHARES = (
    (methods.Dsatur(), 0.1),
    (methods.Weighting(), 1.0),
    (methods.PartialCol(), 0.5),
    (methods.Head(cycle=5), 4.0),
)
# On a huge sparse graph the others take much memory, and never get far enough to matter.
HUGE_SIZE, HUGE_ARCS = 100_000, 4_000_000
HUGE_SHARES = ((methods.Dsatur(), 0.3), (methods.Weighting(form="vertex"), 2.0))
HEAD_STARTS = {"clique": 0.002, "dsatur": 0.002, "exact": 0.06}
FEW_VERTICES = 24  # Up to this, Russian doll search needs no help from SAT.
PARTITIONS_AFTER = 0.01
IMPASSE_SIZES = range(100, 1500)  # Vertices. Its table grows with their square.
STALL = 3.0  # Effort. The other methods need more on a large graph.
EVEN_DEGREES = 0.85  # Their deviation, as a share of a random graph's.
PROBING, EAGER_PROBING = (0.2, STALL, 1.0), (15.0, 0.2, 15.0)  # The prior, the stall, and the patience.
UNEQUAL_DEGREES = 0.15  # Their deviation, as a share of their mean. Below it, weights by degree are no help.
EXTRACTION_SIZES, EXTRACTION_DENSITY = range(1400, 10_000), 0.3


def arms(goal: Goal, method: Method) -> list[Arm]:
    """Return the searches and proofs that a method runs."""
    if isinstance(method, methods.Auto):
        return _auto(goal)
    opening = Arm("clique", lambda _: _brief_clique_bound(goal), single=True)
    return [opening, *_arms_of(goal, method)]


def _auto(goal: Goal) -> list[Arm]:
    """Return `auto`'s portfolio, which depends on the graph's size and density."""
    graph = goal.cores.graph
    shares = HUGE_SHARES if graph.size > HUGE_SIZE and graph.arc_count > HUGE_ARCS else SHARES
    large_and_dense = graph.size in EXTRACTION_SIZES and graph.mean_degree > EXTRACTION_DENSITY * graph.size
    exact_share = 0.7 if graph.size <= FEW_VERTICES else 0.0

    portfolio = []
    if large_and_dense and type(goal) is FewestColors:
        portfolio.append(Arm("extraction", functools.partial(extraction, goal), prior=3.0, assured=0.3))
    portfolio.append(proof("clique", lambda _: clique_bound(goal), prior=0.15))
    for member, share in shares:
        portfolio += [arm._replace(prior=share) for arm in _arms_of(goal, member)]
    portfolio += [
        Arm("tabucol", functools.partial(tuned_tabucol, goal), prior=0.4),
        proof("exact", lambda _: _exact(goal, None), prior=1.5, assured=exact_share),
        proof("covering", lambda _: waning(covering_bound(goal))),
        proof("class size", lambda _: class_size_bound(goal), prior=0.05),
        *_for_a_stall(goal),
    ]
    head_starts = HEAD_STARTS if graph.size <= SMALL_GRAPH else {}
    return [arm._replace(head_start=head_starts.get(arm.name, 0.0)) for arm in portfolio]


def _for_a_stall(goal: Goal) -> Iterator[Arm]:
    """Yield the arms that only pay on a subproblem that has resisted the others."""
    graph = goal.cores.graph
    if type(goal) is FewestColors and graph.size <= HUGE_SIZE:
        prior, stall, patience = EAGER_PROBING if _looks_flattened(graph) else PROBING
        yield Arm("probes", lambda rng: waning(probes(goal, rng), patience), prior, after_stall=stall)
    is_uneven = graph.size in IMPASSE_SIZES and graph.degrees.std() > UNEQUAL_DEGREES * graph.mean_degree
    if is_uneven and not len(goal.barred):
        stall = STALL * max(1, graph.size / 400) ** 3
        yield Arm("impasse", functools.partial(impasse_annealing, goal), prior=30.0, after_stall=stall)


def _looks_flattened(graph: Adjacency) -> bool:
    """Return whether the degrees are more even than chance makes them, as where a colouring was hidden.

    A regular graph owes that to its symmetry.
    """
    by_chance = math.sqrt(graph.mean_degree * (1 - graph.mean_degree / max(1, graph.size)))
    return graph.size > 0 and bool(0 < graph.degrees.std() < EVEN_DEGREES * by_chance)


def _exact(goal: Goal, budget: StepBudget | None) -> Work:
    """Find out whether conflicts can be avoided, and if not, how many there must be."""
    counts_conflicts = isinstance(goal, FewestConflicts)
    if not counts_conflicts or goal.cores.graph.size > FEW_VERTICES:
        yield from raise_bound(goal, budget)
        if not counts_conflicts or goal.colors_needed <= goal.k:
            return
    dolls = nested_search(goal, budget or StepBudget(None))
    spent = 0.0
    while spent < PARTITIONS_AFTER:
        effort = next(dolls, None)
        if effort is None:
            break
        spent += effort
        yield effort
    yield from cheapest_partition(goal)
    yield from waning(dolls, patience=1)


def _brief_clique_bound(goal: Goal) -> Work:
    yield from itertools.islice(clique_bound(goal), OPENING_SLICES)


def _arms_of(goal: Goal, method: Method) -> list[Arm]:
    match method:
        case methods.Dsatur():
            return [Arm(method.name, lambda _: dsatur(goal), single=True)]
        case methods.Rlf():
            return [Arm(method.name, lambda _: rlf(goal), single=True)]
        case methods.Exact():
            return [
                proof("clique", lambda _: clique_bound(goal), prior=0.2),
                proof("covering", lambda _: waning(covering_bound(goal))),
                Arm("exact bound", lambda _: _exact(goal, goal.budget), single=True),
                Arm("exact answer", lambda _: lower_answer(goal), single=True),
            ]
        case methods.Weighting():
            forms = {"vertex": vertex_weighting, "edge": edge_weighting}
            return [
                Arm(f"{form} weighting", functools.partial(search, goal))
                for form, search in forms.items()
                if method.form in (form, "both")
            ]
    shared = isinstance(method, methods.Head) and goal.cores.graph.size * goal.k > SHARED_HEAD_ABOVE
    search = functools.partial(SEARCHES[type(method)], goal, method)
    return [Arm(method.name, search, team=2 if shared else 1)]
