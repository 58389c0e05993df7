import os
from kempe.formats.dimacs import *
from kempe.formats.source import read_source
from kempe.graph.graph import Graph
def load_graph(source):
    if isinstance(source, Graph): return source
    if isinstance(source,(str,os.PathLike)):
        s=read_source(source)
        return Graph(read_binary_dimacs(s) if BINARY_START.match(s.content) else read_dimacs(as_text(s)))
    return Graph(source)
