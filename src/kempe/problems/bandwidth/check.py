"""The check of a frequency plan, in plain NumPy: it shares nothing with the kernels."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from kempe.inputs.side_data.candidates import Candidate
from kempe.inputs.side_data.color_lists import color_lists
from kempe.kernels import Longs
from kempe.problems.verdict import Verdict
from .instance import Network

Plan = Mapping[int, Sequence[int]]  # Each vertex's colours, from 1.
BATCH = 1_000_000  # Colours that are looked up at once.


def verify_plan(network: Network, plan: Plan, k: int | None) -> Verdict:
    verdict = evaluate_plan(network, plan)
    if k is not None and (verdict.value or 0) > k:
        return Verdict(verdict.value, f"it uses colour {verdict.value}, which is above k = {k}")
    return verdict


def parse_plan(network: Network, candidate: Candidate) -> Plan:
    return color_lists(candidate, network.labels, 0, 2**62, single=True)


def evaluate_plan(network: Network, plan: Plan) -> Verdict:
    highest = max((max(colors, default=0) for colors in plan.values()), default=0)
    return Verdict(highest, _first_misfit(network, plan) or first_interference(network, plan))


def _first_misfit(network: Network, plan: Plan) -> str | None:
    for vertex, (label, demand) in enumerate(zip(network.labels, network.demands.tolist(), strict=True)):
        colors = plan.get(vertex, ())
        if len(colors) != demand:
            return f"vertex {label!r} demands {demand}, but has {len(colors)} colours"
        if 0 not in colors and vertex not in network.fixed and vertex not in network.allowed:
            continue
        if missing := set(network.fixed.get(vertex, ())).difference(colors):
            return f"vertex {label!r} lacks its fixed colour {min(missing)}"
        if barred := set(colors).difference(network.allowed.get(vertex, colors)) | {0}.intersection(colors):
            return f"vertex {label!r} may not take colour {min(barred)}"
    return None


def verify_fixed_band(network: Network, plan: Plan, k: int | None) -> Verdict:
    verdict = evaluate_shortfall(network._replace(k=k), plan)
    return Verdict(verdict.value, verdict.reason or first_interference(network, plan))


def evaluate_shortfall(network: Network, plan: Plan) -> Verdict:
    """Return the total shortfall. Interference counts against the value, and is no fault here."""
    fault = _first_misfit(network, plan)
    for vertex, colors in plan.items():
        if len(set(colors)) < len(colors):
            fault = fault or f"vertex {network.labels[vertex]!r} has a colour twice"
        if network.k is not None and max(colors, default=0) > network.k:
            fault = fault or f"it uses colour {max(colors)}, which is above k = {network.k}"
    return Verdict(sum(shortfalls(network, plan).tolist()), fault)


class Windows(NamedTuple):
    """For each colour at an edge's tail, the colours at its head that are too near."""

    edges: Longs
    own: Longs
    low: Longs  # These three are places among all colours, by vertex and then ascending.
    middle: Longs
    high: Longs


def first_interference(network: Network, plan: Plan) -> str | None:
    """Return a message about two colours that are too near, if there are any."""
    if _is_plainly_valid(network, plan):
        return None
    for edges, own, low, _, high in _windows(network, plan):
        tails, heads = network.tails[edges], network.heads[edges]
        for clash in np.flatnonzero(high - low > (tails == heads))[:1]:
            tail, head = network.labels[tails[clash]], network.labels[heads[clash]]
            other = "another of its own" if tails[clash] == heads[clash] else f"one of {head!r}"
            gap = network.separations[edges[clash]]
            return f"colour {own[clash]} of {tail!r} is nearer than {gap} to {other}"
    return None


def _is_plainly_valid(network: Network, plan: Plan) -> bool:
    """Return whether each vertex has one colour and no edge is violated, which needs no search of windows."""
    colors = [plan.get(vertex, ()) for vertex in range(len(network.labels))]
    if set(map(len, colors)) != {1}:
        return False
    color_of = np.array(colors, np.int64)[:, 0]
    gaps = np.abs(color_of[network.tails] - color_of[network.heads])
    return bool(np.all((gaps >= network.separations) | (network.tails == network.heads)))


def shortfalls(network: Network, plan: Plan) -> Longs:
    """Return by how much each edge's pairs of colours miss its separation, in all."""
    sums, totals = np.append(0, np.cumsum(_all_colors(plan))), np.zeros(len(network.tails), np.int64)
    for edges, own, low, middle, high in _windows(network, plan):
        gaps = network.separations[edges]
        below = (gaps - own) * (middle - low) + sums[middle] - sums[low]
        above = (gaps + own) * (high - middle) - sums[high] + sums[middle]
        np.add.at(totals, edges, np.where(network.tails[edges] == network.heads[edges], below, below + above))
    return totals


def _all_colors(plan: Plan) -> Longs:
    return np.array([color for vertex in sorted(plan) for color in sorted(plan[vertex])], np.int64)


def _windows(network: Network, plan: Plan) -> Iterator[Windows]:
    counts = np.array([len(plan.get(vertex, ())) for vertex in range(len(network.labels))], np.int64)
    colors = _all_colors(plan)
    palette = np.unique(colors)
    firsts = np.cumsum(counts) - counts
    keys = np.repeat(np.arange(len(counts)), counts) * (len(palette) + 1) + np.searchsorted(palette, colors)
    batches = np.cumsum(counts[network.tails]) // BATCH
    for batch in np.split(np.arange(len(batches)), np.flatnonzero(np.diff(batches)) + 1):
        edges = np.repeat(batch, counts[network.tails[batch]])
        rows, gaps = network.heads[edges].astype(np.int64) * (len(palette) + 1), network.separations[edges]
        own = colors[firsts[network.tails[edges]] + np.arange(len(edges)) - np.searchsorted(edges, edges)]
        limits = own - gaps + 1, own, own + gaps
        yield Windows(
            edges, own, *(np.searchsorted(keys, rows + np.searchsorted(palette, at)) for at in limits)
        )
