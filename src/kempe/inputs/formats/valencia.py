"""Arc routing instances in the Valencia format, with Spanish, Portuguese or English keywords."""

import re

from kempe.graph.edges import labelled_edges
from kempe.inputs.files.source import Source
from kempe.inputs.tables.cells import parse_number
from kempe.inputs.valued_edges import ValuedEdges

KEYWORDS = {  # In Spanish, in English, and otherwise.
    "capacity": ("CAPACIDAD", "CAPACITY", "CAPACIDADE"),
    "depot": ("DEPOSITO", "DEPOT"),
    "required": ("ARISTAS_REQ", "EDGES_REQ", "ARESTAS REQUERIDAS", "REQUIRED EDGES"),
    "unrequired": ("ARISTAS_NOREQ", "EDGES_NOREQ", "ARESTAS NAO REQUERIDAS", "NON-REQUIRED EDGES"),
}
STREETS = (
    re.compile(
        r"\(\s*(\d{1,9})\s*,\s*(\d{1,9})\s*\)\s*coste?\s+(\S+)(?:\s+demanda?\s+(\S+))?",
        re.IGNORECASE | re.ASCII,
    ),
    re.compile(r"(\d{1,9})\s+(\d{1,9})\s+(\S+)\s+(\S+)", re.ASCII),
)
CAPTION = re.compile(r"END|NOD[OE]S\s.*|-*", re.IGNORECASE)


def read_valencia(text: Source) -> tuple[ValuedEdges, float, float]:
    """Return the streets, with the columns cost and demand; the depot; and the capacity."""
    header: dict[str, tuple[int, str]] = {}
    streets: list[tuple[int, int, int, float, float]] = []
    is_required = False
    for line, content in enumerate(map(str.strip, text.content.decode().split("\n")), 1):
        keyword, colon, value = content.partition(":")
        if street := STREETS[0].fullmatch(content) or STREETS[1].fullmatch(content):
            cost, demand = (
                parse_number(word or "0", f"{text.name}, line {line}") for word in street.groups()[2:]
            )
            if is_required and not demand:
                raise text.fault("a required street has no demand", line)
            streets.append((line, int(street[1]), int(street[2]), cost, demand))
        elif colon:
            keyword, value = keyword.strip().upper(), value.strip()
            is_required = keyword in ("LISTA_ARISTAS_REQ", "EDGE_REQ_LIST")
            if header.setdefault(keyword, (line, value))[1] != value and keyword not in (
                "COMENTARIO",
                "COMMENT",
            ):
                raise text.fault(f"{keyword[:40]} is given twice", line)
        elif not CAPTION.fullmatch(content):
            raise text.fault("expected '( u, v) coste C demanda D', or a keyword and a colon", line)
    capacity, depot, required, unrequired = (_number(text, header, names) for names in KEYWORDS.values())
    if len(streets) != required + unrequired:
        raise text.fault(
            f"it declares {required + unrequired:,} streets, but lists {len(streets):,}; is it cut short?"
        )
    lines, tails, heads, costs, demands = map(list, zip(*streets, strict=True)) if streets else [[]] * 5
    edges = labelled_edges(zip(tails, heads, strict=True))
    table = ValuedEdges(edges, [costs, demands], text.name, lambda street, _: text.where(lines[street]))
    return table, depot, capacity


def _number(text: Source, header: dict[str, tuple[int, str]], names: tuple[str, ...]) -> float:
    for name in names:
        if name in header:
            return parse_number(header[name][1], f"{text.name}, line {header[name][0]}")
    is_english = not header.keys().isdisjoint(("NAME", "CAPACITY", "EDGES_REQ"))
    raise text.fault(f"the line '{names[is_english]} : ...' is missing")
