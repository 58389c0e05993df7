"""GraphML, streamed through Expat. Vertices are called by their ids."""

from typing import NamedTuple
from xml.parsers import expat

from kempe.graph.edges import Edges, labelled_edges
from kempe.inputs.files.source import Source
from kempe.inputs.tables.cells import with_typed_labels

Attributes = dict[str, str]


class AttributedGraph(NamedTuple):
    """All values are text, whatever type the file declares."""

    edges: Edges
    of_graph: Attributes
    of_nodes: list[Attributes]  # The declared ones come first among the vertices.
    of_edges: list[Attributes]
    edge_ids: list[str | None]
    directed: list[bool]  # For each edge.


def read_graphml(text: Source) -> Edges:
    return _Reader(text).read()


def read_attributed_graphml(text: Source) -> AttributedGraph:
    reader = _AttributeReader(text)
    edges, found = reader.read(), reader.found
    of_nodes = list(dict(zip(reader.nodes, found["node"], strict=True)).values())
    return AttributedGraph(edges, found["graph"][0], of_nodes, found["edge"], reader.ids, reader.directed)


class _Reader:
    def __init__(self, text: Source) -> None:
        self.nodes, self._ends, self._open = list[str](), list[str](), list[str]()
        self._text, self._graphs = text, 0
        self._parser = parser = expat.ParserCreate("utf-8")
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.EntityDeclHandler = lambda *_: self._refuse(
            "XML entity declarations are refused: they can expand without limit"
        )

    def read(self) -> Edges:
        try:
            self._parser.Parse(self._text.content.lstrip(), True)
        except expat.ExpatError as error:
            cause = f"it is not well-formed XML: {expat.ErrorString(error.code)}"
            raise self._text.fault(cause, error.lineno) from None
        if not self._graphs:
            raise self._text.fault("it has no <graph> inside <graphml>")
        pairs = zip(self._ends[::2], self._ends[1::2], strict=True)
        return with_typed_labels(labelled_edges(pairs, self.nodes))

    def _refuse(self, cause: str) -> None:
        raise self._text.fault(cause, self._parser.CurrentLineNumber)

    def _start(self, tag: str, attributes: Attributes) -> None:
        element = tag.rpartition(":")[2]
        parent = self._open[-1] if self._open else None
        self._open.append(element)
        self._graphs += (parent, element) == ("graphml", "graph")
        if self._graphs > 1:
            self._refuse("it holds more than one graph")
        if parent == "graph" and element == "hyperedge":
            self._refuse("hyperedges are not supported")
        if parent == "graph" and element in ("node", "edge"):
            for name in ("id",) if element == "node" else ("source", "target"):
                if name not in attributes:
                    self._refuse(f"<{element}> has no {name}")
                (self.nodes if element == "node" else self._ends).append(attributes[name])

    def _end(self, _tag: str) -> None:
        self._open.pop()


class _AttributeReader(_Reader):
    def __init__(self, text: Source) -> None:
        super().__init__(text)
        self.found: dict[str, list[Attributes]] = {"graph": [], "node": [], "edge": []}
        self.ids, self.directed = list[str | None](), list[bool]()
        self._defaults: dict[str, Attributes] = {element: {} for element in self.found}
        self._names, self._pieces = Attributes(), list[str]()
        self._latest = Attributes()  # Of the last <key> or <data>.
        self._directed_by_default = False
        self._parser.CharacterDataHandler = self._pieces.append

    def _start(self, tag: str, attributes: Attributes) -> None:
        super()._start(tag, attributes)
        self._pieces.clear()
        match self._open[-2:]:
            case [_, "key"]:
                key = attributes.get("id", "")
                self._latest, self._names[key] = attributes, attributes.get("attr.name", key)
            case [_, "data"]:
                self._latest = attributes
            case [_, "graph"]:
                self._directed_by_default = attributes.get("edgedefault") == "directed"
                self.found["graph"].append(dict(self._defaults["graph"]))
            case ["graph", "node"]:
                self.found["node"].append(dict(self._defaults["node"]))
            case ["graph", "edge"]:
                self.found["edge"].append(dict(self._defaults["edge"]))
                self.ids.append(attributes.get("id"))
                said = attributes.get("directed")
                self.directed.append(self._directed_by_default if said is None else said in ("true", "1"))

    def _end(self, tag: str) -> None:
        match self._open[-2:]:
            case ["key", "default"]:
                for element, defaults in self._defaults.items():
                    if self._latest.get("for", "all") in (element, "all"):
                        defaults[self._names[self._latest.get("id", "")]] = "".join(self._pieces)
            case [owner, "data"] if self.found.get(owner):
                key = self._latest.get("key", "")
                self.found[owner][-1][self._names.get(key, key)] = "".join(self._pieces)
        super()._end(tag)
