"""An earlier colouring, for `near`."""

from kempe.inputs.side_data.candidates import Candidate
from kempe.inputs.side_data.vertices import whole_colors
from kempe.problems.earlier import earlier_assignment
from kempe.variations.protocol import Earlier
from .instance import Instance


def read_earlier_coloring(instance: Instance, candidate: Candidate) -> Earlier:
    """Its `size` also counts the colours of the vertices that are gone."""
    candidate = candidate._replace(gone={})
    labels = instance.graph.vertices
    colors = whole_colors(candidate, labels)
    return earlier_assignment(candidate, labels, colors, "vertex", size=len(set(colors.values())))
