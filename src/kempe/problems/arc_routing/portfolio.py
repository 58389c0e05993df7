"""Which search each routing method runs."""

import functools

from kempe.errors import InputError
from kempe.methods import Auto, Dgls, Ils, refuse_tenure
from kempe.search.parameters import Method
from kempe.search.portfolio import Arm, proof, waning
from kempe.search.settings import Settings
from kempe.search.work import Work
from kempe.wording import option
from .bounds.cuts import bound_by_cuts
from .bounds.postman import postman
from .bounds.roads import Roads
from .bounds.subsets import cheapest_plan, fits_the_table
from .goal import CheapestTrips
from .methods.annealing import anneal
from .methods.permutations import dgls, ils
from .network import Network

METHODS = (Auto, Ils, Dgls)
FEW_TASKS = 14  # Their subsets take some hundredths of a second.


def check_method(network: Network, method: Method) -> None:
    """Raise an InputError if the method cannot be used on this network."""
    refuse_tenure(method)
    if network.vehicles is not None and not isinstance(method, Auto):
        raise InputError(
            f"{method.name} makes as many trips as are cheapest, so {option('vehicles')} needs auto"
        )


def arms(goal: CheapestTrips, roads: Roads, settings: Settings, *, postman_is_done: bool) -> list[Arm]:
    """Return the method's search, and the bound that runs beside it."""

    def bounds(*, with_cuts: bool) -> Work:
        if roads.tasks and not postman_is_done:
            yield from postman(goal, roads)
        if with_cuts:
            yield from bound_by_cuts(goal, roads)

    parity = proof("postman", lambda _: bounds(with_cuts=False), assured=0.2)
    match method := settings.method:
        case Ils():
            return [Arm(method.name, functools.partial(ils, goal, method)), parity]
        case Dgls():
            return [Arm(method.name, functools.partial(dgls, goal, method)), parity]
    search = Arm("string removal", functools.partial(anneal, goal))
    if not fits_the_table(goal.tasks):
        share = 0.25 if settings.workers == 1 else 0.7  # Of the first worker.
        cuts = proof("cuts", lambda _: waning(bounds(with_cuts=True), 10), prior=0.01, assured=share)
        return [search, cuts]
    head_start = 1.0 if goal.tasks.size <= FEW_TASKS else 0.0
    return [search, proof("subsets", lambda _: cheapest_plan(goal), assured=0.6, head_start=head_start)]
