"""Which format a file is in. What its content shows comes before what its extension says."""

import re

from kempe.errors import InputError
from kempe.inputs.files.source import Source
from kempe.inputs.formats import tsplib
from kempe.inputs.formats.metis import HEADER as METIS_HEADER
from kempe.inputs.formats.metis import read_metis

COMMENTS = rb"(?:\s*+[#%].*\n)*+\s*+"
SIGNATURES = {
    "matrix-market": rb"\s*%%?\s*MatrixMarket",
    "graphml": rb"\s*<(?:\?xml|graphml|!)",
    "graph6": rb">>(?:graph6|sparse6)<<",
    "pajek": COMMENTS + rb"(?:\*(?:vertices|network)\b|(?:.*\n){1,10}?[ \t]*\*vertices[ \t]+\d)",
    "gml": COMMENTS + rb'(?:\w+[ \t]+(?:"[^"]*"|[\d.]+)\s+)*+graph\s*\[',
    "dimacs": rb"(?:\s*+[c#%].*\n)*+\s*+p[ \t]+(?:(?:edges?|col|tw)[ \t]+\S|[a-z]\w*[ \t]+\d+[ \t]+\d)",
}
EXTENSIONS = {
    "dimacs": (".col", ".clq", ".mis", ".dimacs", ".gr", ".b"),
    "matrix-market": (".mtx", ".mm"),
    "metis": (".graph", ".metis"),
    "graphml": (".graphml",),
    "gml": (".gml",),
    "pajek": (".net", ".paj"),
    "graph6": (".g6", ".s6"),
    "adjacency-list": (".adjlist", ".adj"),
    "toronto": (".stu",),
}
VALENCIA = re.compile(rb"(?im)^[ \t]*(?:CAPACIDADE?|(?:ARISTAS|EDGES)_REQ|REQUIRED EDGES)[ \t]*:")
OTHER_PROBLEMS = {tsplib.SIGNATURE: "tour", VALENCIA: "route"}
TABLE_EXTENSIONS = (".csv", ".tsv", ".edges", ".edgelist", ".el")
HEADLESS_DIMACS = re.compile(rb"(?:\s*+c.*\n)*+(?:\s*+e[ \t]+\d+[ \t]+\d+[ \t]*(?:\n|\Z)){2}")
LONE_GRAPH6 = re.compile(rb"\s*:?[?-~]+\s*")
SHORT_WORD = re.compile(rb"\s*[a-z][_-~]{0,90}\s*")  # In graph6, such a start declares a longer line.
JSON = re.compile(rb"\s*(?:\[\s*[\[{]|\{\s*\")")
NEIGHBOUR_LISTS = re.compile(rb"(?:\s*+\w++: .*\n){2}")
SAMPLE_BYTES = 1 << 20


def detect_format(text: Source) -> str | None:
    """Return the format's name, or None for a table."""
    start = text.content[:SAMPLE_BYTES]
    for name, signature in SIGNATURES.items():
        if re.match(signature, start, re.IGNORECASE):
            return name
    for pattern, command in OTHER_PROBLEMS.items():
        if pattern.search(start[:4096]):
            raise text.fault(f"it is an instance for {command}, and not a graph")
    for name, extensions in EXTENSIONS.items():
        if text.suffix in extensions:
            return name
    if text.suffix in TABLE_EXTENSIONS:
        return None
    if HEADLESS_DIMACS.match(start):
        return "dimacs"
    if JSON.match(start):
        raise text.fault("it looks like JSON, which is not a graph format here; save the edges as CSV")
    if NEIGHBOUR_LISTS.match(start):
        return "adjacency-list"
    if LONE_GRAPH6.fullmatch(start) and not SHORT_WORD.fullmatch(start):
        return "graph6"
    return "metis" if _is_metis(text) else None


def _is_metis(text: Source) -> bool:
    """An edge list fits a METIS header only by chance, and then hardly lists each edge from both ends."""
    header = METIS_HEADER.match(text.content)
    lines = text.content.count(b"\n", header.end()) if header else 0
    if not header or not int(header[2]) or abs(lines - int(header[1])) > 100:
        return False
    try:
        _, tails, heads, *_ = read_metis(text)
    except InputError:
        return False
    return len(tails) == 2 * int(header[2]) and sorted(tails.tolist()) == sorted(heads.tolist())
