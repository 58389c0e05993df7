"""An earlier set of vertices, for `near`."""

from kempe.inputs.side_data.candidates import Candidate, Gone
from kempe.inputs.side_data.vertices import vertex_set
from kempe.variations.protocol import Earlier
from .instance import Instance


def read_earlier_set(instance: Instance, candidate: Candidate) -> Earlier:
    labels = instance.graph.vertices
    gone: Gone = {}
    chosen = vertex_set(candidate._replace(gone=gone), labels, may_repeat=True)
    return Earlier([labels[vertex] for vertex in sorted(set(chosen))], gone=list(gone), noun="vertex")
