"""An earlier frequency plan, for `near`."""

from kempe.inputs.side_data.candidates import Candidate
from kempe.problems.earlier import earlier_assignment
from kempe.variations.protocol import Earlier
from .check import parse_plan
from .instance import Network


def read_earlier_plan(network: Network, candidate: Candidate) -> Earlier:
    """Its `size` is the highest colour, also of the vertices that are gone."""
    candidate = candidate._replace(gone={})
    plan = {
        vertex: sorted(set(colors)) for vertex, colors in parse_plan(network, candidate).items() if colors
    }
    highest = max((colors[-1] for colors in plan.values()), default=0)
    earlier = earlier_assignment(candidate, network.labels, plan, "vertex", size=highest)
    # A plan has no row for a vertex that demands nothing.
    idle = {label for label, demand in zip(network.labels, network.demands, strict=True) if not demand}
    return earlier._replace(new=[label for label in earlier.new if label not in idle])
