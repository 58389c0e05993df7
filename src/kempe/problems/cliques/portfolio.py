"""Which searches each clique method runs, and `auto`'s portfolio of them."""

import functools
from collections.abc import Callable, Sequence
from typing import Any

from kempe.methods import Annealing, Auto, CoverWeighting, DlsMc, Exact, Sbts
from kempe.search.parameters import Method
from kempe.search.portfolio import Arm, proof, waning
from .goal import LocalSearch, SetGoal
from .methods.annealing import annealing
from .methods.arena import Arena
from .methods.clique_partition import MAX_PARTITIONED
from .methods.cover_weighting import cover_weighting
from .methods.dls_mc import dls_mc
from .methods.fixed_size import fixed_size_search
from .methods.forests import forest_annealing
from .methods.one_from_each import one_from_each_clique
from .methods.sbts import sbts

SEARCHES: dict[type[Method], Callable[[Any], LocalSearch]] = {
    DlsMc: lambda params: lambda arena, rng: dls_mc(arena, params, rng),
    Sbts: lambda params: lambda arena, rng: sbts(arena, params, rng),
    CoverWeighting: lambda _: cover_weighting,
    Annealing: lambda _: annealing,
}
METHODS: Sequence[type[Method]] = (Auto, *SEARCHES, Exact)
SMALL = 100  # Vertices.
HEAD_START = 0.01  # The effort that the exact search gets first, on a small graph.
DENSE = 0.6  # The share of the pairs of vertices that conflict.
FOREST_CONFLICTS = 12  # For each vertex. With more, an induced forest is too small a part of the graph.
LARGE = 10_000  # Vertices. Beyond this, only annealing, whose steps are all local, keeps up.
STALL = 0.1  # Effort.


def arms(goal: SetGoal, method: Method) -> list[Arm]:
    if isinstance(method, Exact):
        return [Arm(method.name, lambda _: goal.prove(goal.budget))]
    if not isinstance(method, Auto):
        return [_arm(goal, method, 1.0)]
    return [*_auto_proofs(goal), *_auto_searches(goal)]


def _auto_proofs(goal: SetGoal) -> list[Arm]:
    """Return the exact search and the relaxations."""
    arena = goal.arena
    prior = 20.0 if arena is None else 3.0
    is_dense = arena is None or _is_dense(arena)
    head_start = HEAD_START if arena is None or arena.size <= SMALL else 0.0
    exact = Arm("exact", lambda _: goal.prove(None), prior, takes_steps=False, head_start=head_start)
    relaxation = proof(
        "relaxation", lambda _: waning(goal.relax(), 10), prior=1.5, assured=0.0 if is_dense else 0.4
    )
    if arena is not None and _is_large_and_sparse(arena):
        # Each find in a small component costs a pass over the whole graph, so annealing makes them first.
        cuts = relaxation._replace(start=lambda _: waning(goal.relax_by_cuts(), 10), after_stall=STALL)
        flow = relaxation._replace(name="flow", start=lambda _: waning(goal.relax_by_flow(), 10))
        return [exact._replace(after_stall=STALL), flow, cuts]
    return [exact, relaxation]


def _auto_searches(goal: SetGoal) -> list[Arm]:
    """Return the local searches that suit the graph."""
    arena = goal.arena
    searches = [_arm(goal, member, share) for member, share in _shares(arena).items()]
    if arena is not None and arena.weighted and arena.mean_conflicts < FOREST_CONFLICTS:
        prior = sum(arm.prior for arm in searches)
        searches.append(Arm("forests", functools.partial(goal.search, forest_annealing), prior))
    if arena is not None and not arena.weighted and SMALL < arena.size <= MAX_PARTITIONED:
        searches += [
            Arm("fixed size", functools.partial(fixed_size_search, arena), prior=2.0, after_stall=STALL),
            Arm("ulsa", functools.partial(one_from_each_clique, arena), prior=30.0, after_stall=STALL),
        ]
    return searches


def _is_dense(arena: Arena) -> bool:
    return arena.mean_conflicts > DENSE * arena.size


def _is_large_and_sparse(arena: Arena) -> bool:
    return arena.size > LARGE and arena.mean_conflicts < 0.01 * arena.size


def _shares(arena: Arena | None) -> dict[Method, float]:
    """Return the local searches of `auto`, each with its first share of the time."""
    if arena is None:
        return {DlsMc(): 1.0}
    if _is_large_and_sparse(arena):
        return {Annealing(): 20.0}
    if _is_dense(arena) and arena.size > 2000:
        return {DlsMc(): 1.0}  # The others would need lists of all the conflicts.
    if arena.weighted and _is_dense(arena):
        return {DlsMc(): 0.6, Annealing(): 0.4, CoverWeighting(): 4.0}
    if arena.weighted:
        return {DlsMc(): 1.0, Annealing(): 1.5, CoverWeighting(): 1.0}
    return {DlsMc(): 1.2, Sbts(): 1.0, CoverWeighting(): 1.0, Annealing(): 0.4}


def _arm(goal: SetGoal, method: Method, share: float) -> Arm:
    local_search = SEARCHES[type(method)](method)
    return Arm(method.name, functools.partial(goal.search, local_search), prior=share)
