"""What the problems read: the formats of each kind of source, and the words for its parts."""

from typing import NamedTuple


class Kind(NamedTuple):
    name: str
    point: str  # What it calls a vertex.
    link: str  # And an edge.
    formats: tuple[str, ...]
    pair: str = "an edge's ends"  # What `columns` chooses.
    often_bipartite: bool = False


TABLE_FORMATS = ("edges", "csv", "tsv")
GRAMMARS = ("dimacs", "pace", "matrix-market", "metis", "graphml", "gml", "pajek", "graph6", "sparse6")

GRAPH = Kind(
    "graph",
    "vertex",
    "edge",
    (*GRAMMARS, "adjacency-list", "toronto", "jacobian", "groups", "matrix", *TABLE_FORMATS),
)
MULTIGRAPH = GRAPH._replace(often_bipartite=True)  # As teachers and their classes are.
SEPARATIONS = Kind("graph", "vertex", "edge", ("dimacs", "matrix-market", "matrix", *TABLE_FORMATS))
STREETS = Kind("streets", "node", "street", ("valencia", "graphml", *TABLE_FORMATS), "a street's ends")
CITIES = Kind(
    "cities",
    "city",
    "leg",
    ("tsplib", "coordinates", "lat-lon", "matrix", "edges"),
    "the coordinates, or a leg's ends",
)
PEOPLE = Kind("people", "person", "wish", ("matrix", "edges", "csv", "tsv"), "the two people of a pair")
ENROLMENTS = Kind(
    "enrolments",
    "exam",
    "enrolment",
    ("groups", "toronto", "matrix", "itc", "csv", "tsv"),
    "the student and the exam",
)
