"""Plain reasons why no trips can serve a network."""

import math
from collections.abc import Iterator

import numpy as np

from kempe.errors import ImpossibleError
from kempe.kernels import Floats
from kempe.wording import counted, option
from .network import Network, Street
from .reading.gaps import gaps_that_matter


def screen(network: Network) -> None:
    """Raise an ImpossibleError for the first plain reason why no trips can serve the network."""
    fault = next(_faults(network), None)
    if fault is not None:
        raise ImpossibleError(fault)


def stranded(network: Network) -> dict[Street, str]:
    """Return the required streets that no trip can pass, and why."""
    graph = network.graph
    are_reached = (graph.from_depots.min(axis=0)[graph.starts] < math.inf).reshape(-1, 2).any(axis=1)
    first = "the depot" if len(network.depots) == 1 else "any depot"
    last = "its depot" if len(network.depots) > 1 else "the depot"
    last = last if network.end is None else "the end"
    turning = "" if network.turns is None or not network.turns.bans_any else " without a banned turn"
    causes = {}
    for number in np.flatnonzero(_lone_costs(network) == math.inf):
        cause = f"cannot be left for {last}" if are_reached[number] else f"cannot be reached from {first}"
        causes[network.tasks[number]] = cause + turning
    return causes


def _lone_costs(network: Network) -> Floats:
    """Return the cost of a trip for each task alone."""
    costs: Floats = network.graph.lone_costs.reshape(-1, 2).min(axis=1)
    return costs


def _faults(network: Network) -> Iterator[str]:
    tasks = network.tasks
    most_load = network.most_load(0.5)
    if network.skipped and not tasks:
        places = "the depot" if network.end is None else "the depot, the end"
        yield (
            f"no required street can be reached and left, so {option('skip_unreachable', True)} leaves"
            f" nothing to serve; check {places} and the one-way streets"
        )
    for task in tasks:
        if task.demand > most_load:
            excess = (
                f"has a demand of {task.demand:g}, which is more than the capacity of {network.capacity:g}"
            )
            yield f"{network.name(task)} {excess}"
    lost = stranded(network)
    for task, cause in lost.items():
        count = f"{len(lost):,} of the {counted(len(tasks), 'required street')} cannot be reached or left"
        advice = f"{option('skip_unreachable', True)} leaves them out and lists them"
        yield f"{network.name(task)} {cause}. In all, {count}; {advice}{gaps_that_matter(network)}"
    if network.max_cost is not None:
        yield from _too_far(network)
    if network.vehicles is not None:
        yield from _too_much(network, network.vehicles)


def _too_far(network: Network) -> Iterator[str]:
    """Yield a reason for each task that costs too much even on a trip of its own."""
    most_cost = network.most_cost(0.5)
    for task, alone in zip(network.tasks, _lone_costs(network).tolist(), strict=True):
        if alone > most_cost:
            limit = f"more than {option('max_cost')} allows: {network.max_cost:.12g}"
            yield f"a trip for {network.name(task)} alone costs {alone:.12g}, which is {limit}"


def _too_much(network: Network, vehicles: int) -> Iterator[str]:
    """Yield the reasons why so many vehicles cannot carry the demands."""
    demands = [task.demand for task in network.tasks]
    most_load = network.most_load()
    fleet = f"{counted(vehicles, 'vehicle')} with a capacity of {network.capacity:.12g}"
    if (demand := math.fsum(demands)) > vehicles * most_load:
        needed = math.ceil(demand / most_load)
        yield f"{fleet} cannot carry the total demand of {demand:.12g}; that takes at least {needed:,}"
    if (large := sum(2 * demand > most_load for demand in demands)) > vehicles:
        yield f"{fleet} cannot serve {large:,} streets that each fill more than half of one"


def beyond_the_fleet(network: Network, least_cost: float) -> str | None:
    """Return why no trips can meet the terms, if a bound on their cost shows that."""
    if least_cost == math.inf:
        limits = {"capacity": network.capacity, "max_cost": network.max_cost}
        set_limits = [
            f"{option(name)} {limit:.12g}" for name, limit in limits.items() if limit not in (None, math.inf)
        ]
        within = f" within {' and '.join(set_limits)}" if set_limits else ""
        return (
            f"it is proven that {counted(network.vehicles or 0, 'vehicle')} cannot serve all streets{within}"
        )
    if network.vehicles is not None and least_cost > network.vehicles * network.most_cost():
        fleet = f"{counted(network.vehicles, 'vehicle')} can drive with {option('max_cost')}"
        return f"the trips cost at least {least_cost:.12g}, more than {fleet} {network.max_cost:.12g}"
    return None
