"""GML. NetworkX's reader refuses repeated edges, which real files have."""

import html
import re
from collections.abc import Iterator

from kempe.graph.edges import Edges, labelled_edges
from kempe.inputs.files.source import Source
from kempe.inputs.tables.cells import with_typed_labels

# A comment, the end of a list, or a key with the start of a list or a value. Anything else is a fault.
ITEM = re.compile(rb'#.*|(\])|([A-Za-z_][\w.]*+)\s*+(\[|"[^"]*"|[^\s\[\]"]+)|(\S)')
ENTITY = re.compile(r"&#?\w{1,10};")


def read_gml(text: Source) -> Edges:
    """Vertices are called by their labels if these are all given and distinct, or else by their ids."""
    names: dict[str, str | None] = {}
    pairs: list[tuple[str, str]] = []
    for kind, fields, offset in _records(text):
        for key in ("id",) if kind == b"node" else ("source", "target"):
            if key not in fields:
                raise text.fault(f"this {kind.decode()} has no {key}", text.line_at(offset))
        if kind == b"edge":
            pairs.append((fields["source"], fields["target"]))
        elif fields["id"] in names:
            raise text.fault(f"a second node has the id {fields['id']}", text.line_at(offset))
        else:
            names[fields["id"]] = fields.get("label", fields.get("name"))
    edges = labelled_edges(pairs, names)
    if len(edges.labels) > len(names):
        raise text.fault(f"an edge ends at {edges.labels[len(names)]}, which is not the id of a node")
    if len(set(names.values()) - {None}) == len(names):
        edges = edges._replace(labels=tuple(names.values()))
    return with_typed_labels(edges)


def gml_node_fields(text: Source) -> list[dict[str, str]]:
    return [fields for kind, fields, _ in _records(text) if kind == b"node"]


def _records(text: Source) -> Iterator[tuple[bytes, dict[str, str], int]]:
    """Yield the kind, the fields and the position of each node and edge."""
    path: list[bytes] = []
    fields: dict[str, str] = {}
    graphs = 0
    for item in ITEM.finditer(text.content):
        closing, key, value, stray = item.groups()
        in_record = len(path) == 2 and path[0] == b"graph" and path[1] in (b"node", b"edge")
        if stray or (closing and not path):
            raise text.fault("expected a key and its value", text.line_at(item.start()))
        if closing:
            if in_record:
                yield path[1], fields, item.start()
                fields = {}
            path.pop()
        elif value == b"[":
            path.append(key.lower())
            graphs += path == [b"graph"]
        elif key == b"pos" and in_record:  # NetworkX writes a pair as the same key twice.
            fields["y" if "x" in fields else "x"] = value.decode()
        elif key in (b"x", b"y") and path == [b"graph", b"node", b"graphics"]:
            fields[key.decode()] = value.decode()
        elif key and in_record:
            # Keys keep their case. One in capitals only stands in where the usual one is missing.
            name = key.decode()
            fields[name] = ENTITY.sub(lambda entity: html.unescape(entity[0]), value.decode().strip('"'))
            fields.setdefault(name.lower(), fields[name])
    if path:
        raise text.fault("it ends inside a list, so it is cut short")
    if graphs != 1:
        raise text.fault(f"it must hold one 'graph [ ... ]', not {graphs}")
