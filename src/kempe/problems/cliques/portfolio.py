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
from .methods.cover_weighting import cover_weighting
from .methods.dls_mc import dls_mc
from .methods.forests import forest_annealing
from .methods.sbts import sbts

SEARCHES: dict[type[Method], Callable[[Any], LocalSearch]] = {
    DlsMc: lambda params: lambda arena, rng: dls_mc(arena, params, rng),
    Sbts: lambda params: lambda arena, rng: sbts(arena, params, rng),
    CoverWeighting: lambda _: cover_weighting,
    Annealing: lambda _: annealing,
}
METHODS: Sequence[type[Method]] = (Auto, *SEARCHES, Exact)
SMALL, HEAD_START = 100, 0.01  # Vertices, and effort.
FOREST_CONFLICTS = 12  # For each vertex. With more, an induced forest is too small a part of the graph.
LARGE = 10_000  # Vertices. Beyond this, only annealing, whose steps are all local, keeps up.
STALL = 0.1  # Effort.


def arms(goal: SetGoal, method: Method) -> list[Arm]:
    if isinstance(method, Exact):
        return [Arm(method.name, lambda _: goal.prove(goal.budget))]
    if not isinstance(method, Auto):
        return [_arm(goal, method, 1.0)]
    arena = goal.arena
    prior = 20.0 if arena is None else 3.0
    is_dense = arena is None or arena.mean_conflicts > 0.6 * arena.size
    head_start = HEAD_START if arena is None or arena.size <= SMALL else 0.0
    exact = Arm("exact", lambda _: goal.prove(None), prior, takes_steps=False, head_start=head_start)
    relaxation = proof(
        "relaxation", lambda _: waning(goal.relax(), 10), prior=1.5, assured=0.0 if is_dense else 0.4
    )
    proofs = [exact, relaxation]
    if arena is not None and _is_large_and_sparse(arena):
        # Each find in a small component costs a pass over the whole graph, so annealing makes them first.
        cuts = relaxation._replace(start=lambda _: waning(goal.relax_by_cuts(), 10), after_stall=STALL)
        flow = relaxation._replace(name="flow", start=lambda _: waning(goal.relax_by_flow(), 10))
        proofs = [exact._replace(after_stall=STALL), flow, cuts]
    searches = [_arm(goal, member, share) for member, share in _shares(arena).items()]
    if arena is not None and arena.weighted and arena.mean_conflicts < FOREST_CONFLICTS:
        prior = sum(arm.prior for arm in searches)
        searches.append(Arm("forests", functools.partial(goal.search, forest_annealing), prior))
    return [*proofs, *searches]


def _is_large_and_sparse(arena: Arena) -> bool:
    return arena.size > LARGE and arena.mean_conflicts < 0.01 * arena.size


def _shares(arena: Arena | None) -> dict[Method, float]:
    if arena is None:
        return {DlsMc(): 1.0}
    if _is_large_and_sparse(arena):
        return {Annealing(): 20.0}
    if arena.mean_conflicts > 0.6 * arena.size and arena.size > 2000:
        return {DlsMc(): 1.0}  # The others would need lists of all the conflicts.
    if arena.weighted and arena.mean_conflicts > 0.6 * arena.size:
        return {DlsMc(): 0.6, Annealing(): 0.4, CoverWeighting(): 4.0}
    if arena.weighted:
        return {DlsMc(): 1.0, Annealing(): 1.5, CoverWeighting(): 1.0}
    return {DlsMc(): 1.2, Sbts(): 1.0, CoverWeighting(): 1.0, Annealing(): 0.4}


def _arm(goal: SetGoal, method: Method, share: float) -> Arm:
    return Arm(method.name, functools.partial(goal.search, SEARCHES[type(method)](method)), prior=share)
