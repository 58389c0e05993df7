"""A first plan in a fixed band, or the reason why there is none."""

from collections.abc import Sequence

from kempe.errors import ImpossibleError, InputError
from kempe.kernels import HUGE
from kempe.wording import counted
from ..check import Plan
from ..instance import Network


def check_room(network: Network) -> None:
    """Raise if a vertex's colours cannot fit in the band, or the shortfall could overflow."""
    k = network.k or 0
    demands = network.demands
    for vertex, (label, demand) in enumerate(zip(network.labels, demands.tolist(), strict=True)):
        fixed = network.fixed.get(vertex, [])
        if max(fixed, default=0) > k:
            raise ImpossibleError(f"vertex {label!r} is fixed to colour {max(fixed)}, which is above k = {k}")
        if len(set(fixed)) < len(fixed):
            raise ImpossibleError(f"vertex {label!r} is fixed to the same colour twice")
        if demand > (room := len(_open_colors(network, vertex))):
            raise ImpossibleError(
                f"vertex {label!r} demands {demand}, but may take {counted(room, 'colour')}"
            )
    if network.separations.astype(float) * demands[network.tails] @ demands[network.heads] > HUGE:
        raise InputError("the separations of all pairs of colours add up to more than the limit of 2^62")


def squeezed(network: Network, wide: Plan) -> Plan:
    """Scale a plan into the band. A vertex whose colours break a rule then has them spread evenly instead."""
    k = network.k or 0
    highest = max([k, 2, *(max(colors, default=0) for colors in wide.values())])
    plan = {}
    for vertex, demand in enumerate(network.demands.tolist()):
        colors = {1 + (color - 1) * (k - 1) // (highest - 1) for color in wide.get(vertex, ())}
        fixed = set(network.fixed.get(vertex, ()))
        choices = _open_colors(network, vertex)
        if len(colors) < demand or not colors >= fixed or any(color not in choices for color in colors):
            spread = (choices[rank * (len(choices) - 1) // max(1, demand - 1)] for rank in range(demand))
            colors = fixed.union([color for color in spread if color not in fixed][: demand - len(fixed)])
        plan[vertex] = sorted(colors)
    return plan


def _open_colors(network: Network, vertex: int) -> Sequence[int]:
    band = range(1, (network.k or 0) + 1)
    listed = network.allowed.get(vertex)
    return band if listed is None else sorted({color for color in listed if color in band})
