"""One small graph in every format: the path 1-2-3, and vertex 4 alone."""

import tempfile
from pathlib import Path

import networkx as nx
import numpy as np
from support import edge_set

import kempe

SAMPLES = {
    "dimacs": "c a comment\n\np col  4 4\nn 1 7\ne 1 2\ne\t2 1 \ne 2 3\ne 3 2\n",
    "pace": "c a comment\np tw 4 2\n1 2\n2 3\n",
    "matrix-market": "%%MatrixMarket matrix coordinate real symmetric\n% note\n4 4 2\n2 1 .5\n3 2 -1e3\n",
    "one-percent banner": "%MatrixMarket matrix coordinate pattern symmetric\n4 4 2\n2 1\n3 2\n",
    "metis": "% note\n4 2\n2\n1 3\n2\n\n",
    "weighted metis": "4 2 11\n5 2 7\n5 1 7 3 7\n5 2 7\n5\n",
    "pajek": '*Vertices 4\n1 "1" 0.1 0.2\n2 "2"\n3 3\n4 "4"\n*Arcs\n*Edges\n1 2 0.5\n2 3\n',
    "pajek lists": '*Network n\n*Vertices 4\n*Arcslist :1 "a"\n2 1 3\n*Edgeslist\n1 2\n',
    "pajek matrix": "*Vertices 4\n*Matrix\n0 1 0 0\n0 0 1 0\n0 0 0 0\n0 0 0 0\n",
    "gml": (
        'Creator "x [y]"\ngraph\n[\n directed 1\n node [ id 1 graphics [ id 9 ] ]\n node [ id 2 ]\n'
        " node [ id 3 ]\n node [ id 4 ]\n edge [ source 1 target 2 ]\n edge [ source 1 target 2 ]\n"
        " edge [ target 2 source 3 ]\n]\n"
    ),
    "graphml": (
        '<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n<graph>\n'
        '<node id="1"/><node id="2"/><node id="3"/><node id="4"/>\n'
        '<edge source="1" target="2"/><edge source="3" target="2"/>\n</graph>\n</graphml>\n'
    ),
    "labelled matrix": ",1,2,3,4\n1,0,1,0,0\n2,1,0,1,0\n3,0,1,0,0\n4,0,0,0,0\n",
}


def binary_dimacs(graph):
    preamble = f"c binary\np edge {len(graph)} {graph.number_of_edges()}\n"
    rows = (np.packbits(row[: u + 1]).tobytes() for u, row in enumerate(nx.to_numpy_array(graph, dtype=bool)))
    return f"{len(preamble)}\n{preamble}".encode() + b"".join(rows)


def read(content, name="graph", **hints):
    """Return the vertices and the edges of a file with this content."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, name)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        graph = kempe.read_graph(path, **hints)
    return list(graph.vertices), edge_set(graph.edges())
